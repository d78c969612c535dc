package dev.platter.devices.io;

import dev.platter.devices.PlatterException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Keeps udev from probing disks while their labels are half written. It respects a BSD lock on the whole disk's node. */
public final class UdevLocks implements AutoCloseable {
    /** udev holds its own, shared lock only while it handles one event. */
    private static final int ATTEMPTS = 200;

    private static final long PAUSE_NANOS = 50_000_000;

    private final List<Integer> descriptors = new ArrayList<>();

    /** Takes all the locks, or none. Image files need none. */
    public UdevLocks(List<DeviceNode> nodes) {
        try {
            nodes.stream().flatMap(UdevLocks::wholeDiskOf).distinct().forEach(this::lock);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void close() {
        descriptors.forEach(Libc::close);
        descriptors.clear();
    }

    private static Stream<Path> wholeDiskOf(DeviceNode node) {
        Path sysfs = node.sysfs();
        return sysfs == null
                ? Stream.empty()
                : Stream.of(
                        node.attribute("partition").isPresent()
                                ? BlockDevices.nodeOf(BlockDevices.wholeDiskOf(sysfs))
                                : node.path());
    }

    private void lock(Path disk) {
        int descriptor = Libc.open(disk.toString(), Libc.O_RDONLY | Libc.O_CLOEXEC);
        // A user may have been given one partition, and not its disk.
        if (descriptor < 0) {
            return;
        }
        descriptors.add(descriptor);
        for (int attempt = 0; Libc.flock(descriptor, Libc.LOCK_EXCLUSIVE_NOW) == -Libc.EAGAIN; attempt++) {
            if (attempt == ATTEMPTS) {
                throw new PlatterException(
                        disk + " is locked by another program, such as a partitioning tool; wait for it to finish.");
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }
}
