package dev.platter.tools.sizing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Layout;
import dev.platter.controller.admission.StreamCapacity;
import dev.platter.devices.ClockKind;
import dev.platter.devices.json.Json;
import dev.platter.devices.units.Units;
import dev.platter.tools.report.Csv;
import dev.platter.tools.report.Findings;
import dev.platter.tools.report.Page;
import dev.platter.tools.report.Table;
import dev.platter.tools.sizing.Candidate.Answer;
import dev.platter.tools.sizing.Trial.Fit;
import dev.platter.tools.sizing.Trial.Misfit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The candidates' answers, best first and infeasible last, for people and for programs. */
public final class Ranking implements Findings {
    private final Question question;
    private final Requirements wanted;
    private final Hazards hazards;
    private final List<Answer> answers;

    public Ranking(Question question, Requirements wanted, Hazards hazards, List<Answer> answers) {
        this.question = question;
        this.wanted = wanted;
        this.hazards = hazards;
        Comparator<Fit> order = switch (question) {
            case Question.MostStreams _ -> Comparator.comparingInt(fit -> -fit.streams());
            case Question.FewestDisks _ -> Comparator.comparingInt(Fit::disks);
            case Question.Cheapest _ -> Comparator.comparingDouble(this::cost);
        };
        this.answers = answers.stream()
                .sorted(Comparator.comparing(
                        (Answer answer) -> answer.server instanceof Fit fit ? fit : null,
                        Comparator.nullsLast(order.thenComparingDouble(Fit::responseMillis))))
                .toList();
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        for (Answer answer : answers) {
            String name = answer.candidate.name()
                    + answer.candidate.blockBytes().stream()
                            .mapToObj(bytes -> " with blocks of " + Table.exactBytes(bytes))
                            .collect(Collectors.joining());
            switch (answer.server) {
                case Misfit(String reason) -> notes.add(name + " is infeasible: " + reason + ".");
                case Trial.Undecided(String reason) -> notes.add(name + " could not be sized: " + reason + ".");
                case Fit fit -> {
                    double shortestMillis = wanted.shortestPeriodMillis(fit.blockBytes());
                    if (shortestMillis < wanted.rules().shortestPeriodMillis()) {
                        notes.add(name + ": serve with --shortest-period " + Table.fixed(Math.floor(shortestMillis), 0)
                                + "ms to get this response time.");
                    }
                    if (answer.degraded.orElse(null) instanceof Misfit(String reason)) {
                        notes.add(name + " has no capacity with one disk failed: " + reason + ".");
                    }
                    notes.addAll(durabilityNotes(name, fit));
                }
            }
        }
        return notes;
    }

    private List<String> durabilityNotes(String name, Fit fit) {
        List<String> notes = new ArrayList<>();
        Layout layout = fit.layout();
        if (durability(fit).needsReplacement()) {
            notes.add(name + " has no " + (fit.disks() == layout.minFragments() ? "disk" : "room") + " to spare: "
                    + hazards.replacementClause() + ".");
        }
        if (layout.minFragments() > layout.need()
                && fit.disks() > layout.minFragments()
                && !List.of(Layout.ANY_DISKS, Layout.BY_DEMAND).contains(layout.pattern())) {
            notes.add(name + " follows a pattern, and is counted as random: fewer sets of failures may lose data,"
                    + " and a rebuild may take longer.");
        }
        return notes;
    }

    /** There are none where no figure rests on them. */
    private List<String> assumptions() {
        return answers.getFirst().server instanceof Fit ? hazards.sentences() : List.of();
    }

    @Override
    public String toText() {
        return Findings.paragraphs(
                verdict() + "\n" + setting(),
                table().toString(),
                String.join("\n", assumptions()),
                String.join("\n", notes()));
    }

    @Override
    public String toCsv() {
        return Csv.of(answers.stream()
                .map(answer -> toJson(answer).put("clock", ClockKind.SIMULATED.toString()))
                .toList());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("clock", ClockKind.SIMULATED.toString())
                .put("barrier", wanted.rules().barrier())
                .put("percentile", wanted.rules().percentile())
                .put("seed", wanted.rules().seed())
                .put("verdict", verdict());
        json.putArray("results").addAll(answers.stream().map(this::toJson).toList());
        notes().forEach(json.putArray("notes")::add);
        return json.set("assumptions", hazards.toJson());
    }

    public Page toPage() {
        Page page = new Page("Platter plan")
                .lead(verdict())
                .paragraph(setting() + ".")
                .table(table());
        assumptions().forEach(page::paragraph);
        notes().forEach(page::note);
        return page;
    }

    private String verdict() {
        Answer best = answers.getFirst();
        String where = ", on the " + ClockKind.SIMULATED + " clock.";
        if (!(best.server instanceof Fit fit)) {
            return (answers.stream().allMatch(answer -> answer.server instanceof Misfit)
                            ? "No candidate is feasible"
                            : "No candidate could be sized")
                    + where;
        }
        return best.candidate.name() + " carries " + count(fit.streams(), "stream") + " on "
                + count(fit.disks(), "disk")
                + " with blocks of " + Table.exactBytes(fit.blockBytes())
                + (prices().isPresent() ? ", for " + Table.fixed(cost(fit) / fit.streams(), 2) + " a stream" : "")
                + where;
    }

