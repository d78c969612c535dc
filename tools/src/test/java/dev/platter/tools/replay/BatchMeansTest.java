package dev.platter.tools.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class BatchMeansTest {
    @Test
    void fewSamplesGiveStudentsInterval() {
        BatchMeans mean = new BatchMeans();
        DoubleStream.of(1, 2, 3, 4, 5).forEach(value -> mean.add(value, 1));

        assertThat(mean.ratio()).isEqualTo(3);
        assertThat(mean.margin()).isCloseTo(2.776 * Math.sqrt(2.5 / 5), within(0.001));
    }

    @Test
    void theIntervalHoldsTheTrueMeanOfDependentSamplesNineteenTimesInTwenty() {
        SplittableRandom random = new SplittableRandom(1);
        int held = 0;
        for (int trial = 0; trial < 600; trial++) {
            BatchMeans mean = new BatchMeans();
            double drift = 0;
            for (int sample = 0; sample < 3000; sample++) {
                drift = 0.8 * drift + random.nextGaussian();
                mean.add(50 + drift, 1);
            }
            held += Math.abs(mean.ratio() - 50) <= mean.margin() ? 1 : 0;
        }
        assertThat(held / 600.0).isBetween(0.92, 0.98);
    }
}
