package dev.platter.controller.repair;

import dev.platter.api.ArrayState;
import dev.platter.api.Revision;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.disks.Member;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleNames;
import dev.platter.controller.write.Peers;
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
 */
record Reapportion(Forecast forecast, int maxNewCopies, boolean dryRun) {
    /** The request must have its forecast by now. */
    Reapportion(TaskRequest.FollowDemand request) {
        this(request.forecast().orElseThrow(), request.maxNewCopies(), request.dryRun());
    }

    /** Refuses a forecast that says nothing about this array, and an array whose copies are in doubt. */
    void check(DiskArray array) {
        if (forecast.demands().entrySet().stream()
                .noneMatch(each -> each.getValue() > 0
                        && array.titles().find(each.getKey()).isPresent())) {
            throw new ConflictException(
                    "None of the array's titles has any demand; check the forecast's names against 'platter ls',"
                            + " or let the daemon observe some streams.");
        }
        ArrayStatus.State state = array.health().state();
        if (state != ArrayStatus.State.HEALTHY) {
            throw new ConflictException("The array is " + state
                    + ", so no copy can be spared; follow the advice of 'platter array status' first.");
        }
    }

    void run(TaskContext context) {
        DiskArray array = context.array();
        check(array);
        List<StoredTitle> stored = array.titles().all().stream()
                .sorted(Comparator.comparingLong(StoredTitle::id))
                .toList();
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
                    .titles()
                    .revise(titles.stream()
                            .filter(Predicate.not(Set.copyOf(stored)::contains))
                            .toList());
            array.settings().remember(toCome, array.commits());
        }
        context.announce(work.stream().map(Reshaping::title).toList());
        // Titles that lose copies go first, and so make room for the others.
        work.stream().sorted(Comparator.comparingInt(Reshaping::copiesGained)).forEachOrdered(each -> each.run(dryRun));

        context.progress()
                .conclude(new TaskReport.CopyChanges(
                        dryRun,
                        work.stream()
                                .sorted(Comparator.comparingDouble(
                                        each -> -each.title().demand()))
                                .map(Reshaping::report)
                                .toList(),
                        notes));
    }

    private List<Reshaping> plan(TaskContext context, List<StoredTitle> titles, List<String> notes) {
        DiskArray array = context.array();
        List<Reshaping> work = new ArrayList<>();
        int spareCopies = maxNewCopies;
        for (String placement :
                titles.stream().map(StoredTitle::placement).distinct().toList()) {
            ArrayState state = new ArrayState(
                    array.blockBytes(),
                    array.rooms(array.blockBytes(), array.blockBytes(), Member::isLive),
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
            notes.add(what + ": " + TitleNames.someOf(all) + ".");
        }
    }
}
