package dev.platter.devices.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.Device;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;

/**
 * What Linux does to transfers on their way to a disk.
 *
 * @param scheduler the I/O scheduler; empty for a device that has none
 * @param maxRequestBytes from {@code max_sectors_kb}
 * @param maxSegments how many separate pieces of memory one request may have
 * @param hugePages whether buffers can be in huge pages, and so in few pieces
 * @param deviceDepth how many commands the kernel gives the device at once; 0 if it does not say
 */
public record KernelQueue(String scheduler, long maxRequestBytes, int maxSegments, boolean hugePages, int deviceDepth) {
    /** The longest transfer that is sure to stay whole. */
    public long commandBytes() {
        return Math.max(
                Device.ALIGNMENT_BYTES,
                hugePages ? maxRequestBytes : Math.min(maxRequestBytes, (long) maxSegments * Device.ALIGNMENT_BYTES));
    }

    static KernelQueue fromJson(JsonObject json) {
        return new KernelQueue(
                json.text("scheduler"),
                json.integer("maxRequestBytes", 0, QueueLimit.UNLIMITED_BYTES),
                (int) json.integer("maxSegments", 0, Integer.MAX_VALUE),
                json.flag("hugePages"),
                (int) json.integer("deviceDepth", 0, Integer.MAX_VALUE));
    }

    ObjectNode toJson() {
        return Json.object()
                .put("scheduler", scheduler)
                .put("maxRequestBytes", maxRequestBytes)
                .put("maxSegments", maxSegments)
                .put("hugePages", hugePages)
                .put("deviceDepth", deviceDepth);
    }
}
