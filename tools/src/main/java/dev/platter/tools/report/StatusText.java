package dev.platter.tools.report;

import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.ServingStatus;
import dev.platter.devices.units.Units;
import java.util.function.UnaryOperator;

/** An array's status in a few lines. */
public final class StatusText {
    private StatusText() {}

    public static String of(ArrayStatus status) {
        String heading = status.directory() + " is " + status.state() + ": " + status.titles()
                + (status.titles() == 1 ? " title" : " titles")
                + ", blocks of " + Units.formatBytes(status.blockBytes()) + ", " + Units.formatBytes(status.freeBytes())
                + " of "
                + Units.formatBytes(status.capacityBytes()) + " free, " + status.clock() + " clock"
                + (status.formatVersion() == 1 ? ", format 1" : "");
        return Findings.paragraphs(
                heading,
                disks(status).toString(),
                status.serving().map(StatusText::serving).orElse(""),
                casualties(status),
                String.join("\n", status.advice()));
    }

    private static Table disks(ArrayStatus status) {
        Table disks = new Table("disk", "state", "capacity", "used", "profile", "zones", "direct I/O", "path");
        for (ArrayStatus.DiskStatus disk : status.disks()) {
            UnaryOperator<String> ifKnown = text -> disk.unread().isPresent() ? "unknown" : text;
            disks.row(
                    disk.number(),
                    disk.state(),
                    ifKnown.apply(Units.formatBytes(disk.capacityBytes())),
                    ifKnown.apply(Units.formatBytes(disk.usedBytes())),
                    ifKnown.apply(disk.profile()),
                    ifKnown.apply(Integer.toString(disk.zones())),
                    disk.directIo() ? "yes" : "no",
                    disk.path());
        }
        return disks;
    }

    private static String serving(ServingStatus serving) {
        return "Served with " + serving.retrieval() + ": " + serving.streams().guaranteed() + " guaranteed and "
                + serving.streams().bestEffort() + " best-effort streams; so far " + serving.hiccups() + " hiccups, "
                + serving.refusals() + " refusals and " + serving.fallbacks() + " fallbacks.";
    }

    private static String casualties(ArrayStatus status) {
        Table table = new Table("title", "blocks at risk", "blocks lost");
        status.casualties().forEach(title -> table.row(title.name(), title.degradedBlocks(), title.lostBlocks()));
        return status.casualties().isEmpty()
                ? ""
                : table
                        + (status.moreCasualties()
                                ? "\nOther titles are at risk too, but have lost nothing; --all lists them."
                                : "");
    }
}
