package dev.platter.controller.journal;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.devices.ByteRange;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Envelope;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One disk's journal. It has two areas. The one in use starts with a snapshot of everything, and commits are appended
 * to it. Before it is full a new snapshot goes to the other area, so that a crash always leaves a whole one. A commit
 * counts only once its last frame is there, and it may stand for several of the catalog's.
 *
 * @param extents the disk's, as the catalog has them. An area that is read from its start names its own
 */
public record Journal(Device device, DiskEntry disk, List<ByteRange> extents) {
    /** The most that the entries of one frame may take. */
    public static final int FRAME_ENTRY_BYTES = Frame.MAX_ENTRY_BYTES;

    /** A journal's last whole commit, the highest title id at that time, and where its area lies. */
    public record State(JournalEnd end, long lastTitle, Format format, List<ByteRange> extents) {}

    /**
     * How a journal compares with what the catalog knows of it.
     *
     * @param end where it really ends, since a power cut may have made the catalog forget the last frames; nothing if
     *     it lacks what the catalog knows was written
     * @param newestCommit the highest that it has seen
     */
    public record Standing(Optional<JournalEnd> end, long newestCommit) {}

    /** The entries of one frame, and what the catalog had reached when they were gathered. */
    public record Batch(Format format, ByteBuffer entries, long commit, long lastTitle, boolean endsCommit) {}

    private record Sealed(Frame frame, int checksum, Format format) {}

    /** The most room that a snapshot with this many bytes of entries takes. */
    public static long snapshotBytes(long entryBytes) {
        long frames = entryBytes / (Frame.MAX_ENTRY_BYTES - 2 * Device.ALIGNMENT_BYTES) + 1;
        return entryBytes + frames * 3 * Device.ALIGNMENT_BYTES;
    }

    /** The end of an area that is yet to be written. */
    public static JournalEnd startOf(int area, int extents) {
        return new JournalEnd(-1, area, 0, 0, 0, extents);
    }

    /** What an extent adds to each area. */
    public static long areaBytesIn(ByteRange extent) {
        return Area.halfBytes(extent);
    }

    /** The length of each area, with these extents. */
    public static long areaBytes(DiskEntry disk, List<ByteRange> extents) {
        return disk.geometry().journalBytes()
                + extents.stream().mapToLong(Area::halfBytes).sum();
    }

    /** The length that the area would have with this frame. */
    public static long lengthWith(JournalEnd end, Batch batch) {
        return end.lengthBytes()
                + Envelope.storedBytes(
                        (long) Frame.HEADER_BYTES + batch.entries().limit());
    }

    /** Writes one frame, which must fit. If it ends a commit, that is durable, and so is all else on the disk. */
    public JournalEnd append(JournalEnd end, Batch batch) {
        Frame frame = new Frame(
                disk.id(), end.checksum(), batch.commit(), batch.lastTitle(), batch.endsCommit(), batch.entries());
        int checksum = Frame.ENVELOPE.write(areaOf(end), end.lengthBytes(), batch.format(), frame.encode());
        if (batch.endsCommit()) {
            device.sync();
        }
        return new JournalEnd(
                batch.commit(), end.area(), lengthWith(end, batch), checksum, end.lengthBytes(), end.extents());
    }

    /** It reads only what follows the known end, unless something is amiss. */
    public Standing compareWith(JournalEnd known) {
        boolean whole = reaches(known);
        if (known.commit() < 0 || !whole) {
            return new Standing(Optional.of(known).filter(_ -> whole), commitOf(recover()));
        }
        JournalEnd end = endAfter(known);
        if (!end.equals(known)) {
            // The process may have ended between that frame and its flush.
            device.sync();
        }
        return new Standing(Optional.of(end), newestCommitAround(known, end));
    }

    /** The highest commit that it has seen. It reads no more than {@link #compareWith}, and flushes nothing. */
    public long newestCommit(JournalEnd known) {
        return known.commit() < 0 || !reaches(known) ? commitOf(recover()) : newestCommitAround(known, endAfter(known));
    }

    private JournalEnd endAfter(JournalEnd known) {
        return scan(known, Long.MAX_VALUE, _ -> {}).map(State::end).orElse(known);
    }

    private long newestCommitAround(JournalEnd known, JournalEnd end) {
        int other = 1 - known.area();
        long otherStart = firstCommitIn(other);
        boolean otherIsNewer = otherStart >= known.commit() || otherStart > firstCommitIn(known.area());
        long otherEnd = otherIsNewer ? commitOf(scanFromStart(other)) : -1;
        return Math.max(end.commit(), Math.max(otherStart, otherEnd));
    }

