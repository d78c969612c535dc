package dev.platter.devices.calibration;

import dev.platter.devices.ByteRange;
import dev.platter.devices.Clock;
import dev.platter.devices.Device;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.DiskIdentity;
import dev.platter.devices.io.HostDisk;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.io.WrittenExtents;
import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.KernelQueue;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * A device to be measured, and what the system knows about it.
 *
 * @param device makes one read at a time, so that each can be timed
 * @param sweeper the same device through the engine that the period loop will use
 * @param written the parts that have storage behind them
 * @param bytesMoved counts everyone's I/O on the disk, ours included; constant where that is unknown
 */
record Subject(
        String name,
        Device device,
        Device sweeper,
        Clock clock,
        List<ByteRange> written,
        LongSupplier bytesMoved,
        Calibration.Identity identity,
        Optional<String> directIoCaveat,
        Optional<KernelQueue> kernel) {
    /** Where the kernel keeps a serial number depends on the kind of device. */
    static Subject of(DeviceFile file, Device sweeper) {
        DeviceNode node = file.node();
        DiskIdentity drive = DiskIdentity.of(node);
        Calibration.Identity identity = new Calibration.Identity(
                node.path().toAbsolutePath().toString(),
                drive.model().orElse(""),
                drive.serial().orElse(""),
                file.sectorBytes());
        return new Subject(
                String.valueOf(node.path().getFileName()),
                new PreadDevice(file),
                sweeper,
                Clock.SYSTEM,
                WrittenExtents.of(file),
                HostDisk.of(node)::bytesMoved,
                identity,
                file.directIoCaveat(),
                KernelQueues.of(HostDisk.of(node)));
    }
}
