package dev.platter.controller.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.disks.OpenDisk;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.QueuedTransfer;
import dev.platter.devices.Transfer;
import dev.platter.devices.TransferQueue;
import dev.platter.devices.io.Access;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;

/** Disks in memory that share one power supply, and end their commands in any order. Each may lie, rot, crawl, hang or die. */
public final class FaultyDisks implements OpenDisk.Opener {
    public static final int PAGE = Device.ALIGNMENT_BYTES;

    private static final int DEPTH = 4;
    private static final byte[] BLANK = new byte[PAGE];

    /** One disk, with a write cache. */
    public final class Disk {
        public boolean dead;
        public double lieChance;
        public int slowness = 1;
        public long flushes;
        public long bytesRead;
        public long bytesWritten;
        private final int number;
        private final Map<Long, byte[]> durable;
        private final Map<Long, byte[]> cached = new TreeMap<>();
        private final List<Runnable> held = new ArrayList<>();
        private boolean hung;
        private long commandsUntilHang = Long.MAX_VALUE;

        private Disk(int number, Map<Long, byte[]> pages) {
            this.number = number;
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

        private void submit(Runnable command) {
            clock.schedule(clock.nowNanos() + slowness * random.nextLong(1_000_000, 8_000_000), () -> {
                hung |= commandsUntilHang-- == 0;
                if (hung && !off) {
                    held.add(command);
                } else {
                    command.run();
                }
            });
        }
    }

    private final SeededClock clock;
    private final long capacityBytes;
    private final Random random;
    private final Map<String, Disk> disks = new LinkedHashMap<>();
    private Runnable atPowerCut = () -> {};
    private long writesUntilCut = Long.MAX_VALUE;
    private boolean off;
    private long trace;

    /** Each image is the pages that are not blank, by number. */
    public FaultyDisks(SeededClock clock, List<Map<Long, byte[]>> images, long capacityBytes, long seed) {
        this.clock = clock;
        this.capacityBytes = capacityBytes;
        this.random = new Random(seed);
        images.forEach(pages -> disks.put("disk-" + disks.size() + ".img", new Disk(disks.size(), pages)));
    }

    public List<String> names() {
        return List.copyOf(disks.keySet());
    }

    public Disk disk(int number) {
        return disks.get("disk-" + number + ".img");
    }

    public long sum(ToLongFunction<Disk> figure) {
        return disks.values().stream().mapToLong(figure).sum();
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
        for (Disk disk : disks.values()) {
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
        Disk disk = disks.get(path.getFileName().toString());
        if (disk == null) {
            throw new PlatterException("There is no " + path + ".");
        }
        return new OpenDisk(path, new Handle(disk, access), Optional.empty());
    }

    private void countWrite() {
        if (!off && writesUntilCut-- == 0) {
            off = true;
            atPowerCut.run();
            disks.values().forEach(Disk::recover);
        }
    }

    /** What is still with the disk when its handle is closed never happens, as after a reset. */
    private final class Handle implements Device {
        private final Disk disk;
        private final Access access;
        private boolean closed;

        Handle(Disk disk, Access access) {
            this.disk = disk;
            this.access = access;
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
                awaitTurn();
                listener.done(index, 0, make(transfers.get(index)));
            }
            return 0;
        }

        @Override
        public void start(TransferQueue queue) {
            for (QueuedTransfer next = queue.take(); next != null; next = queue.take()) {
                QueuedTransfer taken = next;
                disk.submit(() -> {
                    queue.ended(taken, clock.nowNanos(), make(taken.transfer()));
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

        private void awaitTurn() {
            CompletableFuture<Boolean> turn = new CompletableFuture<>();
            disk.submit(() -> turn.complete(true));
            turn.join();
        }

        private boolean fails() {
            return off || disk.dead || closed;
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
            if (fails()) {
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
