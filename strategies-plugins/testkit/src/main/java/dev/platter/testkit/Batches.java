package dev.platter.testkit;

import dev.platter.api.ArrayState;
import dev.platter.api.Batch;
import dev.platter.api.BlockPlacement;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Request;
import dev.platter.api.Target;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Seeded batches: equal seeds give equal batches. */
public final class Batches {
    /** Two copies on neighbouring disks. */
    public static final Layout CHAINED = new Layout(1, 2, 2, "chained");

    /** Every kind of layout that the built-in placements store, but for {@link #ERASURE_LAYOUTS}. */
    public static final List<Layout> LAYOUTS = List.of(
            Layout.replicas(1),
            Layout.replicas(2),
            Layout.replicas(3),
            new Layout(1, 1, 2, Layout.ANY_DISKS),
            new Layout(3, 3, 3, Layout.ANY_DISKS),
            new Layout(2, 3, 3, Layout.ANY_DISKS),
            new Layout(3, 4, 4, Layout.ANY_DISKS),
            CHAINED);

    /** Layouts with several parities, which only a retrieval that declares them is given. */
    public static final List<Layout> ERASURE_LAYOUTS = List.of(
            new Layout(2, 4, 4, Layout.ANY_DISKS),
            new Layout(4, 6, 6, Layout.ANY_DISKS),
            new Layout(6, 9, 9, Layout.ANY_DISKS));

    private static final int TITLES = 5;

    private final RandomGenerator random;

    /** A source of batches. */
    public Batches(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Requests on {@link ThesisDisk}s, with every fragment at a random position of its own. */
    public Batch random(Layout layout, int disks, int requests) {
        return mixed(List.of(layout), disks, requests);
    }

    /** As {@link #random}, with each request in one of the layouts. */
    public Batch mixed(List<Layout> layouts, int disks, int requests) {
        ArrayState array = DiskArrays.equal(disks);
        return onThesisDisks(disks, requests, _ -> {
            Layout layout = layouts.get(random.nextInt(layouts.size()));
            int[] chosen = array.drawDisks(random.nextInt(layout.minFragments(), layout.maxFragments() + 1), random);
            List<Target> targets = new ArrayList<>();
            for (int index = 0; index < chosen.length; index++) {
                int disk = layout.pattern().equals(CHAINED.pattern()) ? (chosen[0] + index) % disks : chosen[index];
                targets.add(new Target(disk, random.nextDouble()));
            }
            return new BlockPlacement(layout.need(), targets);
        });
    }

    /** Requests for the first blocks of a title, where the placement puts them on {@link ThesisDisk}s. */
    public Batch placed(Placement placement, int disks, int requests) {
        ArrayState array = DiskArrays.equal(disks);
        return onThesisDisks(disks, requests, block -> placement.place(DiskArrays.TITLE, block, array, random));
    }

    /** The thesis's setting: two copies on random disks, at mirrored positions. */
    public Batch mirrored(int disks, int requests) {
        ArrayState array = DiskArrays.equal(disks);
        return onThesisDisks(disks, requests, _ -> {
            int[] pair = array.drawDisks(2, random);
            double position = random.nextDouble();
            return BlockPlacement.replicas(new Target(pair[0], position), new Target(pair[1], 1 - position));
        });
    }

    /** The batch on disks that differ in speed, switch time and load. Some of the times are zero. */
    public Batch onUnequalDisks(Batch batch) {
        List<Disk> disks = new ArrayList<>();
        for (Disk disk : batch.disks()) {
            disks.add(new Disk(zeroOrUpTo(20, 0.2), zeroOrUpTo(80, 0.2), zeroOrUpTo(150, 0.6), disk.headBytes()));
        }
        double[] slowness = random.doubles(disks.size(), 0.3, 3).toArray();
        return retimed(
                new Batch(disks, batch.requests()),
                fragment -> random.nextInt(12) == 0 ? 0 : fragment.transferMillis() * slowness[fragment.disk()]);
    }

    /** The batch with other transfer times. */
    public static Batch retimed(Batch batch, ToDoubleFunction<Fragment> transferMillis) {
        return withFragments(
                batch,
                request -> request.fragments().stream()
                        .map(old -> new Fragment(
                                old.disk(), old.offsetBytes(), old.lengthBytes(), transferMillis.applyAsDouble(old)))
                        .toList());
    }

    /** The batch after a disk has failed, less the requests that can no longer be served. */
    public static Batch withoutDisk(Batch batch, int failed) {
        return withFragments(
                batch,
                request -> request.fragments().stream()
                        .filter(fragment -> fragment.disk() != failed)
                        .toList());
    }

    private static Batch withFragments(Batch batch, Function<Request, List<Fragment>> change) {
        List<Request> requests = new ArrayList<>();
        for (Request old : batch.requests()) {
            List<Fragment> fragments = change.apply(old);
            if (fragments.size() >= old.need()) {
                requests.add(
                        new Request(old.stream(), old.title(), old.block(), old.starting(), old.need(), fragments));
            }
        }
        return new Batch(batch.disks(), requests);
    }

    private Batch onThesisDisks(int disks, int count, IntFunction<BlockPlacement> blocks) {
        List<Request> requests = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            BlockPlacement block = blocks.apply(index);
            List<Fragment> fragments = block.targets().stream()
                    .map(target -> ThesisDisk.fragment(target, block.need()))
                    .toList();
            requests.add(new Request(index, index % TITLES, index, index == 0, block.need(), fragments));
        }
        return new Batch(Collections.nCopies(disks, ThesisDisk.IDLE), requests);
    }

    private double zeroOrUpTo(double millis, double chanceOfZero) {
        return random.nextDouble() < chanceOfZero ? 0 : random.nextDouble(millis);
    }
}
