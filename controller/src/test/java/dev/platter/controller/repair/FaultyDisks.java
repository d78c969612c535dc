package dev.platter.controller.repair;

import dev.platter.controller.array.OpenDisk;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import dev.platter.devices.io.Access;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Disks in memory that share one power supply. One of them may lie, rot or die. */
final class FaultyDisks implements OpenDisk.Opener {
    static final int PAGE = Device.ALIGNMENT_BYTES;

    private final Map<String, Platters> disks = new TreeMap<>();
    private final Random random;
    private final Runnable atPowerCut;
    private long writesUntilCut = Long.MAX_VALUE;
    private boolean off;

    final class Platters {
        final Map<Long, byte[]> durable;
        final Map<Long, byte[]> cached = new LinkedHashMap<>();
        boolean dead;
        double lieChance;

        Platters(Map<Long, byte[]> pages) {
            durable = new TreeMap<>(pages);
        }

        byte[] page(long number) {
            return cached.getOrDefault(number, durable.getOrDefault(number, new byte[PAGE]));
        }

        void flipBit() {
            List<Long> pages = List.copyOf(durable.keySet());
            long number = pages.get(random.nextInt(pages.size()));
            byte[] page = durable.get(number).clone();
            page[random.nextInt(random.nextBoolean() ? 64 : PAGE)] ^= (byte) (1 << random.nextInt(8));
            durable.put(number, page);
        }
    }

    FaultyDisks(Map<String, Map<Long, byte[]>> images, Random random, Runnable atPowerCut) {
        this.random = random;
        this.atPowerCut = atPowerCut;
        images.forEach((name, pages) -> disks.put(name, new Platters(pages)));
    }

    Platters disk(String name) {
        return disks.get(name);
    }

    synchronized void cutPowerAfter(long writes) {
        writesUntilCut = writes;
    }

    /** Tells whether the power had been cut. What was not synced is then kept, dropped or torn, page by page. */
    synchronized boolean restorePower() {
        boolean wasOff = off;
        for (Platters disk : wasOff ? disks.values() : List.<Platters>of()) {
            disk.cached.forEach((number, page) -> {
                byte[] left = disk.durable.getOrDefault(number, new byte[PAGE]).clone();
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
        return wasOff;
    }

    @Override
    public OpenDisk open(Path path, Access access) {
        Platters disk = disks.get(path.getFileName().toString());
        if (disk == null) {
            throw new PlatterException("There is no " + path + ".");
        }
        return new OpenDisk(
                path,
                new Device() {
                    @Override
                    public String name() {
                        return path.toString();
                    }

                    @Override
                    public long capacityBytes() {
                        return FaultSimulationTest.DISK_BYTES;
                    }

                    @Override
                    public ClockKind clockKind() {
                        return ClockKind.MEASURED;
                    }

                    @Override
                    public long sweep(List<Transfer> transfers, Listener listener) {
                        IntStream.range(0, transfers.size())
                                .forEach(index -> listener.done(index, 0, make(disk, transfers.get(index))));
                        return 0;
                    }

                    @Override
                    public void sync() {
                        flush(disk);
                    }

                    @Override
                    public void close() {}
                },
                Optional.empty());
    }

    private synchronized PlatterException make(Platters disk, Transfer transfer) {
        if (transfer.isWrite()) {
            tick();
        }
        if (off || disk.dead) {
            return new PlatterException("The disk does not answer.");
        }
        long first = transfer.offsetBytes() / PAGE;
        if (transfer.isWrite() && random.nextDouble() < disk.lieChance) {
            if (random.nextBoolean()) {
                return null;
            }
            first = Math.clamp(
                    first + random.nextInt(-8, 9), 0, (FaultSimulationTest.DISK_BYTES - transfer.lengthBytes()) / PAGE);
        }
        for (long index = 0; index < transfer.lengthBytes() / PAGE; index++) {
            MemorySegment page = transfer.buffer().asSlice(index * PAGE, PAGE);
            if (transfer.isWrite()) {
                disk.cached.put(first + index, page.toArray(ValueLayout.JAVA_BYTE));
            } else {
                page.copyFrom(MemorySegment.ofArray(disk.page(first + index)));
            }
        }
        return null;
    }

    private synchronized void flush(Platters disk) {
        tick();
        if (off || disk.dead) {
            throw new PlatterException("The disk does not answer.");
        }
        disk.durable.putAll(disk.cached);
        disk.cached.clear();
    }

    private void tick() {
        if (!off && writesUntilCut-- == 0) {
            off = true;
            atPowerCut.run();
        }
    }
}
