package dev.platter.controller.admission;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.streams.DeliveryWatch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * Notices when running streams are held back by something that the model of the disks does not know. It takes no lock,
 * since the streams would queue for that just when the processors are overloaded.
 */
public final class Strain {
    private static final long WINDOW_NANOS = 1_000_000_000;

    /** Fewer streams than this say more about their clients than about the server. */
    private static final int FEWEST_STREAMS = 4;

    private static final double PROCESSOR_SHARE = 0.05;

    /** Some clients always have slow links of their own. When the server's is full, nearly all suffer. */
    private static final double NETWORK_SHARE = 0.5;

    private static final double LATE_SHARE = 0.01;

    private record Window(long number, Map<DeliveryWatch.Hindrance, LongAdder> notes, Set<Object> lateStreams) {
        Window(long number) {
            this(
                    number,
                    Arrays.stream(DeliveryWatch.Hindrance.values())
                            .collect(Collectors.toMap(each -> each, _ -> new LongAdder())),
                    ConcurrentHashMap.newKeySet());
        }

        LongAdder of(DeliveryWatch.Hindrance hindrance) {
            return requireNonNull(notes.get(hindrance));
        }
    }

    private final LongSupplier clockNanos;

    /** The present window, and the one before it. */
    private final AtomicReference<List<Window>> windows = new AtomicReference<>(List.of(new Window(Long.MIN_VALUE)));

    Strain(LongSupplier clockNanos) {
        this.clockNanos = clockNanos;
    }

    /** Each stream tells about once a second how it has fared. */
    public void note(DeliveryWatch.Hindrance hindrance) {
        recent().getFirst().of(hindrance).increment();
    }

    /** A read has reached this stream late. */
    public void noteLate(Object stream) {
        recent().getFirst().lateStreams().add(stream);
    }

    /** Whether the server's own link is what holds streams back. */
    public boolean isNetworkFull() {
        return affects(DeliveryWatch.Hindrance.NETWORK, NETWORK_SHARE);
    }

    /** Why no more streams should be added to so many, as a clause. */
    Optional<String> obstacle(int streams) {
        if (isNetworkFull()) {
            return Optional.of("The network cannot keep up with the running streams");
        }
        if (affects(DeliveryWatch.Hindrance.PROCESSOR, PROCESSOR_SHARE)) {
            return Optional.of("The processors cannot keep up with the running streams");
        }
        boolean manyLate = recent().stream()
                .anyMatch(window -> window.lateStreams().size() >= Math.max(FEWEST_STREAMS, LATE_SHARE * streams));
        return Optional.of("The disks are not keeping up with the running streams")
                .filter(_ -> manyLate);
    }

    private boolean affects(DeliveryWatch.Hindrance hindrance, double share) {
        List<Window> recent = recent();
        long all = recent.stream()
                .flatMap(window -> window.notes().values().stream())
                .mapToLong(LongAdder::sum)
                .sum();
        return recent.stream().mapToLong(window -> window.of(hindrance).sum()).sum()
                >= Math.max(FEWEST_STREAMS, share * all);
    }

    private List<Window> recent() {
        long number = Math.floorDiv(clockNanos.getAsLong(), WINDOW_NANOS);
        return windows.updateAndGet(known -> {
            Window latest = known.getFirst();
            if (latest.number() >= number) {
                return known;
            }
            return latest.number() == number - 1 ? List.of(new Window(number), latest) : List.of(new Window(number));
        });
    }
}
