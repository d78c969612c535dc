package dev.platter.devices.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.devices.Transfer;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelDriveTest {
    private static final Profile MODERN = BuiltInProfile.MODERN.profile();

    private static List<Transfer> randomReads(int count, long lengthBytes) {
        return new SplittableRandom(1)
                .longs(count, 0, MODERN.capacityBytes() - lengthBytes)
                .mapToObj(offset -> Transfer.imagined(offset, lengthBytes))
                .toList();
    }

    /** Read off Western Digital's plots for a 22 TB drive. The profile was set to them, so this guards it and the model. */
    @ParameterizedTest
    @CsvSource({"1, 82", "4, 97", "8, 115", "16, 141", "32, 165"})
    void theModernProfileFollowsThePublishedCurve(int depth, double readsPerSecond) {
        double millis = new SweepTimes(MODERN, MODERN.queueLimit(depth)).drawMillis(0, randomReads(5000, 128 << 10), 1);

        assertThat(5000 / millis * 1e3).isCloseTo(readsPerSecond, withinPercentage(5));
    }

    @Test
    void oneReadAtATimeTakesAMeanSeekAndHalfATurn() {
        // The root of the distance between two uniform positions has the mean 8/15.
        double expectedMillis =
                0.05 + 0.6 + 12.2 * 8 / 15 + 8.333 / 2 + MODERN.transferMillis(MODERN.capacityBytes() / 2, 4096);

        assertThat(new SweepTimes(MODERN, MODERN.queueLimit(1)).drawMillis(0, randomReads(20_000, 4096), 1) / 20_000)
                .isCloseTo(expectedMillis, withinPercentage(1));
    }

    @Test
    void neighboursAreReadAsOneWhateverTheirOrder() {
        List<Transfer> backwards = LongStream.of(1, 4, 3, 2)
                .mapToObj(at -> Transfer.imagined(at << 20, 1 << 20))
                .toList();

        assertThat(new SweepTimes(MODERN, MODERN.queueLimit(32)).drawMillis(1 << 20, backwards, 1))
                .isCloseTo(0.05 + MODERN.transferMillis(0, 4 << 20), within(1e-3));
    }

    @Test
    void positioningFallsWithMoreReadsAndWithAShorterSpan() {
        SweepTimes times = new SweepTimes(MODERN, MODERN.queueLimit(32));

        assertThat(List.of(
                        times.positioningMillis(100, 0.3, 1 << 20),
                        times.positioningMillis(100, 1, 1 << 20),
                        times.positioningMillis(10, 1, 1 << 20),
                        times.positioningMillis(3, 1, 1 << 20)))
                .isSorted()
                .doesNotHaveDuplicates();
    }
}
