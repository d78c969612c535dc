package dev.platter.controller.testing;

import dev.platter.api.Retrieval;
import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.disks.NewArray;
import dev.platter.controller.disks.NewDisk;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.namespace.Pin;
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
import dev.platter.controller.streams.TitleReader;
import dev.platter.controller.write.BatchWriter;
import dev.platter.controller.write.TitleWriter;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** Small arrays on image files. */
public final class TestArrays {
    public static final int BLOCK_BYTES = 64 << 10;

    /**
     * A disk is taken for stalled when it falls far behind its profile. These are allowed so long that a loaded machine
     * cannot cause it, and are not paced, so they are no slower.
     */
    public static final Profiler NEVER_LATE = Profiler.uniform(new Profile(
            "never-late", 10, 10_000, 0, BuiltInProfile.THESIS.profile().zones()));

    private TestArrays() {}

    public static Path create(Path directory, int disks, int mebibytes) {
        new NewArray(directory, BLOCK_BYTES, false).createOnImages(disks, mebibytes * Units.MIB, NEVER_LATE);
        return directory;
    }

    public static void add(DiskArray array, Path device) {
        NewDisk.prepare(array.catalog(), List.of(), device, false, NEVER_LATE);
        array.adopt(device, _ -> {});
    }

    public static StoredTitle put(DiskArray array, String name, byte[] bytes, int need, int fragments) {
        return put(
                array,
                new NewTitle(name, Title.UNKNOWN_SIZE, 0, true),
                new ByteArrayInputStream(bytes),
                Fakes.placer(need, fragments));
    }

    public static StoredTitle put(DiskArray array, NewTitle title, InputStream bytes, Placer placer) {
        try (LoopThread thread = startLoop(array, Fakes.FIRST)) {
            return put(array, thread.loop(), title, bytes, placer);
        }
    }

    public static StoredTitle put(DiskArray array, PeriodLoop loop, NewTitle title, InputStream bytes, Placer placer) {
        return new TitleWriter(array, placer, title, title.blockBytes() == 0 ? array.blockBytes() : title.blockBytes())
                .store(loop.openLane(array.bulkBlocksPerPeriod()), Channels.newChannel(bytes), _ -> {}, _ -> {});
    }

    public static byte[] get(DiskArray array, String name) {
        try (LoopThread thread = startLoop(array, Fakes.splitting(1))) {
            return get(array, thread.loop(), name);
        }
    }

    public static byte[] get(DiskArray array, PeriodLoop loop, String name) {
        try (Pin pin = array.pin(name)) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            TitleReader.copy(
                    array,
                    loop.openLane(array.bulkBlocksPerPeriod()),
                    pin.title(),
                    3 * BLOCK_BYTES / 4,
                    Channels.newChannel(out),
                    _ -> {});
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** False, and none is stored, if they could not be stored together. */
    public static boolean putAll(DiskArray array, PeriodLoop loop, List<SmallTitle> titles, Placer placer) {
        try (Lane lane = loop.openLane(array.bulkBlocksPerPeriod())) {
            return new BatchWriter(array, placer).store(titles, lane, _ -> {}).isPresent();
        }
    }

    public static SmallTitle small(String name, byte[] bytes, Attributes attributes) {
        return new SmallTitle(new NewTitle(name, bytes.length, 0, true, null, 0, attributes), ByteBuffer.wrap(bytes));
    }

    public static void remove(DiskArray array, String name) {
        array.commits().titles().remove(name, _ -> {});
    }

    public static Progress tend(DiskArray array, Task task, String disk) {
        return tend(
                array,
                context -> context.run(
                        task == Task.REMOVE ? new TaskRequest.RemoveDisk(disk) : new TaskRequest.Plain(task)));
    }

    public static Progress tend(DiskArray array, Consumer<TaskContext> work) {
        try (LoopThread thread = startLoop(array, Fakes.FIRST)) {
            return tend(array, thread.loop(), work);
        }
    }

    public static Progress tend(DiskArray array, PeriodLoop loop, Consumer<TaskContext> work) {
        Progress progress = new Progress();
        work.accept(new TaskContext(
                array,
                () -> loop.openLane(array.bulkBlocksPerPeriod()),
                name -> Optional.of(
                        switch (name) {
                            case "following" -> Fakes.followingDemand();
                            case "striped" -> Fakes.placer("striped", 2, 3);
                            case "erasure" -> Fakes.placer("erasure", 3, 6);
                            default -> Fakes.placer(1, 2);
                        }),
                progress));
        return progress;
    }

    private static LoopThread startLoop(DiskArray array, Retrieval retrieval) {
        return new LoopThread(array.newLoop(new Planner("test", retrieval), LoopOptions.THESIS), _ -> {});
    }

    public static long usedBytes(DiskArray array) {
        return array.catalog().disks().use().stream()
                .mapToLong(DiskUse::usedBytes)
                .sum();
    }

    public static List<StoredBlock> blocks(DiskArray array, StoredTitle title) {
        return LongStream.range(0, title.blockCount())
                .mapToObj(index -> array.blockMaps().block(title.content(), index))
                .toList();
    }
}
