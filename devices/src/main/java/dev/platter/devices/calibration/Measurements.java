package dev.platter.devices.calibration;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.ByteRange;
import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.Profile;
import java.util.List;

/**
 * A calibrated profile, with the measurements behind it.
 *
 * @param rates the samples that the zones rest on
 * @param rateOutliers the samples that were set aside
 * @param sweeps the sweeps that the switch time's line rests on
 * @param sweepOutliers the sweeps that were set aside
 * @param freshSweeps the sweeps that no fit ever saw
 * @param readable the parts of the device that hold data, and did not fail
 */
public record Measurements(
        Profile profile,
        List<RateSample> rates,
        List<RateSample> rateOutliers,
        List<SweepSample> sweeps,
        List<SweepSample> sweepOutliers,
        List<FreshSweep> freshSweeps,
        List<ByteRange> readable) {
    /** A sweep against its prediction. */
    public record FreshSweep(double predictedMillis, double measuredMillis) {}

    public Calibration calibration() {
        return requireNonNull(profile.origin().calibration());
    }
}
