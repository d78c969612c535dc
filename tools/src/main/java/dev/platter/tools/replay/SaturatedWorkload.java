package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.devices.ClockKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** The thesis's fully loaded server: every stream wants a block, anywhere in the array, in every period. */
public record SaturatedWorkload(int streams, int periods, boolean overlapping) implements Workload {
    public SaturatedWorkload(int streams, int periods) {
        this(streams, periods, false);
    }

    @Override
    public LoopOptions loopOptions() {
        return LoopOptions.THESIS.withOverlap(overlapping);
    }

    @Override
    public Goal goal() {
        return Goal.THROUGHPUT;
    }

    /**
     * The runs take turns period by period. On the measured clock each starts at another point of the cycle of batches,
     * so that none finds in a drive's cache what another has just read. Overlapping runs cannot pause, so they follow one
     * another.
     *
     * @param progress hears of the periods run so far, by all runs together
     */
    @Override
    public void drive(List<Run> runs, LongConsumer progress) {
        List<List<Client>> clientsOfRun = new ArrayList<>();
        for (Run run : runs) {
            long firstRound = run.stage().clockKind() == ClockKind.MEASURED
                    ? (long) clientsOfRun.size() * periods / runs.size()
                    : 0;
            clientsOfRun.add(IntStream.range(0, streams)
                    .mapToObj(stream -> new Client(run, stream, firstRound))
                    .toList());
        }
        long done = 0;
        for (List<List<Client>> together :
                overlapping ? clientsOfRun.stream().map(List::of).toList() : List.of(clientsOfRun)) {
            for (int period = 0; period < periods; period++) {
                Run.inTurn(together, period, clients -> {
                    clients.forEach(Client::ask);
                    clients.getFirst().run.step();
                });
                done += together.size();
                progress.accept(done);
            }
        }
    }

    @Override
    public String summary() {
        return streams + " saturated streams for " + periods + (overlapping ? " overlapping" : "") + " periods";
    }

    @Override
    public void describe(ObjectNode json, Stage stage, List<Tally> tallies) {
        json.put("workload", "saturated")
                .put("streams", streams)
                .put("periods", periods)
                .put("overlap", overlapping);
    }

    private final class Client {
        private final Run run;
        private final Lane lane;
        private final int stream;
        private final long firstRound;
        private long received;
        private long asked;

        Client(Run run, int stream, long firstRound) {
            this.run = run;
            this.lane = run.openLane(1);
            this.stream = stream;
            this.firstRound = firstRound;
        }

        void ask() {
            // The next period is planned before this one ends, so an overlapping stream asks one block ahead.
            while (asked < periods && asked - received < (overlapping ? 2 : 1)) {
                long askedNanos = run.nowNanos();
                run.read(lane, run.stage().randomBlock(stream, streams, (firstRound + asked++) % periods), nanos -> {
                    run.tally().latencies().addNanos(nanos - askedNanos);
                    if (received++ == 0) {
                        run.tally().startups().addNanos(nanos - askedNanos);
                    }
                });
            }
        }
    }
}
