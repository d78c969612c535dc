package dev.platter.controller.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.Transfer;
import dev.platter.devices.TransferQueue;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.io.NotWritableException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Disks in memory that share one power supply, and end their commands in any order. Each may lie, rot, crawl, hang, sleep, retry a bad sector, refuse writes, be reset or die. */
public final class FaultyDisks implements OpenDisk.Opener {
    public static final int PAGE = Device.ALIGNMENT_BYTES;

    private static final long RETRY_NANOS = 7_000_000_000L;
    private static final long SPIN_UP_NANOS = 12_000_000_000L;
    private static final int DEPTH = 4;
    private static final byte[] BLANK = new byte[PAGE];

    /** One disk, with a write cache. */
    public final class Disk {
        public boolean dead;
        public boolean failsWrites;
        public boolean writeProtected;
        public boolean asleep;
        public long commands;

        /** A read of one of these pages holds the disk up and then fails, until the page is written. */
        public final Set<Long> badPages = new TreeSet<>();

        public double lieChance;
        public int slowness = 1;
        public long flushes;
        public long bytesRead;
        public long bytesWritten;
        private final int number;
        private final Map<Long, byte[]> durable;
        private final Map<Long, byte[]> cached = new TreeMap<>();
        private final List<Runnable> held = new ArrayList<>();
        private String name;
        private int resets;
        private long busyUntilNanos;
        private boolean hung;
        private long commandsUntilHang = Long.MAX_VALUE;

        private Disk(int number, Map<Long, byte[]> pages) {
            this.number = number;
            name = "disk-" + number + ".img";
            durable = new TreeMap<>(pages);
        }

        public void flipBit() {
            List<Long> pages = List.copyOf(durable.keySet());
            flipBit(pages.get(random.nextInt(pages.size())) * PAGE + random.nextInt(random.nextBoolean() ? 64 : PAGE));
        }

        public void flipBit(long atByte) {
            byte[] page = durable.getOrDefault(atByte / PAGE, BLANK).clone();
            page[(int) (atByte % PAGE)] ^= (byte) (1 << random.nextInt(8));
            durable.put(atByte / PAGE, page);
        }

        public void spoilSector() {
            badPages.add(List.copyOf(durable.keySet()).get(random.nextInt(durable.size())));
        }

        /** It loses its cache and all who have it open, and is back under another name after this long. */
        public void reset(Duration away) {
            int reset = ++resets;
            cached.clear();
            name = "";
            recover();
            clock.schedule(
                    clock.nowNanos() + away.toNanos(),
                    () -> name = reset == resets ? "disk-" + number + "-" + reset + ".img" : name);
        }

        /** It ends so many more commands, and then none. */
        public void hangAfter(long commands) {
            commandsUntilHang = commands;
        }

        public boolean isHung() {
            return hung;
        }

        /** It goes on with all that it was given meanwhile. */
        public void recover() {
            hung = false;
            commandsUntilHang = Long.MAX_VALUE;
            List<Runnable> waiting = List.copyOf(held);
            held.clear();
            waiting.forEach(this::submit);
        }

        private void whenFree(Runnable command) {
            busyUntilNanos = asleep ? clock.nowNanos() + SPIN_UP_NANOS : busyUntilNanos;
            asleep = false;
            if (clock.nowNanos() < busyUntilNanos && !off) {
                clock.schedule(Math.min(busyUntilNanos, clock.nowNanos() + 100_000_000), () -> whenFree(command));
            } else {
                command.run();
            }
        }

        private Stream<Long> badPagesIn(Transfer transfer) {
            return badPages.stream()
                    .filter(page -> page * PAGE >= transfer.offsetBytes() && page * PAGE < transfer.endBytes());
        }

        private void submit(Runnable command) {
            commands++;
            clock.schedule(clock.nowNanos() + slowness * random.nextLong(1_000_000, 8_000_000), () -> {
                hung |= commandsUntilHang-- == 0;
                if (hung && !off) {
                    held.add(command);
                } else {
                    whenFree(command);
                }
            });
        }
    }

