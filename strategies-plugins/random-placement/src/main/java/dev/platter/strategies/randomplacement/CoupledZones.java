package dev.platter.strategies.randomplacement;

import dev.platter.api.Target;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Positions that give every block a fair mix of fast and slow fragments (Aerts, 5.2 and 5.2.3). The surface is cut into
 * one band for each fragment. The outer bands are walked inwards and the inner bands outwards, in step, so the slowest
 * slot is coupled to the fastest. Two fragments end up mirrored, at u and 1 - u.
 */
final class CoupledZones {
    private CoupledZones() {}

    /** One target on each of the disks, within the outer {@code extent} of their surface. */
    static List<Target> on(int[] disks, double extent, RandomGenerator random) {
        return on(disks, extent, 0, random);
    }

    /**
     * The same with the free room left between the outer bands and the inner ones. The outer ones then stay packed at the
     * edge however the array grows.
     */
    static List<Target> fromEdges(int[] disks, double filledShare, RandomGenerator random) {
        return on(disks, filledShare, 1 - filledShare, random);
    }

    /**
     * For a block that {@code need} fragments rebuild: the free room is left after that many bands.
     *
     * @param dataOutside whether the first {@code need} fragments get those bands
     */
    static List<Target> forCode(
            int[] disks, int need, boolean dataOutside, double filledShare, RandomGenerator random) {
        double step = random.nextDouble();
        int turned = dataOutside ? need : disks.length;
        int firstBand = random.nextInt(turned);
        return IntStream.range(0, disks.length)
                .mapToObj(fragment -> {
                    int band = fragment < turned ? (firstBand + fragment) % turned : fragment;
                    return new Target(
                            disks[fragment],
                            Math.min(
                                    1,
                                    position(band, disks.length, step, filledShare)
                                            + (band < need ? 0 : 1 - filledShare)));
                })
                .toList();
    }

    private static List<Target> on(int[] disks, double extent, double gap, RandomGenerator random) {
        int bands = disks.length;
        double step = random.nextDouble();
        // Without this turn the primary would always be the fastest fragment.
        int firstBand = random.nextInt(bands);
        Target[] targets = new Target[bands];
        for (int fragment = 0; fragment < bands; fragment++) {
            int band = (firstBand + fragment) % bands;
            targets[fragment] = new Target(
                    disks[fragment], Math.min(1, position(band, bands, step, extent) + (2 * band < bands ? 0 : gap)));
        }
        return List.of(targets);
    }

    private static double position(int band, int bands, double step, double extent) {
        return extent * (band + (2 * band < bands ? step : 1 - step)) / bands;
    }
}
