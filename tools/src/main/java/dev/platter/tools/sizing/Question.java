package dev.platter.tools.sizing;

import dev.platter.devices.units.Units;
import java.util.Optional;

/** What is asked of each candidate. */
public sealed interface Question {
    /** The most disks that an answer may have. */
    int maxDisks();

    /** How many streams can these disks carry? (Thesis 6.2.1) */
    record MostStreams(int disks, Optional<Prices> prices) implements Question {
        @Override
        public int maxDisks() {
            return disks;
        }
    }

    /** How few disks of this range, and then how small a block, carry these streams? (Thesis 6.2.2) */
    record FewestDisks(int streams, int minDisks, int maxDisks) implements Question {}

    /** Which disks and blocks carry these streams for the least money? (Korst's cost per user) */
    record Cheapest(int streams, int minDisks, int maxDisks, Prices prices) implements Question {}

    /** In any one currency. */
    record Prices(double perDisk, double perGibibyte) {
        double of(int disks, long bufferBytes) {
            return disks * perDisk + perGibibyte * bufferBytes / (1024.0 * Units.MIB);
        }
    }
}
