package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Plan;
import dev.platter.api.Relaxation;
import dev.platter.api.Request;
import dev.platter.controller.loop.Period;
import dev.platter.devices.ClockKind;
import dev.platter.devices.text.Json;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What one retrieval achieved over a replay. */
public final class Tally {
    private final String retrieval;
    private final Stage stage;
    private final Distribution periods = new Distribution();
    private final Distribution solves = new Distribution();
    private final DoubleSummaryStatistics predictedMillis = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics lowerBoundMillis = new DoubleSummaryStatistics();
    private final Map<String, Long> remarks = new TreeMap<>();
    private long blocksRequested;
    private long blocksRead;
    private long bytesVerified;
    private long splitReads;
    private long hiccups;
    private long badReads;

    Tally(String retrieval, Stage stage) {
        this.retrieval = retrieval;
        this.stage = stage;
    }

    void add(Period period) {
        Plan plan = period.plan();
        List<Request> requests = plan.batch().requests();
        periods.add(period.elapsedMillis());
        solves.add(period.solveNanos() / 1e6);
        predictedMillis.accept(period.prediction().meanMillis());
        lowerBoundMillis.accept(Relaxation.solve(plan.batch()).lowerBoundMillis());
        plan.remarks().forEach(remark -> remarks.merge(remark, 1L, Long::sum));
        blocksRequested += requests.size();
        blocksRead += period.blocksRead();
        bytesVerified += period.bytesVerified();
        hiccups += period.hiccups();
        badReads += period.badReads();
        splitReads += IntStream.range(0, requests.size())
                .filter(request -> IntStream.range(
                                0, requests.get(request).fragments().size())
                        .anyMatch(fragment -> plan.fraction(request, fragment) % 1 != 0))
                .count();
    }

    public String retrieval() {
        return retrieval;
    }

    public Distribution periods() {
        return periods;
    }

    public long bytesVerified() {
        return bytesVerified;
    }

    public long hiccups() {
        return hiccups;
    }

    public double meanPredictedMillis() {
        return predictedMillis.getAverage();
    }

    public double meanLowerBoundMillis() {
        return lowerBoundMillis.getAverage();
    }

    public double meanSolveMillis() {
        return solves.meanMillis();
    }

    /** On real disks the time spent planning counts too, since they wait for the plan. */
    public double blocksPerSecond() {
        return 1e3
                * blocksRead
                / (periods.totalMillis() + (stage.clockKind() == ClockKind.SIMULATED ? 0 : solves.totalMillis()));
    }

    /** What the figures do not show, a sentence each. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        remarks.forEach((remark, count) ->
                notes.add(retrieval + ": " + remark + " (" + count + " times in " + periods.count() + " periods)."));
        if (badReads > 0) {
            notes.add(retrieval + ": " + badReads
                    + " reads met an error or a wrong checksum, and were served from other fragments.");
        }
        return notes;
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("retrieval", retrieval)
                .put("meanPeriodMs", periods.meanMillis())
                .put("p99PeriodMs", periods.percentileMillis(99))
                .put("maxPeriodMs", periods.maxMillis())
                .put("meanLowerBoundMs", meanLowerBoundMillis())
                .put("meanPredictedPeriodMs", meanPredictedMillis())
                .put("meanSolveMicros", 1e3 * meanSolveMillis())
                .put("blocksRequested", blocksRequested)
                .put("blocksRead", blocksRead)
                .put("blocksPerSecond", blocksPerSecond())
                .put("splitReads", splitReads)
                .put("bytesVerified", bytesVerified)
                .put("badReads", badReads)
                .put("hiccups", hiccups);
        remarks.forEach(json.putObject("remarks")::put);
        return json;
    }
}