    private String setting() {
        Requirements.Rules rules = wanted.rules();
        return "Streams of " + wanted.rates().text()
                + (wanted.writeShare() > 0 ? ", " + Table.percent(wanted.writeShare(), 0) + " writing," : "")
                + " on " + wanted.profiles().text() + " disks"
                + (wanted.failedDisks() > 0 ? ", " + wanted.failedDisks() + " of them failed" : "")
                + "; "
                + (rules.barrier()
                        ? "with a barrier, " + percentile() + "% of periods fit "
                                + Table.percent(rules.usableShare(), 1).replace(".0", "") + " of the playing time"
                        : "they may take " + Table.percent(StreamCapacity.USABLE_SHARE, 0) + " of the disks' time")
                + "; a title plays "
                + Table.fixed(wanted.titleSeconds() / 60, 1).replace(".0", "") + " min";
    }

    private Table table() {
        boolean priced = prices().isPresent();
        List<String> columns = new ArrayList<>(List.of(
                "placement",
                "retrieval",
                "streams",
                "disks",
                "block",
                wanted.rules().barrier() ? "p" + percentile() + " ms" : "busy ms",
                "plays ms",
                "response s",
                "buffers",
                "titles",
                "streams, 1 failed"));
        columns.addAll(priced ? List.of("cost", "cost a stream") : List.of());
        columns.addAll(List.of("k of n", "usable", "rebuild h", "loss a year", "by failures"));
        Table table = new Table(columns.toArray(String[]::new));
        for (Answer answer : answers) {
            List<Object> cells = new ArrayList<>(List.of(
                    answer.candidate.placement().text(),
                    answer.candidate.retrieval().text()));
            if (answer.server instanceof Fit fit) {
                cells.addAll(List.of(
                        fit.streams(),
                        fit.disks(),
                        Table.exactBytes(fit.blockBytes()),
                        Table.millis(fit.percentileMillis()),
                        Table.millis(fit.playingMillis()),
                        Table.fixed(fit.responseMillis() / 1e3, 2),
                        Units.formatBytes(fit.bufferBytes()),
                        titles(fit),
                        degradedStreams(answer).map(String::valueOf).orElse("-")));
                cells.addAll(
                        priced
                                ? List.of(Table.fixed(cost(fit), 0), Table.fixed(cost(fit) / fit.streams(), 2))
                                : List.of());
                cells.addAll(durabilityCells(fit));
            }
            cells.addAll(Collections.nCopies(columns.size() - cells.size(), "-"));
            table.row(cells.toArray());
        }
        return table;
    }

    private List<String> durabilityCells(Fit fit) {
        Durability durability = durability(fit);
        return List.of(
                fit.layout().need() + " of " + fit.layout().minFragments(),
                Units.formatBytes(fit.roomBytes()),
                Table.fixed(durability.rebuildHours(), durability.rebuildHours() < 1 ? 2 : 1),
                chance(durability.lossChance()),
                chance(durability.lossChanceByFailures()));
    }

    private ObjectNode durabilityJson(Fit fit) {
        Durability durability = durability(fit);
        return Json.object()
                .put("need", fit.layout().need())
                .put("fragments", fit.layout().minFragments())
                .put("fill", durability.fill())
                .put("rebuildHours", durability.rebuildHours())
                .put("rebuildNeedsReplacement", durability.needsReplacement())
                .put("annualLossChance", durability.lossChance())
                .put("annualLossChanceByFailures", durability.lossChanceByFailures());
    }

    private Durability durability(Fit fit) {
        return Durability.of(
                new Durability.Stored(
                        wanted.profiles().deal(fit.disks()),
                        fit.layout().need(),
                        fit.layout().minFragments(),
                        fit.blockBytes(),
                        fit.roomBytes()),
                wanted.catalogBytes(),
                hazards);
    }

    private static String chance(double chance) {
        return String.format(Locale.ROOT, "%.1e", chance);
    }

    private ObjectNode toJson(Answer answer) {
        ObjectNode json = Json.object()
                .put("placement", answer.candidate.placement().text())
                .put("retrieval", answer.candidate.retrieval().text())
                .put("feasible", answer.server instanceof Fit);
        answer.candidate.blockBytes().ifPresent(bytes -> json.put("blockBytes", bytes));
        return switch (answer.server) {
            case Misfit(String reason) -> json.put("reason", reason);
            case Trial.Undecided(String reason) -> json.putNull("feasible").put("reason", reason);
            case Fit fit ->
                json.put("blockBytes", fit.blockBytes())
                        .put("streams", fit.streams())
                        .put("disks", fit.disks())
                        .put("percentilePeriodMs", fit.percentileMillis())
                        .put("playingMs", fit.playingMillis())
                        .put("responseMs", fit.responseMillis())
                        .put("bufferBytes", fit.bufferBytes())
                        .put("roomBytes", fit.roomBytes())
                        .put("titles", titles(fit))
                        .put("streamsWithOneFailed", degradedStreams(answer).orElse(null))
                        .put("cost", cost(fit))
                        .put("costPerStream", cost(fit) / fit.streams())
                        .put("instances", fit.batches())
                        .setAll(durabilityJson(fit));
        };
    }

    private static Optional<Integer> degradedStreams(Answer answer) {
        return answer.degraded.map(trial -> trial instanceof Fit fit ? fit.streams() : 0);
    }

    private long titles(Fit fit) {
        return (long) (fit.roomBytes() / (wanted.rates().mean(Long::doubleValue) * wanted.titleSeconds()));
    }

    private double cost(Fit fit) {
        return prices().map(prices -> prices.of(fit.disks(), fit.bufferBytes())).orElse(Double.NaN);
    }

    private Optional<Question.Prices> prices() {
        return switch (question) {
            case Question.MostStreams most -> most.prices();
            case Question.FewestDisks _ -> Optional.empty();
            case Question.Cheapest cheapest -> Optional.of(cheapest.prices());
        };
    }

    private String percentile() {
        return Table.plain(wanted.rules().percentile());
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
