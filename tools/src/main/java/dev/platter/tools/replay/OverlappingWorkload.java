package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fully loaded server without a barrier. Each stream keeps two reads outstanding, and asks for another the moment
 * that one arrives, as two of fio's jobs would. A period here is the time in which as many blocks arrive as there are
 * streams, however the loop batched them.
 *
 * @param limit when a run stops asking, even if it has periods left
 */
public record OverlappingWorkload(int streams, int periods, Duration limit) implements Workload {
    public static final int READS_PER_STREAM = 2;

    private static final Duration NO_LIMIT = Duration.ofNanos(Long.MAX_VALUE);

    public OverlappingWorkload(int streams, int periods) {
        this(streams, periods, NO_LIMIT);
    }

    @Override
    public LoopOptions loopOptions() {
        return LoopOptions.THESIS.withOverlap(true);
    }

    @Override
    public Goal goal() {
        return Goal.THROUGHPUT;
    }

    @Override
    public int usualBatch(Stage stage) {
        return READS_PER_STREAM * streams;
    }

    /**
     * Overlapping runs cannot pause, so they follow one another.
     *
     * @param progress hears of the periods run so far, by all runs together
     */
    @Override
    public void drive(List<Run> runs, LongConsumer progress) {
        long done = 0;
        for (Run run : runs) {
            new Streams(run, SaturatedWorkload.firstRound(runs, run, periods)).start();
            while (run.step()) {
                progress.accept(
                        done + (run.isPrediction() ? 0 : run.tally().periods().count()));
            }
            done += run.isPrediction() ? 0 : periods;
        }
    }

    @Override
    public String summary() {
        return streams + " saturated streams (" + READS_PER_STREAM * streams + " reads outstanding)"
                + (limit.equals(NO_LIMIT) ? " for " + periods + " periods" : "") + " with no barrier";
    }

    @Override
    public void describe(ObjectNode json, Stage stage, List<Tally> tallies) {
        json.put("workload", "saturated")
                .put("streams", streams)
                .put("periods", tallies.getFirst().periods().count())
                .put("overlap", true)
                .put("readsOutstanding", READS_PER_STREAM * streams);
    }

    /** They share one series of blocks, so that all go on to the end, and every run reads the same ones. */
    private final class Streams {
        private final Run run;
        private final long firstRound;
        private final Set<Lane> started = new HashSet<>();
        private long asked;
        private long received;
        private long periodStartNanos;

        Streams(Run run, long firstRound) {
            this.run = run;
            this.firstRound = firstRound;
        }

        void start() {
            run.tally().noteOwnPeriods();
            List<Lane> lanes =
                    Stream.generate(() -> run.openLane(1)).limit(streams).toList();
            IntStream.range(0, READS_PER_STREAM).forEach(_ -> lanes.forEach(lane -> ask(lane, 0)));
        }

        private void ask(Lane lane, long askedNanos) {
            int place = (int) (asked % streams);
            if (place == 0 && (asked / streams == periods || askedNanos > limit.toNanos())) {
                return;
            }
            BlockPart block = run.stage().randomBlock(place, streams, (firstRound + asked++ / streams) % periods);
            run.read(lane, block, nanos -> {
                run.tally().latencies().addNanos(nanos - askedNanos);
                if (started.add(lane)) {
                    run.tally().startups().addNanos(nanos - askedNanos);
                }
                if (++received % streams == 0) {
                    run.tally().addOwnPeriod(streams, nanos - periodStartNanos);
                    periodStartNanos = nanos;
                }
                ask(lane, nanos);
            });
        }
    }
}
