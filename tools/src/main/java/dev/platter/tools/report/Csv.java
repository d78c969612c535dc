package dev.platter.tools.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Results as CSV. Text stays text in a spreadsheet, even where it starts like a formula. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[-=+@].*|[\\t\\r].*");

    private Csv() {}

    /** One row for each object. A list becomes numbered columns, and a nested object is left out. */
    public static String of(List<ObjectNode> objects) {
        List<Map<String, String>> rows = objects.stream().map(Csv::cells).toList();
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        return Stream.concat(
                        Stream.of(columns.stream()),
                        rows.stream().map(row -> columns.stream().map(column -> row.getOrDefault(column, ""))))
                .map(cells -> CSVFormat.RFC4180.format(cells.toArray()))
                .collect(Collectors.joining("\n"));
    }

    private static Map<String, String> cells(ObjectNode object) {
        Map<String, String> cells = new LinkedHashMap<>();
        object.forEachEntry((name, value) -> {
            if (value.isArray()) {
                IntStream.range(0, value.size())
                        .forEach(index -> cells.put(name + (index + 1), cell(value.get(index))));
            } else if (!value.isObject()) {
                cells.put(name, cell(value));
            }
        });
        return cells;
    }

    private static String cell(JsonNode value) {
        if (value.isTextual()) {
            return (FORMULA.matcher(value.textValue()).matches() ? "'" : "") + value.textValue();
        }
        return Json.compact(value).replace("null", "");
    }
}
