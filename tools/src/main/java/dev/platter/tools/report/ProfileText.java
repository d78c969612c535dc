package dev.platter.tools.report;

import dev.platter.devices.profile.Calibration;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import dev.platter.devices.text.TextFile;
import dev.platter.devices.text.Units;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A profile in words and as a table. */
public final class ProfileText {
    /** Below this difference between the zones, choosing the faster copy gains next to nothing. */
    private static final double PENALTY_THAT_PAYS = 0.05;

    private ProfileText() {}

    /** A few lines: the figures, whether zones pay, and any notes. */
    public static String summary(Profile profile, int blockBytes) {
        return Stream.of(
                        facts(profile).stream(),
                        Stream.of(whetherZonesPay(profile, blockBytes)),
                        profile.origin().notes().stream().map(note -> "Note: " + note))
                .flatMap(Function.identity())
                .map(TextFile::printable)
                .collect(Collectors.joining("\n"));
    }

    static List<String> facts(Profile profile) {
        DoubleSummaryStatistics rates =
                profile.zones().stream().mapToDouble(Zone::bytesPerSecond).summaryStatistics();
        String zones = profile.zones().size() == 1
                ? "one zone at " + megabytes(rates.getMax())
                : profile.zones().size() + " zones from " + megabytes(rates.getMax()) + " down to "
                        + megabytes(rates.getMin());
        Calibration calibration = profile.origin().calibration();
        String slope = Table.fixed(profile.switchSlopeMillis(), 2)
                + (calibration == null ? "" : " ± " + Table.fixed(calibration.slopeMarginMillis(), 2));
        String offset = Table.millis(profile.switchOffsetMillis())
                + (calibration == null ? "" : " ± " + Table.millis(calibration.offsetMarginMillis()));
        List<String> facts = new ArrayList<>();
        facts.add(profile.name() + ": " + Units.formatBytes(profile.capacityBytes()) + ", " + zones + " MB/s.");
        facts.add("A sweep switches for " + slope + " ms a read, plus " + offset + " ms"
                + (profile.switchSpreadMillis() > 0
                        ? "; the spread is " + Table.millis(profile.switchSpreadMillis()) + " ms a read."
                        : "."));
        if (profile.deliveryMillis() >= 0.01) {
            facts.add("Handing a block to the host adds " + Table.millis(profile.deliveryMillis()) + " ms a read.");
        }
        if (calibration != null) {
            Calibration.Validation validation = calibration.validation();
            facts.add("Predicted against measured, on " + validation.sweeps() + " fresh sweeps: "
                    + Table.change(validation.meanError(), 1) + " in all, "
                    + Table.percent(validation.meanAbsoluteError(), 1) + " for a single sweep.");
        }
        return facts;
    }

    static String whetherZonesPay(Profile profile, int blockBytes) {
        if (profile.zones().size() == 1) {
            return "Zones will not pay here: the rate is the same everywhere. Balancing the load still does.";
        }
        double penalty = profile.zonePenalty(blockBytes);
        String cost = "A block of " + Units.formatBytes(blockBytes) + " takes " + Table.percent(penalty, 0)
                + " longer in the slowest zone than in the fastest";
        return cost
                + (penalty >= PENALTY_THAT_PAYS ? ", so zones pay." : ", so zones will hardly pay at this block size.");
    }

    public static Table zones(Profile profile, int blockBytes) {
        Table table = new Table("zone", "start", "share", "MB/s", "ms a block");
        for (int index = 0; index < profile.zones().size(); index++) {
            Zone zone = profile.zones().get(index);
            table.row(
                    index + 1,
                    Units.formatBytes(zone.startByte()),
                    Table.percent((double) zone.lengthBytes() / profile.capacityBytes(), 1),
                    Table.fixed(zone.bytesPerSecond() / 1e6, 1),
                    Table.fixed(1e3 * blockBytes / zone.bytesPerSecond(), 2));
        }
        return table;
    }

    private static String megabytes(double bytesPerSecond) {
        return Table.fixed(bytesPerSecond / 1e6, 0);
    }
}
