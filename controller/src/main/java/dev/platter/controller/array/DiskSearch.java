package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.NoAccessException;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Finds an array's disks by id. Their last known paths are only the places to look, so disks that have swapped names
 * are still found, and a stranger's disk at an old path is never opened for writing.
 */
final class DiskSearch {
    private record Sighting(OpenDisk disk, Superblock superblock) {}

    private final Path directory;
    private final Catalog catalog;
    private final OpenDisk.Opener opener;
    private final Map<UUID, Sighting> sightings = new HashMap<>();
    private final Map<Path, String> problems = new HashMap<>();

    private DiskSearch(Path directory, Catalog catalog, OpenDisk.Opener opener) {
        this.directory = directory;
        this.catalog = catalog;
        this.opener = opener;
    }

    /** One member for each of the catalog's disks. */
    static List<Member> find(Path directory, Catalog catalog, Access access, OpenDisk.Opener opener) {
        DiskSearch search = new DiskSearch(directory, catalog, opener);
        List<Member> members = new ArrayList<>();
        try {
            List<DiskEntry> entries = catalog.disks().all();
            List<DiskState> states = catalog.disks().states();
            List<DiskEntry> wanted = entries.stream()
                    .filter(entry ->
                            !List.of(DiskState.RETIRED, DiskState.UNREAD).contains(states.get(entry.number())))
                    .toList();
            wanted.forEach(entry -> search.look(directory.resolve(entry.path())));
            if (!wanted.stream().allMatch(entry -> search.sightings.containsKey(entry.id()))) {
                search.imagesInDirectory().forEach(search::look);
            }
            entries.forEach(entry -> members.add(
                    wanted.contains(entry)
                            ? search.memberFor(entry, access)
                            : Member.missing(
                                    entry, catalog.isPaced(), "It was not among the disks that were imported.")));
            return members;
        } catch (RuntimeException e) {
            members.forEach(Member::close);
            throw e;
        } finally {
            search.sightings.values().forEach(unused -> unused.disk().device().close());
        }
    }

    /** The path to remember: relative for a file inside the directory, so that the array can be moved. */
    static Path hintFor(Path directory, Path disk) {
        Path home = directory.toAbsolutePath().normalize();
        Path absolute = disk.toAbsolutePath();
        return absolute.normalize().startsWith(home) ? home.relativize(absolute.normalize()) : absolute;
    }

    private void look(Path path) {
        OpenDisk disk = null;
        try {
            disk = opener.open(path, Access.READ_ONLY);
            Superblock superblock = Superblock.read(disk.device());
            if (!superblock.arrayId().equals(catalog.arrayId())) {
                problems.put(path, path + " belongs to another array.");
            } else if (disk.device().capacityBytes() < superblock.geometry().dataEndByte()) {
                problems.put(path, path + " is shorter than when it was labelled.");
            } else if (sightings.putIfAbsent(superblock.diskId(), new Sighting(disk, superblock)) == null) {
                disk = null;
            }
        } catch (FormatTooNewException | NoAccessException e) {
            throw e;
        } catch (PlatterException e) {
            problems.put(path, String.valueOf(e.getMessage()));
        } finally {
            if (disk != null) {
                disk.device().close();
            }
        }
    }

    private Member memberFor(DiskEntry entry, Access access) {
        Sighting sighting = sightings.remove(entry.id());
        if (sighting == null) {
            Path path = directory.resolve(entry.path());
            return Member.missing(
                    entry.withPath(path),
                    catalog.isPaced(),
                    problems.getOrDefault(path, path + " is now another disk of this array."));
        }
        if (access == Access.READ_ONLY) {
            return Member.present(entry.number(), sighting.disk(), sighting.superblock());
        }
        sighting.disk().device().close();
        OpenDisk claimed = opener.open(sighting.disk().path(), access);
        try {
            Superblock superblock = Superblock.read(claimed.device());
            if (!superblock.diskId().equals(entry.id())) {
                throw new PlatterException(claimed.path() + " changed while the array was being opened; try again.");
            }
            return Member.present(entry.number(), claimed, superblock);
        } catch (RuntimeException e) {
            claimed.device().close();
            throw e;
        }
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
