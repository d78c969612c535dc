package dev.platter.controller.admission;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Lets a viewer who seeks keep its place on a full server. Some players close their connection and then open another, so
 * a place is held for a moment. Others open the second first, so a client may have one stream beyond the limit.
 */
final class Seeks {
    private static final long HELD_NANOS = 1_000_000_000;

    /** Beyond the first, streams over the limit may be this share of all. Admission's headroom covers them. */
    private static final double OVER_LIMIT_SHARE = 0.02;

    /** One client's viewing of one title. Clients behind one proxy may look like one. */
    record Viewing(String address, String agent, long title) {}

    private record Held(Viewing viewing, Guarantees.Place place, long sinceNanos) {}

    private final LongSupplier clockNanos;
    private final Map<Viewing, Integer> openCounts = new HashMap<>();
    private final Set<Viewing> overLimit = new HashSet<>();
    private final Deque<Held> held = new ArrayDeque<>();

    Seeks(LongSupplier clockNanos) {
        this.clockNanos = clockNanos;
    }

    /** Gives up the places that have been held for long enough. */
    synchronized void expire() {
        while (!held.isEmpty() && clockNanos.getAsLong() - held.getFirst().sinceNanos() > HELD_NANOS) {
            held.removeFirst().place().giveUp();
        }
    }

    /** The place that was held for this viewing. */
    synchronized Optional<Guarantees.Place> resume(Viewing viewing) {
        Optional<Held> found =
                held.stream().filter(each -> each.viewing().equals(viewing)).findFirst();
        found.ifPresent(held::remove);
        return found.map(Held::place);
    }

    /** Gives up those held for this address, which may have turned to another title. Tells whether there were any. */
    synchronized boolean release(String address) {
        List<Held> own = held.stream()
                .filter(each -> each.viewing().address().equals(address))
                .toList();
        held.removeAll(own);
        own.forEach(each -> each.place().giveUp());
        return !own.isEmpty();
    }

    /** Whether the viewing may have another stream, over the limit of so many. If so, it has no more until one ends. */
    synchronized boolean goOverLimit(Viewing viewing, int streams) {
        return openCounts.containsKey(viewing)
                && overLimit.size() <= OVER_LIMIT_SHARE * streams
                && overLimit.add(viewing);
    }

    synchronized void opened(Viewing viewing) {
        openCounts.merge(viewing, 1, Integer::sum);
    }

    /** Takes over the stream's place. It is held if the viewer left halfway, and has not come back already. */
    synchronized void closed(Viewing viewing, Guarantees.Place place, boolean leftHalfway) {
        openCounts.computeIfPresent(viewing, (_, count) -> count == 1 ? null : count - 1);
        if (overLimit.remove(viewing) || !leftHalfway) {
            place.giveUp();
        } else {
            held.addLast(new Held(viewing, place, clockNanos.getAsLong()));
        }
    }
}
