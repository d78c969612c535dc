package dev.platter.tools.trial;

import dev.platter.devices.units.Units;
import dev.platter.tools.replay.Tally;
import dev.platter.tools.report.CalibrationReport;
import dev.platter.tools.report.Chart;
import dev.platter.tools.report.Page;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A trial as one page that can be passed on: it has no serial number, and no path, which might hold one. */
public final class TrialPage {
    private TrialPage() {}

    public static Page of(TrialResult trial, String version) {
        List<String> recommendation = trial.recommendation();
        Page page = new Page("Platter trial, on the measured clock").lead(recommendation.getFirst());
        recommendation.stream().skip(1).forEach(page::paragraph);
        trial.notes().forEach(page::note);
        page.paragraph(trial.setting())
                .charts(List.of(throughput(trial), predictions(trial)))
                .table(trial.table());
        page.paragraph(
                "Gain is over the first retrieval at the same block size and depth. Predicted is the same run on simulated disks"
                        + " with the calibrated profiles. ± is a 95% confidence interval.");
        page.heading("The disks").table(trial.disks());
        page.paragraph(version + ", Linux " + System.getProperty("os.version") + " on " + System.getProperty("os.arch")
                + ", " + Runtime.getRuntime().availableProcessors() + " cores.");
        for (int disk = 0; disk < trial.calibrations().size(); disk++) {
            CalibrationReport.describe(
                    page.heading("Calibration of " + ReadOnlyDisks.label(disk)),
                    ReadOnlyDisks.label(disk),
                    trial.calibrations().get(disk));
        }
        return page;
    }

    private static Chart throughput(TrialResult trial) {
        Chart chart = new Chart("Throughput against block size", "block size (MiB)", "MB/s", false);
        Map<Integer, List<TrialResult.Setting>> byDepth = new TreeMap<>(Comparator.reverseOrder());
        trial.settings()
                .forEach(setting -> byDepth.computeIfAbsent(setting.queueDepth(), _ -> new ArrayList<>())
                        .add(setting));
        int deepest = Collections.max(byDepth.keySet());
        byDepth.forEach((depth, settings) -> {
            List<Tally> tallies = settings.getFirst().comparison().tallies();
            IntStream.range(0, tallies.size())
                    .forEach(run -> chart.add(
                            tallies.get(run).retrieval() + ", depth " + depth,
                            settings.size() == 1
                                    ? Chart.Mark.DOTS
                                    : depth == deepest ? Chart.Mark.LINE : Chart.Mark.DASHES,
                            run,
                            settings.stream()
                                    .map(setting -> new Chart.Point(
                                            (double) setting.blockBytes() / Units.MIB,
                                            setting.megabytesPerSecond(setting.comparison()
                                                    .tallies()
                                                    .get(run))))));
        });
        return chart;
    }

    private static Chart predictions(TrialResult trial) {
        return CalibrationReport.againstPredictions(
                "Runs",
                "blocks/s",
                trial.settings().stream()
                        .flatMap(setting -> setting.comparison().tallies().stream())
                        .map(tally -> new Chart.Point(tally.predictedBlocksPerSecond(), tally.blocksPerSecond()))
                        .toList());
    }
}
