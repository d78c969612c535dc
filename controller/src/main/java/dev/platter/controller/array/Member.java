package dev.platter.controller.array;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Transfer;
import dev.platter.devices.io.NoSpaceException;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.model.PacedDevice;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One disk of an open array, present or not. */
public final class Member implements AutoCloseable {
    private final DiskEntry entry;
    private final Device storage;
    private final Drive drive;
    private final @Nullable String absence;
    private final @Nullable String directIoCaveat;
    private volatile @Nullable PlatterException lastFailure;

    private Member(
            DiskEntry entry, Device storage, boolean paced, @Nullable String absence, @Nullable String directIoCaveat) {
        this.entry = entry;
        this.storage = storage;
        this.drive = new Drive(
                paced ? new PacedDevice(storage, entry.profile(), Clock.SYSTEM) : storage,
                entry.profile(),
                absence == null);
        this.absence = absence;
        this.directIoCaveat = directIoCaveat;
    }

    /** Takes over the device. The superblock's profile wins over the catalog's copy. */
    static Member present(int number, OpenDisk disk, Superblock superblock) {
        DiskEntry entry =
                new DiskEntry(number, superblock.diskId(), disk.path(), superblock.geometry(), superblock.profile());
        return new Member(
                entry,
                disk.device(),
                superblock.paced(),
                null,
                disk.directIoCaveat().orElse(null));
    }

    static Member missing(DiskEntry entry, boolean paced, String reason) {
        return new Member(
                entry,
                new MissingDevice(entry.path().toString(), entry.geometry().capacityBytes(), reason),
                paced,
                reason,
                null);
    }

    /** With the path where it was found. */
    public DiskEntry entry() {
        return entry;
    }

    public Drive drive() {
        return drive;
    }

    public boolean isLive() {
        return drive.isLive();
    }

    /** Why it is not in use. */
    public Optional<String> absence() {
        return Optional.ofNullable(absence);
    }

    /** Why its reads may come from memory. */
    public Optional<String> directIoCaveat() {
        return Optional.ofNullable(directIoCaveat);
    }

    @Override
    public void close() {
        drive.close();
        storage.close();
    }

    /** The device without its pacing, for metadata. */
    Device storage() {
        return storage;
    }

    /** Does metadata I/O. A failure takes the disk out, and is kept for whoever cannot do without it. */
    <T> Optional<T> attempt(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (FormatTooNewException e) {
            throw e;
        } catch (PlatterException e) {
            lastFailure = e;
            if (!(e instanceof NoSpaceException)) {
                drive.takeOut(Drive.Health.FAILED, String.valueOf(e.getMessage()));
            }
            return Optional.empty();
        }
    }

    PlatterException lastFailure() {
        return requireNonNull(lastFailure);
    }

    /** Whether its journal lacks what the catalog knows was written to it. */
    boolean hasLostHistory(JournalEnd end) {
        return isLive() && !attempt(() -> journal().reaches(end)).orElse(true);
    }

    Journal journal() {
        return new Journal(storage, entry);
    }

    private record MissingDevice(String name, long capacityBytes, String reason) implements Device {
        @Override
        public ClockKind clockKind() {
            return ClockKind.MEASURED;
        }

        @Override
        public long sweep(List<Transfer> transfers, Listener listener) {
            IntStream.range(0, transfers.size())
                    .forEach(index -> listener.done(index, 0, new PlatterException(reason)));
            return 0;
        }

        @Override
        public void sync() {
            throw new PlatterException(reason);
        }

        @Override
        public void close() {}
    }
}