    private final SeededClock clock;
    private final long capacityBytes;
    private final Random random;
    private final List<Disk> disks = new ArrayList<>();
    private Runnable atPowerCut = () -> {};
    private long writesUntilCut = Long.MAX_VALUE;
    private boolean off;
    private long trace;

    /** Each image is the pages that are not blank, by number. */
    public FaultyDisks(SeededClock clock, List<Map<Long, byte[]>> images, long capacityBytes, long seed) {
        this.clock = clock;
        this.capacityBytes = capacityBytes;
        this.random = new Random(seed);
        images.forEach(pages -> disks.add(new Disk(disks.size(), pages)));
    }

    public List<String> names() {
        return disks.stream()
                .map(disk -> disk.name)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    public Disk disk(int number) {
        return disks.get(number);
    }

    public long sum(ToLongFunction<Disk> figure) {
        return disks.stream().mapToLong(figure).sum();
    }

    /** A hash of every command so far, with its time. */
    public long trace() {
        return trace;
    }

    public boolean isOff() {
        return off;
    }

    /** The cut comes at a write or a flush. From then on every command fails. */
    public void cutPowerAfter(long writes, Runnable atCut) {
        writesUntilCut = writes;
        atPowerCut = atCut;
    }

    /** What was not flushed is kept, dropped or torn, page by page. */
    public void restorePower() {
        for (Disk disk : disks) {
            disk.cached.forEach((number, page) -> {
                byte[] left = disk.durable.getOrDefault(number, BLANK).clone();
                System.arraycopy(
                        page,
                        0,
                        left,
                        0,
                        List.of(0, 512 * random.nextInt(8), PAGE).get(random.nextInt(3)));
                disk.durable.put(number, left);
            });
            disk.cached.clear();
        }
        off = false;
        writesUntilCut = Long.MAX_VALUE;
    }

    @Override
    public Clock clock() {
        return clock;
    }

    @Override
    public int queueDepth() {
        return DEPTH;
    }

    @Override
    public OpenDisk open(Path path, Access access) {
        Disk disk = disks.stream()
                .filter(each -> path.endsWith(each.name))
                .findFirst()
                .orElse(null);
        if (disk == null) {
            throw new PlatterException("There is no " + path + ".");
        }
        if (disk.writeProtected && access == Access.EXCLUSIVE) {
            throw new NotWritableException(path, "is write-protected", "make it writable");
        }
        Handle handle = new Handle(disk, access);
        return new OpenDisk(path, handle, Optional.empty(), DiskIdentity.UNKNOWN, disk.name, handle::isGone);
    }

    @Override
    public List<OpenDisk.Place> placesOf(DiskEntry disk, Path directory) {
        return names().stream()
                .map(name -> new OpenDisk.Place(directory.resolve(name), name))
                .toList();
    }

    private void countWrite() {
        if (!off && writesUntilCut-- == 0) {
            off = true;
            atPowerCut.run();
            disks.forEach(Disk::recover);
        }
    }

    /** What is still with the disk when its handle is closed never happens, as after a reset. */
    private final class Handle implements Device {
        private final Disk disk;
        private final Access access;
        private final int resets;
        private boolean closed;

        Handle(Disk disk, Access access) {
            this.disk = disk;
            this.access = access;
            resets = disk.resets;
        }

        boolean isGone() {
            return resets != disk.resets;
        }

        @Override
        public String name() {
            return "disk " + disk.number;
        }

        @Override
        public long capacityBytes() {
            return capacityBytes;
        }

        @Override
        public ClockKind clockKind() {
            return ClockKind.MEASURED;
        }

        @Override
        public int queueDepth() {
            return DEPTH;
        }

        @Override
        public long sweep(List<Transfer> transfers, Listener listener) {
            for (int index = 0; index < transfers.size(); index++) {
                Transfer transfer = transfers.get(index);
                CompletableFuture<Boolean> readable = new CompletableFuture<>();
                serve(transfer, readable::complete);
                listener.done(index, 0, outcome(transfer, readable.join()));
            }
            return 0;
        }

        @Override
        public void start(TransferQueue queue) {
            for (QueuedTransfer next = queue.take(); next != null; next = queue.take()) {
                QueuedTransfer taken = next;
                serve(taken.transfer(), readable -> {
                    queue.ended(taken, clock.nowNanos(), outcome(taken.transfer(), readable));
                    start(queue);
                });
            }
        }

        /** It covers only the writes that had ended when it began. */
        @Override
        public void sync() {
            Map<Long, byte[]> covered = new TreeMap<>(disk.cached);
            awaitTurn();
            countWrite();
            note(-1);
            if (fails()) {
                throw new PlatterException("The disk does not answer.");
            }
            disk.flushes++;
            covered.forEach((number, page) -> {
                if (disk.cached.containsKey(number)) {
                    disk.durable.put(number, page);
                    disk.cached.remove(number, page);
                }
            });
        }

        @Override
        public void close() {
            closed = true;
        }

        private void serve(Transfer transfer, Consumer<Boolean> onEnd) {
            disk.submit(() -> {
                if (transfer.isWrite()
                        || fails()
                        || disk.badPagesIn(transfer).findAny().isEmpty()) {
                    onEnd.accept(true);
                } else {
                    disk.busyUntilNanos = clock.nowNanos() + RETRY_NANOS;
                    disk.whenFree(() -> onEnd.accept(false));
                }
            });
        }

        private PlatterException outcome(Transfer transfer, boolean readable) {
            return readable ? make(transfer) : new PlatterException("A sector cannot be read.");
        }

        private void awaitTurn() {
            CompletableFuture<Boolean> turn = new CompletableFuture<>();
            disk.submit(() -> turn.complete(true));
            turn.join();
        }

        private boolean fails() {
            return off || disk.dead || closed || isGone();
        }

        private void note(long offsetBytes) {
            trace = 31 * (31 * (31 * trace + clock.nowNanos()) + disk.number) + offsetBytes;
        }

        private PlatterException make(Transfer transfer) {
            note(transfer.offsetBytes() + (transfer.isWrite() ? 1 : 0));
            if (transfer.isWrite()) {
                assertThat(access).isEqualTo(Access.EXCLUSIVE);
                countWrite();
            }
            if (fails() || (transfer.isWrite() && disk.failsWrites)) {
                return new PlatterException("The disk does not answer.");
            }
            if (transfer.isWrite()) {
                write(transfer);
                return null;
            }
            disk.bytesRead += transfer.lengthBytes();
            for (long at = 0; at < transfer.lengthBytes(); at += PAGE) {
                long page = (transfer.offsetBytes() + at) / PAGE;
                transfer.memory()
                        .slice(at, PAGE)
                        .only()
                        .copyFrom(MemorySegment.ofArray(
                                disk.cached.getOrDefault(page, disk.durable.getOrDefault(page, BLANK))));
            }
            return null;
        }

        /** A lie loses the write, or puts it a little beside its place. */
        private void write(Transfer transfer) {
            disk.bytesWritten += transfer.lengthBytes();
            disk.badPages.removeAll(disk.badPagesIn(transfer).toList());
            long first = transfer.offsetBytes() / PAGE;
            if (random.nextDouble() < disk.lieChance) {
                if (random.nextBoolean()) {
                    return;
                }
                first = Math.clamp(first + random.nextInt(-8, 9), 0, (capacityBytes - transfer.lengthBytes()) / PAGE);
            }
            for (long at = 0; at < transfer.lengthBytes(); at += PAGE) {
                disk.cached.put(
                        first + at / PAGE,
                        transfer.memory().slice(at, PAGE).only().toArray(ValueLayout.JAVA_BYTE));
            }
        }
    }
}
