package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.Lane;
import dev.platter.devices.ClockKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** The thesis's fully loaded server: every stream wants a block, anywhere in the array, in every period. */
public record SaturatedWorkload(int streams, int periods) implements Workload {
    @Override
    public Goal goal() {
        return Goal.THROUGHPUT;
    }

    /**
     * The runs take turns period by period. On the measured clock each starts at another point of the cycle of batches,
     * so that none finds in a drive's cache what another has just read.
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
        for (int period = 0; period < periods; period++) {
            Run.inTurn(clientsOfRun, period, clients -> {
                clients.forEach(Client::ask);
                clients.getFirst().run.step();
            });
            progress.accept((period + 1L) * runs.size());
        }
    }

    @Override
    public String summary() {
        return streams + " saturated streams for " + periods + " periods";
    }

    @Override
    public void describe(ObjectNode json, Stage stage, List<Tally> tallies) {
        json.put("workload", "saturated").put("streams", streams).put("periods", periods);
    }

    private final class Client {
        private final Run run;
        private final Lane lane;
        private final int stream;
        private final long firstRound;
        private long received;
        private boolean waiting;

        Client(Run run, int stream, long firstRound) {
            this.run = run;
            this.lane = run.openLane(1);
            this.stream = stream;
            this.firstRound = firstRound;
        }

        void ask() {
            if (!waiting) {
                waiting = true;
                long askedNanos = run.nowNanos();
                run.read(lane, run.stage().randomBlock(stream, streams, (firstRound + received) % periods), nanos -> {
                    waiting = false;
                    run.tally().latencies().addNanos(nanos - askedNanos);
                    if (received++ == 0) {
                        run.tally().startups().addNanos(nanos - askedNanos);
                    }
                });
            }
        }
    }
}
