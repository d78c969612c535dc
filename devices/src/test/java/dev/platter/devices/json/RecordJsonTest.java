package dev.platter.devices.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.ClockKind;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RecordJsonTest {
    public record Part(
            String first, @RecordJson.Named("default") double ratio) {}

    public record Whole(
            ClockKind clock,
            long bytes,
            Instant at,
            String nothing,
            Optional<Boolean> flag,
            List<Part> parts,
            @RecordJson.Inline Optional<Part> inline) {}

    @Test
    void aRecordBecomesPlainJsonAndComesBack() throws IOException {
        Whole full = new Whole(
                ClockKind.PACED,
                Long.MAX_VALUE,
                Instant.EPOCH,
                null,
                Optional.of(true),
                List.of(new Part("a", Double.NaN)),
                Optional.of(new Part("b", 0.5)));
        Whole bare = new Whole(ClockKind.PACED, 0, Instant.EPOCH, "", Optional.empty(), List.of(), Optional.empty());

        assertThat(Json.compact(RecordJson.of(full))).isEqualTo("""
                {"clock":"paced","bytes":9223372036854775807,"at":"1970-01-01T00:00:00Z","nothing":null,"flag":true,\
                "parts":[{"first":"a","default":null}],"first":"b","default":0.5}""");
        assertThat(RecordJson.of(bare).fieldNames())
                .toIterable()
                .containsExactly("clock", "bytes", "at", "nothing", "parts");
        for (Whole each : List.of(full, bare)) {
            assertThat(RecordJson.read(Json.parse(Json.compact(RecordJson.of(each))), Whole.class))
                    .isEqualTo(each);
        }
    }
}
