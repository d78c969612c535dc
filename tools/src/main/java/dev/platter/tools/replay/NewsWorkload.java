package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.Forecast;
import dev.platter.devices.ClockKind;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Short clips in a closed loop (Alemany and Thathachar, 5.1 and 5.2). Each viewer watches a clip of 30 rounds, and starts
 * another from 1 to 5 rounds later.
 *
 * @param clips how often each is chosen, which the placements know
 * @param periods the rounds that count; on the simulated clock, 600 more come first
 */
public record NewsWorkload(Forecast clips, int streams, int periods, Rounds rounds, long seed) implements Workload {
    public static final int DEFAULT_TITLES = 100;

    private static final int CLIP_BLOCKS = 30;
    private static final int LONGEST_GAP_ROUNDS = 5;
    private static final int WARM_UP_ROUNDS = 600;

    /** Clips that are wanted by a Zipf-like law. */
    public static Forecast zipfClips(int count, double theta) {
        double[] shares = Odds.zipf(count, theta);
        return new Forecast(IntStream.range(0, count)
                .boxed()
                .collect(Collectors.toMap(rank -> "clip-" + (rank + 1), rank -> shares[rank])));
    }

    @Override
    public Goal goal() {
        return Goal.SMOOTH_PLAY;
    }

    @Override
    public LoopOptions loopOptions() {
        return rounds.loopOptions();
    }

    /** The progress is in rounds that count, by all runs together. */
    @Override
    public void drive(List<Run> runs, LongConsumer progress) {
        Programme programme = new Programme(clips, CLIP_BLOCKS);
        Rounds.stock(runs, programme, 0);
        List<String> names = List.copyOf(clips.demands().keySet());
        Odds odds = new Odds(clips.demands().values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray());
        List<Audience> audiences =
                runs.stream().map(run -> new Audience(run, rounds)).toList();
        for (Audience audience : audiences) {
            for (int viewer = 0; viewer < streams; viewer++) {
                watchAnother(audience, -1, Placer.randomFor(seed, -1, viewer), random -> names.get(odds.draw(random)));
            }
        }
        int warmUp = runs.getFirst().stage().clockKind() == ClockKind.SIMULATED ? WARM_UP_ROUNDS : 0;
        for (long round = 0; round < (long) warmUp + periods; round++) {
            if (round == warmUp) {
                runs.forEach(Run::restartTally);
            }
            long now = round;
            Run.inTurn(audiences, round, audience -> audience.play(now));
            progress.accept(Math.max(0, round + 1 - warmUp) * runs.size());
        }
    }

    @Override
    public String summary() {
        return streams + " viewers of " + clips.demands().size() + " clips for " + periods + " rounds"
                + (rounds.merging() ? ", merged" : "");
    }

    @Override
    public void describe(ObjectNode json, Stage stage, List<Tally> tallies) {
        rounds.describe(json.put("workload", "news")
                .put("streams", streams)
                .put("periods", periods)
                .put("titles", clips.demands().size()));
    }

    @Override
    public List<String> notes(Stage stage, List<Tally> tallies) {
        return Rounds.singleCopyNotes(tallies);
    }

    private static void watchAnother(
            Audience audience, long lastRound, RandomGenerator random, Function<RandomGenerator, String> choice) {
        audience.schedule(
                lastRound + random.nextInt(1, LONGEST_GAP_ROUNDS + 1),
                new Audience.Stretch(
                        choice.apply(random), 0, CLIP_BLOCKS, round -> watchAnother(audience, round, random, choice)));
    }
}
