package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.NoAccessException;
import dev.platter.devices.label.FormatTooNewException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds an array's disks by id. Their last known paths are only the places to look, so disks that have swapped names
 * are still found, and a stranger's disk at an old path is never opened for writing.
 */
public final class DiskSearch {
    private final Path directory;
    private final Catalog catalog;
    private final OpenDisk.Opener opener;
    private final Member.Setting setting;
    private final Map<UUID, LabelledDisk> sightings = new HashMap<>();
    private final Map<Path, String> problems = new HashMap<>();
    private final Map<Path, CompletableFuture<LabelledDisk>> unanswered = new HashMap<>();

    private DiskSearch(Path directory, Catalog catalog, OpenDisk.Opener opener) {
        this.directory = directory;
        this.catalog = catalog;
        this.opener = opener;
        this.setting = new Member.Setting(catalog.isPaced(), opener.clock());
    }

    /** One member for each of the catalog's disks. All are asked at once, and one that is late is not waited for. */
    public static List<Member> find(Path directory, Catalog catalog, Access access, OpenDisk.Opener opener) {
        DiskSearch search = new DiskSearch(directory, catalog, opener);
        try {
            return search.members(access);
        } finally {
            search.sightings.values().forEach(LabelledDisk::close);
            search.unanswered.values().forEach(DiskSearch::closeWhenOpen);
        }
    }

    /** The path to remember: relative for a file inside the directory, so that the array can be moved. */
    public static Path hintFor(Path directory, Path disk) {
        Path home = directory.toAbsolutePath().normalize();
        Path absolute = disk.toAbsolutePath();
        return absolute.normalize().startsWith(home) ? home.relativize(absolute.normalize()) : absolute;
    }

    private List<Member> members(Access access) {
        List<DiskEntry> entries = catalog.disks().all().stream()
                .map(entry -> entry.withPath(directory.resolve(entry.path())))
                .toList();
        List<DiskState> states = catalog.disks().states();
        List<DiskEntry> wanted = entries.stream()
                .filter(entry -> !List.of(DiskState.RETIRED, DiskState.UNREAD).contains(states.get(entry.number())))
                .toList();
        look(wanted);
        if (!wanted.stream()
                .allMatch(entry -> sightings.containsKey(entry.id()) || unanswered.containsKey(entry.path()))) {
            look(imagesInDirectory().stream()
                    .filter(image ->
                            wanted.stream().noneMatch(entry -> entry.path().equals(image)))
                    .map(wanted.getFirst()::withPath)
                    .toList());
        }
        Map<Integer, CompletableFuture<LabelledDisk>> found = new TreeMap<>();
        try {
            claim(wanted, access, found);
            return entries.stream()
                    .map(entry -> memberFor(entry, found.get(entry.number()), wanted.contains(entry)))
                    .toList();
        } catch (RuntimeException e) {
            found.values().forEach(DiskSearch::closeWhenOpen);
            throw e;
        }
    }

    private void look(List<DiskEntry> places) {
        List<DiskCall<LabelledDisk>> calls = places.stream()
                .map(place -> call(place, () -> sight(place.path())))
                .toList();
        Deadlines.awaitAll(opener.clock(), calls, calls.size());
        RuntimeException refusal = null;
        for (int index = 0; index < places.size(); index++) {
            try {
                note(places.get(index).path(), calls.get(index).result());
            } catch (RuntimeException e) {
                refusal = Objects.requireNonNullElse(refusal, e);
            }
        }
        if (refusal != null) {
            throw refusal;
        }
    }

    private void note(Path path, CompletableFuture<LabelledDisk> sighting) {
        if (!sighting.isDone()) {
            Optional.ofNullable(unanswered.put(path, sighting)).ifPresent(DiskSearch::closeWhenOpen);
            return;
        }
        try {
            LabelledDisk disk = Parallel.await(sighting);
            if (sightings.putIfAbsent(disk.label().diskId(), disk) != null) {
                disk.close();
            }
        } catch (FormatTooNewException | NoAccessException e) {
            throw e;
        } catch (PlatterException e) {
            problems.put(path, String.valueOf(e.getMessage()));
        }
    }

    private LabelledDisk sight(Path path) {
        LabelledDisk found = LabelledDisk.open(opener, path, Access.READ_ONLY);
        boolean ours = found.label().arrayId().equals(catalog.arrayId());
        if (ours
                && found.disk().device().capacityBytes()
                        >= found.label().geometry().dataEndByte()) {
            return found;
        }
        found.close();
        throw new PlatterException(
                path + (ours ? " is shorter than when it was labelled." : " belongs to another array."));
    }

    /** Opens each disk that was seen, or that may yet be, for the access that is wanted. */
    private void claim(List<DiskEntry> wanted, Access access, Map<Integer, CompletableFuture<LabelledDisk>> found) {
        List<DiskCall<LabelledDisk>> prompt = new ArrayList<>();
        for (DiskEntry entry : wanted) {
            LabelledDisk seen = sightings.remove(entry.id());
            CompletableFuture<LabelledDisk> late = seen == null ? unanswered.remove(entry.path()) : null;
            if (seen != null) {
                prompt.add(call(entry, () -> claim(entry, seen, access)));
                found.put(entry.number(), prompt.getLast().result());
            } else if (late != null) {
                found.put(
                        entry.number(),
                        call(entry, () -> claim(entry, Parallel.await(late), access))
                                .result());
            }
        }
        Deadlines.awaitAll(opener.clock(), prompt, prompt.size());
        // One that has just answered and now refuses is held by someone else, or write-protected.
        prompt.stream().map(DiskCall::result).filter(CompletableFuture::isDone).forEach(Parallel::await);
    }

    private LabelledDisk claim(DiskEntry entry, LabelledDisk seen, Access access) {
        LabelledDisk claimed = seen;
        if (access != Access.READ_ONLY && seen.label().diskId().equals(entry.id())) {
            seen.close();
            claimed = LabelledDisk.open(opener, seen.disk().path(), access);
        }
        if (!claimed.label().diskId().equals(entry.id())) {
            claimed.close();
            throw new PlatterException(claimed.disk().path() + " changed while the array was being opened; try again.");
        }
        return claimed;
    }

    private Member memberFor(DiskEntry entry, @Nullable CompletableFuture<LabelledDisk> found, boolean wanted) {
        if (found == null) {
            return wanted
                    ? Member.missing(
                            setting,
                            entry,
                            problems.getOrDefault(entry.path(), entry.path() + " is now another disk of this array."))
                    : Member.missing(
                            setting,
                            entry.withPath(hintFor(directory, entry.path())),
                            "It was not among the disks that were imported.");
        }
        if (found.state() == Future.State.FAILED) {
            return Member.missing(
                    setting, entry, String.valueOf(found.exceptionNow().getMessage()));
        }
        return found.state() == Future.State.SUCCESS
                ? Member.present(
                        setting,
                        entry.number(),
                        found.resultNow().disk(),
                        found.resultNow().label())
                : Member.late(
                        setting,
                        new UnconfirmedDevice(
                                entry,
                                opener.queueDepth(),
                                found.thenApply(each -> each.disk().device())));
    }

    private DiskCall<LabelledDisk> call(DiskEntry entry, Supplier<LabelledDisk> work) {
        return new DiskCall<>(opener.clock(), entry, 0, _ -> work.get());
    }

    private static void closeWhenOpen(CompletableFuture<LabelledDisk> disk) {
        var _ = disk.thenAccept(LabelledDisk::close);
    }

    private List<Path> imagesInDirectory() {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> file.toString().endsWith(".img"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw PlatterException.of("list " + directory, e);
        }
    }
}
