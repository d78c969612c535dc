package dev.platter.devices.calibration;

import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.HostDisk;
import dev.platter.devices.io.HugePages;
import dev.platter.devices.profile.KernelQueue;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a disk's queue settings from sysfs. Nothing here opens the disk, or changes a setting. */
final class KernelQueues {
    private static final Pattern CHOSEN = Pattern.compile("\\[(.*)]");

    private KernelQueues() {}

    /** The settings of the whole disk that the device or file lives on, if the kernel has any. */
    static Optional<KernelQueue> of(HostDisk disk) {
        return Optional.ofNullable(disk.counters())
                .map(Path::getParent)
                .flatMap(folder -> in(folder, HugePages.areAvailable()));
    }

    static Optional<KernelQueue> in(Path folder, boolean hugePages) {
        String schedulers = DeviceNode.attribute(folder, "queue/scheduler").orElse("");
        Matcher chosen = CHOSEN.matcher(schedulers);
        return number(folder, "queue/max_sectors_kb")
                .map(kibibytes -> new KernelQueue(
                        chosen.find() ? chosen.group(1) : schedulers,
                        1024L * kibibytes,
                        number(folder, "queue/max_segments").orElse(Integer.MAX_VALUE),
                        hugePages,
                        number(folder, "device/queue_depth").orElse(0)));
    }

    private static Optional<Integer> number(Path folder, String name) {
        return DeviceNode.attribute(folder, name)
                .filter(text -> text.matches("\\d{1,9}"))
                .map(Integer::valueOf);
    }
}
