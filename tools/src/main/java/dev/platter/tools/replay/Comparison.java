package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.ClockKind;
import dev.platter.tools.report.Csv;
import dev.platter.tools.report.Findings;
import dev.platter.tools.report.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * Several strategies' tallies on the same work, side by side, as text and JSON. It does not care what made them.
 *
 * @param setting the work and the disks, in a line
 * @param caveats what limits the meaning of all figures, a sentence each
 */
public record Comparison(String setting, ClockKind clock, Workload.Goal goal, List<Tally> tallies, List<String> caveats)
        implements Findings {
    /** Predictions are good to a few percent on disks that are alone and were measured well. */
    private static final double NOTABLE_MISPREDICTION = 0.25;

    /** The retrieval, and the placement too where those differ. */
    public String name(Tally tally) {
        return hasSeveralPlacements() ? tally.placement() + " + " + tally.retrieval() : tally.retrieval();
    }

    /** How many more blocks a second it served than the first: 0.25 is a quarter more. */
    public double gain(Tally tally) {
        return tally.blocksPerSecond() / tallies.getFirst().blocksPerSecond() - 1;
    }

    /** The best first. */
    public List<Tally> ranked() {
        return new Verdict(goal, tallies).ranked();
    }

    public String verdict() {
        return new Verdict(goal, tallies).sentence(this::name, clock);
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(caveats);
        tallies.forEach(tally -> notes.addAll(tally.notes(name(tally))));
        if (clock == ClockKind.MEASURED
                && tallies.stream()
                        .anyMatch(tally -> Math.abs(tally.periods().meanMillis() / tally.meanPredictedMillis() - 1)
                                > NOTABLE_MISPREDICTION)) {
            notes.add(
                    "Measured periods are over " + Table.percent(NOTABLE_MISPREDICTION, 0)
                            + " off the predicted ones, so a cache or another reader is at work, or the profiles are wrong; calibrate the disks again.");
        }
        return notes;
    }

    /** What the streams got. */
    public Table streams() {
        Table table = new Table(
                nameHeading(),
                "blocks/s",
                "gain",
                "latency ms",
                "p50 ms",
                "p99 ms",
                "p99 start-up ms",
                "p99 late ms",
                "hiccups",
                "clock");
        for (Tally tally : tallies) {
            table.row(
                    name(tally),
                    withMargin(tally.throughput(), value -> Table.fixed(value, 1)),
                    Table.change(gain(tally), 0),
                    withMargin(tally.latencies().mean(), Table::millis),
                    percentile(tally.latencies(), 50),
                    percentile(tally.latencies(), 99),
                    percentile(tally.startups(), 99),
                    percentile(tally.lateness(), 99),
                    tally.hiccups(),
                    clock);
        }
        return table;
    }

    /** What the disks did. */
    public Table periods() {
        Table table = new Table(
                nameHeading(),
                "period ms",
                "p99 ms",
                "max ms",
                "predicted ms",
                "bound ms",
                "above bound",
                "idle",
                "outer half",
                "solve ms");
        for (Tally tally : tallies) {
            table.row(
                    name(tally),
                    withMargin(tally.periods().mean(), Table::millis),
                    percentile(tally.periods(), 99),
                    Table.millis(tally.periods().maxMillis()),
                    Table.millis(tally.meanPredictedMillis()),
                    Table.millis(tally.meanLowerBoundMillis()),
                    Table.change(tally.aboveBound(), 0),
                    Table.percent(tally.disks().idleShare(), 0),
                    Table.percent(tally.disks().outerShare(), 0),
                    Table.millis(tally.meanSolveMillis()));
        }
        // Without a barrier no period has a bound of its own, and the bound on all the work is too loose to compare
        // with.
        return tallies.getFirst().isOverlapping() ? table.without("bound ms", "above bound") : table;
    }

    /** What the viewers got, where they come in rounds. */
    public Optional<Table> viewers() {
        Table table = new Table(
                nameHeading(),
                "starts",
                "delayed",
                "p50 start-up ms",
                "p90 ms",
                "p95 ms",
                "blocks missed",
                "peak streams",
                "imbalance",
                "room",
                "new copies");
        tallies.forEach(tally -> tally.attendance()
                .ifPresent(viewers -> table.row(
                        name(tally),
                        viewers.starts(),
                        viewers.delayedStarts(),
                        percentile(tally.startups(), 50),
                        percentile(tally.startups(), 90),
                        percentile(tally.startups(), 95),
                        Table.percent((double) tally.hiccups() / viewers.blocksDue(), 2),
                        viewers.peakStreams(),
                        Table.fixed(tally.imbalanceReads().getAverage(), 1),
                        Table.fixed(viewers.stock().roomPerTitle(), 2) + "x",
                        viewers.newCopies())));
        return table.rows().isEmpty() ? Optional.empty() : Optional.of(table);
    }

    @Override
    public String toText() {
        return Findings.paragraphs(
                verdict() + "\n" + setting,
                viewers().map(Table::toString).orElse(""),
                streams().toString(),
                periods().toString(),
                String.join("\n", notes()));
    }

    /** Adds the verdict, the results and the notes. */
    public ObjectNode describe(ObjectNode json) {
        json.put("verdict", verdict());
        json.putObject("best")
                .put("placement", ranked().getFirst().placement())
                .put("retrieval", ranked().getFirst().retrieval());
        ArrayNode results = json.putArray("results");
        tallies.forEach(tally -> results.add(toJson(tally)));
        notes().forEach(json.putArray("notes")::add);
        return json;
    }

    /** One row for each strategy, with every figure that its JSON has. */
    @Override
    public String toCsv() {
        return Csv.of(tallies.stream()
                .map(tally -> toJson(tally).put("clock", clock.toString()))
                .toList());
    }

    public ObjectNode toJson(Tally tally) {
        return tally.toJson()
                .put("gain", gain(tally))
                .put(
                        "gainMargin",
                        tally.throughput().marginOver(tallies.getFirst().throughput()));
    }

    private boolean hasSeveralPlacements() {
        return tallies.stream().map(Tally::placement).distinct().count() > 1;
    }

    private String nameHeading() {
        return hasSeveralPlacements() ? "placement + retrieval" : "retrieval";
    }

    /** A simulated run can be repeated exactly, so its table goes without margins. */
    private String withMargin(BatchMeans mean, DoubleFunction<String> format) {
        return format.apply(mean.ratio())
                + (clock == ClockKind.SIMULATED || Double.isNaN(mean.margin())
                        ? ""
                        : " ± " + format.apply(mean.margin()));
    }

    private static String percentile(Distribution times, double percent) {
        return times.count() == 0 ? "-" : Table.millis(times.percentileMillis(percent));
    }
}
