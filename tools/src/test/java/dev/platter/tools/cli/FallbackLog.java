package dev.platter.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Collects from the log why the daemon's fallback planned. Its count alone includes the pauses of a busy machine. */
final class FallbackLog implements AutoCloseable {
    private final PrintStream original = System.err;
    private final ByteArrayOutputStream log = new ByteArrayOutputStream();

    FallbackLog() {
        System.setErr(new PrintStream(log, true, UTF_8));
    }

    List<String> reasons() {
        return log.toString(UTF_8)
                .lines()
                .filter(line -> line.contains("The fallback planned"))
                .toList();
    }

    /** The reasons that do not depend on the machine's speed. */
    List<String> faults() {
        return reasons().stream()
                .filter(reason -> !reason.contains("took more than"))
                .toList();
    }

    @Override
    public void close() {
        System.setErr(original);
        original.print(log.toString(UTF_8));
    }
}
