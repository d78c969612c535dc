package dev.platter.tools.replay;

import dev.platter.api.Retrieval;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.Planner;
import dev.platter.controller.loop.ReadStream;
import dev.platter.controller.plugin.Choice;
import dev.platter.devices.ClockKind;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The thesis's fully loaded server: every stream wants a block, anywhere in the array, in every period. */
public record SaturatedWorkload(int streams, int periods) {
    /**
     * Runs all retrievals on the same batches. They take turns period by period, in rotating order, so that drift
     * favours none. Each starts at another point of the cycle of batches, so that none finds in a drive's cache what
     * another has just read.
     *
     * @param progress hears of the periods run so far, by all retrievals together
     */
    public List<Tally> run(Stage stage, List<Choice<Retrieval>> retrievals, long seed, LongConsumer progress) {
        retrievals.forEach(retrieval -> stage.layouts().forEach(retrieval::requireSupport));
        List<Run> runs = new ArrayList<>();
        try {
            for (Choice<Retrieval> retrieval : retrievals) {
                long firstRound =
                        stage.clockKind() == ClockKind.MEASURED ? (long) runs.size() * periods / retrievals.size() : 0;
                runs.add(new Run(stage, new Planner(retrieval.text(), retrieval.create(seed)), firstRound));
            }
            long done = 0;
            for (int period = 0; period < periods; period++) {
                for (int turn = 0; turn < runs.size(); turn++) {
                    runs.get((period + turn) % runs.size()).step();
                    progress.accept(++done);
                }
            }
            return runs.stream().map(run -> run.tally).toList();
        } finally {
            runs.forEach(Run::close);
        }
    }

    private final class Run {
        private final PeriodLoop loop;
        private final Tally tally;
        private final List<ReadStream> readers = new ArrayList<>();

        Run(Stage stage, Planner planner, long firstRound) {
            loop = stage.newLoop(planner);
            tally = new Tally(planner.name(), stage);
            for (int stream : IntStream.range(0, streams).toArray()) {
                Iterator<StoredBlock> blocks = LongStream.range(0, periods)
                        .mapToObj(round -> stage.randomBlock(stream, streams, (firstRound + round) % periods))
                        .iterator();
                readers.add(new ReadStream(loop.openLane(1), blocks));
            }
        }

        void step() {
            loop.step().ifPresent(tally::add);
            for (ReadStream reader : readers) {
                if (reader.isReady()) {
                    reader.current();
                    reader.advance();
                }
            }
        }

        void close() {
            readers.forEach(ReadStream::close);
            loop.close();
        }
    }
}
