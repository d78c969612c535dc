package dev.platter.devices;

import java.util.Locale;

/** Where times come from. Every result names its clock. */
public enum ClockKind {
    /** The devices' own times. */
    MEASURED,
    /** Real transfers, held to a profile's pace. */
    PACED,
    /** No I/O at all. */
    SIMULATED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
