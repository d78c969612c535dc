package dev.platter.tools.cli;

import dev.platter.devices.UserText;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Engine;
import dev.platter.devices.text.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that moves blocks to or from real disks. */
final class EngineOptions {
    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description =
                    "io_uring or threads, which keep a queue; pread or jnr, which do not; or auto, for io_uring where it is allowed and else threads (default: auto).")
    @Nullable
    String name;

    @Option(
            names = "--queue-depth",
            paramLabel = "N",
            description = "Commands that a drive has at once (default: what calibration finds best).")
    @Nullable
    Integer queueDepth;

    /** For a command that a daemon carries out, with the engine that it was started with. */
    void leaveToDaemon(Terminal terminal) {
        if (name != null || queueDepth != null) {
            engine(terminal);
            terminal.warn(
                    "A daemon holds the array, so its engine is used; choose that with 'platter serve --engine'.");
        }
    }

    /** For a command whose speed is not its point: a fallback is told only to someone who asked for auto. */
    Engine quietEngine(Terminal terminal) {
        return engine(name == null ? _ -> {} : terminal::warn);
    }

    Engine engine(Terminal terminal) {
        return engine(terminal::warn);
    }

    /** Says so if the engine does not give the disks the depth that their profiles' times hold for. */
    static void warnOfContradiction(Terminal terminal, List<Drive> drives) {
        List<Drive> others = drives.stream()
                .filter(drive -> drive.isLive()
                        && drive.profile().queueDepth().orElse(drive.limit().depth())
                                != drive.limit().depth())
                .toList();
        if (!others.isEmpty()) {
            terminal.warn(
                    "The options give queue depth " + others.getFirst().limit().depth() + ", but the profiles of "
                            + others.size() + " of " + drives.size() + " disks say "
                            + others.stream()
                                    .map(drive -> Integer.toString(
                                            drive.profile().queueDepth().orElseThrow()))
                                    .distinct()
                                    .collect(Collectors.joining(" or "))
                            + "; leave out --engine and --queue-depth to follow them, or calibrate again with these options.");
        }
    }

    /** Says so if the disks were calibrated by a Platter that did not look at their queues. */
    static void warnOfUntriedQueues(Terminal terminal, List<Drive> drives) {
        if (drives.stream()
                .anyMatch(drive -> drive.device().clockKind() == ClockKind.MEASURED
                        && drive.profile().origin().calibration() != null
                        && drive.profile().queue() == null)) {
            terminal.warn(
                    "The disks' profiles do not say what their queues gain; run 'platter array recalibrate' to find out and use it.");
        }
    }

    private Engine engine(Consumer<String> onFallback) {
        int depth = queueDepth == null
                ? Device.PROFILE_DEPTH
                : Subcommand.inRange("The queue depth", queueDepth, 1, QueueLimit.MAX_DEPTH);
        String wanted = Objects.requireNonNullElse(name, "auto");
        if (wanted.equalsIgnoreCase("auto")) {
            return Engine.auto(depth, onFallback);
        }
        Engine.Kind kind = Arrays.stream(Engine.Kind.values())
                .filter(each -> each.toString().equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> new WrongCallException("There is no engine '" + UserText.excerpt(wanted)
                        + "'; choose auto or one of " + Arrays.toString(Engine.Kind.values()) + "."));
        return new Engine(kind, kind.keepsQueue() ? depth : Math.max(1, depth)).checked();
    }
}
