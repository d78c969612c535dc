package dev.platter.controller.store;

import dev.platter.devices.ClockKind;
import org.jspecify.annotations.Nullable;

/** How a retrieval would have done on live batches. The periods are planned ones, on both sides. */
public record ShadowReport(
        String retrieval,
        String against,
        boolean running,
        ClockKind clock,
        long periods,
        double meanPeriodMs,
        double activeMeanPeriodMs,
        double gain,
        double meanSolveMicros,
        long deferred,
        long failures,
        @Nullable String lastFailure) {}
