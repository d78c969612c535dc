package dev.platter.controller.array;

import dev.platter.controller.block.BufferPool;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.loop.Arm;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.Planner;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.io.Access;
import dev.platter.devices.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An open array. It opens with disks missing, and serves what the rest hold. */
public final class DiskArray implements AutoCloseable {
    /** Deep enough that a bulk transfer gives every disk a few reads to sort. */
    private static final int BULK_BLOCKS_PER_DISK = 4;

    private static final long BULK_BUFFER_BYTES = 256 * Units.MIB;

    private final Path directory;
    private final Catalog catalog;
    private final List<Member> members;
    private final @Nullable WriterLock lock;
    private final Pins pins;
    private final Commits commits;
    private final BufferPool buffers = new BufferPool();

    private DiskArray(Path directory, Catalog catalog, List<Member> members, @Nullable WriterLock lock) {
        this.directory = directory;
        this.catalog = catalog;
        this.members = List.copyOf(members);
        this.lock = lock;
        this.pins = new Pins(catalog);
        this.commits = new Commits(catalog, this.members, pins);
    }

    public static DiskArray open(Path directory, Access access) {
        return open(directory, access, OpenDisk::open);
    }

    /** For writing, this first completes whatever a crash left half done. */
    public static DiskArray open(Path directory, Access access, OpenDisk.Opener opener) {
        Catalog catalog = Catalog.open(directory);
        WriterLock lock = null;
        DiskArray array = null;
        try {
            lock = access == Access.EXCLUSIVE ? new WriterLock(directory) : null;
            array = new DiskArray(directory, catalog, DiskSearch.find(directory, catalog, access, opener), lock);
            if (lock != null) {
                array.commits.recover();
            }
            return array;
        } catch (RuntimeException e) {
            if (array != null) {
                array.close();
            } else {
                try (WriterLock _ = lock) {
                    catalog.close();
                }
            }
            throw e;
        }
    }

    public Path directory() {
        return directory;
    }

    public Catalog catalog() {
        return catalog;
    }

    public int blockBytes() {
        return catalog.blockBytes();
    }

    /** In order of number. */
    public List<Member> members() {
        return members;
    }

    public List<Arm> arms() {
        return members.stream().map(Member::arm).toList();
    }

    public BufferPool buffers() {
        return buffers;
    }

    public ClockKind clockKind() {
        return catalog.isPaced() ? ClockKind.PACED : ClockKind.MEASURED;
    }

    public PeriodLoop newLoop(Planner planner) {
        return newLoop(planner, LoopOptions.THESIS);
    }

    public PeriodLoop newLoop(Planner planner, LoopOptions options) {
        return new PeriodLoop(arms(), Clock.SYSTEM, buffers, planner, options);
    }

    /** A running loop for a command that only wants its bytes moved soon, so its periods overlap. */
    public LoopThread startBulkLoop(Planner planner, Consumer<StoredBlock> onDamage) {
        return new LoopThread(
                newLoop(planner, LoopOptions.THESIS.withOverlap(true).withDamageListener(onDamage)), _ -> {});
    }

    /** The quota for a client that wants its title as fast as the disks allow, within a fixed amount of memory. */
    public int bulkBlocksPerPeriod() {
        return Math.clamp(BULK_BUFFER_BYTES / (3L * blockBytes()), 1, BULK_BLOCKS_PER_DISK * members.size());
    }

    /** Refuses a title whose name is taken, unless it is meant to replace the other. */
    public void checkVacant(NewTitle title) {
        commits().replaceable(title.name(), title.replace());
    }

    /** Keeps the title readable, even if it is removed or replaced, until the pin is closed. */
    public Pin pin(String name) {
        return pins.pin(name);
    }

    /** Removes the title durably, and frees its slots. */
    public void remove(String name) {
        commits().remove(name);
    }

    /** What the user should know about the disks before trusting a result, a sentence each. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        members.forEach(member -> member.absence()
                .ifPresent(reason -> warnings.add("Disk " + member.entry().number() + " is missing. " + reason)));
        members.stream()
                .filter(member -> member.directIoCaveat().isPresent())
                .collect(Collectors.groupingBy(
                        member -> member.directIoCaveat().orElseThrow(), LinkedHashMap::new, Collectors.counting()))
                .forEach((caveat, count) -> warnings.add(
                        "No direct I/O on " + count + " of " + members.size() + " disks: " + caveat + "."));
        return warnings;
    }

    @Override
    public void close() {
        try (WriterLock _ = lock;
                catalog;
                buffers) {
            members.forEach(Member::close);
        }
    }

    Commits commits() {
        if (lock == null) {
            throw new IllegalStateException("the array is open for reading only");
        }
        return commits;
    }
}
