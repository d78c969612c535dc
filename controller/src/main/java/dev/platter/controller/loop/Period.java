package dev.platter.controller.loop;

import dev.platter.api.Plan;
import java.util.List;

/**
 * What one period did.
 *
 * @param plan the plan that ran, with its batch
 * @param prediction how long its sweeps should have taken, by the profiles
 * @param solveNanos the time that the retrieval took, on the machine's clock
 * @param elapsedNanos from the start of the sweeps to the end of the last, on the loop's clock
 * @param busyNanos how long each disk swept
 * @param moves the transfers, in the order in which they ended
 * @param blocksRead the blocks delivered
 * @param bytesVerified their bytes, if they were really read and checked
 * @param hiccups requests of running streams that were deferred
 * @param badReads reads that met an error or a wrong checksum, and were tried again on other fragments
 */
public record Period(
        Plan plan,
        Prediction prediction,
        long solveNanos,
        long elapsedNanos,
        List<Long> busyNanos,
        List<Move> moves,
        int blocksRead,
        long bytesVerified,
        int hiccups,
        int badReads) {
    public double elapsedMillis() {
        return elapsedNanos / 1e6;
    }
}
