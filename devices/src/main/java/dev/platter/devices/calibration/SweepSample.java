package dev.platter.devices.calibration;

import dev.platter.devices.profile.Profile;
import java.util.List;

/**
 * One timed sweep of random blocks.
 *
 * @param transferMillis what the profile gives for its transfers and their delivery
 */
public record SweepSample(int reads, double measuredMillis, double transferMillis, List<Seek> seeks) {
    /** One read's own switch time, and how far the head moved for it, as a share of the disk. */
    public record Seek(double distance, double switchMillis) {}

    /** The time that the transfers do not account for. */
    public double switchMillis() {
        return measuredMillis - transferMillis;
    }

    /** By the profile's line. */
    double lineMillis(Profile profile) {
        return transferMillis + profile.switchSlopeMillis() * reads + profile.switchOffsetMillis();
    }
}
