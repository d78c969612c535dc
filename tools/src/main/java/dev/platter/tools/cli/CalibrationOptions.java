package dev.platter.tools.cli;

import dev.platter.devices.WrongCallException;
import dev.platter.devices.calibration.CalibrationSettings;
import dev.platter.devices.calibration.Calibrations;
import dev.platter.devices.calibration.Measurements;
import dev.platter.devices.text.TextFile;
import dev.platter.devices.text.WholeFile;
import dev.platter.tools.report.CalibrationReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that measures disks. */
final class CalibrationOptions {
    private static final long TICK_MILLIS = 200;

    @Option(
            names = "--budget",
            paramLabel = "TIME",
            defaultValue = "60s",
            converter = Quantities.Time.class,
            description = "The most time that calibration takes, whatever the disks' size (default: ${DEFAULT-VALUE}).")
    Duration budget;

    @Option(
            names = "--reads",
            paramLabel = "MIN-MAX",
            defaultValue = "5-40",
            description =
                    "The reads a disk makes in a period; the switch time is fitted over them (default: ${DEFAULT-VALUE}).")
    String reads;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write the measurements as one self-contained page.")
    @Nullable
    Path report;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Chooses the places to read (default: new ones each time, which no cache holds).")
    long seed = System.nanoTime();

    @Mixin
    EngineOptions engine;

    /** Measures the devices, and writes the report of those that have a result. */
    List<Calibrations.Outcome> calibrate(Terminal terminal, List<Path> devices, int blockBytes) {
        Matcher range = Pattern.compile("(\\d{1,9})(?:-|\\.\\.|:|,)(\\d{1,9})").matcher(reads.strip());
        if (!range.matches()) {
            throw new WrongCallException("--reads takes a range such as 5-40, not '" + TextFile.excerpt(reads) + "'.");
        }
        CalibrationSettings settings = new CalibrationSettings(
                blockBytes,
                budget,
                Integer.parseInt(range.group(1)),
                Integer.parseInt(range.group(2)),
                engine.engine(terminal),
                seed);
        if (report != null) {
            WholeFile.checkWritable(report, devices);
        }
        List<Calibrations.Outcome> outcomes;
        long startNanos = System.nanoTime();
        try (Terminal.Progress progress = terminal.progress("calibrate", budget.toMillis(), " s", 1000);
                ScheduledExecutorService ticks = Executors.newSingleThreadScheduledExecutor()) {
            var _ = ticks.scheduleAtFixedRate(
                    () -> progress.accept(Math.min(budget.toMillis(), (System.nanoTime() - startNanos) / 1_000_000)),
                    0,
                    TICK_MILLIS,
                    TimeUnit.MILLISECONDS);
            outcomes = Calibrations.run(devices, settings);
        }
        if (report != null && !measured(outcomes).isEmpty()) {
            CalibrationReport.of(measured(outcomes)).writeTo(report);
        }
        return outcomes;
    }

    static List<Measurements> measured(List<Calibrations.Outcome> outcomes) {
        return outcomes.stream()
                .flatMap(outcome -> outcome instanceof Calibrations.Calibrated done
                        ? Stream.of(done.measurements())
                        : Stream.empty())
                .toList();
    }
}
