package dev.platter.api;

import java.util.List;
import java.util.random.RandomGenerator;

/** The array at the moment when a block is placed. Immutable. */
public final class ArrayState {
    private final long blockBytes;
    private final List<DiskRoom> disks;
    private final Holdings holdings;
    private final DiskDraw draw;
    private final boolean seeksGrowWithDistance;

    /** What an array holds. Listing that takes long, so it is asked for only when a placement wants it. */
    public interface Holdings {
        /** See {@link ArrayState#titles()}. */
        List<Title> titles();

        /** See {@link ArrayState#peers()}. */
        List<Peer> peers();

        /** See {@link ArrayState#titleBytes()}. */
        default long titleBytes() {
            return (long) titles().stream()
                    .mapToDouble(title -> Math.max(0, title.sizeBytes()))
                    .sum();
        }
    }

    private record Listed(List<Title> titles, List<Peer> peers) implements Holdings {}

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
        this(blockBytes, disks, new Listed(List.copyOf(titles), List.copyOf(peers)), false);
    }

    /** An array whose titles are listed on demand. The holdings must give the same answer each time. */
    public static ArrayState holding(long blockBytes, List<DiskRoom> disks, Holdings holdings) {
        return new ArrayState(blockBytes, disks, holdings, false);
    }

    private ArrayState(long blockBytes, List<DiskRoom> disks, Holdings holdings, boolean seeksGrowWithDistance) {
        this.seeksGrowWithDistance = seeksGrowWithDistance;
        this.holdings = holdings;
        this.blockBytes = blockBytes;
        this.disks = List.copyOf(disks);

        this.draw = new DiskDraw(this.disks);
    }

    /** This array, on disks whose {@linkplain #seeksGrowWithDistance() seeks grow with distance} or do not. */
    public ArrayState withSeeks(boolean growWithDistance) {
        return growWithDistance == seeksGrowWithDistance
                ? this
                : new ArrayState(blockBytes, disks, holdings, growWithDistance);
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

    /** The titles that share the array, the one being placed included. On a large array the first call is slow. */
    public List<Title> titles() {
        return holdings.titles();
    }

    /** The known sizes of {@link #titles()} together, without listing them. */
    public long titleBytes() {
        return holdings.titleBytes();
    }

    /** The titles that have this placement with these options, or are expected to, the one being placed included. */
    public List<Peer> peers() {
        return holdings.peers();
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
