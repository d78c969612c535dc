package dev.platter.controller.admission;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.loop.Deadline;
import dev.platter.controller.streams.ReadCuts;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.units.Units;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * Streams with deadlines, and the memory that they hold on average. All make reads that play equally long, as far as their blocks allow.
 *
 * @param startSeconds within which a stream should start
 * @param noticeSeconds how long before it may run dry a stream asks for more
 * @param mostReadBytes a longer read would keep others waiting
 */
public record StreamLoad(Map<Sort, Group> groups, double startSeconds, double noticeSeconds, long mostReadBytes) {
    /** What an upload of short blocks needs. */
    private static final long LEAST_KEPT_BYTES = 6 << 20;

    private static final double LONGEST_READ_SECONDS = 32;
    private static final long LONGEST_READ_BYTES = 16 << 20;

    /** The notice holds at least this many of the longest transfers. */
    private static final int TRANSFERS_A_NOTICE = 8;

    /** Drives that serve in order need long sweeps. */
    private static final int IN_ORDER_TRANSFERS_A_NOTICE = 64;

    private static final int MOST_NOTICE_GROWTH = 3;

    private static final int RATE_STEPS_A_DOUBLING = 4;

    /** How many standard deviations above its mean the memory is allowed for. */
    private static final double SCATTER_ALLOWED = 2;

    /** Streams that load the disks alike: one kind of title, and about one rate. */
    public record Sort(String kind, ReadCuts cuts, int rateStep) {
        public static Sort of(String kind, ReadCuts cuts, long bytesPerSecond) {
            return new Sort(kind, cuts, (int)
                    Math.round(RATE_STEPS_A_DOUBLING * Math.log((double) bytesPerSecond) / Math.log(2)));
        }
    }

    /** Some streams, and their rates together. */
    public record Group(int streams, double bytesPerSecond) {
        public Group plus(Group other) {
            return new Group(streams + other.streams, bytesPerSecond + other.bytesPerSecond);
        }

        double meanBytesPerSecond() {
            return bytesPerSecond / streams;
        }
    }

    /** On disks with these profiles. The notice is longer than the shortest where reads cannot be made short enough, or sweeps must be long. */
    public static StreamLoad of(Map<Sort, Group> groups, Collection<Profile> profiles, double shortestMillis) {
        double bytesPerMilli = profiles.stream()
                .mapToDouble(profile -> profile.zones().getLast().bytesPerSecond() / 1e3)
                .min()
                .orElse(1);
        double switchMillis =
                profiles.stream().mapToDouble(Profile::perReadMillis).max().orElse(0);
        double leastBytes = groups.keySet().stream()
                .mapToDouble(sort ->
                        Math.min(sort.cuts().fragmentBytes(), sort.cuts().readBytes(0)))
                .max()
                .orElse(0);
        double startMillis = Math.max(shortestMillis, TRANSFERS_A_NOTICE * (switchMillis + leastBytes / bytesPerMilli));
        double sweepsMillis = profiles.stream().allMatch(Profile::reorders)
                ? 0
                : Math.min(
                        MOST_NOTICE_GROWTH * shortestMillis,
                        IN_ORDER_TRANSFERS_A_NOTICE * (switchMillis + Math.max(leastBytes, Units.MIB) / bytesPerMilli));
        double noticeMillis = Math.max(startMillis, sweepsMillis);
        return new StreamLoad(
                new LinkedHashMap<>(groups),
                startMillis / 1e3,
                noticeMillis / 1e3,
                Math.clamp((long) (bytesPerMilli * noticeMillis / TRANSFERS_A_NOTICE), Units.MIB, LONGEST_READ_BYTES));
    }

    /** What streams leave of this memory, to best effort and to reads that are tried again. */
    public static long keptBytes(long memoryBytes) {
        return Math.max(memoryBytes / 32, Math.min(LEAST_KEPT_BYTES, memoryBytes / 8));
    }

    /** The least memory of which enough is left to these streams for such reads. */
    public long memoryBytes(double readSeconds) {
        long heldBytes = heldBytes(readSeconds);
        long memoryBytes = heldBytes;
        while (memoryBytes - keptBytes(memoryBytes) < heldBytes) {
            memoryBytes = heldBytes + keptBytes(memoryBytes);
        }
        return memoryBytes;
    }

    public double bytesPerSecond() {
        return groups.values().stream().mapToDouble(Group::bytesPerSecond).sum();
    }

    /** The rate of the streams that may have to be decoded. */
    double codedBytesPerSecond() {
        return groups.entrySet().stream()
                .filter(each -> each.getKey().cuts().hasParity())
                .mapToDouble(each -> each.getValue().bytesPerSecond())
                .sum();
    }

    /** The share of that sort's reads that are of whole blocks. */
    double wholeReadShare(Sort sort, double readSeconds) {
        double wantedBytes = wantedBytes(requireNonNull(groups.get(sort)), readSeconds);
        return sort.cuts().wholeShare(wantedBytes)
                * sort.cuts().readBytes(wantedBytes)
                / sort.cuts().blockBytes();
    }

    /** How many of its title's bytes a read of that sort has. */
    public double readBytes(Sort sort, double readSeconds) {
        return sort.cuts().readBytes(wantedBytes(requireNonNull(groups.get(sort)), readSeconds));
    }

    /** Beyond this, no read gets any longer. */
    public double longestSeconds() {
        double seconds = groups.entrySet().stream()
                .mapToDouble(each -> readBytes(each.getKey(), Double.POSITIVE_INFINITY)
                        / each.getValue().meanBytesPerSecond())
                .max()
                .orElse(0);
        return Math.max(noticeSeconds, Math.min(LONGEST_READ_SECONDS, seconds));
    }

    /** The longest reads that fit this memory; nothing if not even those do that outlast the notice. */
    public OptionalDouble secondsWithin(long memoryBytes) {
        return heldBytes(noticeSeconds) > memoryBytes
                ? OptionalDouble.empty()
                : OptionalDouble.of(Bisection.boundary(
                        noticeSeconds, longestSeconds(), seconds -> heldBytes(seconds) <= memoryBytes));
    }

    /** A stream holds half a read on average, the page that it is sending, and a little more while it waits for the disks. */
    long heldBytes(double readSeconds) {
        double waitSeconds = Deadline.BACKLOG_SHARE * noticeSeconds;
        double meanBytes = 0;
        double variance = 0;
        long floorBytes = 0;
        for (Map.Entry<Sort, Group> each : groups.entrySet()) {
            ReadCuts cuts = each.getKey().cuts();
            Group group = each.getValue();
            double bufferBytes = cuts.bufferBytes(wantedBytes(group, readSeconds));
            double waitShare = waitSeconds * group.meanBytesPerSecond() / readBytes(each.getKey(), readSeconds);
            double heldReads = 0.5 + waitShare * Math.min(1, waitShare / 2);
            meanBytes += group.streams() * (heldReads * bufferBytes + BufferPool.PAGE_BYTES);
            variance += group.streams() * bufferBytes * bufferBytes / 12;
            floorBytes += group.streams() * cuts.floorBytes();
        }
        return Math.max(floorBytes, (long) (meanBytes + SCATTER_ALLOWED * Math.sqrt(variance)));
    }

    private double wantedBytes(Group group, double readSeconds) {
        return Math.min((double) mostReadBytes, readSeconds * group.meanBytesPerSecond());
    }
}
