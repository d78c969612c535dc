package dev.platter.controller.disks;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.loop.DiskStalledException;
import dev.platter.controller.loop.Drive;
import dev.platter.controller.loop.DriveCondition;
import dev.platter.controller.store.DiskErrors;
import dev.platter.controller.store.DiskName;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.model.PacedDevice;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One disk of an open array, present or not. */
public final class Member implements AutoCloseable {
    /** What all members of an array have in common. */
    record Setting(Path directory, Catalog catalog, Access access, OpenDisk.Opener opener, DiskRecords records) {
        Setting(Path directory, Catalog catalog, Access access, OpenDisk.Opener opener) {
            this(directory, catalog, access, opener, new DiskRecords(catalog));
        }

        Clock clock() {
            return opener.clock();
        }
    }

    private final Setting setting;
    private final DiskEntry entry;
    private final OpenDisk disk;
    private final DiskName name;
    private final Drive drive;
    private volatile @Nullable String absence;

    private Member(Setting setting, DiskEntry entry, OpenDisk disk, @Nullable String absence) {
        this.setting = setting;
        this.entry = entry;
        this.disk = disk;
        this.absence = absence;
        drive = new Drive(
                setting.catalog().isPaced()
                        ? new PacedDevice(disk.device(), entry.profile(), setting.clock())
                        : disk.device(),
                entry.profile(),
                absence == null,
                setting.clock());
        DiskRecords.Kept kept = setting.records().of(entry.id());
        boolean known = !disk.identity().equals(DiskIdentity.UNKNOWN);
        name = new DiskName(
                entry.number(),
                entry.path().toString(),
                known ? disk.identity().model() : kept.model(),
                known ? disk.identity().serial() : kept.serial());
        DriveCondition condition = drive.condition();
        condition.countIn(setting.records().countsOf(entry.id()));
        condition.errors().setSubject("Disk " + name);
        if (kept.failsWrites()) {
            condition.suspendWrites();
        }
        if (setting.access() == Access.READ_ONLY) {
            condition.writeProblem().ifPresent(condition::forbidWrites);
        }
    }

    /** Takes over the device. The superblock's profile wins over the catalog's copy. */
    static Member present(Setting setting, int number, LabelledDisk found) {
        Superblock label = found.label();
        Member member = new Member(
                setting,
                new DiskEntry(number, label.diskId(), found.disk().path(), label.geometry(), label.profile()),
                found.disk(),
                null);
        found.writeProblem().ifPresent(member.drive.condition()::forbidWrites);
        return member;
    }

    static Member missing(Setting setting, DiskEntry entry, String reason) {
        return new Member(
                setting,
                entry,
                new OpenDisk(entry.path(), UnconfirmedDevice.missing(entry, reason), Optional.empty()),
                reason);
    }

    /** One whose label has not come yet. It joins in if that turns out right. */
    static Member late(Setting setting, DiskEntry entry, CompletableFuture<LabelledDisk> found) {
        CompletableFuture<Device> confirmed = new CompletableFuture<>();
        BooleanSupplier isGone = () -> found.state() == Future.State.SUCCESS
                && found.resultNow().disk().isGone().getAsBoolean();
        Member member = new Member(
                setting,
                entry,
                new OpenDisk(
                        entry.path(),
                        new UnconfirmedDevice(entry, setting.opener().queueDepth(), confirmed),
                        Optional.empty(),
                        DiskIdentity.UNKNOWN,
                        "",
                        isGone),
                null);
        member.drive.condition().noteLateAtOpening();
        var _ = found.thenAccept(labelled -> {
                    labelled.writeProblem().ifPresent(member.drive.condition()::forbidWrites);
                    confirmed.complete(labelled.disk().device());
                })
                .exceptionally(failure -> {
                    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
                    member.noteOpeningFailure(cause);
                    member.drop(String.valueOf(cause.getMessage()));
                    confirmed.completeExceptionally(cause);
                    return null;
                });
        return member;
    }

    /** With the path where it was found. */
    public DiskEntry entry() {
        return entry;
    }

