package dev.platter.devices.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * One read's switch time against how far the head moves: {@code base + root × √d + linear × d}, where d is a share of
 * the disk. Plans are priced with the profile's line, which holds for reads all over the surface. A plan that keeps to
 * the outer zones seeks less, and this curve corrects its predicted time for that.
 *
 * @param spreadMillis the standard deviation of one read around the curve, which is mostly rotation
 * @param lineSlopeMillis the slope of the line that was fitted to the same sweeps
 * @param lineOffsetMillis that line's offset; the correction is the difference from it, so edits to a profile count
 */
public record SeekCurve(
        double baseMillis,
        double rootMillis,
        double linearMillis,
        double spreadMillis,
        double lineSlopeMillis,
        double lineOffsetMillis) {
    public double switchMillis(double distance) {
        return baseMillis + rootMillis * Math.sqrt(distance) + linearMillis * distance;
    }

    /** How much longer than by the line a sweep with these seek distances takes. */
    public double correctionMillis(double[] distances) {
        return Arrays.stream(distances)
                        .map(distance -> switchMillis(distance) - lineSlopeMillis)
                        .sum()
                - lineOffsetMillis;
    }

    static SeekCurve fromJson(JsonObject json) {
        ToDoubleFunction<String> millis = name -> json.number(name, -1e6, 1e6);
        return new SeekCurve(
                millis.applyAsDouble("baseMs"),
                millis.applyAsDouble("rootMs"),
                millis.applyAsDouble("linearMs"),
                json.number("spreadMs", 0, 1e6),
                millis.applyAsDouble("lineSlopeMs"),
                millis.applyAsDouble("lineOffsetMs"));
    }

    ObjectNode toJson() {
        return Json.object()
                .put("baseMs", baseMillis)
                .put("rootMs", rootMillis)
                .put("linearMs", linearMillis)
                .put("spreadMs", spreadMillis)
                .put("lineSlopeMs", lineSlopeMillis)
                .put("lineOffsetMs", lineOffsetMillis);
    }
}
