package dev.platter.devices.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An object in a user's JSON, read field by field. Every refusal names the source and the field's whole path. Letter
 * case and stray spaces in field names do not matter, a number may stand in quotes, and unknown fields are ignored.
 */
public final class JsonObject {
    private final Map<String, JsonNode> fields = new HashMap<>();
    private final String source;
    private final String path;

    private JsonObject(JsonNode node, String source, String path) {
        this.source = source;
        this.path = path;
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            if (fields.put(key(field.getKey()), field.getValue()) != null) {
                throw invalid(field.getKey(), "is given twice");
            }
        }
    }

    /**
     * Parses one object.
     *
     * @param source what errors start with, such as "Profile disk.json"
     */
    public static JsonObject parse(String text, String source) {
        try {
            JsonNode node = Json.parse(text);
            if (!node.isObject()) {
                throw new PlatterException(source + " must be a JSON object, in braces.");
            }
            return new JsonObject(node, source, "");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String where = at == null
                    ? ""
                    : " at " + (text.contains("\n") ? "line " + at.getLineNr() + ", " : "") + "column "
                            + at.getColumnNr();
            String reason = e.getOriginalMessage()
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceFirst("\\s*\\((start marker|for \\w+ starting) at.*", "");
            throw new PlatterException(source + " is not valid JSON" + where + ": " + reason + ".", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the field is there, and not null. */
    public boolean has(String name) {
        JsonNode value = fields.get(key(name));
        return value != null && !value.isNull();
    }

    public String text(String name) {
        JsonNode value = require(name);
        if (!value.isTextual()) {
            throw invalid(name, "must be text, in quotes");
        }
        return value.textValue();
    }

    /** Text, or a whole number as text. */
    public String label(String name) {
        return require(name).isIntegralNumber() ? require(name).asText() : text(name);
    }

    public boolean flag(String name) {
        JsonNode value = require(name);
        if (!value.isBoolean()) {
            throw invalid(name, "must be true or false");
        }
        return value.booleanValue();
    }

    public double number(String name, double min, double max) {
        BigDecimal value = decimal(name);
        if (value == null || value.doubleValue() < min || value.doubleValue() > max) {
            throw outside(name, "a number from " + plain(min) + " to " + plain(max));
        }
        return value.doubleValue();
    }

    public long integer(String name, long min, long max) {
        BigDecimal value = decimal(name);
        if (value == null
                || value.compareTo(BigDecimal.valueOf(min)) < 0
                || value.compareTo(BigDecimal.valueOf(max)) > 0
                || value.stripTrailingZeros().scale() > 0) {
            throw outside(name, "a whole number from " + min + (max == Long.MAX_VALUE ? " up" : " to " + max));
        }
        return value.longValueExact();
    }

    public JsonObject object(String name) {
        return child(require(name), name);
    }

    /** A list of objects, with from {@code min} to {@code max} entries. */
    public List<JsonObject> objects(String name, int min, int max) {
        JsonNode list = require(name);
        if (!list.isArray() || list.size() < min || list.size() > max) {
            throw invalid(
                    name,
                    "must be a list of " + min + " to " + max + " entries"
                            + (list.isArray() ? ", not " + list.size() : ""));
        }
        return IntStream.range(0, list.size())
                .mapToObj(index -> child(list.get(index), name + "[" + index + "]"))
                .toList();
    }

    /** A list of at most {@code max} texts. */
    public List<String> texts(String name, int max) {
        JsonNode list = require(name);
        if (!list.isArray() || list.size() > max || !list.valueStream().allMatch(JsonNode::isTextual)) {
            throw invalid(name, "must be a list of at most " + max + " texts");
        }
        return list.valueStream().map(JsonNode::textValue).toList();
    }

    /** The error for a field whose value is wrong, as in "Profile x: zones[2].endByte must be ...". */
    public PlatterException invalid(String name, String complaint) {
        return new PlatterException(source + ": " + path + name + " " + complaint + ".");
    }

    private JsonObject child(JsonNode value, String name) {
        if (!value.isObject()) {
            throw invalid(name, "must be an object, in braces");
        }
        return new JsonObject(value, source, path + name + ".");
    }

    private JsonNode require(String name) {
        if (!has(name)) {
            throw invalid(name, "is missing");
        }
        return requireNonNull(fields.get(key(name)));
    }

    private @Nullable BigDecimal decimal(String name) {
        JsonNode value = require(name);
        if (value.isNumber()) {
            return Double.isFinite(value.doubleValue()) ? value.decimalValue() : null;
        }
        String text = value.isTextual() ? value.textValue().strip() : "";
        return text.matches("[-+]?\\d{1,30}(\\.\\d{1,30})?([eE][-+]?\\d{1,2})?") ? new BigDecimal(text) : null;
    }

    private PlatterException outside(String name, String allowed) {
        return invalid(name, "must be " + allowed + ", not " + UserText.excerpt(Json.compact(require(name))));
    }

    private static String key(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
