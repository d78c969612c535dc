package dev.platter.devices.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.Device;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;

/**
 * How a drive's queue is best used.
 *
 * @param depth how many commands to keep with the drive
 * @param commandBytes the longest transfer that reaches the drive as one command
 */
public record Queueing(int depth, long commandBytes) {
    static Queueing fromJson(JsonObject json) {
        return new Queueing(
                (int) json.integer("depth", 1, QueueLimit.MAX_DEPTH),
                json.has("commandBytes")
                        ? json.integer("commandBytes", Device.ALIGNMENT_BYTES, QueueLimit.UNLIMITED_BYTES)
                        : QueueLimit.UNLIMITED_BYTES);
    }

    ObjectNode toJson() {
        ObjectNode json = Json.object().put("depth", depth);
        return commandBytes < QueueLimit.UNLIMITED_BYTES ? json.put("commandBytes", commandBytes) : json;
    }
}
