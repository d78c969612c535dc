package dev.platter.tools.sizing;

import dev.platter.controller.coding.StoredBlock;
import dev.platter.devices.profile.Profile;
import dev.platter.tools.replay.SimulatedPlacement;
import java.util.Comparator;
import java.util.List;

/**
 * How well a server keeps its data. It goes by the numbers of a coding alone, so it holds for copies, parity and codes.
 *
 * @param fill the share of the usable room that is taken to be in use
 * @param rebuildHours from the failure of the largest disk until all is made again; NaN without redundancy
 * @param needsReplacement whether the other disks are too few or too full to take its fragments
 * @param lossChance of any data within a year
 * @param lossChanceByFailures the same, if no read ever failed
 */
record Durability(
        double fill, double rebuildHours, boolean needsReplacement, double lossChance, double lossChanceByFailures) {
    private static final double HOURS_A_YEAR = 365.25 * 24;

    /**
     * Disks, and what lies on them.
     *
     * @param fragments of the blocks that have the fewest
     * @param roomBytes the titles that the disks hold when full
     */
    record Stored(List<Profile> disks, int need, int fragments, int blockBytes, long roomBytes) {
        int tolerated() {
            return fragments - need;
        }

        private double bytesPerHour(Profile disk) {
            int fragmentBytes = StoredBlock.fragmentBytes(blockBytes, need);
            return 3600 * disk.blocksPerSecond(fragmentBytes) * fragmentBytes;
        }

        /** Of one failed disk's blocks, those that also lie on all others that failed, once no more may fail. */
        private double criticalShare() {
            double share = 1;
            for (int other = 1; other < tolerated(); other++) {
                share *= (double) (fragments - other) / (disks.size() - other);
            }
            return share;
        }
    }

    static Durability of(Stored stored, long catalogBytes, Hazards hazards) {
        List<Profile> disks = stored.disks();
        double fill = Math.max(SimulatedPlacement.USUAL_FILL, (double) catalogBytes / stored.roomBytes());
        if (stored.tolerated() == 0) {
            double chance = new LossChain(disks.size(), 0, hazards.failuresPerYear(), Double.NaN, 0).chanceWithin(1);
            return new Durability(fill, Double.NaN, false, chance, chance);
        }
        Profile failed = disks.stream()
                .max(Comparator.comparingLong(Profile::capacityBytes))
                .orElseThrow();
        // A disk has at most one fragment of each block, however large it is.
        double oneOfEachBytes = fill * stored.roomBytes() / stored.need();
        double lostBytes = Math.min(fill * failed.capacityBytes(), oneOfEachBytes);
        double readBytes = stored.need() * lostBytes;
        double othersBytes = disks.stream().mapToDouble(Profile::capacityBytes).sum() - failed.capacityBytes();
        boolean needsReplacement =
                disks.size() == stored.fragments() || oneOfEachBytes * stored.fragments() > othersBytes;

        double oneBytesPerHour = hazards.rebuildShare() * stored.bytesPerHour(failed);
        double allBytesPerHour =
                disks.stream().mapToDouble(stored::bytesPerHour).sum();
        double othersBytesPerHour = hazards.rebuildShare() * allBytesPerHour - oneBytesPerHour;
        double hours = needsReplacement
                ? Math.max(hazards.rebuildDelayHours(), hazards.replacementDelayHours())
                        + Math.max(lostBytes / oneBytesPerHour, readBytes / othersBytesPerHour)
                : hazards.rebuildDelayHours() + (readBytes + lostBytes) / othersBytesPerHour;

        double readErrorChance =
                -Math.expm1(-hazards.readErrorsPerBit() * Byte.SIZE * readBytes * stored.criticalShare());
        return new Durability(
                fill,
                hours,
                needsReplacement,
                lossChance(stored, hazards, hours, readErrorChance),
                lossChance(stored, hazards, hours, 0));
    }

    private static double lossChance(Stored stored, Hazards hazards, double rebuildHours, double readErrorChance) {
        return new LossChain(
                        stored.disks().size(),
                        stored.tolerated(),
                        hazards.failuresPerYear(),
                        rebuildHours / HOURS_A_YEAR,
                        readErrorChance)
                .chanceWithin(1);
    }
}
