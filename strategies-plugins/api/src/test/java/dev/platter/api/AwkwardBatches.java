package dev.platter.api;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/** Seeded batches with everything that troubles a simplex method: ties, zeros, rings, and times of every size. */
final class AwkwardBatches {
    enum Times {
        EQUAL,
        NEARLY_EQUAL,
        SMALL_INTEGERS,
        THREE_ZONES,
        UNIFORM,
        TEN_DECADES;

        double draw(RandomGenerator random) {
            return switch (this) {
                case EQUAL -> 1;
                case NEARLY_EQUAL -> 1 + 1e-9 * random.nextInt(3);
                case SMALL_INTEGERS -> random.nextInt(3);
                case THREE_ZONES -> 22 + 11 * random.nextInt(3);
                case UNIFORM -> random.nextDouble(40);
                case TEN_DECADES -> Math.exp(random.nextDouble(-12, 12));
            };
        }
    }

    private AwkwardBatches() {}

    static Batch draw(Times times, int diskCount, int requestCount, RandomGenerator random) {
        boolean equalDisks = random.nextBoolean();
        List<Disk> disks = new ArrayList<>();
        List<Integer> order = new ArrayList<>();
        for (int disk = 0; disk < diskCount; disk++) {
            double slope = random.nextBoolean() ? 0 : times.draw(random);
            double load = random.nextInt(3) == 0 ? times.draw(random) * random.nextInt(6) : 0;
            disks.add(equalDisks ? new Disk(0, 1) : new Disk(slope, times.draw(random) * random.nextInt(4), load, 0));
            order.add(disk);
        }
        boolean ring = random.nextInt(4) == 0;
        boolean pairs = random.nextInt(3) == 0;
        List<Request> requests = new ArrayList<>();
        for (int request = 0; request < requestCount; request++) {
            if (ring) {
                Collections.rotate(order, random.nextInt(diskCount));
            } else {
                Collections.shuffle(order, random);
            }
            int width = Math.min(diskCount, pairs ? 2 : random.nextInt(1, 6));
            List<Fragment> fragments = order.subList(0, width).stream()
                    .map(disk -> new Fragment(disk, times.draw(random)))
                    .toList();
            requests.add(new Request(pairs ? 1 : random.nextInt(width) + 1, fragments));
        }
        return new Batch(disks, requests);
    }
}
