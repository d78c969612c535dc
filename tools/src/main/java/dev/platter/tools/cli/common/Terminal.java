package dev.platter.tools.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.RecordJson;
import dev.platter.devices.text.TextFile;
import dev.platter.devices.units.Units;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A command's standard streams. Results go to {@code out}; progress, warnings and errors go to {@code err}. */
public record Terminal(InputStream in, OutputStream out, PrintWriter err, boolean showsProgress) {
    private static final int BAR_COLUMNS = 79;
    private static final long TICK_MILLIS = 200;

    /** Counts work done towards a total. */
    public interface Progress extends LongConsumer, AutoCloseable {
        @Override
        default void close() {}
    }

    public static Terminal system() {
        boolean isTerminal;
        try {
            isTerminal = Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException _) {
            isTerminal = false;
        }
        return new Terminal(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new PrintWriter(System.err, true, UTF_8),
                isTerminal);
    }

    /** A user's text file, where - is standard input. */
    public TextFile openText(Path file, int maxLineChars) {
        return file.toString().equals("-")
                ? new TextFile(in, "standard input", maxLineChars)
                : TextFile.open(file, maxLineChars);
    }

    public void print(Object line) {
        try {
            out.write((line + "\n").getBytes(UTF_8));
        } catch (IOException e) {
            throw PlatterException.of("write to standard output", e);
        }
    }

    public void printJson(JsonNode json) {
        print(Json.pretty(json));
    }

    public void printJson(Record result) {
        printJson(RecordJson.of(result));
    }

    /** One line on standard error, whatever the users' text in it holds. */
    public void tell(String message) {
        err.println("platter: " + UserText.printable(message));
    }

    public void warn(String message) {
        tell("warning: " + message);
    }

    /** A bar in MiB; the total is negative if it is unknown. */
    public Progress byteProgress(String task, long totalBytes) {
        return totalBytes >= 0 && totalBytes < Units.MIB ? _ -> {} : progress(task, totalBytes, " MiB", Units.MIB);
    }

    public Progress progress(String task, long total, String unit, long unitSize) {
        if (!showsProgress) {
            return _ -> {};
        }
        ProgressBar bar = new ProgressBarBuilder()
                .setTaskName(UserText.excerpt(task))
                .setInitialMax(total)
                .setUnit(unit, unitSize)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .setConsumer(new DelegatingProgressBarConsumer(this::redraw, BAR_COLUMNS))
                .build();
        return new Progress() {
            @Override
            public void accept(long done) {
                bar.stepTo(done);
            }

            @Override
            public void close() {
                bar.close();
                redraw("");
            }
        };
    }

    /** Does work that keeps to a budget, under a bar of the time that has passed. */
    public <T> T timed(String task, Duration budget, Supplier<T> work) {
        long startNanos = System.nanoTime();
        try (Progress progress = progress(task, budget.toMillis(), " s", 1000);
                ScheduledExecutorService ticks = Executors.newSingleThreadScheduledExecutor()) {
            var _ = ticks.scheduleAtFixedRate(
                    () -> progress.accept(Math.min(budget.toMillis(), (System.nanoTime() - startNanos) / 1_000_000)),
                    0,
                    TICK_MILLIS,
                    TimeUnit.MILLISECONDS);
            return work.get();
        }
    }

    private void redraw(String line) {
        err.print("\r" + line + "\033[K");
        err.flush();
    }
}
