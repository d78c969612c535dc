package dev.platter.controller.store;

import dev.platter.devices.ClockKind;
import java.util.List;

/** A sample of a daemon's latest periods, oldest first. */
public record RecentPeriods(List<Sample> periods, ClockKind clock) {
    /** One period, which ended {@code atMs} after 1970. */
    public record Sample(
            long atMs, int requests, double periodMs, double predictedMs, double lowerBoundMs, long solveMicros) {}
}
