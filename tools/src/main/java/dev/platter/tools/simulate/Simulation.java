package dev.platter.tools.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.ClockKind;
import dev.platter.devices.json.Json;
import dev.platter.tools.report.Csv;
import dev.platter.tools.report.Findings;
import dev.platter.tools.report.Page;
import dev.platter.tools.report.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A finished simulation, for people and for programs. Settings that a sweep varied become columns. */
public final class Simulation implements Findings {
    private static final String PLACEMENT = "placement";
    private static final int LISTED_COUNTS = 8;

    /** The settings' JSON fields, and what people call them. */
    private static final Map<String, String> HEADINGS =
            Map.of("blockBytes", "block", "failedDisks", "failed", "writeShare", "writes");

    private final List<Summary> summaries;
    private final List<String> varied;

    public Simulation(List<Summary> summaries) {
        this.summaries = List.copyOf(summaries);
        varied = fields().filter(field -> summaries.stream()
                                .map(each -> value(each, field))
                                .distinct()
                                .count()
                        > 1)
                .toList();
    }

    List<Summary> summaries() {
        return summaries;
    }

    /** The fields of the settings that differ between the results. */
    List<String> varied() {
        return varied;
    }

    static String heading(String field) {
        return HEADINGS.getOrDefault(field, field);
    }

    String name(Summary summary) {
        return name(summary, varied);
    }

    /** The retrieval, with these of its settings. */
    String name(Summary summary, List<String> fields) {
        return (fields.contains(PLACEMENT) ? value(summary, PLACEMENT) + " + " : "")
                + summary.retrieval()
                + fields.stream()
                        .filter(field -> !field.equals(PLACEMENT))
                        .map(field -> ", " + heading(field) + " " + value(summary, field))
                        .collect(Collectors.joining());
    }

    String setting() {
        Summary first = summaries.getFirst();
        return first.periods().count() + " random batches each; "
                + fields().filter(field ->
                                !varied.contains(field) && !value(first, field).matches("0%?"))
                        .map(field -> heading(field) + " " + value(first, field))
                        .collect(Collectors.joining(", "));
    }

