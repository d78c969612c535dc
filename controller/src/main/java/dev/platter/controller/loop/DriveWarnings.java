package dev.platter.controller.loop;

import dev.platter.devices.ClockKind;
import dev.platter.devices.model.PacedDevice;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a user should know about how the disks are driven, in a sentence each. */
public final class DriveWarnings {
    private DriveWarnings() {}

    /** If the engine does not give the disks the depth that their profiles' times hold for. */
    public static Optional<String> ofContradiction(List<Drive> drives) {
        List<Drive> others = drives.stream()
                .filter(drive -> drive.isLive()
                        && drive.profile().queueDepth().orElse(drive.limit().depth())
                                != drive.limit().depth())
                .toList();
        return others.stream()
                .findFirst()
                .map(
                        first -> "The options give queue depth " + first.limit().depth() + ", but the profiles of "
                                + others.size() + " of " + drives.size() + " disks say "
                                + others.stream()
                                        .map(drive -> Integer.toString(
                                                drive.profile().queueDepth().orElseThrow()))
                                        .distinct()
                                        .collect(Collectors.joining(" or "))
                                + "; leave out --engine and --queue-depth to follow them, or calibrate again with these options.");
    }

    /** If the disks were calibrated by a Platter that did not look at their queues. */
    public static Optional<String> ofUntriedQueues(List<Drive> drives) {
        return drives.stream()
                .filter(drive -> drive.device().clockKind() == ClockKind.MEASURED
                        && drive.profile().origin().calibration() != null
                        && drive.profile().queue() == null)
                .findFirst()
                .map(
                        _ ->
                                "The disks' profiles do not say what their queues gain; run 'platter array recalibrate' to find out and use it.");
    }

    /** If paced disks have fallen behind their profiles. */
    public static Optional<String> ofLag(List<Drive> drives) {
        return PacedDevice.lagWarning(drives.stream().map(Drive::device).toList());
    }
}
