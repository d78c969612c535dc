package dev.platter.controller.disks;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.NoSpaceException;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.model.PacedDevice;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One disk of an open array, present or not. */
public final class Member implements AutoCloseable {
    /** What all members of an array have in common. */
    record Setting(boolean paced, Clock clock) {}

    private final Setting setting;
    private final DiskEntry entry;
    private final Device storage;
    private final Drive drive;
    private final @Nullable String absence;
    private final @Nullable String directIoCaveat;

    private Member(
            Setting setting,
            DiskEntry entry,
            Device storage,
            @Nullable String absence,
            @Nullable String directIoCaveat) {
        this.setting = setting;
        this.entry = entry;
        this.storage = storage;
        this.drive = new Drive(
                setting.paced() ? new PacedDevice(storage, entry.profile(), setting.clock()) : storage,
                entry.profile(),
                absence == null,
                setting.clock());
        this.absence = absence;
        this.directIoCaveat = directIoCaveat;
    }

    /** Takes over the device. The superblock's profile wins over the catalog's copy. */
    static Member present(Setting setting, int number, OpenDisk disk, Superblock superblock) {
        DiskEntry entry =
                new DiskEntry(number, superblock.diskId(), disk.path(), superblock.geometry(), superblock.profile());
        return new Member(
                setting, entry, disk.device(), null, disk.directIoCaveat().orElse(null));
    }

    static Member missing(Setting setting, DiskEntry entry, String reason) {
        return new Member(setting, entry, UnconfirmedDevice.missing(entry, reason), reason, null);
    }

    /** One whose label has not come yet. It joins in if that turns out right. */
    static Member late(Setting setting, UnconfirmedDevice device) {
        Member member = new Member(setting, device.entry(), device, null, null);
        member.noteLate();
        return member;
    }

    /** With the path where it was found. */
    public DiskEntry entry() {
        return entry;
    }

    public int number() {
        return entry.number();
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

    /** Starts work on its metadata, whose transfers go to the front of its queue. A failure takes the disk out. */
    public <T> DiskCall<T> startQueued(Function<Device, T> work) {
        return start(true, work);
    }

    /** The same without a paced disk's delays, for the few transfers that open an array or change its labels. */
    public <T> DiskCall<T> start(Function<Device, T> work) {
        return start(!setting.paced(), work);
    }

    /** Takes it out of planning, for a call that is overdue. */
    public void noteLate() {
        if (drive.isLive()) {
            drive.takeOut(Drive.Health.STALLED, "it does not answer in time");
        }
    }

    /** Why it cannot be asked now. */
    public PlatterException whyOut() {
        return drive.health() == Drive.Health.STALLED
                ? new DiskStalledException(storage.name())
                : new PlatterException(
                        entry.path() + " is " + drive.health() + "; see 'platter array status', and try again.");
    }

    @Override
    public void close() {
        drive.close();
        storage.close();
    }

    private <T> DiskCall<T> start(boolean queued, Function<Device, T> work) {
        return new DiskCall<>(
                setting.clock(),
                entry,
                drive.longestTransferBytes(),
                onAnswer -> drive.whileLoaded(() -> {
                    try {
                        return work.apply(
                                queued
                                        ? MetadataDevice.through(drive, storage, onAnswer)
                                        : MetadataDevice.alone(storage, onAnswer));
                    } catch (NoSpaceException | FormatTooNewException e) {
                        throw e;
                    } catch (PlatterException e) {
                        drive.takeOut(Drive.Health.FAILED, String.valueOf(e.getMessage()));
                        throw e;
                    }
                }));
    }
}
