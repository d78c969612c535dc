/** Measures a disk's zones and switch time by reading it, and checks that the resulting profile predicts. */
@NullMarked
package dev.platter.devices.calibration;

import org.jspecify.annotations.NullMarked;
