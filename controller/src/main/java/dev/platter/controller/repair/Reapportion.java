package dev.platter.controller.repair;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.ArrayState;
import dev.platter.api.Revision;
import dev.platter.controller.array.ArrayHealth;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.Member;
import dev.platter.controller.array.Peers;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.demand.Forecast;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Gives the titles a forecast's demand, and then the copies that their placements want for it. Only what differs is
 * written, so a rerun completes one that was cut short.
 *
 * @param maxNewCopies the most whole copies that are added or moved, by all placements together
 * @param dryRun whether it only reports what it would do
 */
public record Reapportion(Forecast forecast, int maxNewCopies, boolean dryRun) {
    public static final int NO_LIMIT = Integer.MAX_VALUE;

    /** Refuses a forecast that says nothing about this array, and an array whose copies are in doubt. */
    public void check(DiskArray array) {
        if (array.catalog().titles().all().stream()
                .noneMatch(title -> forecast.demandOf(title.name()).orElse(0.0) > 0)) {
            throw new PlatterException(
                    "None of the array's titles has any demand; check the forecast's names against 'platter ls',"
                            + " or let the daemon observe some streams.");
        }
        ArrayHealth.State state = array.health().state();
        if (state != ArrayHealth.State.HEALTHY) {
            throw new PlatterException("The array is " + state
                    + ", so no copy can be spared; follow the advice of 'platter array status' first.");
        }
    }

    public void run(TaskContext context) {
        DiskArray array = context.array();
        check(array);
        List<StoredTitle> stored = context.titles();
        List<StoredTitle> titles = stored.stream()
                .map(title -> title.withDemand(forecast.demandOf(title.name()).orElse(title.demand())))
                .toList();
        Forecast toCome =
                forecast.without(titles.stream().map(StoredTitle::name).toList());
        List<String> notes = new ArrayList<>();
        note(notes, "Not in the array, so kept for when they are put", toCome.demands().keySet().stream());
        note(
                notes,
                "Not in the forecast, so their demand stays as it was",
                titles.stream()
                        .map(StoredTitle::name)
                        .filter(name -> forecast.demandOf(name).isEmpty()));
        List<Reshaping> work = plan(context, titles, notes);
        if (!dryRun) {
            array.commits()
                    .revise(titles.stream()
                            .filter(Predicate.not(Set.copyOf(stored)::contains))
                            .toList());
            toCome.rememberIn(array.catalog());
        }
        context.announce(work.stream().map(Reshaping::title).toList());
        // Titles that lose copies go first, and so make room for the others.
        work.stream().sorted(Comparator.comparingInt(Reshaping::copiesGained)).forEachOrdered(each -> each.run(dryRun));

        ObjectNode report = Json.object().put("dryRun", dryRun);
        report.putArray("titles")
                .addAll(work.stream()
                        .sorted(Comparator.comparingDouble(each -> -each.title().demand()))
                        .map(Reshaping::toJson)
                        .toList());
        notes.forEach(report.putArray("notes")::add);
        context.progress().conclude(report);
    }

    private List<Reshaping> plan(TaskContext context, List<StoredTitle> titles, List<String> notes) {
        DiskArray array = context.array();
        List<Reshaping> work = new ArrayList<>();
        int spareCopies = maxNewCopies;
        for (String placement :
                titles.stream().map(StoredTitle::placement).distinct().toList()) {
            ArrayState state = new ArrayState(
                    array.blockBytes(),
                    array.rooms(array.blockBytes(), Member::isLive),
                    titles.stream().map(StoredTitle::asTitle).toList(),
                    new Peers(array).placedBy(placement, titles));
            if (state.peers().isEmpty()) {
                continue;
            }
            Optional<Placer> placer = context.placers().apply(placement);
            Map<Long, Revision> revisions =
                    placer.isEmpty() ? Map.of() : placer.get().revise(state, spareCopies);
            if (revisions.isEmpty()) {
                notes.add("The titles placed by '" + placement + "' stay as they are, since it "
                        + (placer.isEmpty() ? "is not loaded." : "does not follow demand."));
            }
            for (StoredTitle title : titles) {
                Revision revision = revisions.get(title.id());
                if (revision != null && title.layout().need() == 1) {
                    work.add(new Reshaping(context, title, placer.orElseThrow(), revision));
                    spareCopies = Math.max(0, spareCopies - work.getLast().newCopies());
                }
            }
        }
        return work;
    }

    private static void note(List<String> notes, String what, Stream<String> names) {
        List<String> all = names.toList();
        if (!all.isEmpty()) {
            notes.add(what + ": " + StoredTitle.someOf(all) + ".");
        }
    }
}
