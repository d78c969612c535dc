package dev.platter.devices.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.ByteRange;
import dev.platter.devices.ClockKind;
import dev.platter.devices.QueueLimit;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a profile was measured, and how well it then predicted.
 *
 * @param measuredAt an ISO 8601 time
 * @param blockBytes the length of each read in the timed sweeps
 * @param minReads the shortest sweep of the fit
 * @param maxReads the longest
 * @param slopeMarginMillis half the width of the switch slope's 95% confidence interval
 * @param offsetMarginMillis the same for the switch offset
 * @param unreadable the reads that failed, and were skipped
 * @param depths what each queue depth that was tried gave, shallowest first
 * @param kernel the disk's queue settings, where Linux tells them
 */
public record Calibration(
        String measuredAt,
        Identity device,
        String engine,
        int queueDepth,
        int blockBytes,
        int minReads,
        int maxReads,
        double slopeMarginMillis,
        double offsetMarginMillis,
        Validation validation,
        List<ByteRange> unreadable,
        List<Depth> depths,
        @Nullable KernelQueue kernel) {
    /** The most unreadable ranges that a profile lists. */
    public static final int MAX_UNREADABLE = 1000;

    /** What the device called itself; the model and the serial are empty where the kernel does not say. */
    public record Identity(String path, String model, String serial, int sectorBytes) {}

    /**
     * Fresh sweeps against their prediction. Errors are shares: 0.02 is 2%.
     *
     * @param meanError predicted over measured, for all the sweeps together, less one
     * @param meanAbsoluteError how far off a single sweep is, on average
     */
    public record Validation(int sweeps, double meanError, double meanAbsoluteError) {}

    /** Random reads of one length over the whole disk, with this many at the drive. */
    public record Depth(int depth, int readBytes, double readsPerSecond) {}

    public Calibration {
        depths = List.copyOf(depths);
        unreadable = List.copyOf(unreadable);
    }

    static Calibration fromJson(JsonObject json) {
        JsonObject device = json.object("device");
        JsonObject validation = json.object("validation");
        return new Calibration(
                json.text("measuredAt"),
                new Identity(
                        device.text("path"), device.text("model"), device.text("serial"), count(device, "sectorBytes")),
                json.text("engine"),
                count(json, "queueDepth"),
                count(json, "blockBytes"),
                count(json, "minReads"),
                count(json, "maxReads"),
                json.number("switchSlopeMarginMs", 0, 1e9),
                json.number("switchOffsetMarginMs", 0, 1e9),
                new Validation(
                        count(validation, "sweeps"),
                        validation.number("meanError", -1, 1e9),
                        validation.number("meanAbsoluteError", 0, 1e9)),
                json.objects("unreadable", 0, MAX_UNREADABLE).stream()
                        .map(range -> new ByteRange(
                                range.integer("startByte", 0, Long.MAX_VALUE),
                                range.integer("endByte", 0, Long.MAX_VALUE)))
                        .toList(),
                json.has("depths")
                        ? json.objects("depths", 0, QueueLimit.MAX_DEPTH).stream()
                                .map(each -> new Depth(
                                        count(each, "depth"),
                                        count(each, "readBytes"),
                                        each.number("readsPerSecond", 0, 1e12)))
                                .toList()
                        : List.of(),
                json.has("kernel") ? KernelQueue.fromJson(json.object("kernel")) : null);
    }

    ObjectNode toJson() {
        ObjectNode json =
                Json.object().put("clock", ClockKind.MEASURED.toString()).put("measuredAt", measuredAt);
        json.putObject("device")
                .put("path", device.path())
                .put("model", device.model())
                .put("serial", device.serial())
                .put("sectorBytes", device.sectorBytes());
        json.put("engine", engine)
                .put("queueDepth", queueDepth)
                .put("blockBytes", blockBytes)
                .put("minReads", minReads)
                .put("maxReads", maxReads)
                .put("switchSlopeMarginMs", slopeMarginMillis)
                .put("switchOffsetMarginMs", offsetMarginMillis);
        json.putObject("validation")
                .put("sweeps", validation.sweeps())
                .put("meanError", validation.meanError())
                .put("meanAbsoluteError", validation.meanAbsoluteError());
        ArrayNode ranges = json.putArray("unreadable");
        unreadable.forEach(
                range -> ranges.addObject().put("startByte", range.startByte()).put("endByte", range.endByte()));
        // A label from before these were measured must be written back as it was.
        depths.forEach(each -> json.withArrayProperty("depths")
                .addObject()
                .put("depth", each.depth())
                .put("readBytes", each.readBytes())
                .put("readsPerSecond", each.readsPerSecond()));
        if (kernel != null) {
            json.set("kernel", kernel.toJson());
        }
        return json;
    }

    private static int count(JsonObject json, String name) {
        return (int) json.integer(name, 0, Integer.MAX_VALUE);
    }
}
