package dev.platter.strategies.video;

import dev.platter.api.ArrayState;
import dev.platter.api.Target;
import dev.platter.api.Title;
import java.util.Comparator;
import java.util.List;

/**
 * A title among those that share a placement.
 *
 * @param bytes the room that one copy takes; the others' mean if its own size is not known
 * @param firstBlock where its first block lies; empty if it is still to come
 */
record Film(Title title, long bytes, List<Target> firstBlock) {
    /** The array's peers, the most wanted first. Ties go by name, since the ids of titles to come are provisional. */
    static List<Film> ranked(ArrayState array) {
        long usualBytes = (long) array.peers().stream()
                .mapToLong(peer -> peer.title().sizeBytes())
                .filter(bytes -> bytes >= 0)
                .average()
                .orElse(0);
        return array.peers().stream()
                .map(peer -> {
                    long bytes = peer.title().sizeBytes() < 0
                            ? usualBytes
                            : peer.title().sizeBytes();
                    return new Film(
                            peer.title(),
                            Math.max(1, Math.ceilDiv(bytes, array.blockBytes())) * array.blockBytes(),
                            peer.firstBlock());
                })
                .sorted(Comparator.comparingDouble((Film film) -> -film.demand())
                        .thenComparing(film -> film.title().name()))
                .toList();
    }

    double demand() {
        return title.expectedDemand();
    }

    boolean isStored() {
        return !firstBlock.isEmpty();
    }
}
