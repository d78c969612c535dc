package dev.platter.tools.replay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/**
 * One day of films in each of some weeks (Wolf, Yu and Shachnai, 4.1). One round is played for each minute, from 4 in the
 * morning. Viewers arrive at random, watch 90 minutes, and pause once on average; a pause gives up the stream.
 *
 * @param arrivals the viewers that a day has on average
 * @param theta the skew of every customer mix, if it is not to be drawn
 * @param maxNewCopies the limit on each week's revision
 */
public record DayWorkload(
        int titles, int arrivals, int weeks, OptionalDouble theta, int maxNewCopies, Rounds rounds, long seed)
        implements Workload {
    public static final int DEFAULT_TITLES = 200;
    public static final int MINUTES = 24 * 60;

    private static final int FIRST_HOUR = 4;
    private static final int FILM_MINUTES = 90;
    /** The paper gives no length. */
    private static final double MEAN_PAUSE_MINUTES = 5;

    /** A stretch of a film, and the pause after it. */
    private record Part(int firstMinute, int endMinute, int pauseMinutes) {}

    @Override
    public Goal goal() {
        return Goal.SMOOTH_PLAY;
    }

    @Override
    public LoopOptions loopOptions() {
        return rounds.loopOptions();
    }

    /** The progress is in rounds, by all runs together. */
    @Override
    public void drive(List<Run> runs, LongConsumer progress) {
        FilmPopularity popularity = new FilmPopularity(titles, theta, Placer.randomFor(seed, -2, -1));
        List<Audience> audiences =
                runs.stream().map(run -> new Audience(run, rounds)).toList();
        for (int week = 0; week < weeks; week++) {
            Rounds.stock(runs, new Programme(popularity.forecast(), FILM_MINUTES), maxNewCopies);
            invite(audiences, popularity, Placer.randomFor(seed, -2, week));
            for (int minute = 0; minute < MINUTES; minute++) {
                long now = minute;
                Run.inTurn(audiences, now, audience -> audience.play(now));
                progress.accept(((long) week * MINUTES + minute + 1) * runs.size());
            }
            audiences.forEach(Audience::dismiss);
            popularity.nextWeek();
        }
    }

    @Override
    public String summary() {
        return arrivals + " viewers of " + titles + " films in a day"
                + (weeks > 1 ? " of each of " + weeks + " weeks" : "") + ", a round for each minute";
    }

    @Override
    public void describe(ObjectNode json, Stage stage, List<Tally> tallies) {
        rounds.describe(json.put("workload", "day")
                .put("arrivals", arrivals)
                .put("weeks", weeks)
                .put("titles", titles));
    }

    @Override
    public List<String> notes(Stage stage, List<Tally> tallies) {
        return Rounds.singleCopyNotes(tallies);
    }

    /** Arrivals are a Poisson process, whose rate changes by the hour. */
    private void invite(List<Audience> audiences, FilmPopularity popularity, RandomGenerator random) {
        for (int hours = 0; hours < 24; hours++) {
            int hour = (FIRST_HOUR + hours) % 24;
            Odds odds = new Odds(popularity.sharesAt(hour));
            double meanGapMinutes = 60 / (arrivals * FilmPopularity.arrivalShare(hour));
            for (double minute = meanGapMinutes * random.nextExponential();
                    minute < 60;
                    minute += meanGapMinutes * random.nextExponential()) {
                String film = popularity.films().get(odds.draw(random));
                List<Part> parts = parts(random);
                for (Audience audience : audiences) {
                    watch(audience, 60L * hours + (long) minute, film, parts);
                }
            }
        }
    }

    private static List<Part> parts(RandomGenerator random) {
        List<Part> parts = new ArrayList<>();
        for (int first = 0; first < FILM_MINUTES; first = parts.getLast().endMinute()) {
            int end = (int) Math.min(FILM_MINUTES, first + 1 + FILM_MINUTES * random.nextExponential());
            parts.add(new Part(first, end, (int) Math.ceil(MEAN_PAUSE_MINUTES * random.nextExponential())));
        }
        return parts;
    }

    private static void watch(Audience audience, long round, String film, List<Part> parts) {
        if (!parts.isEmpty()) {
            Part part = parts.getFirst();
            audience.schedule(
                    round,
                    new Audience.Stretch(
                            film,
                            part.firstMinute(),
                            part.endMinute(),
                            last -> watch(
                                    audience, last + 1 + part.pauseMinutes(), film, parts.subList(1, parts.size()))));
        }
    }
}
