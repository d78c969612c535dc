package dev.platter.controller.loop;

import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import java.util.List;
import java.util.function.Supplier;

/**
 * What one period did.
 *
 * @param plan the plan that ran, with its batch
 * @param predictor works out the {@link #prediction()}, which is too costly to do for periods that nobody looks at
 * @param solveNanos the time that the retrieval took, on the machine's clock
 * @param headStartNanos how long before the end of the previous period it was planned, in an overlapping loop
 * @param elapsedNanos from the start of the sweeps to the end of the last, on the loop's clock
 * @param busyNanos how long each disk swept since the period before was reported; the counts below cover that time too
 * @param transfers the transfers, in the order in which they ended
 * @param blocksRead the blocks delivered
 * @param bytesVerified their bytes, if they were really read and checked
 * @param hiccups requests of running streams that were deferred
 * @param badReads reads that met an error or a wrong checksum, and were tried again on other fragments
 */
public record Period(
        Plan plan,
        Supplier<Prediction> predictor,
        long solveNanos,
        long headStartNanos,
        long elapsedNanos,
        List<Long> busyNanos,
        List<EndedTransfer> transfers,
        int blocksRead,
        long bytesVerified,
        int hiccups,
        int badReads) {
    /** The shortest that any plan for its batch could have been, less what was read before the period began. */
    public double lowerBoundMillis() {
        return Math.max(0, Relaxation.solve(plan.batch()).lowerBoundMillis() - headStartNanos / 1e6);
    }

    /** How long its sweeps should have taken, by the profiles. */
    public Prediction prediction() {
        return predictor.get();
    }

    public double elapsedMillis() {
        return elapsedNanos / 1e6;
    }
}
