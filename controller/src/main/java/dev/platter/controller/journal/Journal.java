package dev.platter.controller.journal;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.devices.Device;
import dev.platter.devices.label.Envelope;
import dev.platter.devices.label.FormatTooNewException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * One disk's journal. It has two areas. The one in use starts with a snapshot of everything, and commits are appended
 * to it. Before it is full a new snapshot goes to the other area, so that a crash always leaves a whole one. A commit
 * counts only once its last frame is there, and it may stand for several of the catalog's.
 */
public record Journal(Device device, DiskEntry disk) {
    /** The most that the entries of one frame may take. */
    public static final int FRAME_ENTRY_BYTES = Frame.MAX_ENTRY_BYTES;

    /** A journal's last whole commit, and the highest title id at that time. */
    public record State(JournalEnd end, long lastTitle) {}

    /**
     * How a journal compares with what the catalog knows of it.
     *
     * @param end where it really ends, since a power cut may have made the catalog forget the last frames; nothing if
     *     it lacks what the catalog knows was written
     * @param newestCommit the highest that it has seen
     */
    public record Standing(Optional<JournalEnd> end, long newestCommit) {}

    /** The entries of one frame, and what the catalog had reached when they were gathered. */
    public record Batch(ByteBuffer entries, long commit, long lastTitle, boolean endsCommit) {}

    private record Sealed(Frame frame, int checksum) {}

    /** The most room that a snapshot with this many bytes of entries takes. */
    public static long snapshotBytes(long entryBytes) {
        long frames = entryBytes / (Frame.MAX_ENTRY_BYTES - 2 * Device.ALIGNMENT_BYTES) + 1;
        return entryBytes + frames * 3 * Device.ALIGNMENT_BYTES;
    }

    /** The end of an area that is yet to be written. */
    public static JournalEnd startOf(int area) {
        return new JournalEnd(-1, area, 0, 0, 0);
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
        int checksum = Frame.ENVELOPE.write(
                device, disk.geometry().journalStartByte(end.area()) + end.lengthBytes(), frame.encode());
        if (batch.endsCommit()) {
            device.sync();
        }
        return new JournalEnd(batch.commit(), end.area(), lengthWith(end, batch), checksum, end.lengthBytes());
    }

    /** It reads only what follows the known end, unless something is amiss. */
    public Standing compareWith(JournalEnd known) {
        boolean whole = reaches(known);
        if (known.commit() < 0 || !whole) {
            return new Standing(Optional.of(known).filter(_ -> whole), commitOf(recover()));
        }
        JournalEnd end = scan(known, disk.geometry().journalBytes(), _ -> {})
                .map(State::end)
                .orElse(known);
        if (!end.equals(known)) {
            // The process may have ended between that frame and its flush.
            device.sync();
        }
        int other = 1 - known.area();
        long otherStart = firstCommitIn(other);
        boolean otherIsNewer = otherStart >= known.commit() || otherStart > firstCommitIn(known.area());
        long otherEnd =
                otherIsNewer ? commitOf(scan(startOf(other), disk.geometry().journalBytes(), _ -> {})) : -1;
        return new Standing(Optional.of(end), Math.max(end.commit(), Math.max(otherStart, otherEnd)));
    }

    /** Whether the frame that should be the last is there. It is not on a disk that was put back from an old copy. */
    public boolean reaches(JournalEnd end) {
        return end.commit() < 0
                || frameAt(end.area(), end.lastFrameByte())
                        .filter(found -> found.checksum() == end.checksum())
                        .isPresent();
    }

    /** Whether every frame up to that end is sound. */
    public boolean isSoundUpTo(JournalEnd end) {
        return scan(startOf(end.area()), end.lengthBytes(), _ -> {})
                .filter(state -> state.end().equals(end))
                .isPresent();
    }

    /** Finds the last whole commit from the disk alone. */
    public Optional<State> recover() {
        return IntStream.of(0, 1)
                .mapToObj(area -> scan(startOf(area), disk.geometry().journalBytes(), _ -> {}))
                .flatMap(Optional::stream)
                .max(Comparator.comparingLong(state -> state.end().commit()));
    }

    /** Passes on every entry up to that end, oldest first. */
    public void replay(JournalEnd end, Consumer<Entry> sink) {
        scan(startOf(end.area()), end.lengthBytes(), frame -> {
            while (frame.entries().hasRemaining()) {
                sink.accept(Entry.decode(frame.entries(), disk.number()));
            }
        });
    }

    private static long commitOf(Optional<State> state) {
        return state.map(each -> each.end().commit()).orElse(-1L);
    }

    private long firstCommitIn(int area) {
        return frameAt(area, 0).map(found -> found.frame().commit()).orElse(-1L);
    }

    private Optional<State> scan(JournalEnd from, long limitBytes, Consumer<Frame> visitor) {
        State whole = null;
        long atByte = from.lengthBytes();
        int checksum = from.checksum();
        while (atByte < limitBytes) {
            Sealed found = frameAt(from.area(), atByte).orElse(null);
            if (found == null || found.frame().previousChecksum() != checksum) {
                break;
            }
            Frame frame = found.frame();
            atByte += frame.storedBytes();
            checksum = found.checksum();
            visitor.accept(frame);
            if (frame.endsCommit()) {
                whole = new State(
                        new JournalEnd(frame.commit(), from.area(), atByte, checksum, atByte - frame.storedBytes()),
                        frame.lastTitle());
            }
        }
        return Optional.ofNullable(whole);
    }

    private Optional<Sealed> frameAt(int area, long atByte) {
        if (atByte >= disk.geometry().journalBytes()) {
            return Optional.empty();
        }
        return switch (Frame.ENVELOPE.read(device, disk.geometry().journalStartByte(area) + atByte)) {
            case Envelope.Sound(ByteBuffer payload, int checksum) ->
                Optional.of(new Sealed(Frame.decode(payload), checksum))
                        .filter(found -> found.frame().diskId().equals(disk.id()));
            case Envelope.TooNew(int version) ->
                throw new FormatTooNewException("The journal of " + device.name(), version, Envelope.FORMAT_VERSION);
            case Envelope.Absent _, Envelope.Corrupt _ -> Optional.empty();
        };
    }
}
