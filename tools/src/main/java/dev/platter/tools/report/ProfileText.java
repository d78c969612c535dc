package dev.platter.tools.report;

import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.Zone;
import dev.platter.devices.text.Units;
import java.util.DoubleSummaryStatistics;

/** A profile in words and as a table. */
public final class ProfileText {
    /** Below this difference between the zones, choosing the faster copy gains next to nothing. */
    private static final double PENALTY_THAT_PAYS = 0.05;

    private ProfileText() {}

    public static String summary(Profile profile, int blockBytes) {
        DoubleSummaryStatistics rates =
                profile.zones().stream().mapToDouble(Zone::bytesPerSecond).summaryStatistics();
        String zones = profile.zones().size() == 1
                ? "one zone at " + megabytes(rates.getMax())
                : profile.zones().size() + " zones from " + megabytes(rates.getMax()) + " down to "
                        + megabytes(rates.getMin());
        return profile.name().replaceAll("\\p{Cc}", "?") + ": " + Units.formatBytes(profile.capacityBytes()) + ", "
                + zones + " MB/s\n"
                + "Switch time of a sweep: " + Table.millis(profile.switchSlopeMillis()) + " ms a read + "
                + Table.millis(profile.switchOffsetMillis()) + " ms"
                + (profile.switchSpreadMillis() > 0
                        ? ", with a spread of " + Table.millis(profile.switchSpreadMillis()) + " ms a read\n"
                        : "\n")
                + whetherZonesPay(profile, blockBytes);
    }

    public static String whetherZonesPay(Profile profile, int blockBytes) {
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
