package dev.platter.devices.calibration;

import dev.platter.devices.profile.Profile;

/**
 * One timed sweep of random blocks.
 *
 * @param transferMillis what the zones give for its transfers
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
