package dev.platter.devices.calibration;

import dev.platter.devices.profile.Profile;

/**
 * One timed sweep of random blocks.
 *
 * @param transferMillis what the profile gives for its transfers and their delivery
 */
public record SweepSample(int reads, double measuredMillis, double transferMillis) {
    /** The time that the transfers do not account for. */
    public double switchMillis() {
        return measuredMillis - transferMillis;
    }

    public double predictedMillis(Profile profile) {
        return transferMillis + profile.switchSlopeMillis() * reads + profile.switchOffsetMillis();
    }
}
