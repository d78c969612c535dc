package dev.platter.controller.disks;

import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.NoAccessException;
import dev.platter.devices.io.NotWritableException;
import dev.platter.devices.label.FormatTooNewException;
import dev.platter.devices.label.Superblock;
import dev.platter.devices.units.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/**
 * An open device, and the label that it carries. Opening one waits for the disk, so it belongs in a {@link DiskCall}.
 *
 * @param refusal why it is open for reading only, although writing was wanted
 */
public record LabelledDisk(OpenDisk disk, Superblock label, Optional<PlatterException> refusal) {
    /** The disk is there, but failed the reads of its label. */
    static final class UnreadableException extends PlatterException {
        private UnreadableException(PlatterException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    static LabelledDisk open(OpenDisk.Opener opener, Path path, Access access) {
        OpenDisk disk = opener.open(path, access);
        List<PlatterException> readErrors = new ArrayList<>();
        MetadataDevice.Observer observer =
                (_, failure) -> Optional.ofNullable(failure).ifPresent(readErrors::add);
        try {
            return new LabelledDisk(
                    disk, Superblock.read(MetadataDevice.alone(disk.device(), observer)), Optional.empty());
        } catch (RuntimeException e) {
            disk.device().close();
            throw e instanceof PlatterException failure
                            && !readErrors.isEmpty()
                            && !(e instanceof FormatTooNewException)
                    ? new UnreadableException(failure)
                    : e;
        }
    }

    /** Opens it for writing, or else for reading if it is write-protected or someone holds it. */
    public static LabelledDisk claim(OpenDisk.Opener opener, Path path) {
        try {
            return open(opener, path, Access.EXCLUSIVE);
        } catch (NotWritableException | NoAccessException e) {
            LabelledDisk readable = open(opener, path, Access.READ_ONLY);
            return new LabelledDisk(readable.disk, readable.label, Optional.of(e));
        }
    }

    /** Refuses disks of which most could not be had. Another Platter may be writing to those, from a catalog of its own. */
    public static void requireMostClaimed(List<LabelledDisk> disks) {
        List<PlatterException> refusals =
                disks.stream().flatMap(disk -> disk.refusal.stream()).toList();
        if (2 * refusals.size() > disks.size()) {
            PlatterException first = refusals.getFirst();
            throw first instanceof NoAccessException
                    ? first
                    : new PlatterException(
                            refusals.size() + " of " + Units.count(disks.size(), "disk")
                                    + " cannot be written to, and an array is only changed if at least half can be, since another Platter may have the rest. "
                                    + first.getMessage(),
                            first);
        }
    }

    /** The refusal as a clause. */
    Optional<String> writeProblem() {
        return refusal.map(found ->
                found instanceof NotWritableException known ? known.reason() : "this user may not write to it");
    }

    /** Refuses a disk of another array, and one that has been cut short. */
    LabelledDisk requireOf(UUID arrayId) {
        boolean ours = label.arrayId().equals(arrayId);
        if (ours && disk.device().capacityBytes() >= label.geometry().dataEndByte()) {
            return this;
        }
        close();
        throw new PlatterException(
                disk.path() + (ours ? " is shorter than when it was labelled." : " belongs to another array."));
    }

    /** Refuses any disk but this one. */
    LabelledDisk requireId(UUID diskId) {
        if (label.diskId().equals(diskId)) {
            return this;
        }
        close();
        throw new PlatterException(disk.path() + " changed while the array was being opened; try again.");
    }

    static void closeWhenOpen(CompletableFuture<LabelledDisk> disk) {
        var _ = disk.thenAccept(LabelledDisk::close);
    }

    public void close() {
        disk.device().close();
    }
}
