package dev.platter.controller.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.ArrayImport;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.DiskWatch;
import dev.platter.controller.array.Upgrade;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Database;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.JournalExtents;
import dev.platter.controller.disks.Member;
import dev.platter.controller.disks.NewArray;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.loop.BadBlock;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.repair.Progress;
import dev.platter.controller.repair.TaskContext;
import dev.platter.controller.store.Attributes;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Profiler;
import dev.platter.controller.store.SmallTitle;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskRequest;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** An array with a real catalog and one loop, on {@link FaultyDisks}, with stall detection on. Use it within the clock's run. */
public final class SimulatedArray {
    private static final Profiler PROMPT = Profiler.uniform(
            new Profile("prompt", 5, 2, 0, BuiltInProfile.THESIS.profile().zones()));

    /** A new array, to be copied many times. */
    public record Template(Path catalog, List<Map<Long, byte[]>> images, long diskBytes) {
        public static Template create(Path directory, int disks, int mebibytes, Format format) {
            new NewArray(directory, TestArrays.BLOCK_BYTES, false, format)
                    .createOnImages(disks, mebibytes * Units.MIB, PROMPT);
            return of(directory, disks, mebibytes);
        }

        /** One whose journals have room for a single frame until they grow. */
        public static Template withShortJournals(Path directory, int disks, int mebibytes) {
            new NewArray(directory, TestArrays.BLOCK_BYTES, false).createOnImages(disks, mebibytes * Units.MIB, PROMPT);
            List<Path> images = IntStream.range(0, disks)
                    .mapToObj(disk -> directory.resolve("disk-" + disk + ".img"))
                    .toList();
            for (Path image : images) {
                try (Device device = OpenDisk.open(image, Access.EXCLUSIVE).device()) {
                    Superblock old = Superblock.read(device);
                    Geometry geometry = new Geometry(old.geometry().capacityBytes(), 256 << 10);
                    new Superblock(
                                    old.format(),
                                    old.arrayId(),
                                    old.diskId(),
                                    1,
                                    old.blockBytes(),
                                    false,
                                    old.members(),
                                    geometry,
                                    old.profile())
                            .write(device);
                }
            }
            ArrayImport.run(directory, images, OpenDisk::open);
            return of(directory, disks, mebibytes);
        }

        private static Template of(Path directory, int disks, int mebibytes) {
            return new Template(
                    directory.resolve(Catalog.FILE_NAME),
                    IntStream.range(0, disks)
                            .mapToObj(disk -> takePages(directory.resolve("disk-" + disk + ".img")))
                            .toList(),
                    mebibytes * Units.MIB);
        }