    public int number() {
        return entry.number();
    }

    public DiskName name() {
        return name;
    }

    public Drive drive() {
        return drive;
    }

    public boolean isLive() {
        return drive.isLive();
    }

    /** Whether it is live, and takes writes. */
    public boolean isWritable() {
        return drive.isLive() && drive.condition().takesWrites();
    }

    /** The {@linkplain DiskIdentity#drives drives} that it lies on. */
    public Set<String> drives() {
        return disk.identity().drives();
    }

    /** Why it is not in use. */
    public Optional<String> absence() {
        return Optional.ofNullable(absence);
    }

    /** What has been counted since its record was last read or saved. */
    public DiskErrors unsavedErrors() {
        return drive.condition()
                .errors()
                .get()
                .minus(setting.records().of(entry.id()).errors());
    }

    /** Why its reads may come from memory. */
    public Optional<String> directIoCaveat() {
        return disk.directIoCaveat();
    }

    /** Starts work on its metadata, whose transfers go to the front of its queue. A failure takes the disk out. */
    public <T> DiskCall<T> startQueued(Function<Device, T> work) {
        return start(true, work);
    }

    /** The same without a paced disk's delays, for the few transfers that open an array or change its labels. */
    public <T> DiskCall<T> start(Function<Device, T> work) {
        return start(!setting.catalog().isPaced(), work);
    }

    /** Takes it out of planning, for a call that is overdue. */
    public void noteLate() {
        if (drive.isLive()) {
            drive.condition().takeOut(Drive.Health.STALLED, "it does not answer in time");
        }
    }

    /** Why it cannot be asked, or written to, now. */
    public PlatterException whyOut() {
        if (drive.health() == Drive.Health.STALLED) {
            return new DiskStalledException(disk.device().name());
        }
        String state = drive.condition()
                .writeProblem()
                .filter(_ -> drive.isLive())
                .map(reason -> "not written to, since " + reason)
                .orElse(drive.health().toString());
        return new PlatterException(entry.path() + " is " + state + "; see 'platter array status', and try again.");
    }

    @Override
    public void close() {
        drive.close();
        disk.device().close();
    }

    /** Whether the place is the very device that it has open. */
    boolean isOpenAt(OpenDisk.Place place) {
        return drive.health() != Drive.Health.MISSING
                && DiskPlaces.isSame(place.path(), entry.path())
                && (disk.version().isEmpty() || place.version().startsWith(disk.version()));
    }

    boolean isGone() {
        return drive.health() != Drive.Health.MISSING && disk.isGone().getAsBoolean();
    }

    /** A label that the disk failed to read counts against it. Its absence says so, and the log need not. */
    void noteOpeningFailure(@Nullable Throwable failure) {
        if (failure instanceof LabelledDisk.UnreadableException) {
            drive.condition().errors().countQuietly(new DiskErrors(1, 0, 0, 0, 0));
        }
    }

    /** Counts it as missing from now on. */
    void drop(String reason) {
        absence = reason;
        close();
    }

    private <T> DiskCall<T> start(boolean queued, Function<Device, T> work) {
        return new DiskCall<>(
                setting.clock(),
                entry,
                drive.longestTransferBytes(),
                onAnswer -> drive.whileLoaded(() -> {
                    AtomicBoolean lastWasWrite = new AtomicBoolean();
                    MetadataDevice.Observer observer = (isWrite, failure) -> {
                        onAnswer.run();
                        lastWasWrite.set(isWrite);
                        drive.condition().noteOutcome(isWrite, failure);
                    };
                    try {
                        return work.apply(
                                queued
                                        ? MetadataDevice.through(drive, disk.device(), observer)
                                        : MetadataDevice.alone(disk.device(), observer));
                    } catch (PlatterException e) {
                        // A disk that fails a write may still be read.
                        if (!lastWasWrite.get() && !(e instanceof FormatTooNewException)) {
                            drive.condition().takeOut(Drive.Health.FAILED, String.valueOf(e.getMessage()));
                        }
                        throw e;
                    }
                }));
    }
}
