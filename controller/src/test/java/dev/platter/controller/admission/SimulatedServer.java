package dev.platter.controller.admission;

import dev.platter.api.Fragment;
import dev.platter.api.Layout;
import dev.platter.api.Retrieval;
import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.PieceSums;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Deadline;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.streams.DeadlineStream;
import dev.platter.controller.streams.ReadCuts;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Clock;
import dev.platter.devices.model.SimulatedDevice;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Admission, the loop and streams with deadlines on four simulated drives, with players that keep their own accounts. */
final class SimulatedServer {
    static final int MIB = 1 << 20;
    static final long RATE = 3_125_000;
    static final Profile MODERN = BuiltInProfile.MODERN.profile();
    static final Content FILM = new Content(1, 1L << 50, Layout.replicas(2), 16 * MIB, 32 << 10);

    static final Wish WISH = new Wish("", 1, FILM.sizeBytes(), ReadCuts.of(FILM, 0), RATE);

    private static final long TICK_NANOS = 20_000_000;

    /** Each request goes where it would end first. */
    static final Retrieval SOONEST =
            (batch, plan) -> IntStream.range(0, batch.requests().size()).forEach(request -> {
                List<Fragment> fragments = batch.requests().get(request).fragments();
                plan.read(
                        request,
                        fragments.indexOf(Collections.min(
                                fragments,
                                Comparator.comparingDouble(
                                        each -> plan.finishMillisWith(each.disk(), each.transferMillis())))));
            });

    /** It holds so many seconds of its own, and plays once it has had its first bytes. */
    final class Player {
        final DeadlineStream stream;
        final double askedSeconds = seconds();
        double heldSeconds;
        double startSeconds = Double.NaN;
        double playedUntilSeconds;
        long takenBytes;
        int stalls;
        int hiccups;
        private long wantedNanos = -1;

        private Player(Admission.Ticket ticket, double heldSeconds) {
            this.heldSeconds = heldSeconds;
            long fromByte = random.nextLong(1L << 40);
            stream = new DeadlineStream(
                    ticket.openLane(loop),
                    source,
                    ticket.share().orElseThrow(),
                    ReadCuts.of(FILM, 0),
                    new ByteRange(fromByte, FILM.sizeBytes()),
                    RATE);
        }

        private void advance() {
            while (wantedNanos >= 0 || playedUntilSeconds - seconds() <= heldSeconds + TICK_NANOS / 1e9) {
                if (wantedNanos < 0) {
                    wantedNanos = clock.nowNanos();
                    stream.moveOn();
                }
                if (!stream.isReady()) {
                    return;
                }
                DeadlineStream.Chunk chunk = stream.take(wantedNanos);
                wantedNanos = -1;
                hiccups += chunk.lateNanos() > 0 ? 1 : 0;
                stalls += takenBytes > RATE && seconds() > playedUntilSeconds + TICK_NANOS / 1e9 ? 1 : 0;
                startSeconds = takenBytes == 0 ? seconds() - askedSeconds : startSeconds;
                takenBytes += chunk.bytes().byteSize();
                playedUntilSeconds = Math.max(playedUntilSeconds, seconds())
                        + (double) chunk.bytes().byteSize() / RATE;
            }
        }
    }

    final Clock clock = Clock.virtual();
    final List<Drive> drives;
    final PeriodLoop loop;
    final Admission admission;
    final List<Player> players = new ArrayList<>();
    final IntSummaryStatistics readBytes = new IntSummaryStatistics();
    private final Random random = new Random(1);
    long mostMemoryBytes;

    private final DeadlineStream.Source source = new DeadlineStream.Source() {
        @Override
        public StoredBlock block(long index) {
            return SimulatedServer.block(index);
        }

        @Override
        public CompletableFuture<Buffer> read(Lane lane, BlockPart part, Deadline deadline) {
            readBytes.accept(part.lengthBytes());
            return lane.read(part, deadline);
        }

        @Override
        public long nowNanos() {
            return clock.nowNanos();
        }
    };

    /** The first disk is so many times as slow as its profile says. */
    SimulatedServer(long memoryMebibytes, double slowness, Retrieval retrieval) {
        drives = IntStream.range(0, 4)
                .mapToObj(disk -> new Drive(
                        new SimulatedDevice("disk " + disk, MODERN.slowedBy(disk == 0 ? slowness : 1)),
                        MODERN,
                        true,
                        clock))
                .toList();
        loop = new PeriodLoop(
                drives, clock, new BufferPool(), new Planner("live", retrieval), LoopOptions.THESIS.withOverlap(true));
        List<BlockPart> sample = LongStream.range(0, 2000)
                .mapToObj(index -> BlockPart.whole(block(index)))
                .toList();
        admission = new Admission(
                Admission.Server.repeatable(
                        () -> drives,
                        _ -> sample,
                        trial -> trial.test(new Planner("soonest", SOONEST)),
                        clock::nowNanos),
                new DaemonOptions(memoryMebibytes * MIB, 0, 99, 1000, true, 1));
    }

    static StoredBlock block(long index) {
        RandomGenerator random = new SplittableRandom(index);
        int first = random.nextInt(4);
        long slots = MODERN.capacityBytes() / FILM.blockBytes() - 1;
        return new StoredBlock(
                1,
                index,
                FILM.blockBytes(),
                0,
                1,
                2,
                List.of(
                        new Slot(0, first, random.nextLong(slots) * FILM.blockBytes()),
                        new Slot(1, (first + random.nextInt(1, 4)) % 4, random.nextLong(slots) * FILM.blockBytes())),
                PieceSums.imagined(FILM.pieceBytes()));
    }

    /** Offers so many players evenly over this time, and returns those who were admitted. */
    List<Player> offer(int count, double seconds, double heldSeconds) {
        List<Player> admitted = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            admission
                    .admitIfRoom(WISH)
                    .map(ticket -> new Player(ticket, heldSeconds))
                    .ifPresent(player -> {
                        admitted.add(player);
                        players.add(player);
                    });
            run(seconds / count);
        }
        return admitted;
    }

    /** Adds one whom admission has not been asked about. */
    Player force(double heldSeconds) {
        players.add(new Player(admission.admitAnyway(WISH), heldSeconds));
        return players.getLast();
    }

    void run(double seconds) {
        long endNanos = clock.nowNanos() + (long) (1e9 * seconds);
        while (clock.nowNanos() < endNanos) {
            players.forEach(Player::advance);
            mostMemoryBytes = Math.max(mostMemoryBytes, admission.promisedBytes());
            long tickNanos = Math.min(endNanos, clock.nowNanos() + TICK_NANOS);
            while (clock.nowNanos() < tickNanos) {
                if (loop.advance(tickNanos - clock.nowNanos()).isEmpty() && loop.isIdle()) {
                    clock.waitUntil(tickNanos);
                }
            }
        }
    }

    private double seconds() {
        return clock.nowNanos() / 1e9;
    }
}
