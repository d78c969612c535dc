package dev.platter.devices.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import dev.platter.devices.units.Units;

/**
 * A hard disk as a mechanism. A read seeks, waits for its sector to come round, and transfers. Of the commands that the
 * drive sees, it takes the one that it can reach soonest, less a credit for the time that each has waited.
 *
 * @param rotationMillis one turn of the platter
 * @param seekBaseMillis a seek over the share d of the disk takes {@code base + root × √d + linear × d}
 * @param reorderDepth how many of its oldest commands the drive chooses among; 1 if it serves them in order
 * @param ageing a command's credit is this times its wait, divided by the number that wait, since drives let their
 *     longest waits grow in step with their queue
 * @param commandMillis how long the host needs to end one command and start another; a drive with a queue goes on
 * @param deliveryMillis what handing over the last MiB of a read adds to that
 */
public record Mechanics(
        double rotationMillis,
        double seekBaseMillis,
        double seekRootMillis,
        double seekLinearMillis,
        int reorderDepth,
        double ageing,
        double commandMillis,
        double deliveryMillis) {
    private static final double MAX_MILLIS = 1000;

    public double seekMillis(double distance) {
        return Math.max(0, seekBaseMillis + seekRootMillis * Math.sqrt(distance) + seekLinearMillis * distance);
    }

    /** From when a read is off the medium until the host has it. */
    public double hostMillis(long lengthBytes) {
        return commandMillis + deliveryMillis * Math.min(1, (double) lengthBytes / Units.MIB);
    }

    Mechanics slowedBy(double factor) {
        return new Mechanics(
                factor * rotationMillis,
                factor * seekBaseMillis,
                factor * seekRootMillis,
                factor * seekLinearMillis,
                reorderDepth,
                ageing,
                commandMillis,
                deliveryMillis);
    }

    static Mechanics fromJson(JsonObject json) {
        return new Mechanics(
                json.number("rotationMs", 0.01, MAX_MILLIS),
                json.number("seekBaseMs", -MAX_MILLIS, MAX_MILLIS),
                json.number("seekRootMs", -MAX_MILLIS, MAX_MILLIS),
                json.has("seekLinearMs") ? json.number("seekLinearMs", -MAX_MILLIS, MAX_MILLIS) : 0,
                (int) json.integer("reorderDepth", 1, QueueLimit.MAX_DEPTH),
                json.has("ageing") ? json.number("ageing", 0, 1000) : 0,
                json.has("commandMs") ? json.number("commandMs", 0, MAX_MILLIS) : 0,
                json.has("deliveryMs") ? json.number("deliveryMs", 0, MAX_MILLIS) : 0);
    }

    ObjectNode toJson() {
        return Json.object()
                .put("rotationMs", rotationMillis)
                .put("seekBaseMs", seekBaseMillis)
                .put("seekRootMs", seekRootMillis)
                .put("seekLinearMs", seekLinearMillis)
                .put("reorderDepth", reorderDepth)
                .put("ageing", ageing)
                .put("commandMs", commandMillis)
                .put("deliveryMs", deliveryMillis);
    }
}
