package dev.platter.devices.calibration;

import dev.platter.devices.QueueLimit;
import dev.platter.devices.Transfer;
import dev.platter.devices.model.SweepTimes;
import dev.platter.devices.profile.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads as they were given to the drive, and what they took: all that a model needs to be held against them.
 *
 * @param gapsMillis the time before each ending, in the order of the endings
 */
record TimedSweep(long headBytes, List<Transfer> reads, QueueLimit limit, List<Double> gapsMillis) {
    double measuredMillis() {
        return gapsMillis.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** The mean of this many draws, by the profile's mechanics. */
    double modelMillis(Profile profile, int draws) {
        SweepTimes times = new SweepTimes(profile, limit);
        return IntStream.range(0, draws)
                .mapToDouble(seed -> times.drawMillis(headBytes, reads, seed))
                .average()
                .orElseThrow();
    }

    /** Takes off what the profile gives for each read. Single seeks are right only if the reads ended in their order. */
    SweepSample less(Profile zones) {
        List<SweepSample.Seek> seeks = new ArrayList<>();
        double transferMillis = 0;
        long fromByte = headBytes;
        for (Transfer read : reads) {
            double millis = zones.accessMillis(read.offsetBytes(), read.lengthBytes());
            seeks.add(new SweepSample.Seek(
                    Math.abs(read.offsetBytes() - fromByte) / (double) zones.capacityBytes(),
                    gapsMillis.get(seeks.size()) - millis));
            transferMillis += millis;
            fromByte = read.endBytes();
        }
        return new SweepSample(reads.size(), measuredMillis(), transferMillis, seeks);
    }
}
