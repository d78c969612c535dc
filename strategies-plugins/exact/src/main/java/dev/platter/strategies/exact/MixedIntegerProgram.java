package dev.platter.strategies.exact;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.type.context.NumberContext;

/**
 * The thesis's program 4.1 to 4.5, solved by ojAlgo, with two additions that make it the whole of a {@link Plan}'s cost
 * model: an idle disk does not pay its offset, and a block with parity may have two subblocks read in part. Times are
 * in units of the starting plan's period, which suits the solver's tolerances to any disk.
 */
final class MixedIntegerProgram {
    /** How far ojAlgo's figures may be off. */
    private static final double TOLERANCE = 1e-6;

    /** The thesis's x and y. */
    private record Read(Variable share, Variable touched) {}

    /** A disk's constraint, and whether the disk has any work. */
    private record Row(Expression finish, Variable used) {}

    private final ExpressionsBasedModel model = new ExpressionsBasedModel();
    private final Map<Integer, Row> rowByDisk = new HashMap<>();
    private final Map<Integer, List<Read>> readsByRequest = new TreeMap<>();
    private final Choices choices;
    private final Plan start;
    private final double unitMillis;

    MixedIntegerProgram(Choices choices, Plan start) {
        this.choices = choices;
        this.start = start;
        unitMillis = start.periodMillis();
        Plan forced = choices.forcedReads();
        Variable period =
                model.addVariable().lower(forced.periodMillis() / unitMillis).weight(1);
        for (int disk : choices.disks()) {
            boolean busy = forced.finishMillis(disk) > 0;
            double baseMillis = busy
                    ? forced.finishMillis(disk)
                    : start.batch().disks().get(disk).switchOffsetMillis();
            Variable used = model.addVariable().binary().lower(busy ? 1 : 0);
            rowByDisk.put(
                    disk,
                    new Row(
                            model.addExpression()
                                    .set(period, -1)
                                    .set(used, baseMillis / unitMillis)
                                    .upper(0),
                            used));
        }
        choices.requests()
                .forEach(request ->
                        readsByRequest.put(request, add(start.batch().requests().get(request))));
    }

    private List<Read> add(Request request) {
        List<Read> reads = new ArrayList<>();
        Expression total = model.addExpression().level(request.need());
        for (Fragment fragment : request.fragments()) {
            Read read = new Read(
                    model.addVariable().lower(0).upper(1), model.addVariable().binary());
            Row row = requireNonNull(rowByDisk.get(fragment.disk()));
            total.set(read.share(), 1);
            atMost(read.share(), read.touched());
            atMost(read.touched(), row.used());
            row.finish().set(read.share(), fragment.transferMillis() / unitMillis);
            row.finish()
                    .set(
                            read.touched(),
                            start.batch().disks().get(fragment.disk()).switchSlopeMillis() / unitMillis);
            reads.add(read);
        }
        if (request.need() > 1) {
            Expression partial = model.addExpression().upper(2);
            for (Read read : reads) {
                Variable whole = model.addVariable().binary();
                atMost(whole, read.share());
                partial.set(read.touched(), 1).set(whole, -1);
            }
        }
        return reads;
    }

    private void atMost(Variable lower, Variable higher) {
        model.addExpression().set(lower, 1).set(higher, -1).upper(0);
    }

    Outcome improve(Duration timeLimit) {
        model.options.time_abort = timeLimit.toMillis();
        model.options.time_suffice = timeLimit.toMillis();
        // One worker, so that equal batches give equal plans. No cuts, which can send ojAlgo into endless recursion.
        model.options.integer(IntegerStrategy.DEFAULT
                .withParallelism(() -> 1)
                .withGapTolerance(NumberContext.of(8))
                .withGMICutConfiguration(new IntegerStrategy.GMICutConfiguration().withFractionality(0.5)));
        long startNanos = System.nanoTime();
        Optimisation.Result result = model.minimise();
        boolean inTime = System.nanoTime() - startNanos < timeLimit.toNanos();
        if (!result.getState().isFeasible()) {
            return new Outcome(start, false);
        }
        Plan found = choices.forcedReads();
        readsByRequest.forEach((request, reads) -> copy(result, request, reads, found));
        Plan best = found.problem().isEmpty() && found.periodMillis() < start.periodMillis() ? found : start;
        boolean agrees = Math.abs(best.periodMillis() / unitMillis - result.getValue()) <= TOLERANCE;
        return new Outcome(best, inTime && result.getState().isOptimal() && agrees);
    }

    /** Clears the solver's rounding errors out of the shares; the largest part makes up the need. */
    private void copy(Optimisation.Result result, int request, List<Read> reads, Plan plan) {
        double missing = plan.batch().requests().get(request).need();
        int largestPart = -1;
        for (int fragment = 0; fragment < reads.size(); fragment++) {
            double share = result.doubleValue(model.indexOf(reads.get(fragment).share()));
            if (share > 1 - TOLERANCE) {
                plan.read(request, fragment);
            } else if (share > TOLERANCE) {
                plan.read(request, fragment, share);
                largestPart = largestPart < 0 || share > plan.fraction(request, largestPart) ? fragment : largestPart;
            }
            missing -= plan.fraction(request, fragment);
        }
        if (largestPart >= 0) {
            plan.read(request, largestPart, Math.clamp(plan.fraction(request, largestPart) + missing, 0, 1));
        }
    }
}
