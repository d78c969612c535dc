package dev.platter.controller.array;

import dev.platter.api.DiskRoom;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.io.Access;
import dev.platter.devices.units.Units;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An open array. It opens with disks missing, and serves what the rest hold. */
public final class DiskArray implements AutoCloseable {
    /** Deep enough that a bulk transfer gives every disk a few reads to sort. */
    private static final int BULK_BLOCKS_PER_DISK = 4;

    private static final long BULK_BUFFER_BYTES = 256 * Units.MIB;

    /** The JVM allows no more of this kind of memory than of heap. */
    private static final long PREPARED_BYTES =
            Math.min(64 * Units.MIB, Runtime.getRuntime().maxMemory() / 4);

    private final Path directory;
    private final Catalog catalog;
    private final Membership membership;
    private final ReentrantLock tendingBlocks = new ReentrantLock(true);
    private final @Nullable WriterLock lock;
    private final Pins pins;
    private final Commits commits;
    private final BufferPool buffers = new BufferPool();

    private boolean buffersPrepared;
    private int labelsHealedAtOpening;
    private List<Object> healthGrounds = List.of();
    private @Nullable ArrayHealth health;

    private DiskArray(Path directory, Catalog catalog, Membership membership, @Nullable WriterLock lock) {
        this.directory = directory;
        this.catalog = catalog;
        this.membership = membership;
        this.lock = lock;
        this.pins = new Pins(catalog);
        this.commits = new Commits(catalog, membership::members, pins);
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
            array = new DiskArray(
                    directory,
                    catalog,
                    new Membership(directory, catalog, opener, DiskSearch.find(directory, catalog, access, opener)),
                    lock);
            if (lock != null) {
                array.commits.recover();
                array.labelsHealedAtOpening = array.membership.healLabels();
                array.welcomeBack();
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
        return membership.members();
    }

    public Membership membership() {
        return membership;
    }

    /** Held while blocks are checked or moved, so that two tasks never work from different maps of one. */
    public ReentrantLock tendingBlocks() {
        return tendingBlocks;
    }

    /** They are told once, so that only the first scrub counts them. */
    public synchronized int takeLabelsHealedAtOpening() {
        int count = labelsHealedAtOpening;
        labelsHealedAtOpening = 0;
        return count;
    }

    /** For a writer that stays open: notices disks that have vanished, and rebuilt ones that answer again. */
    public void followDisks() {
        membership.dropVanished();
        welcomeBack();
    }

    /** Takes in a device that carries this array's label; {@code prepare} hears of the new drives first. */
    public void adopt(Path device, Consumer<List<Drive>> prepare) {
        Commits writer = commits();
        synchronized (writer) {
            membership.adopt(device, prepare);
            writer.catchUp(false);
        }
        welcomeBack();
    }

    /** The catalog's states. A reader cannot mark a stale disk there, so it looks for itself. */
    public List<DiskState> diskStates() {
        List<DiskState> states = new ArrayList<>(catalog.disks().states());
        members().stream()
                .filter(member -> lock == null
                        && member.hasLostHistory(
                                catalog.disks().journalEnd(member.entry().number())))
                .forEach(member -> states.set(member.entry().number(), DiskState.STALE));
        return states;
    }

    /** Working this out reads the whole catalog when a disk is away, so it is kept until something changes. */
    public synchronized ArrayHealth health() {
        List<DiskState> states = diskStates();
        List<Object> grounds = List.of(
                catalog.lastCommit(),
                catalog.fragments().lostBlockCount(),
                catalog.mayLackFragments(),
                states,
                drives().stream().map(Drive::health).toList());
        if (health == null || !grounds.equals(healthGrounds)) {
            health = ArrayHealth.of(this, states);
            healthGrounds = grounds;
        }
        return health;
    }

    /** Each disk as a placement sees it. Only usable members that are staying are live. */
    public List<DiskRoom> rooms(int slotBytes, Predicate<Member> usable) {
        List<Member> all = members();
        List<DiskUse> use = catalog.disks().use();
        List<DiskState> states = catalog.disks().states();
        return all.stream()
                .map(member -> {
                    DiskEntry disk = member.entry();
                    long freeBytes =
                            disk.geometry().dataBytes() - use.get(disk.number()).usedBytes();
                    return new DiskRoom(
                            disk.geometry().dataBytes(),
                            freeBytes >= slotBytes ? freeBytes : 0,
                            disk.profile().blocksPerSecond(blockBytes()),
                            usable.test(member)
                                    && !List.of(DiskState.LEAVING, DiskState.REBUILT)
                                            .contains(states.get(disk.number())));
                })
                .toList();
    }

    public List<Drive> drives() {
        return members().stream().map(Member::drive).toList();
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

    /**
     * Sets aside the buffers that are used first, where transfers are cheapest. A short command is better off without.
     * Only the first call counts.
     */
    public synchronized void prepareBuffers(long maxBytes) {
        int count = (int) (Math.min(maxBytes, PREPARED_BYTES) / Math.max(blockBytes(), 64 << 10));
        if (!buffersPrepared && count > 0) {
            MemorySegment memory = buffers.reserve(blockBytes(), count);
            members().forEach(member -> member.storage().register(memory));
        }
        buffersPrepared = true;
    }

    public PeriodLoop newLoop(Planner planner, LoopOptions options) {

        return new PeriodLoop(drives(), Clock.SYSTEM, buffers, planner, options);
    }

    /** A running loop for a command that only wants its bytes moved soon, so its periods overlap. */
    public LoopThread startBulkLoop(Planner planner, Consumer<StoredBlock> onDamage) {
        return new LoopThread(
                newLoop(planner, LoopOptions.THESIS.withOverlap(true).withDamageListener(onDamage)), _ -> {});
    }

    /** The quota for a client that wants its title as fast as the disks allow, within a fixed amount of memory. */
    public int bulkBlocksPerPeriod() {
        return Math.clamp(
                BULK_BUFFER_BYTES / (3L * blockBytes()),
                1,
                BULK_BLOCKS_PER_DISK * members().size());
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
        remove(name, () -> {});
    }

    /** The check runs with no other change in between, and throws to refuse. */
    public void remove(String name, Runnable precondition) {
        commits().remove(name, precondition);
    }

    /** What the user should know about the disks before trusting a result, a sentence each. */
    public List<String> warnings() {
        List<DiskState> states = catalog.disks().states();
        List<Member> members = members().stream()
                .filter(member -> !List.of(DiskState.RETIRED, DiskState.REBUILT)
                        .contains(states.get(member.entry().number())))
                .toList();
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
            members().forEach(Member::close);
        }
    }

    public Commits commits() {
        if (lock == null) {
            throw new IllegalStateException("the array is open for reading only");
        }
        return commits;
    }

    /** A disk that was rebuilt in its absence returns empty. */
    private void welcomeBack() {
        List<DiskState> states = catalog.disks().states();
        members().stream()
                .filter(member -> member.isLive() && states.get(member.entry().number()) == DiskState.REBUILT)
                .forEach(member -> catalog.disks().setState(member.entry().number(), DiskState.ACTIVE));
    }
}
