package dev.platter.devices.calibration;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.units.Units;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Hands out places to read, never one that was read lately and may still be in the drive's cache. A large disk is
 * thus never read twice; a small one is, but only after half of it has been read in between.
 */
final class Surface {
    /** Twice the largest drive caches. */
    static final long CACHE_GUARD_BYTES = 1024 * Units.MIB;

    /** A drive reads on after a request, and keeps that too. */
    private static final long READ_AHEAD_BYTES = 4 * Units.MIB;

    private static final int RANDOM_TRIES = 20;

    private final NavigableMap<Long, Long> endByStart = new TreeMap<>();
    private final Deque<ByteRange> recent = new ArrayDeque<>();
    private final List<ByteRange> written;
    private final long[] writtenBefore;
    private final long writtenBytes;
    private final List<ByteRange> excluded = new ArrayList<>();
    private long recentBytes;

    /** Ranges shorter than {@code minRunBytes} are of no use, and are left out. */
    Surface(List<ByteRange> ranges, long minRunBytes) {
        written = ranges.stream()
                .map(range -> new ByteRange(Device.alignUp(range.startByte()), alignDown(range.endByte())))
                .filter(range -> range.lengthBytes() >= minRunBytes)
                .toList();
        writtenBefore = new long[written.size()];
        long total = 0;
        for (int index = 0; index < written.size(); index++) {
            writtenBefore[index] = total;
            total += written.get(index).lengthBytes();
            endByStart.put(written.get(index).startByte(), written.get(index).endByte());
        }
        writtenBytes = total;
    }

    long writtenBytes() {
        return writtenBytes;
    }

    /** The length of the run that a typical written byte lies in. */
    long typicalRunBytes() {
        return (long) (written.stream()
                        .mapToDouble(range -> Math.pow((double) range.lengthBytes(), 2))
                        .sum()
                / writtenBytes);
    }

    /** How many unbroken runs of this length the written parts hold, side by side. */
    long countRuns(long lengthBytes) {
        return written.stream()
                .mapToLong(range -> range.lengthBytes() / lengthBytes)
                .sum();
    }

    /** The byte that has this share of the written bytes before it. */
    long byteAt(double share) {
        long wanted = Math.min(writtenBytes - 1, (long) (share * writtenBytes));
        int found = Arrays.binarySearch(writtenBefore, wanted);
        int index = found >= 0 ? found : -found - 2;
        return written.get(index).startByte() + wanted - writtenBefore[index];
    }

    /** Takes the free run of this length that starts nearest to the byte, if one starts within the distance. */
    OptionalLong takeNear(long wantedByte, long lengthBytes, long maxDistanceBytes) {
        long wanted = alignDown(Math.max(0, wantedByte));
        OptionalLong found = Stream.of(
                        endByStart.headMap(wanted, true).descendingMap(), endByStart.tailMap(wanted, false))
                .flatMap(side -> firstFit(side, wanted, lengthBytes, maxDistanceBytes).stream())
                .min(Comparator.comparingLong(start -> Math.abs(start - wanted)))
                .map(OptionalLong::of)
                .orElseGet(OptionalLong::empty);
        found.ifPresent(start -> take(start, lengthBytes));
        return found;
    }

    /** Takes a block at a random place: in this outer share of the disk, and on the grid of blocks, where it can. */
    OptionalLong takeRandom(long lengthBytes, double span, RandomGenerator random) {
        for (int attempt = 0; attempt < RANDOM_TRIES; attempt++) {
            OptionalLong found =
                    takeNear(byteAt(span * random.nextDouble()) / lengthBytes * lengthBytes, lengthBytes, 0);
            if (found.isPresent()) {
                return found;
            }
        }
        OptionalLong found = takeNear(byteAt(random.nextDouble()), lengthBytes, Long.MAX_VALUE);
        // On a small disk, what is free may all be in scraps.
        while (found.isEmpty() && !recent.isEmpty()) {
            forgetOldest();
            found = takeNear(byteAt(random.nextDouble()), lengthBytes, Long.MAX_VALUE);
        }
        return found;
    }

    /** Never hands out these bytes again. */
    void exclude(ByteRange range) {
        long startByte = alignDown(range.startByte());
        long endByte = Device.alignUp(range.endByte());
        recent.removeIf(each -> each.startByte() < endByte && each.endByte() > startByte);
        recentBytes = recent.stream().mapToLong(ByteRange::lengthBytes).sum();
        remove(startByte, endByte);
        excluded.add(new ByteRange(startByte, endByte));
    }

    /** The written parts, without those that were excluded. */
    List<ByteRange> readable() {
        Surface left = new Surface(written, 1);
        excluded.forEach(range -> left.remove(range.startByte(), range.endByte()));
        return left.endByStart.entrySet().stream()
                .map(run -> new ByteRange(run.getKey(), run.getValue()))
                .toList();
    }

    private static Optional<Long> firstFit(Map<Long, Long> side, long wanted, long lengthBytes, long maxDistanceBytes) {
        for (Map.Entry<Long, Long> run : side.entrySet()) {
            if (Math.max(run.getKey() - wanted, wanted - run.getValue()) > maxDistanceBytes) {
                break;
            }
            if (run.getValue() - run.getKey() >= lengthBytes) {
                return Optional.of(Math.clamp(wanted, run.getKey(), run.getValue() - lengthBytes))
                        .filter(start -> Math.abs(start - wanted) <= maxDistanceBytes);
            }
        }
        return Optional.empty();
    }

    private void take(long startByte, long lengthBytes) {
        long guardBytes = writtenBytes > 8 * CACHE_GUARD_BYTES ? READ_AHEAD_BYTES : 0;
        long endByte = Math.min(
                startByte + lengthBytes + guardBytes,
                requireNonNull(endByStart.floorEntry(startByte)).getValue());
        remove(startByte, endByte);
        recent.addLast(new ByteRange(startByte, endByte));
        recentBytes += endByte - startByte;
        while (recentBytes > writtenBytes / 2) {
            forgetOldest();
        }
    }

    private void forgetOldest() {
        ByteRange range = recent.removeFirst();
        recentBytes -= range.lengthBytes();
        Map.Entry<Long, Long> before = endByStart.floorEntry(range.startByte());
        Long afterEnd = endByStart.remove(range.endByte());
        endByStart.put(
                before != null && before.getValue() == range.startByte() ? before.getKey() : range.startByte(),
                afterEnd != null ? afterEnd : range.endByte());
    }

    private void remove(long startByte, long endByte) {
        long from = Objects.requireNonNullElse(endByStart.floorKey(startByte), startByte);
        for (Map.Entry<Long, Long> run : new TreeMap<>(endByStart.subMap(from, endByte)).entrySet()) {
            if (run.getValue() > startByte) {
                endByStart.remove(run.getKey());
                if (run.getKey() < startByte) {
                    endByStart.put(run.getKey(), startByte);
                }
                if (run.getValue() > endByte) {
                    endByStart.put(endByte, run.getValue());
                }
            }
        }
    }

    private static long alignDown(long bytes) {
        return bytes - bytes % Device.ALIGNMENT_BYTES;
    }
}
