package dev.platter.devices.calibration;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.Device;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.HostDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Calibrates several devices within one budget, opening each for reading only. Different disks are measured at the
 * same time. Devices on one disk would disturb each other, so they take turns.
 */
public final class Calibrations {
    /** Starting the JVM and writing the results come out of the budget too. */
    private static final Duration RESERVE = Duration.ofMillis(1500);

    /** Fitting one drive's mechanics takes a core for about this long. */
    private static final Duration FITTING = Duration.ofSeconds(1);

    /** One device's result, or why it has none. A failure does not cost the other devices theirs. */
    public sealed interface Outcome {}

    /** The device has a profile. */
    public record Calibrated(Path device, Measurements measurements) implements Outcome {}

    /** It has none. */
    public record Failed(Path device, PlatterException reason) implements Outcome {}

    private Calibrations() {}

    /** The outcomes, in the order of the devices. All are opened before any is measured. */
    public static List<Outcome> run(List<Path> devices, CalibrationSettings settings) {
        DeviceNode.requireDistinct(devices);
        List<DeviceFile> files = new ArrayList<>();
        try {
            devices.forEach(device -> files.add(DeviceFile.open(device, Access.READ_ONLY)));
            Duration reserve = RESERVE.plus(FITTING.multipliedBy(
                    Math.ceilDiv(files.size(), Runtime.getRuntime().availableProcessors())));
            Duration budget = settings.budget()
                    .minus(Collections.min(List.of(reserve, settings.budget().dividedBy(4))));
            Map<DeviceFile, Outcome> outcomes = new ConcurrentHashMap<>();
            Map<Object, List<DeviceFile>> byDisk = files.stream()
                    .collect(Collectors.groupingBy(
                            file -> HostDisk.of(file.node()).identity()));
            Parallel.forEach(
                    List.copyOf(byDisk.values()),
                    sharing -> sharing.forEach(file -> outcomes.put(
                            file,
                            calibrate(
                                    file,
                                    settings.forDevice(files.indexOf(file), budget.dividedBy(sharing.size())),
                                    sharing.size()))));
            return files.stream()
                    .map(file -> requireNonNull(outcomes.get(file)))
                    .toList();
        } finally {
            files.forEach(DeviceFile::close);
        }
    }

    private static Outcome calibrate(DeviceFile file, CalibrationSettings settings, int devicesOnItsDisk) {
        try (Device sweeper = settings.engine().on(file)) {
            return new Calibrated(file.node().path(), Calibrator.run(Subject.of(file, sweeper), settings));
        } catch (ShortBudgetException e) {
            return new Failed(file.node().path(), e.sharedBy(devicesOnItsDisk, RESERVE));
        } catch (PlatterException e) {
            return new Failed(file.node().path(), e);
        }
    }
}
