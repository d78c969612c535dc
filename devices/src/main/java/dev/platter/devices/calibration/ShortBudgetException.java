package dev.platter.devices.calibration;

import dev.platter.devices.PlatterException;
import java.time.Duration;

/** The device is sound and quiet, but the budget ended before enough had been timed. */
public final class ShortBudgetException extends PlatterException {
    private static final long STEP_SECONDS = 5;

    private final String deviceName;
    private final String what;
    private final Duration enough;

    ShortBudgetException(String deviceName, String what, Duration enough) {
        super("The budget was too small to time enough " + what + " on " + deviceName + "; try --budget "
                + Math.ceilDiv(enough.toMillis(), 1000 * STEP_SECONDS) * STEP_SECONDS + "s.");
        this.deviceName = deviceName;
        this.what = what;
        this.enough = enough;
    }

    /** The same for a budget that holds a reserve, and whose rest is split this many ways. */
    public ShortBudgetException sharedBy(int shares, Duration reserve) {
        return new ShortBudgetException(
                deviceName, what, enough.multipliedBy(shares).plus(reserve));
    }
}
