package dev.platter.strategies.video;

import dev.platter.api.ArrayState;
import dev.platter.api.DiskRoom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides which groups get which titles, for one state of the array. */
final class GroupPlanner {
    /** ADD tries every group against every pair of groups. */
    private static final int MAX_GROUPS = 128;

    /**
     * The options of a placement on groups.
     *
     * @param connecting whether it keeps the groups close together (CLLF), or only evenly loaded (LLF)
     */
    record Rules(boolean connecting, Webster webster, int width, int maxTitles) {}

    private final boolean connecting;
    private final Webster webster;
    private final List<Group> groups;
    private final List<Film> films;
    private final List<Arrangement.Offer> offers;

    GroupPlanner(Rules rules, ArrayState array) {
        connecting = rules.connecting();
        List<Group> live = Group.all(array.disks().size(), rules.width()).stream()
                .filter(group -> group.liveDisks(array).findAny().isPresent())
                .collect(Collectors.toCollection(ArrayList::new));
        if (connecting && live.size() > MAX_GROUPS) {
            throw new IllegalArgumentException(
                    "it handles " + MAX_GROUPS + " groups, and there are " + live.size() + "; raise width");
        }
        webster = rules.webster().on(live.size(), "groups");
        films = Film.ranked(array);
        if (films.size() == 1) {
            // Titles that come one by one and know nothing of each other, as a trace's do, must not all take the first
            // groups.
            Collections.rotate(live, -Math.floorMod(films.getFirst().title().id() - 1, live.size()));
        }
        groups = List.copyOf(live);
        offers = groups.stream()
                .map(group -> new Arrangement.Offer(
                        group.liveDisks(array).mapToLong(DiskRoom::freeBytes).sum()
                                + films.stream()
                                        .filter(film -> isOn(film, group))
                                        .mapToLong(Film::bytes)
                                        .sum(),
                        rules.maxTitles(),
                        group.liveDisks(array)
                                .mapToDouble(DiskRoom::blocksPerSecond)
                                .sum()))
                .toList();
    }

    List<Film> films() {
        return films;
    }

    /** The groups that have the title now. */
    List<Group> held(Film film) {
        return groups.stream().filter(group -> isOn(film, group)).toList();
    }

    /**
     * The groups for the titles to come. This is the initial mode, over all titles, for as long as the stored ones lie
     * where that wants them, so it makes no difference in which order a forecast's titles arrive.
     */
    Map<Long, List<Group>> place() {
        int[] wanted = webster.apportion(films);
        Arrangement fresh = new Arrangement(films, wanted, offers);
        if (connecting) {
            new Assigner(fresh).cliqueTree();
        }
        Map<Long, List<Group>> plan = read(complete(fresh));
        if (films.stream()
                .allMatch(film -> !film.isStored()
                        || held(film).equals(plan.get(film.title().id())))) {
            return plan;
        }
        int[] kept = IntStream.range(0, wanted.length)
                .map(film -> films.get(film).isStored()
                        ? Math.max(1, held(films.get(film)).size())
                        : wanted[film])
                .toArray();
        return read(complete(asStored(kept)));
    }

    /** The incremental mode: DELETE, ADD and ESCAPE. */
    Map<Long, List<Group>> revise(int maxNewCopies) {
        Arrangement arrangement = asStored(webster.approach(films, maxNewCopies));
        new Assigner(arrangement).delete(connecting);
        complete(arrangement);
        if (connecting) {
            new Escape(
                            arrangement,
                            (film, group) -> films.get(film).isStored() && !isOn(films.get(film), groups.get(group)),
                            maxNewCopies)
                    .run();
        }
        return read(arrangement);
    }

    private Arrangement asStored(int[] wanted) {
        Arrangement arrangement = new Arrangement(films, wanted, offers);
        arrangement
                .films()
                .forEach(film -> arrangement
                        .groups()
                        .filter(group -> isOn(films.get(film), groups.get(group)))
                        .forEach(group -> arrangement.add(film, group)));
        return arrangement;
    }

    private Arrangement complete(Arrangement arrangement) {
        Assigner assigner = new Assigner(arrangement);
        if (connecting) {
            assigner.add();
        }
        assigner.leastLoadedFirst();
        return arrangement;
    }

    /** A title that fits no group still gets its fewest copies, which spill over to other groups' disks. */
    private Map<Long, List<Group>> read(Arrangement arrangement) {
        Map<Long, List<Group>> plan = new HashMap<>();
        for (int film : arrangement.films().toArray()) {
            while (arrangement.groupsOf(film).length < webster.minCopies() && arrangement.lacking(film) > 0) {
                arrangement.add(
                        film,
                        arrangement
                                .groups()
                                .filter(group -> !arrangement.holds(film, group))
                                .boxed()
                                .min(Comparator.comparingDouble(arrangement::load))
                                .orElseThrow());
            }
            plan.put(
                    films.get(film).title().id(),
                    Arrays.stream(arrangement.groupsOf(film))
                            .mapToObj(groups::get)
                            .toList());
        }
        return plan;
    }

    private static boolean isOn(Film film, Group group) {
        return film.firstBlock().stream().anyMatch(group::has);
    }
}