    /** Strategies are only held against each other on equal disks and equal demand. */
    String verdict() {
        List<String> strategy = varied.stream().filter(PLACEMENT::equals).toList();
        Collection<List<Summary>> contests = summaries.stream()
                .collect(Collectors.groupingBy(
                        summary -> varied.stream()
                                .filter(field -> !field.equals(PLACEMENT))
                                .map(field -> value(summary, field))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        String where = ", on the " + ClockKind.SIMULATED + " clock.";
        if (contests.size() == summaries.size() && contests.size() > 1) {
            DoubleSummaryStatistics means = summaries.stream()
                    .mapToDouble(each -> each.periods().meanMillis())
                    .summaryStatistics();
            return summaries.getFirst().retrieval() + " has mean periods from " + Table.millis(means.getMin()) + " to "
                    + Table.millis(means.getMax()) + " ms" + where;
        }
        if (contests.size() > 1) {
            Map.Entry<String, Long> winner = Collections.max(
                    contests.stream()
                            .collect(Collectors.groupingBy(
                                    contest -> name(ranked(contest).getFirst(), strategy),
                                    LinkedHashMap::new,
                                    Collectors.counting()))
                            .entrySet(),
                    Map.Entry.comparingByValue());
            return winner.getKey() + " ranks first by mean period in " + winner.getValue() + " of " + contests.size()
                    + " settings" + where;
        }
        List<Summary> ranked = ranked(summaries);
        Summary best = ranked.getFirst();
        String mean = "a mean period of " + Table.millis(best.periods().meanMillis()) + " ms";
        if (ranked.size() == 1) {
            return name(best) + " has " + mean + where;
        }
        Summary rival = ranked.get(1);
        if (best.servesAll() && !rival.servesAll()) {
            return name(best) + " wins: " + mean + ", while " + name(rival) + " leaves requests unserved" + where;
        }
        double lead = 1 - best.periods().meanMillis() / rival.periods().meanMillis();
        Summary first = summaries.getFirst();
        String overFirst = ranked.indexOf(first) > 1 && first.servesAll()
                ? ", and "
                        + Table.percent(
                                1
                                        - best.periods().meanMillis()
                                                / first.periods().meanMillis(),
                                1) + " less than under " + name(first)
                : "";
        boolean clear = lead > best.periods().mean().marginOver(rival.periods().mean());
        return (clear ? name(best) + " wins: " : "No clear winner: " + name(best) + " has ") + mean + ", "
                + Table.percent(lead, 1) + " less than under " + name(rival) + overFirst + where;
    }

    Table periods() {
        return table(
                List.of("period ms", "p99 ms", "max ms", "bound ms", "above bound", "idle", "late"),
                summary -> List.of(
                        withMargin(
                                summary.periods().meanMillis(),
                                summary.periods().mean().margin()),
                        withMargin(
                                summary.p99Millis(),
                                Math.max(
                                        summary.p99EndMillis(1) - summary.p99Millis(),
                                        summary.p99Millis() - summary.p99EndMillis(-1))),
                        Table.millis(summary.periods().maxMillis()),
                        Table.millis(summary.meanBoundMillis()),
                        Table.change(summary.aboveBound(), 1),
                        Table.percent(summary.idleShare(), 1),
                        Table.percent(summary.lateShare(), 2)));
    }

    Table loads() {
        return table(List.of("outer third of zones", "most reads on a disk, and in how many batches"), summary -> {
            List<Double> zones = summary.zoneShares();
            double outer = zones.stream()
                    .limit(Math.ceilDiv(zones.size(), 3))
                    .mapToDouble(Double::doubleValue)
                    .sum();
            return List.of(Table.percent(outer, 0), counts(summary.largestCountShares()));
        });
    }

    String legend() {
        return "± is a 95% confidence interval. With the same confidence, under "
                + shortPercent(summaries.getFirst().beyondMaxShare()) + " of all periods pass the maximum.";
    }

    @Override
    public List<String> notes() {
        return summaries.stream()
                .flatMap(summary -> summary.notes(name(summary)).stream())
                .toList();
    }

    @Override
    public String toText() {
        return Findings.paragraphs(
                verdict() + "\n" + setting(),
                periods().toString(),
                loads().toString(),
                legend(),
                String.join("\n", notes()));
    }

    @Override
    public String toCsv() {
        return Csv.of(summaries.stream()
                .map(summary -> summary.toJson().put("clock", ClockKind.SIMULATED.toString()))
                .toList());
    }

    public ObjectNode toJson() {
        Summary first = summaries.getFirst();
        ObjectNode json = Json.object()
                .put("clock", ClockKind.SIMULATED.toString())
                .put("instances", first.periods().count())
                .put("seed", first.scenario().seed())
                .put("verdict", verdict());
        json.putArray("results").addAll(summaries.stream().map(Summary::toJson).toList());
        notes().forEach(json.putArray("notes")::add);
        return json;
    }

    public Page toPage() {
        return new SimulationPage(this).page();
    }

    private Stream<String> fields() {
        return summaries.getFirst().settings().propertyStream().map(Map.Entry::getKey);
    }

    /** A column with nothing in it is left out. */
    private Table table(List<String> columns, Function<Summary, List<String>> cells) {
        List<List<String>> rows = summaries.stream().map(cells).toList();
        List<Integer> filled = IntStream.range(0, columns.size())
                .filter(column -> rows.stream().anyMatch(row -> !row.get(column).equals("-")))
                .boxed()
                .toList();
        Table table = new Table(Stream.of(
                        varied.stream().map(Simulation::heading),
                        Stream.of("retrieval"),
                        filled.stream().map(columns::get))
                .flatMap(part -> part)
                .toArray(String[]::new));
        for (int row = 0; row < rows.size(); row++) {
            Summary summary = summaries.get(row);
            table.row(Stream.of(
                            varied.stream().map(field -> value(summary, field)),
                            Stream.of(summary.retrieval()),
                            filled.stream().map(rows.get(row)::get))
                    .flatMap(part -> part)
                    .toArray());
        }
        return table;
    }

    private static List<Summary> ranked(List<Summary> contest) {
        return contest.stream()
                .sorted(Comparator.comparing((Summary summary) -> !summary.servesAll())
                        .thenComparingDouble(summary -> summary.periods().meanMillis()))
                .toList();
    }

    private static String value(Summary summary, String field) {
        JsonNode value = summary.settings().get(field);
        return switch (field) {
            case "blockBytes" -> Table.exactBytes(value.longValue());
            case "writeShare" -> shortPercent(value.doubleValue());
            default -> value.asText();
        };
    }

    /** Where the counts are many, each entry covers a range of them. */
    private static String counts(NavigableMap<Integer, Double> shares) {
        List<Integer> counts = List.copyOf(shares.keySet());
        int step = Math.ceilDiv(counts.getLast() - counts.getFirst() + 1, LISTED_COUNTS);
        List<String> entries = new ArrayList<>();
        for (int from = counts.getFirst(); from <= counts.getLast(); from += step) {
            int to = Math.min(from + step - 1, counts.getLast());
            double share = shares.subMap(from, true, to, true).values().stream()
                    .mapToDouble(Double::doubleValue)
                    .sum();
            if (share > 0) {
                entries.add(from + (to > from ? "-" + to : "") + ": " + shortPercent(share));
            }
        }
        return String.join(", ", entries);
    }

    private static String shortPercent(double share) {
        return Table.significant(100 * share, 3) + "%";
    }

    private static String withMargin(double millis, double marginMillis) {
        return Table.millis(millis) + (Double.isNaN(marginMillis) ? "" : " ± " + Table.millis(marginMillis));
    }
}
