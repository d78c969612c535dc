package dev.platter.strategies.production;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;

/** The disks as a production system sees them while requests arrive: a queue length and a last address each. */
final class Queues {
    private final int[] pending;
    private final long[] headBytes;

    private Queues(Batch batch) {
        pending = batch.carriedReads();
        headBytes = batch.disks().stream().mapToLong(Disk::headBytes).toArray();
    }

    /** Serves the requests in order of arrival, each from the fragments that the rule puts first. */
    static void serve(Batch batch, Plan plan, BiFunction<Queues, Request, Comparator<Fragment>> rule) {
        Queues queues = new Queues(batch);
        for (int index = 0; index < batch.requests().size(); index++) {
            Request request = batch.requests().get(index);
            List<Fragment> ranked = new ArrayList<>(request.fragments());
            ranked.sort(rule.apply(queues, request));
            for (Fragment fragment : ranked.subList(0, request.need())) {
                plan.read(index, request.fragments().indexOf(fragment));
                queues.pending[fragment.disk()]++;
                queues.headBytes[fragment.disk()] = fragment.offsetBytes() + fragment.lengthBytes();
            }
        }
    }

    /** The reads that wait at the fragment's disk. */
    int pending(Fragment fragment) {
        return pending[fragment.disk()];
    }

    /** How far the fragment is from the end of its disk's last read. */
    long distanceBytes(Fragment fragment) {
        return Math.abs(fragment.offsetBytes() - headBytes[fragment.disk()]);
    }

    /** Whether the fragment starts where its disk's last read ended. A head at 0 has read nothing. */
    boolean continues(Fragment fragment) {
        return fragment.offsetBytes() > 0 && distanceBytes(fragment) == 0;
    }
}
