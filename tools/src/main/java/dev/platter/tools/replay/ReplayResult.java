package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.text.Json;
import dev.platter.devices.text.Units;
import dev.platter.tools.report.Table;
import java.util.List;
import java.util.stream.Collectors;

/** A finished replay, for people and for programs. */
public record ReplayResult(Stage stage, SaturatedWorkload workload, List<Tally> tallies) {
    /** How many more blocks a second it served than the first retrieval: 0.25 is a quarter more. */
    public double gain(Tally tally) {
        return tally.blocksPerSecond() / tallies.getFirst().blocksPerSecond() - 1;
    }

    public String setting() {
        return workload.streams() + " saturated streams on " + stage.arms().size() + " disks, blocks of "
                + Units.formatBytes(stage.blockBytes()) + ", "
                + String.join(" and ", stage.layouts().values()) + ", " + workload.periods() + " periods each";
    }

    public String toText() {
        Table table = new Table(
                "retrieval",
                "mean ms",
                "p99 ms",
                "max ms",
                "predicted ms",
                "bound ms",
                "blocks/s",
                "gain",
                "hiccups",
                "solve ms",
                "clock");
        for (Tally tally : tallies) {
            Distribution periods = tally.periods();
            table.row(
                    tally.retrieval(),
                    Table.millis(periods.meanMillis()),
                    Table.millis(periods.percentileMillis(99)),
                    Table.millis(periods.maxMillis()),
                    Table.millis(tally.meanPredictedMillis()),
                    Table.millis(tally.meanLowerBoundMillis()),
                    Table.fixed(tally.blocksPerSecond(), 1),
                    Table.change(gain(tally), 0),
                    tally.hiccups(),
                    Table.millis(tally.meanSolveMillis()),
                    stage.clockKind());
        }
        return setting() + "\n\n" + table
                + tallies.stream()
                        .flatMap(tally -> tally.notes().stream())
                        .map(note -> "\n" + note)
                        .collect(Collectors.joining());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("clock", stage.clockKind().toString())
                .put("workload", "saturated")
                .put("disks", stage.arms().size())
                .put("blockBytes", stage.blockBytes())
                .put("streams", workload.streams())
                .put("periods", workload.periods());
        ArrayNode results = json.putArray("results");
        tallies.forEach(tally -> results.add(tally.toJson()
                .put("placement", String.join(",", stage.layouts().values()))
                .put("gain", gain(tally))));
        return json;
    }
}
