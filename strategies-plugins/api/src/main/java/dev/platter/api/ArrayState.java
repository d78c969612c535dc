package dev.platter.api;

import java.util.List;
import java.util.random.RandomGenerator;

/** The array at the moment when a block is placed. Immutable. */
public final class ArrayState {
    private final long blockBytes;
    private final List<DiskRoom> disks;
    private final List<Title> titles;
    private final List<Peer> peers;
    private final DiskDraw draw;
    private final boolean seeksGrowWithDistance;

    /** An array of these disks, which holds or is about to hold these titles. */
    public ArrayState(long blockBytes, List<DiskRoom> disks, List<Title> titles) {
        this(
                blockBytes,
                disks,
                titles,
                titles.stream().map(title -> new Peer(title, List.of())).toList());
    }

    /** The same, where it is known which titles share the placement, and where those lie. */
    public ArrayState(long blockBytes, List<DiskRoom> disks, List<Title> titles, List<Peer> peers) {
        this(blockBytes, disks, titles, peers, false);
    }

    private ArrayState(
            long blockBytes,
            List<DiskRoom> disks,
            List<Title> titles,
            List<Peer> peers,
            boolean seeksGrowWithDistance) {
        this.seeksGrowWithDistance = seeksGrowWithDistance;
        this.peers = List.copyOf(peers);
        this.blockBytes = blockBytes;
        this.disks = List.copyOf(disks);
        this.titles = List.copyOf(titles);
        this.draw = new DiskDraw(this.disks);
    }

    /** This array, on disks whose {@linkplain #seeksGrowWithDistance() seeks grow with distance} or do not. */
    public ArrayState withSeeks(boolean growWithDistance) {
        return growWithDistance == seeksGrowWithDistance
                ? this
                : new ArrayState(blockBytes, disks, titles, peers, growWithDistance);
    }

    /** Whether the disks are known to read fragments that lie close together sooner than ones that lie far apart. */
    public boolean seeksGrowWithDistance() {
        return seeksGrowWithDistance;
    }

    /** The size of a block. */
    public long blockBytes() {
        return blockBytes;
    }

    /** Every disk, failed ones too. A {@link Target} names one by its index. */
    public List<DiskRoom> disks() {
        return disks;
    }

    /** The titles that share the array, the one being placed included. */
    public List<Title> titles() {
        return titles;
    }

    /** The titles that have this placement with these options, or are expected to, the one being placed included. */
    public List<Peer> peers() {
        return peers;
    }

    /**
     * Draws different disks that have room, in random order. Emptier and faster disks are likelier, so that unequal
     * disks fill up together and carry load in step with their speed.
     *
     * @throws NoRoomException if fewer than {@code count} disks have room
     */
    public int[] drawDisks(int count, RandomGenerator random) {
        return draw.draw(count, random);
    }
}
