package dev.platter.devices.calibration;

import dev.platter.devices.PlatterException;
import dev.platter.devices.text.Units;

/** The device has too little storage behind it to be timed, as a new image file has. The disk is not at fault. */
public final class NothingToMeasureException extends PlatterException {
    NothingToMeasureException(Subject subject, long writtenBytes, long neededBytes) {
        super(
                writtenBytes < subject.device().capacityBytes() / 2
                        ? subject.device().name() + " has only " + Units.formatBytes(writtenBytes)
                                + " of data, and holes and unwritten extents read at the speed of memory; fill it with data, or calibrate the disk under it."
                        : subject.device().name() + " is too small to calibrate at this block size; it needs "
                                + Units.formatBytes(neededBytes) + ".");
    }
}
