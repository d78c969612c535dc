package dev.platter.devices.calibration;

import dev.platter.devices.profile.Mechanics;
import dev.platter.devices.profile.Profile;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Finds the {@link Mechanics} under which the model takes as long as the drive did, over each kind of timed sweep.
 * Single reads give a first seek curve. A coarse search then finds the likely reorder depths, and for each of those
 * Gauss-Newton steps settle the seek curve, the turn and the ageing together.
 */
final class MechanicsFit {
    private static final int[] REORDER_DEPTHS = {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256};
    private static final double[] AGEINGS = {0, 0.5, 1, 2, 4};
    private static final int DEPTHS_REFINED = 3;
    private static final int STEPS = 2;
    private static final int ROUGH_DRAWS = 2;
    private static final int FINE_DRAWS = 6;

    /** A sweep with a gap of this many turns beyond a full seek had a retry in it. */
    private static final double RETRY_TURNS = 3;

    /** Strong ageing looks like no reordering at all, so a drive counts as reordering only on this much evidence. */
    private static final double REORDERING_STANDARD_ERRORS = 5;

    private static final int BASE = 0;
    private static final int ROOT = 1;
    private static final int ROTATION = 2;
    private static final int AGEING = 3;

    /** The terms are indexed by the constants above. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Guess(int reorderDepth, double[] terms, double misfit) {}

    private final Profile zones;
    private final Mechanics first;
    private final List<List<TimedSweep>> kinds;

    /** How far each term may well be from its first value. It is also the step by which its effect is found. */
    private final double[] steps;

    private final double rotationErrorMillis;

    private MechanicsFit(Profile zones, Mechanics first, int singleReads, Collection<List<TimedSweep>> all) {
        this.zones = zones;
        this.first = first;
        double longestMillis = first.seekMillis(1) + RETRY_TURNS * first.rotationMillis();
        kinds = all.stream()
                .map(sweeps -> sweeps.stream()
                        .filter(sweep -> !hasGap(sweep, longestMillis))
                        .toList())
                .filter(sweeps -> !sweeps.isEmpty())
                .toList();
        double turnMillis = first.rotationMillis();
        steps = new double[] {
            0.1 * turnMillis, 0.2 * Math.max(turnMillis, first.seekRootMillis()), 0.25 * turnMillis, 0.8
        };
        rotationErrorMillis = turnMillis * Math.hypot(0.4 / Math.sqrt(singleReads), 0.01);
    }

    /**
     * @param zones has the transfer rates
     * @param first what single reads gave, for a drive that keeps their order
     * @param kinds the sweeps, by kind
     */
    static Mechanics of(Profile zones, Mechanics first, int singleReads, Collection<List<TimedSweep>> kinds) {
        MechanicsFit fit = new MechanicsFit(zones, first, singleReads, kinds);
        int deepest = fit.kinds.stream()
                .mapToInt(sweeps -> sweeps.getFirst().limit().depth())
                .max()
                .orElse(1);
        if (deepest == 1) {
            return first;
        }
        Guess inOrder = fit.refined(fit.roughly(1));
        Guess reordering = Arrays.stream(REORDER_DEPTHS)
                .filter(depth -> depth <= deepest)
                .mapToObj(fit::roughly)
                .sorted(Comparator.comparingDouble(Guess::misfit))
                .limit(DEPTHS_REFINED)
                .map(fit::refined)
                .min(Comparator.comparingDouble(Guess::misfit))
                .orElseThrow();
        Guess best =
                inOrder.misfit() > Math.hypot(reordering.misfit(), REORDERING_STANDARD_ERRORS) ? reordering : inOrder;
        return fit.mechanics(
                best.reorderDepth(),
                Arrays.stream(best.terms()).map(Calibrator::rounded).toArray());
    }

    private boolean hasGap(TimedSweep sweep, double longestMillis) {
        long lengthBytes = sweep.reads().getFirst().lengthBytes();
        return Collections.max(sweep.gapsMillis())
                > longestMillis + 2 * zones.transferMillis(zones.capacityBytes(), lengthBytes);
    }

    private Guess roughly(int reorderDepth) {
        return Arrays.stream(AGEINGS)
                .limit(reorderDepth == 1 ? 1 : AGEINGS.length)
                .mapToObj(ageing ->
                        new double[] {first.seekBaseMillis(), first.seekRootMillis(), first.rotationMillis(), ageing})
                .map(terms -> new Guess(
                        reorderDepth, terms, errors(reorderDepth, terms, 1).getNorm()))
                .min(Comparator.comparingDouble(Guess::misfit))
                .orElseThrow();
    }

    /** The model is noisy, so the effects of the terms are found once, over long steps, and each move is held back. */
    private Guess refined(Guess start) {
        int depth = start.reorderDepth();
        double[] terms = start.terms().clone();
        RealVector errors = errors(depth, terms, FINE_DRAWS);
        RealMatrix effects = MatrixUtils.createRealMatrix(errors.getDimension(), terms.length);
        for (int term = 0; term < terms.length; term++) {
            double[] moved = terms.clone();
            moved[term] += steps[term];
            effects.setColumnVector(term, errors(depth, moved, ROUGH_DRAWS).subtract(errors));
        }
        DecompositionSolver solver = new LUDecomposition(
                        effects.transposeMultiply(effects).add(MatrixUtils.createRealIdentityMatrix(terms.length)))
                .getSolver();
        for (int step = 0; step < STEPS; step++) {
            RealVector move = solver.solve(effects.preMultiply(errors));
            Arrays.setAll(terms, term -> terms[term] - steps[term] * Math.clamp(move.getEntry(term), -2, 2));
            terms[AGEING] = depth == 1 ? 0 : Math.max(0, terms[AGEING]);
            terms[ROTATION] = Math.max(first.rotationMillis() / 2, terms[ROTATION]);
            errors = errors(depth, terms, FINE_DRAWS);
        }
        return new Guess(depth, terms, errors.getNorm());
    }

    /** In standard errors: one for each kind of sweep, and one for the turn that single reads showed. */
    private RealVector errors(int reorderDepth, double[] terms, int draws) {
        Profile model = zones.withDrive(null, mechanics(reorderDepth, terms));
        RealVector errors = new ArrayRealVector(kinds.size() + 1);
        for (int kind = 0; kind < kinds.size(); kind++) {
            double errorMillis = 0;
            int reads = 0;
            for (TimedSweep sweep : kinds.get(kind)) {
                errorMillis += sweep.modelMillis(model, draws) - sweep.measuredMillis();
                reads += sweep.reads().size();
            }
            errors.setEntry(kind, errorMillis / (first.rotationMillis() * Math.sqrt(reads / 12.0)));
        }
        errors.setEntry(kinds.size(), (terms[ROTATION] - first.rotationMillis()) / rotationErrorMillis);
        return errors;
    }

    private Mechanics mechanics(int reorderDepth, double[] terms) {
        return new Mechanics(
                terms[ROTATION],
                terms[BASE],
                terms[ROOT],
                first.seekLinearMillis(),
                reorderDepth,
                terms[AGEING],
                first.commandMillis(),
                first.deliveryMillis());
    }
}
