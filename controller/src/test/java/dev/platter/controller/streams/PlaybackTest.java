package dev.platter.controller.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.buffers.Buffer;
import dev.platter.controller.buffers.BufferPool;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.testing.Fakes;
import dev.platter.devices.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PlaybackTest {
    private static final int BLOCK_BYTES = 4096;

    private final BufferPool pool = new BufferPool();
    private final List<CompletableFuture<Buffer>> requested = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private long nowNanos;

    private Playback playback(int blocks) {
        PeriodLoop loop = new PeriodLoop(List.of(), Clock.virtual(), pool, new Planner("first", Fakes.FIRST));
        ReadStream.Source source = new ReadStream.Source() {
            @Override
            public CompletableFuture<Buffer> read(Lane lane, BlockPart part) {
                requested.add(new CompletableFuture<>());
                return requested.getLast();
            }

            @Override
            public long nowNanos() {
                return nowNanos;
            }
        };
        Iterator<BlockPart> all = Collections.nCopies(
                        blocks, BlockPart.whole(new StoredBlock(1, 0, BLOCK_BYTES, 0, 1, 1, List.of())))
                .iterator();
        return new Playback(new ReadStream(loop.openLane(1), all, source), BLOCK_BYTES, new Playback.Listener() {
            @Override
            public void started(long atNanos) {
                events.add("started at " + atNanos);
            }

            @Override
            public void hiccup(long lateNanos) {
                events.add("late by " + lateNanos);
            }
        });
    }

    /** The next block arrives, and is taken; a whole one plays for 100. Returns when the one after it is due. */
    private long take(Playback playback, long askedNanos, long arrivedNanos, int lengthBytes) {
        assertThat(playback.moveOn()).isTrue();
        assertThat(playback.isReady()).isFalse();
        nowNanos = arrivedNanos;
        requested.stream()
                .filter(read -> !read.isDone())
                .findFirst()
                .orElseThrow()
                .complete(pool.lend(BLOCK_BYTES));
        return playback.take(askedNanos, lengthBytes, 100L * lengthBytes / BLOCK_BYTES);
    }

    @Test
    void aLateBlockIsAHiccupAndDelaysAllThatFollows() {
        try (Playback playback = playback(10)) {
            assertThat(take(playback, 0, 30, BLOCK_BYTES)).isEqualTo(130);
            assertThat(requested).as("the block at play still takes room").hasSize(3);
            assertThat(take(playback, 31, 130, BLOCK_BYTES)).isEqualTo(230);
            assertThat(take(playback, 131, 250, BLOCK_BYTES)).isEqualTo(350);
        }
        assertThat(events).containsExactly("started at 30", "late by 20");
        assertThat(pool.lentBytes()).isZero();
    }

    @Test
    void aClientThatPausedIsNotOwedABlockBeforeItAsks() {
        Playback playback = playback(10);
        take(playback, 0, 0, BLOCK_BYTES);

        assertThat(take(playback, 900, 500, BLOCK_BYTES)).isEqualTo(1000);
        assertThat(events).containsExactly("started at 0");
    }

    @Test
    void playStartsWithABlocksWorthOrWithAllThatThereIs() {
        Playback fromMidBlock = playback(2);
        take(fromMidBlock, 0, 10, BLOCK_BYTES / 4);

        assertThat(take(fromMidBlock, 10, 400, BLOCK_BYTES / 2)).isEqualTo(475);
        assertThat(fromMidBlock.moveOn()).isFalse();
        assertThat(events).containsExactly("started at 400");
    }
}
