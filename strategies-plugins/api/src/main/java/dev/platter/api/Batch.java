package dev.platter.api;

import java.util.Arrays;
import java.util.List;

/**
 * What one period has to serve.
 *
 * @param disks every disk of the array; a failed one is listed, but no fragment names it
 * @param requests in order of arrival
 */
public record Batch(List<Disk> disks, List<Request> requests) {
    /** Takes immutable copies. */
    public Batch {
        disks = List.copyOf(disks);
        requests = List.copyOf(requests);
    }

    /**
     * Each disk's {@linkplain Disk#loadMillis() load} as a number of this batch's average reads, at most a million,
     * for retrievals that count blocks rather than time.
     */
    public int[] carriedReads() {
        int[] reads = new int[disks.size()];
        if (disks.stream().allMatch(disk -> disk.loadMillis() == 0)) {
            return reads;
        }
        double meanTransferMillis = requests.stream()
                .flatMap(request -> request.fragments().stream())
                .mapToDouble(Fragment::transferMillis)
                .average()
                .orElse(0);
        Arrays.setAll(reads, index -> {
            Disk disk = disks.get(index);
            double count = disk.loadMillis() / (disk.switchSlopeMillis() + meanTransferMillis);
            return (int) Math.min(Math.round(count), 1_000_000);
        });
        return reads;
    }
}
