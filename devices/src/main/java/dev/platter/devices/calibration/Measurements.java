package dev.platter.devices.calibration;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.Profile;
import java.util.List;

/**
 * A calibrated profile, with the measurements behind it.
 *
 * @param rates the samples that the zones rest on
 * @param rateOutliers the samples that were set aside
 * @param sweeps the sweeps that the switch time rests on
 * @param sweepOutliers the sweeps that were set aside
 * @param freshSweeps the sweeps that the fit never saw
 */
public record Measurements(
        Profile profile,
        List<RateSample> rates,
        List<RateSample> rateOutliers,
        List<SweepSample> sweeps,
        List<SweepSample> sweepOutliers,
        List<SweepSample> freshSweeps) {
    public Calibration calibration() {
        return requireNonNull(profile.origin().calibration());
    }
}
