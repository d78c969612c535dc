package dev.platter.controller.journal;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Envelope;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Geometry;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One disk's journal. It has two areas. The one in use starts with a snapshot of everything, and commits are appended
 * to it. When it is full, or has missed a commit, a new snapshot goes to the other area, so that a crash always leaves
 * a whole one. A commit counts only once its last frame is there.
 */
public final class Journal {
    /** Produces entries one by one, so that a commit of any size needs constant memory. */
    public interface Entries {
        void forEach(Consumer<Entry> sink);
    }

    /** A journal's last whole commit, and the highest title id at that time. */
    public record State(JournalEnd end, long lastTitle) {}

    private record Sealed(Frame frame, int checksum) {}

    private static final class AreaFullException extends PlatterException {
        AreaFullException(Device device) {
            super("The metadata partition of " + device.name() + " is full; remove some titles.");
        }
    }

    private final Device device;
    private final DiskEntry disk;

    public Journal(Device device, DiskEntry disk) {
        this.device = device;
        this.disk = disk;
    }

    /** Whether a snapshot with this many bytes of entries fits. */
    public static boolean fits(Geometry geometry, long entryBytes) {
        long frames = entryBytes / (Frame.MAX_ENTRY_BYTES - 2 * Device.ALIGNMENT_BYTES) + 1;
        return entryBytes + frames * 3 * Device.ALIGNMENT_BYTES <= geometry.journalBytes();
    }

    /**
     * Brings the journal from {@code end} to this commit, durably.
     *
     * @param change what this commit changes, or null if that is no longer known
     */
    public JournalEnd record(JournalEnd end, long commit, long lastTitle, @Nullable Entries change, Entries snapshot) {
        if (change != null && end.commit() >= 0 && end.commit() == commit - 1) {
            try {
                return write(end, commit, lastTitle, change);
            } catch (AreaFullException _) {
                // The snapshot below takes its place.
            }
        }
        return write(new JournalEnd(commit, 1 - end.area(), 0, 0, 0), commit, lastTitle, snapshot);
    }

    /** Whether the disk has seen a commit after this one, so that the catalog must be an old copy. */
    public boolean isAheadOf(long commit, JournalEnd end) {
        if (end.commit() < commit) {
            // The catalog does not know where this journal ends, so only a full scan can tell.
            return recover().filter(state -> state.end().commit() > commit).isPresent();
        }
        return Stream.of(frameAt(end.area(), end.lengthBytes()), frameAt(0, 0), frameAt(1, 0))
                .flatMap(Optional::stream)
                .anyMatch(found -> found.frame().commit() > commit);
    }

    /** Whether the frame that should be the last is there. It is not on a disk that was put back from an old copy. */
    public boolean reaches(JournalEnd end) {
        return end.commit() < 0
                || frameAt(end.area(), end.lastFrameByte())
                        .filter(found -> found.checksum() == end.checksum())
                        .isPresent();
    }

    /** Finds the last whole commit from the disk alone. */
    public Optional<State> recover() {
        return IntStream.of(0, 1)
                .mapToObj(area -> scan(area, disk.geometry().journalBytes(), _ -> {}))
                .flatMap(Optional::stream)
                .max(Comparator.comparingLong(state -> state.end().commit()));
    }

    /** Passes on every entry up to that end, oldest first. */
    public void replay(JournalEnd end, Consumer<Entry> sink) {
        scan(end.area(), end.lengthBytes(), frame -> {
            while (frame.entries().hasRemaining()) {
                sink.accept(Entry.decode(frame.entries(), disk.number()));
            }
        });
    }

    private Optional<State> scan(int area, long limitBytes, Consumer<Frame> visitor) {
        State whole = null;
        long atByte = 0;
        int checksum = 0;
        while (atByte < limitBytes) {
            Sealed found = frameAt(area, atByte).orElse(null);
            if (found == null || found.frame().previousChecksum() != checksum) {
                break;
            }
            Frame frame = found.frame();
            atByte += frame.storedBytes();
            checksum = found.checksum();
            visitor.accept(frame);
            if (frame.endsCommit()) {
                whole = new State(
                        new JournalEnd(frame.commit(), area, atByte, checksum, atByte - frame.storedBytes()),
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

    private JournalEnd write(JournalEnd from, long commit, long lastTitle, Entries entries) {
        ByteBuffer pending = ByteBuffer.allocate(Frame.MAX_ENTRY_BYTES);
        AtomicReference<JournalEnd> end = new AtomicReference<>(from);
        Consumer<Boolean> flush = last -> {
            JournalEnd before = requireNonNull(end.get());
            end.set(append(before, new Frame(disk.id(), before.checksum(), commit, lastTitle, last, pending.flip())));
            pending.clear();
        };
        entries.forEach(entry -> {
            byte[] bytes = entry.encode();
            if (bytes.length > pending.remaining()) {
                flush.accept(false);
            }
            pending.put(bytes);
        });
        flush.accept(true);
        device.sync();
        return requireNonNull(end.get());
    }

    private JournalEnd append(JournalEnd end, Frame frame) {
        long lengthBytes = end.lengthBytes() + frame.storedBytes();
        if (lengthBytes > disk.geometry().journalBytes()) {
            throw new AreaFullException(device);
        }
        int checksum = Frame.ENVELOPE.write(
                device, disk.geometry().journalStartByte(end.area()) + end.lengthBytes(), frame.encode());
        return new JournalEnd(frame.commit(), end.area(), lengthBytes, checksum, end.lengthBytes());
    }
}
