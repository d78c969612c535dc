package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.NoAccessException;
import dev.platter.devices.label.FormatTooNewException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds an array's disks by id, in {@linkplain DiskPlaces all the places} where they may be. So disks that have new names
 * are still found, and a stranger's disk at an old path is never opened for writing.
 */
final class DiskSearch {
    private final Member.Setting setting;
    private final Map<UUID, LabelledDisk> sightings = new HashMap<>();
    private final Map<Path, PlatterException> problems = new HashMap<>();
    private final Map<Path, CompletableFuture<LabelledDisk>> unanswered = new HashMap<>();

    private DiskSearch(Member.Setting setting) {
        this.setting = setting;
    }

    /** One member for each of the catalog's disks. All are asked at once, and one that is late is not waited for. */
    static List<Member> find(Member.Setting setting) {
        DiskSearch search = new DiskSearch(setting);
        try {
            return search.members();
        } finally {
            search.sightings.values().forEach(LabelledDisk::close);
            search.unanswered.values().forEach(LabelledDisk::closeWhenOpen);
        }
    }

    /** Whether a disk in this state is looked for. */
    static boolean isWanted(DiskState state) {
        return state != DiskState.RETIRED && state != DiskState.UNREAD;
    }

    private List<Member> members() {
        List<DiskEntry> entries = setting.catalog().disks().all().stream()
                .map(entry -> entry.withPath(setting.directory().resolve(entry.path())))
                .toList();
        List<DiskState> states = setting.catalog().disks().states();
        List<DiskEntry> wanted = entries.stream()
                .filter(entry -> isWanted(states.get(entry.number())))
                .toList();
        look(wanted, true);
        look(otherPlaces(wanted), false);
        Map<Integer, CompletableFuture<LabelledDisk>> found = new TreeMap<>();
        try {
            claim(wanted, found);
            return entries.stream()
                    .map(entry -> memberFor(entry, found.get(entry.number()), wanted.contains(entry)))
                    .toList();
        } catch (RuntimeException e) {
            found.values().forEach(LabelledDisk::closeWhenOpen);
            throw e;
        }
    }

    /** For the disks that have not been seen. */
    private List<DiskEntry> otherPlaces(List<DiskEntry> wanted) {
        Map<Path, DiskEntry> places = new LinkedHashMap<>();
        wanted.stream()
                .filter(entry -> !sightings.containsKey(entry.id()))
                .forEach(entry -> setting.opener()
                        .placesOf(entry, setting.directory())
                        .forEach(place -> places.putIfAbsent(place.path(), entry.withPath(place.path()))));
        return places.values().stream()
                .filter(place -> wanted.stream().noneMatch(entry -> DiskPlaces.isSame(entry.path(), place.path())))
                .toList();
    }

    /** What may well be a stranger's disk is not waited for as long, and refusing to be read is its right. */
    private void look(List<DiskEntry> places, boolean expected) {
        List<DiskCall<LabelledDisk>> calls = places.stream()
                .map(place -> call(
                        place,
                        () -> LabelledDisk.open(setting.opener(), place.path(), Access.READ_ONLY)
                                .requireOf(setting.catalog().arrayId())))
                .toList();
        Deadlines.awaitAll(setting.clock(), calls, calls.size() + (expected ? 0 : sightings.size()));
        RuntimeException refusal = null;
        for (int index = 0; index < places.size(); index++) {
            try {
                note(places.get(index).path(), calls.get(index).result(), expected);
            } catch (RuntimeException e) {
                refusal = Objects.requireNonNullElse(refusal, e);
            }
        }
        if (refusal != null) {
            throw refusal;
        }
    }

    private void note(Path path, CompletableFuture<LabelledDisk> sighting, boolean expected) {
        if (!sighting.isDone()) {
            Optional.ofNullable(unanswered.put(path, sighting)).ifPresent(LabelledDisk::closeWhenOpen);
            return;
        }
        try {
            LabelledDisk disk = Parallel.await(sighting);
            if (sightings.putIfAbsent(disk.label().diskId(), disk) != null) {
                disk.close();
            }
        } catch (PlatterException e) {
            if (expected && (e instanceof FormatTooNewException || e instanceof NoAccessException)) {
                throw e;
            }
            problems.put(path, e);
        }
    }

    /** Opens each disk that was seen, or that may yet be, for the access that is wanted. */
    private void claim(List<DiskEntry> wanted, Map<Integer, CompletableFuture<LabelledDisk>> found) {
        List<DiskCall<LabelledDisk>> prompt = new ArrayList<>();
        for (DiskEntry entry : wanted) {
            LabelledDisk seen = sightings.remove(entry.id());
            CompletableFuture<LabelledDisk> late = seen == null ? unanswered.remove(entry.path()) : null;
            if (seen != null) {
                prompt.add(call(entry, () -> claim(entry, seen)));
                found.put(entry.number(), prompt.getLast().result());
            } else if (late != null) {
                found.put(
                        entry.number(),
                        call(entry, () -> claim(entry, Parallel.await(late))).result());
            }
        }
        Deadlines.awaitAll(setting.clock(), prompt, prompt.size());
        LabelledDisk.requireMostClaimed(prompt.stream()
                .map(DiskCall::result)
                .filter(result -> result.state() == Future.State.SUCCESS)
                .map(CompletableFuture::resultNow)
                .toList());
    }

    private LabelledDisk claim(DiskEntry entry, LabelledDisk seen) {
        seen.requireId(entry.id());
        if (setting.access() == Access.READ_ONLY) {
            return seen;
        }
        seen.close();
        return LabelledDisk.claim(setting.opener(), seen.disk().path()).requireId(entry.id());
    }

    private Member memberFor(DiskEntry entry, @Nullable CompletableFuture<LabelledDisk> found, boolean wanted) {
        if (found == null) {
            return wanted
                    ? missing(
                            entry,
                            problems.getOrDefault(
                                    entry.path(),
                                    new PlatterException(entry.path() + " is now another disk of this array.")))
                    : Member.missing(
                            setting,
                            entry.withPath(Membership.hintFor(setting.directory(), entry.path())),
                            "It was not among the disks that were imported.");
        }
        if (found.state() == Future.State.FAILED) {
            return missing(entry, found.exceptionNow());
        }
        return found.state() == Future.State.SUCCESS
                ? Member.present(setting, entry.number(), found.resultNow())
                : Member.late(setting, entry, found);
    }

    private Member missing(DiskEntry entry, Throwable failure) {
        Member member = Member.missing(setting, entry, String.valueOf(failure.getMessage()));
        member.noteOpeningFailure(failure);
        return member;
    }

    private DiskCall<LabelledDisk> call(DiskEntry entry, Supplier<LabelledDisk> work) {
        return new DiskCall<>(setting.clock(), entry, 0, _ -> work.get());
    }
}
