package dev.platter.strategies.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * ESCAPE: moves one copy, or failing that swaps two, for as long as the groups get closer together with no rise in the
 * peak load, or the peak falls with the groups no further apart. Paper: 3.4, which leaves the details open.
 */
final class Escape {
    /** A forecast is not so good that a smaller gain is worth copying a title. */
    private static final double NOTABLE_RELIEF = 0.02;
    /** Ends the search on a large array after some seconds, at the same point on every machine. */
    private static final long MAX_WORK = 200_000_000;

    private static final int WORK_OF_A_TRY = 200;

    private record Move(int film, int from, int to) {}

    private record Score(Distances.Spread spread, double peakLoad) {}

    private final Arrangement arrangement;
    private final BiPredicate<Integer, Integer> isWritten;
    private final int maxNewCopies;
    private int newCopies;
    private long work;

    /** The test tells whether it would take a new copy to have a title on a group. */
    Escape(Arrangement arrangement, BiPredicate<Integer, Integer> isWritten, int maxNewCopies) {
        this.arrangement = arrangement;
        this.isWritten = isWritten;
        this.maxNewCopies = maxNewCopies;
        newCopies = arrangement
                .films()
                .map(film -> (int) Arrays.stream(arrangement.groupsOf(film))
                        .filter(group -> isWritten.test(film, group))
                        .count())
                .sum();
    }

    void run() {
        while (true) {
            Score now = new Score(arrangement.distances().spread(), arrangement.peakLoad());
            List<Move> moves = promisingMoves(now.peakLoad());
            Optional<List<Move>> best = best(moves.stream().map(List::of), now)
                    .or(() -> best(moves.stream().flatMap(this::swaps), now));
            if (best.isEmpty()) {
                return;
            }
            newCopies += cost(best.get());
            best.get().forEach(move -> arrangement.remove(move.film(), move.from()));
            best.get().forEach(move -> arrangement.add(move.film(), move.to()));
        }
    }

    /** Only a replicated title changes distances, and only a copy on the busiest group changes the peak. */
    private List<Move> promisingMoves(double peakLoad) {
        List<Move> moves = new ArrayList<>();
        for (int film : arrangement.films().toArray()) {
            for (int from : arrangement.groupsOf(film)) {
                if (arrangement.isReplicated(film) || arrangement.load(from) == peakLoad) {
                    arrangement
                            .groups()
                            .filter(to -> !arrangement.holds(film, to))
                            .forEach(to -> moves.add(new Move(film, from, to)));
                }
            }
        }
        return moves;
    }

    private Stream<List<Move>> swaps(Move move) {
        return arrangement
                .films()
                .filter(other -> arrangement.holds(other, move.to()) && !arrangement.holds(other, move.from()))
                .mapToObj(other -> List.of(move, new Move(other, move.to(), move.from())));
    }

    private Optional<List<Move>> best(Stream<List<Move>> changes, Score now) {
        List<Map.Entry<List<Move>, Score>> better = new ArrayList<>();
        changes.takeWhile(_ -> (work += WORK_OF_A_TRY) < MAX_WORK)
                .filter(change -> cost(change) <= maxNewCopies - newCopies)
                .forEachOrdered(change -> tryOut(change, now).ifPresent(score -> better.add(Map.entry(change, score))));
        return better.stream()
                .min(Map.Entry.comparingByValue(
                        Comparator.comparing(Score::spread).thenComparingDouble(Score::peakLoad)))
                .map(Map.Entry::getKey);
    }

    /** The score after the change, if it is feasible and better. */
    private Optional<Score> tryOut(List<Move> change, Score now) {
        change.forEach(move -> arrangement.remove(move.film(), move.from()));
        boolean fits = change.stream().allMatch(move -> arrangement.fits(move.film(), move.to()));
        change.forEach(move -> arrangement.add(move.film(), move.to()));
        Optional<Score> score = Optional.empty();
        if (fits
                && change.stream()
                        .allMatch(move -> arrangement.load(move.to()) <= now.peakLoad()
                                && arrangement.load(move.from()) <= now.peakLoad())) {
            work += (long) arrangement.groupCount() * arrangement.groupCount();
            score = Optional.of(new Score(arrangement.distances().spread(), arrangement.peakLoad()))
                    .filter(after -> {
                        int order = after.spread().compareTo(now.spread());
                        return order < 0 || (order == 0 && after.peakLoad() < (1 - NOTABLE_RELIEF) * now.peakLoad());
                    });
        }
        change.forEach(move -> arrangement.remove(move.film(), move.to()));
        change.forEach(move -> arrangement.add(move.film(), move.from()));
        return score;
    }

    private int cost(List<Move> change) {
        return change.stream()
                .mapToInt(move -> (isWritten.test(move.film(), move.to()) ? 1 : 0)
                        - (isWritten.test(move.film(), move.from()) ? 1 : 0))
                .sum();
    }
}
