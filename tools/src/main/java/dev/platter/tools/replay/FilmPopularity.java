package dev.platter.tools.replay;

import dev.platter.controller.store.Forecast;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How popular each film is, hour by hour and week by week (Wolf, Yu and Shachnai, 4.1). */
final class FilmPopularity {
    /** The hours from the busiest to the quietest. The paper gives the first four and the last. */
    private static final List<Integer> HOURS_BY_RANK =
            List.of(21, 22, 23, 20, 19, 18, 0, 17, 16, 15, 14, 13, 12, 1, 11, 10, 9, 8, 2, 7, 6, 3, 5, 4);

    private static final double HOURS_THETA = 0.3;
    private static final double[] HOUR_SHARES = Odds.zipf(HOURS_BY_RANK.size(), HOURS_THETA);
    /** The hours at which one customer mix holds alone. */
    private static final List<Integer> MIX_HOURS = List.of(3, 9, 15, 21);
    /** The paper draws each mix's theta from a range that it does not give. This spans the two skews that it names. */
    private static final double MAX_THETA = HOURS_THETA;

    private static final int MAX_KAPPA = 10;
    private static final int NEW_FILMS_A_WEEK = 5;
    /** A forecast's standard deviation, as a share of the truth. The paper gives none. */
    private static final double FORECAST_ERROR = 0.1;

    private final RandomGenerator random;
    private final List<double[]> mixShares = new ArrayList<>();
    private List<String> films;
    private int released;

    /** The first week. Every mix has the given theta, if there is one. */
    FilmPopularity(int titles, OptionalDouble theta, RandomGenerator random) {
        this.random = random;
        films = Stream.generate(this::release).limit(titles).toList();
        for (int mix = 0; mix < MIX_HOURS.size(); mix++) {
            double[] byRank = Odds.zipf(titles, theta.orElse(random.nextDouble(MAX_THETA)));
            int[] ranks = correlatedRanks(titles, mix == 0 ? 1 : random.nextInt(1, MAX_KAPPA + 1), random);
            mixShares.add(Arrays.stream(ranks).mapToDouble(rank -> byRank[rank]).toArray());
        }
    }

    /** The share of a day's viewers who arrive in this hour. */
    static double arrivalShare(int hour) {
        return HOUR_SHARES[HOURS_BY_RANK.indexOf(hour)];
    }

    /** For each rank in turn, a new one at random among those still free of the first {@code kappa + rank}. */
    static int[] correlatedRanks(int count, int kappa, RandomGenerator random) {
        int[] ranks = IntStream.range(0, count).toArray();
        for (int rank = 0; rank < count; rank++) {
            int other = random.nextInt(rank, Math.min(count, rank + kappa));
            int chosen = ranks[other];
            ranks[other] = ranks[rank];
            ranks[rank] = chosen;
        }
        return ranks;
    }

    /** In the order of {@link #sharesAt}. */
    List<String> films() {
        return films;
    }

    /** The mixes, weighted inversely to how many hours away they are. */
    double[] sharesAt(int hour) {
        if (MIX_HOURS.contains(hour)) {
            return mixShares.get(MIX_HOURS.indexOf(hour));
        }
        double[] weights = MIX_HOURS.stream()
                .mapToDouble(other -> 1.0 / Math.min(Math.floorMod(hour - other, 24), Math.floorMod(other - hour, 24)))
                .toArray();
        double total = Arrays.stream(weights).sum();
        return IntStream.range(0, films.size())
                .mapToDouble(film -> IntStream.range(0, weights.length)
                                .mapToDouble(mix -> weights[mix] * mixShares.get(mix)[film])
                                .sum()
                        / total)
                .toArray();
    }

    /** Each film's share of the day, with an error that is normal, and cut off at three deviations. */
    Forecast forecast() {
        List<double[]> hours = IntStream.range(0, 24).mapToObj(this::sharesAt).toList();
        Map<String, Double> demands = new HashMap<>();
        for (int film : IntStream.range(0, films.size()).toArray()) {
            double share = IntStream.range(0, 24)
                    .mapToDouble(hour -> arrivalShare(hour) * hours.get(hour)[film])
                    .sum();
            double error = DoubleStream.generate(random::nextGaussian)
                    .filter(deviations -> Math.abs(deviations) < 3)
                    .findFirst()
                    .orElseThrow();
            demands.put(films.get(film), share * (1 + FORECAST_ERROR * error));
        }
        return new Forecast(demands);
    }

    /** The films change places a little, new ones enter anywhere, and as many drop off the end. */
    void nextWeek() {
        int[] ranks = correlatedRanks(films.size(), MAX_KAPPA, random);
        List<String> next = new ArrayList<>(films);
        IntStream.range(0, ranks.length).forEach(film -> next.set(ranks[film], films.get(film)));
        for (int added = 0; added < NEW_FILMS_A_WEEK; added++) {
            next.add(random.nextInt(films.size()), release());
        }
        films = List.copyOf(next.subList(0, films.size()));
    }

    private String release() {
        released++;
        return "film-" + released;
    }
}
