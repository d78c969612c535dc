package dev.platter.benchmarks;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Relaxation;
import dev.platter.api.Request;
import dev.platter.devices.ClockKind;
import dev.platter.devices.PlatterException;
import dev.platter.testkit.Batches;
import dev.platter.tools.report.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** The relaxation of the same batches, by Platter and by general solvers. Their time to build a model is not counted. */
@Command(name = "lp", description = "Compare the LP solver with OR-Tools' GLOP, CLP and HiGHS.")
final class RelaxationAgainstOrTools implements Runnable {
    private static final List<String> PEERS = List.of("GLOP", "CLP", "HIGHS_LP");
    private static final int[][] SIZES = {{10, 100, 100}, {10, 250, 50}, {100, 2500, 8}};
    private static final long WARM_UP_NANOS = 8_000_000_000L;

    @Override
    public void run() {
        Loader.loadNativeLibraries();
        Table table = new Table(
                "disks", "requests", "Platter µs", "GLOP µs", "CLP µs", "HiGHS µs", "fastest peer ÷ Platter", "clock");
        for (int[] size : SIZES) {
            Batches source = new Batches(1);
            List<Batch> batches = Stream.generate(() -> source.mirrored(size[0], size[1]))
                    .limit(size[2])
                    .toList();
            for (long startNanos = System.nanoTime(); System.nanoTime() - startNanos < WARM_UP_NANOS; ) {
                batches.forEach(Relaxation::solve);
            }
            double ours = Programs.median(batches.stream().mapToDouble(batch -> {
                long startNanos = System.nanoTime();
                Relaxation.solve(batch);
                return (System.nanoTime() - startNanos) / 1e3;
            }));
            double[] peers = PEERS.stream()
                    .mapToDouble(
                            peer -> Programs.median(batches.stream().mapToDouble(batch -> peerMicros(peer, batch))))
                    .toArray();
            table.row(
                    size[0],
                    size[1],
                    Table.fixed(ours, 0),
                    Table.fixed(peers[0], 0),
                    Table.fixed(peers[1], 0),
                    Table.fixed(peers[2], 0),
                    Table.fixed(Arrays.stream(peers).min().orElseThrow() / ours, 0),
                    ClockKind.MEASURED);
        }
        System.out.println(table);
    }

    private static double peerMicros(String peer, Batch batch) {
        MPSolver solver = requireNonNull(MPSolver.createSolver(peer), peer);
        try {
            if (peer.startsWith("HIGHS")) {
                solver.setSolverSpecificParametersAsString("output_flag=false");
            }
            model(solver, batch);
            long startNanos = System.nanoTime();
            solver.solve();
            double micros = (System.nanoTime() - startNanos) / 1e3;
            double ours = Relaxation.solve(batch).lowerBoundMillis();
            if (Math.abs(solver.objective().value() / ours - 1) > 1e-6) {
                throw new PlatterException(
                        peer + " found " + solver.objective().value() + " ms, and Platter " + ours + ".");
            }
            return micros;
        } finally {
            solver.delete();
        }
    }

    /** Thesis 4.7 to 4.10. */
    private static void model(MPSolver solver, Batch batch) {
        MPVariable period = solver.makeNumVar(0, MPSolver.infinity(), "");
        solver.objective().setCoefficient(period, 1);
        List<MPConstraint> disks = batch.disks().stream()
                .map(disk -> solver.makeConstraint(-MPSolver.infinity(), -disk.switchOffsetMillis()))
                .toList();
        disks.forEach(disk -> disk.setCoefficient(period, -1));
        for (Request request : batch.requests()) {
            MPConstraint whole = solver.makeConstraint(request.need(), request.need());
            for (Fragment fragment : request.fragments()) {
                MPVariable share = solver.makeNumVar(0, 1, "");
                whole.setCoefficient(share, 1);
                disks.get(fragment.disk())
                        .setCoefficient(
                                share,
                                fragment.transferMillis()
                                        + batch.disks().get(fragment.disk()).switchSlopeMillis());
            }
        }
    }
}
