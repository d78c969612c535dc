package dev.platter.api;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Which share of which fragment is read in a period, and what that costs. This is Platter's one cost model: a disk
 * that has any work finishes after its switch offset, its load, and a switch slope plus the transfer time for each
 * read, however small its share.
 *
 * <p>Requests are named by their index in the batch, and fragments by their index in the request. The fractions of a
 * request add up to its {@code need}. Replicas may be split any number of ways. Of a block's subblocks at most two
 * may be read in part, since a third would take two accesses.
 */
public final class Plan {
    private static final double TOLERANCE = 1e-6;

    private final Batch batch;
    private final Conditions conditions;
    private final int[] firstFragment;
    private final double[] fractions;
    private final BitSet deferred = new BitSet();
    private final double[] readMillis;
    private final int[] readCounts;
    private final List<String> remarks = new ArrayList<>();

    /** An empty plan for the batch. */
    public Plan(Batch batch) {
        this(batch, Conditions.THESIS);
    }

    /** An empty plan for a batch that will be run under these conditions. */
    public Plan(Batch batch, Conditions conditions) {
        this.conditions = conditions;
        this.batch = batch;
        List<Request> requests = batch.requests();
        firstFragment = new int[requests.size() + 1];
        for (int request = 0; request < requests.size(); request++) {
            firstFragment[request + 1] =
                    firstFragment[request] + requests.get(request).fragments().size();
        }
        fractions = new double[firstFragment[requests.size()]];
        readMillis = new double[batch.disks().size()];
        readCounts = new int[readMillis.length];
    }

    /** The batch that this plans. */
    public Batch batch() {
        return batch;
    }

    /** How it will be run. */
    public Conditions conditions() {
        return conditions;
    }

    /** Reads the whole fragment. */
    public void read(int request, int fragment) {
        read(request, fragment, 1);
    }

    /** Reads this share of the fragment, in place of any share set before; 0 takes the read back. */
    public void read(int request, int fragment, double fraction) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw new IllegalArgumentException("a fraction runs from 0 to 1, not " + fraction);
        }
        Fragment read = batch.requests().get(request).fragments().get(fragment);
        double before = fractions[firstFragment[request] + fragment];
        fractions[firstFragment[request] + fragment] = fraction;
        int switches = (fraction > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
        int disk = read.disk();
        readCounts[disk] += switches;
        readMillis[disk] += (fraction - before) * read.transferMillis()
                + switches * batch.disks().get(disk).switchSlopeMillis();
    }

    /** Leaves the request, with none of its fragments read, for a later period: a hiccup, or a queued start. */
    public void defer(int request) {
        deferred.set(Objects.checkIndex(request, batch.requests().size()));
    }

    /** Records a few fixed words about this plan, such as "not proved optimal". Reports count equal remarks. */
    public void remark(String remark) {
        remarks.add(remark);
    }

    /** The share of the fragment that is read. */
    public double fraction(int request, int fragment) {
        int first = firstFragment[request];
        return fractions[first + Objects.checkIndex(fragment, firstFragment[request + 1] - first)];
    }

    /** Whether the request waits for a later period. */
    public boolean isDeferred(int request) {
        return deferred.get(request);
    }

    /** The remarks made so far. */
    public List<String> remarks() {
        return List.copyOf(remarks);
    }

    /** How many reads, whole or partial, the disk makes. */
    public int readCount(int disk) {
        return readCounts[disk];
    }

    /** When the disk ends its sweep; 0 if it has nothing to do. */
    public double finishMillis(int disk) {
        return readCounts[disk] == 0 && batch.disks().get(disk).loadMillis() == 0 ? 0 : busyMillis(disk);
    }

    /** When the disk would end its sweep with one more read, of this transfer time. */
    public double finishMillisWith(int disk, double transferMillis) {
        return busyMillis(disk) + batch.disks().get(disk).switchSlopeMillis() + transferMillis;
    }

    /** When the last disk ends its sweep. */
    public double periodMillis() {
        double period = 0;
        for (int disk = 0; disk < readMillis.length; disk++) {
            period = Math.max(period, finishMillis(disk));
        }
        return period;
    }

    /** Why this plan cannot be run, or nothing if it can. Every plan passes this check first. */
    public Optional<String> problem() {
        for (int request = 0; request < batch.requests().size(); request++) {
            double total = 0;
            int partial = 0;
            for (int index = firstFragment[request]; index < firstFragment[request + 1]; index++) {
                total += fractions[index];
                partial += fractions[index] > 0 && fractions[index] < 1 ? 1 : 0;
            }
            int need = batch.requests().get(request).need();
            if (isDeferred(request)) {
                if (total > 0) {
                    return Optional.of("request " + request + " is both deferred and read");
                }
            } else if (Math.abs(total - need) > TOLERANCE) {
                return Optional.of("request " + request + " reads " + total + " fragments but needs " + need);
            } else if (need > 1 && partial > 2) {
                return Optional.of(
                        "request " + request + " reads " + partial + " subblocks in part, and 2 is the most");
            }
        }
        return Optional.empty();
    }

    private double busyMillis(int disk) {
        Disk state = batch.disks().get(disk);
        return state.switchOffsetMillis() + state.loadMillis() + readMillis[disk];
    }
}
