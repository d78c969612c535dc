package dev.platter.controller.demand;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.io.Access;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObservedDemandTest {
    @Test
    void aCountHalvesInAWeek(@TempDir Path folder) {
        try (DiskArray array = DiskArray.open(TestArrays.create(folder, 1, 8), Access.EXCLUSIVE)) {
            TestArrays.put(array, "film", new byte[1], 1, 1);
            ObservedDemand first = new ObservedDemand(array.catalog(), array.commits(), () -> Instant.EPOCH);
            IntStream.range(0, 8).forEach(_ -> first.countReads("film", 1));
            first.save();
            ObservedDemand later =
                    new ObservedDemand(array.catalog(), array.commits(), () -> Instant.EPOCH.plus(Duration.ofDays(7)));
            later.countReads("film", 1);

            assertThat(first.forecast().demands()).isEqualTo(Map.of("film", 8.0));
            assertThat(later.forecast().demands()).isEqualTo(Map.of("film", 5.0));
        }
    }
}
