package dev.platter.tools.cli;

import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Engine;
import dev.platter.devices.text.TextFile;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that moves blocks to or from real disks. */
final class EngineOptions {
    /** Enough for the next transfer to be waiting, and for a drive to reorder a little. */
    private static final int DEFAULT_URING_DEPTH = 4;

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            defaultValue = "pread",
            description = "pread, io_uring, jnr, or auto for io_uring where it is allowed (default: ${DEFAULT-VALUE}).")
    String name;

    @Option(
            names = "--queue-depth",
            paramLabel = "N",
            description = "Transfers that a drive has at once (default: " + DEFAULT_URING_DEPTH + " for io_uring).")
    @Nullable
    Integer queueDepth;

    /** For a command that a daemon carries out, with the engine that it was started with. */
    void leaveToDaemon(Terminal terminal) {
        if (!engine(terminal).equals(Engine.PREAD)) {
            terminal.warn(
                    "A daemon holds the array, so its engine is used; choose that with 'platter serve --engine'.");
        }
    }

    Engine engine(Terminal terminal) {
        if (name.equalsIgnoreCase("auto")) {
            return Engine.auto(Objects.requireNonNullElse(queueDepth, DEFAULT_URING_DEPTH), terminal::warn);
        }
        Engine.Kind kind = Arrays.stream(Engine.Kind.values())
                .filter(each -> each.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new WrongCallException("There is no engine '" + TextFile.excerpt(name)
                        + "'; choose auto or one of " + Arrays.toString(Engine.Kind.values()) + "."));
        return new Engine(
                        kind,
                        Objects.requireNonNullElse(queueDepth, kind == Engine.Kind.IO_URING ? DEFAULT_URING_DEPTH : 1))
                .checked();
    }
}
