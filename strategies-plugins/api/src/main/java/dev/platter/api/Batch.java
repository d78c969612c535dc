package dev.platter.api;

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
}
