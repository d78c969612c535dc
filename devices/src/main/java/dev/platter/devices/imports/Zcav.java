package dev.platter.devices.imports;

import dev.platter.devices.ByteRange;
import dev.platter.devices.PlatterException;
import dev.platter.devices.calibration.RateSample;
import dev.platter.devices.calibration.Zoning;
import dev.platter.devices.profile.Zone;
import dev.platter.devices.text.Cells;
import dev.platter.devices.units.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The output of bonnie++'s zcav: comments, and lines of offset in GiB, MiB a second, and seconds. */
final class Zcav {
    /** Another reader can only slow a read down. A dip this far below both sides is one. */
    private static final double DIP = 0.97;

    /** A rate that falls further than this from one reading to the next was held back. */
    private static final double LAST_FALL = 0.82;

    private static final int NEIGHBOURS = 8;

    private record Reading(double startGibibytes, double mebibytesPerSecond, double seconds) {
        long startByte() {
            return Math.round(startGibibytes * 1024) * Units.MIB;
        }

        long endByte() {
            return startByte() + Math.max(1, Math.round(mebibytesPerSecond * seconds)) * Units.MIB;
        }
    }

    private Zcav() {}

    static Optional<List<Zone>> read(List<String> lines, Path file, List<String> notes) {
        List<Reading> readings = readings(lines, file, notes);
        if (readings.isEmpty()) {
            if (lines.stream().anyMatch(line -> line.contains("++++"))) {
                throw new PlatterException(file
                        + " holds no rates, since zcav found every read too fast to time; run it with a larger -b.");
            }
            return Optional.empty();
        }
        List<Reading> steady = steady(readings);
        if (steady.size() < readings.size()) {
            notes.add(
                    (readings.size() - steady.size()) + " of " + readings.size()
                            + " readings dip below their neighbours, as when another reader disturbs the run, and were left out.");
        }
        List<RateSample> samples = steady.stream()
                .map(reading -> new RateSample(
                        (reading.startByte() + reading.endByte()) / 2, reading.mebibytesPerSecond() * Units.MIB))
                .toList();
        return Optional.of(Zoning.zonesOver(
                new ByteRange(
                        readings.getFirst().startByte(), readings.getLast().endByte()),
                samples));
    }

    /** In order of offset, with the fastest of several loops. */
    private static List<Reading> readings(List<String> lines, Path file, List<String> notes) {
        Map<Long, Reading> byOffset = new TreeMap<>();
        Cells numbers = Cells.like(";");
        int lastLine = IntStream.range(0, lines.size())
                .filter(index -> !lines.get(index).isBlank())
                .max()
                .orElse(0);
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index).strip();
            if (line.matches("(?i)#\\s*block.*(K/s|\\(MB\\)).*")) {
                throw new PlatterException(
                        file + " comes from an old zcav with other units; run one that prints GiB and MiB/s.");
            }
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            try {
                Reading reading = parse(line, numbers);
                byOffset.merge(
                        reading.startByte(),
                        reading,
                        (one, other) -> one.mebibytesPerSecond() >= other.mebibytesPerSecond() ? one : other);
            } catch (IllegalArgumentException e) {
                if (!byOffset.isEmpty() && index == lastLine) {
                    notes.add("Line " + (index + 1) + ", the last, is cut off and was left out.");
                } else if (!byOffset.isEmpty()) {
                    throw new PlatterException(
                            "Line " + (index + 1) + " of " + file + " is no zcav reading: " + e.getMessage()
                                    + "; correct or remove it.",
                            e);
                }
            }
        }
        return List.copyOf(byOffset.values());
    }

    private static Reading parse(String line, Cells numbers) {
        double[] values = Arrays.stream(line.split("[\\s;]+", -1))
                .mapToDouble(cell -> numbers.number(cell).doubleValue())
                .toArray();
        if (values.length != 3
                || values[0] < 0
                || values[0] > 1e8
                || values[1] <= 0
                || values[2] <= 0
                || values[1] * values[2] > 1e9) {
            throw new IllegalArgumentException("it needs an offset, a rate and a time");
        }
        return new Reading(values[0], values[1], values[2]);
    }

    /** No reading follows the last, so that one is held against the last steady one before it. */
    private static List<Reading> steady(List<Reading> readings) {
        List<Reading> steady = IntStream.range(0, readings.size() - 1)
                .filter(index -> !isDip(readings, index))
                .mapToObj(readings::get)
                .collect(Collectors.toCollection(ArrayList::new));
        if (steady.isEmpty()
                || readings.getLast().mebibytesPerSecond()
                        >= LAST_FALL * steady.getLast().mebibytesPerSecond()) {
            steady.add(readings.getLast());
        }
        return steady;
    }

    /** Rates fall inward, so a reading that a later one clearly beats was held back. */
    private static boolean isDip(List<Reading> readings, int index) {
        double before = fastest(readings.subList(Math.max(0, index - NEIGHBOURS), index))
                .orElse(Double.POSITIVE_INFINITY);
        double after = fastest(readings.subList(index + 1, Math.min(readings.size(), index + 1 + NEIGHBOURS)))
                .orElseThrow();
        return readings.get(index).mebibytesPerSecond() < DIP * Math.min(before, after);
    }

    private static OptionalDouble fastest(List<Reading> readings) {
        return readings.stream().mapToDouble(Reading::mebibytesPerSecond).max();
    }
}
