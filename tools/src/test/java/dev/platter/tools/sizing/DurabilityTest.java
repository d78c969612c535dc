package dev.platter.tools.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DurabilityTest {
    private static final long DISK_BYTES = 3_600_000_000_000L;

    /** It is read from end to end in ten hours. */
    private static final Profile DISK = disk(DISK_BYTES);

    private static final Hazards HAZARDS = new Hazards(0.015, 1e-15, 0.25, 0, 24);

    private static Profile disk(long bytes) {
        return new Profile("even", 0, 0, 0, List.of(new Zone(0, bytes, 100e6)));
    }

    private static Durability.Stored stored(int disks, int need, int fragments) {
        return new Durability.Stored(
                Collections.nCopies(disks, DISK), need, fragments, need << 20, disks * DISK_BYTES * need / fragments);
    }

    @Test
    void aMirrorFollowsItsExactSolution() {
        double failures = 0.7;
        double repairs = 5;
        double sum = 3 * failures + repairs;
        double root = Math.sqrt(sum * sum - 8 * failures * failures);
        double slow = (root - sum) / 2;
        double fast = (-root - sum) / 2;
        for (double years : new double[] {0.01, 1, 30}) {
            double survival = (slow * Math.exp(fast * years) - fast * Math.exp(slow * years)) / (slow - fast);
            assertThat(new LossChain(2, 1, failures, 1 / repairs, 0).chanceWithin(years))
                    .isCloseTo(1 - survival, withinPercentage(1e-6));
        }
    }

    /** The mean time to a loss is MTTF^(m + 1) / (N (N - 1) … (N - m) MTTR^m) where rebuilds are short. */
    @ParameterizedTest
    @CsvSource({"2, 1", "8, 1", "12, 2", "20, 4", "40, 12"})
    void rareLossesFollowTheTextbookMeanTime(int disks, int tolerated) {
        double perYear = disks * 0.01;
        for (int out = 1; out <= tolerated; out++) {
            perYear *= (disks - out) * 0.01 * 1e-4;
        }
        assertThat(new LossChain(disks, tolerated, 0.01, 1e-4, 0).chanceWithin(1) / perYear)
                .isCloseTo(1, within(0.002));
    }

    @Test
    void oneParityLosesABlockWheneverARebuildMeetsAReadError() {
        double unreadable = 1 - Math.exp(-1e-15 * 4 * 0.75 * DISK_BYTES * 8);
        Durability parity = Durability.of(stored(5, 4, 5), 0, HAZARDS);
        assertThat(parity.lossChance() - parity.lossChanceByFailures())
                .isCloseTo(5 * 0.015 * unreadable, withinPercentage(1));
    }

    @Test
    void withoutRedundancyAnyFailureLosesData() {
        Durability stripes = Durability.of(stored(10, 10, 10), 0, HAZARDS);
        assertThat(stripes.lossChance()).isCloseTo(1 - Math.pow(0.985, 10), within(1e-12));
        assertThat(stripes.rebuildHours()).isNaN();
    }

    /** Three quarters of a disk take 30 hours in a quarter of its time. */
    @ParameterizedTest
    @CsvSource({"11, 1, 2, 6", "11, 1, 3, 6", "11, 4, 6, 15", "4, 1, 2, 20", "2, 1, 2, 54", "6, 4, 6, 54", "3, 1, 2, 54"
    })
    void aRebuildIsSharedOutUnlessItNeedsANewDisk(int disks, int need, int fragments, double hours) {
        Durability durability = Durability.of(stored(disks, need, fragments), 0, HAZARDS);
        assertThat(durability.rebuildHours()).isCloseTo(hours, within(1e-6));
        assertThat(durability.needsReplacement()).isEqualTo(hours == 54);
    }

    @Test
    void aCatalogThatFillsTheDisksLeavesNoRoomForARebuild() {
        Durability full = Durability.of(stored(10, 1, 2), 5 * DISK_BYTES, HAZARDS);
        assertThat(full.fill()).isEqualTo(1);
        assertThat(full.rebuildHours()).isCloseTo(24 + 40, within(1e-6));
    }

    @Test
    void aLargeDiskLosesNoMoreThanTheOthersMirror() {
        Durability.Stored mixed =
                new Durability.Stored(List.of(DISK, disk(10 * DISK_BYTES)), 1, 2, 1 << 20, DISK_BYTES);
        assertThat(Durability.of(mixed, 0, HAZARDS).rebuildHours()).isCloseTo(54, within(1e-6));
    }

    /** Each disk has a life of its own here, and the blocks that a read error can hit are placed and counted. */
    @ParameterizedTest
    @CsvSource({"8, 1, 2, 2e-15", "8, 1, 3, 5e-14", "6, 4, 6, 0", "10, 4, 6, 5e-15", "12, 6, 9, 2e-14"})
    void simulatedYearsAgree(int disks, int need, int fragments, double readErrorsPerBit) {
        Hazards hazards = new Hazards(0.5, readErrorsPerBit, 0.02, 0, 24);
        Durability model = Durability.of(stored(disks, need, fragments), 0, hazards);
        int tolerated = fragments - need;
        double criticalBytes = 0.75 * DISK_BYTES * disks / fragments * shareOnAll(disks, fragments, tolerated);
        double unreadable = 1 - Math.exp(-readErrorsPerBit * 8 * need * criticalBytes);

        SplittableRandom random = new SplittableRandom(1);
        int years = 100_000;
        double lost = IntStream.range(0, years)
                .filter(_ -> losesData(disks, tolerated, model.rebuildHours() / 8766, unreadable, random))
                .count();
        assertThat(lost).isBetween(2000.0, 0.9 * years);
        assertThat(model.lossChance() * years).isCloseTo(lost, within(4 * Math.sqrt(lost)));
    }

    private static double shareOnAll(int disks, int fragments, int failed) {
        Random random = new Random(1);
        List<Integer> order = new ArrayList<>(IntStream.range(0, disks).boxed().toList());
        int blocks = 200_000;
        int hit = 0;
        for (int block = 0; block < blocks; block++) {
            Collections.shuffle(order, random);
            hit += order.stream().limit(fragments).filter(disk -> disk < failed).count() == failed ? 1 : 0;
        }
        return (double) hit / blocks;
    }

    /** Half of the disks live for a year. */
    private static boolean losesData(
            int disks, int tolerated, double rebuildYears, double unreadable, SplittableRandom random) {
        List<Double> deaths = new ArrayList<>();
        for (int disk = 0; disk < disks; disk++) {
            deaths.add(random.nextExponential() / Math.log(2));
        }
        double rebuiltAt = Double.POSITIVE_INFINITY;
        while (Math.min(Collections.min(deaths), rebuiltAt) < 1) {
            Double death = Collections.min(deaths);
            if (rebuiltAt < death) {
                deaths.add(rebuiltAt + random.nextExponential() / Math.log(2));
                rebuiltAt +=
                        deaths.size() == disks ? Double.POSITIVE_INFINITY : rebuildYears * random.nextExponential();
                continue;
            }
            deaths.remove(death);
            int out = disks - deaths.size();
            if (out > tolerated || (out == tolerated && random.nextDouble() < unreadable)) {
                return true;
            }
            if (out == 1) {
                rebuiltAt = death + rebuildYears * random.nextExponential();
            }
        }
        return false;
    }
}
