package dev.platter.devices;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Sorts one disk's sweeps, each against the direction of the last. The period loop and calibration share it. */
public final class SweepOrder {
    private boolean nextIsInward = true;

    public <T> void sortNext(List<T> sweep, Function<T, Transfer> transferOf) {
        Comparator<T> inward =
                Comparator.comparingLong(each -> transferOf.apply(each).offsetBytes());
        sweep.sort(nextIsInward ? inward : inward.reversed());
        nextIsInward = !nextIsInward;
    }
}
