package dev.platter.devices.calibration;

/** The sustained transfer rate around one byte of the disk. */
public record RateSample(long offsetBytes, double bytesPerSecond) {
    double logRate() {
        return Math.log(bytesPerSecond);
    }
}