        private static Map<Long, byte[]> takePages(Path image) {
            try {
                byte[] bytes = Files.readAllBytes(image);
                Files.delete(image);
                byte[] blank = new byte[FaultyDisks.PAGE];
                Map<Long, byte[]> pages = new HashMap<>();
                for (int at = 0; at < bytes.length; at += blank.length) {
                    if (!Arrays.equals(bytes, at, at + blank.length, blank, 0, blank.length)) {
                        pages.put((long) at / blank.length, Arrays.copyOfRange(bytes, at, at + blank.length));
                    }
                }
                return pages;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public final Path directory;
    public final SeededClock clock;
    public final FaultyDisks disks;
    public DiskArray array;
    public final List<BadBlock> damage = new ArrayList<>();
    private LoopThread thread;
    private DiskWatch watch;

    /** The directory is made afresh. */
    public SimulatedArray(Template template, Path directory, long seed) {
        this.directory = directory;
        clock = new SeededClock(seed);
        disks = new FaultyDisks(clock, template.images(), template.diskBytes(), seed);
        try {
            Arrays.stream(Files.createDirectories(directory).toFile().listFiles())
                    .forEach(File::delete);
            Files.copy(template.catalog(), directory.resolve(Catalog.FILE_NAME));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Opens the array, does the work, and closes it. */
    public void run(Runnable work) {
        clock.run(() -> {
            reopen();
            work.run();
            close();
        });
    }

    public void reopen() {
        close();
        array = DiskArray.open(directory, Access.EXCLUSIVE, disks);
        thread = new LoopThread(
                array.newLoop(
                        new Planner("splitting", Fakes.splitting(1)),
                        LoopOptions.THESIS.withOverlap(true).withDamageListener(damage::add)),
                _ -> {});
        watch = new DiskWatch(array, thread.loop()::changeDrives);
    }

    public void close() {
        if (array != null) {
            watch.close();
            thread.close();
            array.close();
            array = null;
        }
    }

    /** Makes the catalog anew from these disks alone. */
    public void importFrom(List<String> names) {
        close();
        directory.resolve(Catalog.FILE_NAME).toFile().delete();
        ArrayImport.run(directory, names.stream().map(directory::resolve).toList(), disks);
        reopen();
    }

    public StoredTitle put(String name, byte[] bytes, Placer placer) {
        return put(new NewTitle(name, bytes.length, 0, true, 2.0, 0, Attributes.NONE), bytes, placer);
    }

    public StoredTitle put(NewTitle title, byte[] bytes, Placer placer) {
        return put(title, new ByteArrayInputStream(bytes), placer);
    }

    public StoredTitle put(NewTitle title, InputStream bytes, Placer placer) {
        return TestArrays.put(array, thread.loop(), title, bytes, placer);
    }

    public boolean putAll(List<SmallTitle> titles, Placer placer) {
        return TestArrays.putAll(array, thread.loop(), titles, placer);
    }

    /** Both steps of an upgrade. */
    public void upgrade() {
        close();
        Upgrade.convert(directory, disks);
        reopen();
        tend(Task.UPGRADE);
    }

    public byte[] get(String name) {
        return TestArrays.get(array, thread.loop(), name);
    }

    public Progress tend(TaskRequest request) {
        return TestArrays.tend(array, thread.loop(), context -> context.run(request));
    }

    public Progress tend(Consumer<TaskContext> work) {
        return TestArrays.tend(array, thread.loop(), work);
    }

    public Progress tend(Task task) {
        return tend(new TaskRequest.Plain(task));
    }

    /** Every byte of every disk is free, held for a journal, in a journal's extent or in a slot of a title's block, and only one of those. */
    public void assertNoLeak() {
        long neededBytes = array.titles().all().stream()
                        .flatMap(title -> TestArrays.blocks(array, title).stream())
                        .mapToLong(block -> (long) array.catalog().slotBytes(block)
                                * block.slots().size())
                        .sum()
                + array.members().stream()
                        .flatMap(member -> new JournalExtents(array.catalog()).of(member.number()).stream())
                        .mapToLong(ByteRange::lengthBytes)
                        .sum();
        assertListedBytesAreRight();
        assertThat(TestArrays.usedBytes(array)).isEqualTo(neededBytes);
        Database database = array.catalog().database();
        long heldBytes = database.number("SELECT sum(slot_bytes) FROM held_slots");
        List<Member> members = array.members().stream()
                .filter(member -> array.catalog().disks().state(member.number()) != DiskState.RETIRED)
                .toList();
        assertThat(
                        database.number(
                                "SELECT sum(end_byte - start_byte) FROM free JOIN disks ON number = disk WHERE state <> 'retired'"))
                .isEqualTo(members.stream()
                                .mapToLong(member -> member.entry().geometry().dataBytes())
                                .sum()
                        - neededBytes
                        - heldBytes);
        if (members.stream().allMatch(Member::isLive)) {
            assertThat(heldBytes).isZero();
        }
    }

    /** The running sums by which journals grow are what counting afresh gives, and no checksums outlive their title. */
    private void assertListedBytesAreRight() {
        if (array.catalog().format() == Format.ONE) {
            return;
        }
        Database database = array.catalog().database();
        long[] bytes = new long[array.members().size()];
        Arrays.fill(bytes, IdRange.STORED_BYTES * database.number("SELECT count(*) FROM stored_ids"));
        for (StoredTitle title : array.titles().all()) {
            List<Slot> slots = TestArrays.blocks(array, title).stream()
                    .flatMap(block -> block.slots().stream())
                    .toList();
            slots.forEach(slot -> bytes[slot.disk()] += slot.encodedRuns().length);
            (title.sizeBytes() == 0
                            ? IntStream.range(0, bytes.length)
                            : slots.stream().mapToInt(Slot::disk).distinct())
                    .forEach(disk -> bytes[disk] += new EntryCodec(Format.TWO).bytesOf(title));
        }
        assertThat(IntStream.range(0, bytes.length)
                        .mapToLong(array.catalog().disks()::listedBytes)
                        .toArray())
                .isEqualTo(bytes);
        assertThat(database.number("SELECT count(*) FROM piece_sums WHERE title NOT IN (SELECT id FROM titles)"))
                .isZero();
    }
}
