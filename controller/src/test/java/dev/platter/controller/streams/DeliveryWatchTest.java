package dev.platter.controller.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.io.SendTimes;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryWatchTest {
    private static final long MILLI = 1_000_000;

    /** Each row is two seconds of sending. */
    @ParameterizedTest
    @CsvSource({"2000, 100, 0, NONE", "500, 2000, 1990, NONE", "500, 900, 0, PROCESSOR", "500, 2000, 100, NETWORK"})
    void theSocketTellsWhoHeldAStreamBack(
            long playsMillis, long busyMillis, long receiverFullMillis, DeliveryWatch.Hindrance expected) {
        Iterator<SendTimes> times = List.of(
                        new SendTimes(7 * MILLI, 5 * MILLI),
                        new SendTimes((7 + busyMillis) * MILLI, (5 + receiverFullMillis) * MILLI))
                .iterator();
        DeliveryWatch watch = new DeliveryWatch(() -> Optional.of(times.next()));

        assertThat(watch.note(500 * MILLI, 0, false)).isEmpty();
        assertThat(watch.note(1500 * MILLI, playsMillis * MILLI, false)).contains(expected);
    }
}