    /** Whether the frame that should be the last is there. It is not on a disk that was put back from an old copy. */
    public boolean reaches(JournalEnd end) {
        return end.commit() < 0
                || frameAt(areaOf(end), end.lastFrameByte())
                        .filter(found -> found.checksum() == end.checksum())
                        .isPresent();
    }

    /** Whether every frame up to that end is sound. */
    public boolean isSoundUpTo(JournalEnd end) {
        return scan(startOf(end.area(), end.extents()), end.lengthBytes(), _ -> {})
                .filter(state -> state.end().equals(end))
                .isPresent();
    }

    /** Finds the last whole commit from the disk alone. */
    public Optional<State> recover() {
        return IntStream.of(0, 1)
                .mapToObj(this::scanFromStart)
                .flatMap(Optional::stream)
                .max(Comparator.comparingLong(state -> state.end().commit()));
    }

    /**
     * Passes on every entry up to that end, oldest first.
     *
     * @param arrayBlockBytes the block size of titles of format 1
     */
    public void replay(JournalEnd end, int arrayBlockBytes, Consumer<Entry> sink) {
        scan(startOf(end.area(), end.extents()), end.lengthBytes(), found -> {
            while (found.frame().entries().hasRemaining()) {
                sink.accept(
                        new EntryCodec(found.format()).decode(found.frame().entries(), disk.number(), arrayBlockBytes));
            }
        });
    }

    private static long commitOf(Optional<State> state) {
        return state.map(each -> each.end().commit()).orElse(-1L);
    }

    private long firstCommitIn(int area) {
        return frameAt(areaOf(startOf(area, 0)), 0)
                .map(found -> found.frame().commit())
                .orElse(-1L);
    }

    private Area areaOf(JournalEnd end) {
        return Area.of(device, disk.geometry(), end.area(), extentsOf(end));
    }

    private List<ByteRange> extentsOf(JournalEnd end) {
        return extents.subList(0, Math.min(extents.size(), end.extents()));
    }

    private Optional<State> scanFromStart(int area) {
        List<ByteRange> own = frameAt(areaOf(startOf(area, 0)), 0)
                .filter(first ->
                        first.format() != Format.ONE && first.frame().entries().hasRemaining())
                .map(first ->
                        new EntryCodec(first.format()).decode(first.frame().entries(), disk.number(), 0))
                .map(entry -> entry instanceof Entry.Extents(List<ByteRange> named) ? named : List.<ByteRange>of())
                .orElse(List.of());
        return new Journal(device, disk, own).scan(startOf(area, own.size()), Long.MAX_VALUE, _ -> {});
    }

    private Optional<State> scan(JournalEnd from, long limitBytes, Consumer<Sealed> visitor) {
        Area area = areaOf(from);
        State whole = null;
        long atByte = from.lengthBytes();
        int checksum = from.checksum();
        while (atByte < limitBytes) {
            Sealed found = frameAt(area, atByte).orElse(null);
            if (found == null || found.frame().previousChecksum() != checksum) {
                break;
            }
            Frame frame = found.frame();
            atByte += frame.storedBytes();
            checksum = found.checksum();
            visitor.accept(found);
            if (frame.endsCommit()) {
                JournalEnd end = new JournalEnd(
                        frame.commit(), from.area(), atByte, checksum, atByte - frame.storedBytes(), from.extents());
                whole = new State(end, frame.lastTitle(), found.format(), extentsOf(from));
            }
        }
        return Optional.ofNullable(whole);
    }

    private Optional<Sealed> frameAt(Area area, long atByte) {
        if (atByte >= area.capacityBytes()) {
            return Optional.empty();
        }
        return switch (read(area, atByte)) {
            case Envelope.Sound(ByteBuffer payload, int checksum, Format format) ->
                Optional.of(new Sealed(Frame.decode(payload), checksum, format))
                        .filter(found -> found.frame().diskId().equals(disk.id()));
            case Envelope.TooNew(int version) ->
                throw new FormatTooNewException("The journal of " + device.name(), version);
            case Envelope.Absent _, Envelope.Corrupt _ -> Optional.empty();
        };
    }

    /** On a disk that can still read its label, a frame that cannot be read has a bad sector, and counts as damaged. */
    private Envelope.Found read(Area area, long atByte) {
        try {
            return Frame.ENVELOPE.read(area, atByte);
        } catch (PlatterException _) {
            Superblock.read(device);
            return new Envelope.Corrupt();
        }
    }
}
