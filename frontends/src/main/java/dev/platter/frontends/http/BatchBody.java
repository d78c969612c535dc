package dev.platter.frontends.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.store.Attributes;
import dev.platter.controller.store.BlockSizes;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.SmallTitle;
import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Small titles in one request: a line of JSON that describes them, and then their bytes, end to end. */
public record BatchBody(List<SmallTitle> titles, @Nullable String placement, long seed) {
    private static final int MAX_LINE_BYTES = 12 << 20;

    /** Refuses one that is malformed or too large. */
    static BatchBody read(InputStream raw) throws IOException {
        InputStream body = new BufferedInputStream(raw);
        String line = readLine(body);
        JsonObject head = Exchange.asWrongCall(() -> JsonObject.parse(line, "The batch"));
        List<NewTitle> wanted =
                Exchange.asWrongCall(() -> head.objects("titles", 0, SmallTitle.MAX_BATCH_TITLES).stream()
                        .map(BatchBody::titleOf)
                        .toList());
        SmallTitle.checkBatch(wanted);
        List<SmallTitle> titles = new ArrayList<>();
        for (NewTitle title : wanted) {
            titles.add(new SmallTitle(title, ByteBuffer.wrap(body.readNBytes((int) title.expectedBytes()))));
        }
        if (body.read() >= 0
                || titles.stream()
                        .anyMatch(each ->
                                each.contents().remaining() != each.title().expectedBytes())) {
            throw new WrongCallException("The batch is not as long as its titles' sizes together.");
        }
        return Exchange.asWrongCall(() -> new BatchBody(
                titles,
                head.has("placement") ? head.text("placement") : null,
                head.has("seed") ? head.integer("seed", Long.MIN_VALUE, Long.MAX_VALUE) : 1));
    }

    static Instant parseTime(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new WrongCallException(
                    "A time looks like 2024-03-01T20:00:00Z, not '" + UserText.excerpt(text) + "'.", e);
        }
    }

    public byte[] encode() {
        ObjectNode head = Json.object().put("seed", seed);
        Optional.ofNullable(placement).ifPresent(text -> head.put("placement", text));
        ArrayNode rows = head.putArray("titles");
        for (SmallTitle each : titles) {
            NewTitle title = each.title();
            ObjectNode row = rows.addObject()
                    .put("name", title.name())
                    .put("sizeBytes", each.contents().remaining())
                    .put("bytesPerSecond", title.bytesPerSecond())
                    .put("replace", title.replace())
                    .put("blockBytes", title.blockBytes());
            Optional.ofNullable(title.demand()).ifPresent(demand -> row.put("demand", demand));
            title.attributes().modifiedAt().ifPresent(time -> row.put("modifiedAt", time.toString()));
            title.attributes().contentType().ifPresent(type -> row.put("contentType", type));
        }
        byte[] line = (Json.compact(head) + "\n").getBytes(UTF_8);
        byte[] bytes = new byte
                [line.length
                        + titles.stream()
                                .mapToInt(each -> each.contents().remaining())
                                .sum()];
        ByteBuffer out = ByteBuffer.wrap(bytes).put(line);
        titles.forEach(each -> out.put(each.contents().duplicate()));
        return bytes;
    }

    private static String readLine(InputStream body) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = body.read(); next >= 0 && next != '\n'; next = body.read()) {
            if (line.size() == MAX_LINE_BYTES) {
                throw new HttpProblem(413, "A batch's first line may have at most " + MAX_LINE_BYTES + " bytes.");
            }
            line.write(next);
        }
        return line.toString(UTF_8);
    }

    private static NewTitle titleOf(JsonObject row) {
        Function<String, Optional<String>> text =
                field -> Optional.of(field).filter(row::has).map(row::text);
        return new NewTitle(
                row.text("name"),
                row.integer("sizeBytes", 0, SmallTitle.MAX_BYTES),
                row.has("bytesPerSecond") ? row.integer("bytesPerSecond", 0, Long.MAX_VALUE) : 0,
                row.has("replace") && row.flag("replace"),
                row.has("demand") ? row.number("demand", 0, Forecast.MAX_DEMAND) : null,
                row.has("blockBytes") ? (int) row.integer("blockBytes", 0, BlockSizes.MAX_BYTES) : 0,
                Attributes.of(text.apply("modifiedAt").map(BatchBody::parseTime), text.apply("contentType")));
    }
}
