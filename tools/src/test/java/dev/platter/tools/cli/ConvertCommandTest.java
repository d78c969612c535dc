package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.local.OpenTitle;
import dev.platter.controller.store.local.TitleStream;
import dev.platter.devices.ByteRange;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.net.http.HttpHeaders;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
    private static final byte[] FILM = Images.randomBytes((3 << 20) + 5, 1);
    private static final String STRIPED = "random-striping:r=3";

    @TempDir
    Path folder;

    private Path array() {
        Path array = Served.array(folder, "--images 4 --size 16MiB --block-size 64KiB --profile flash");
        piping(FILM, "put", array, "- --name film --rate 1Mbit/s --demand 7 --content-type video/x-test")
                .succeeds();
        return array;
    }

    private static JsonNode convert(Path array, String words) {
        return platter("array convert --json", array, words).json().get("conversion");
    }

    private static JsonNode film(Path array) {
        return platter("ls --json", array)
                .json()
                .get("titles")
                .valueStream()
                .filter(title -> title.get("name").asText().equals("film"))
                .findFirst()
                .orElseThrow();
    }

    private static void assertFilmIsWhole(Path array, String placement) {
        assertThat(film(array).get("placement").asText()).isEqualTo(placement);
        assertThat(platter("get", array, "film -").succeeds().bytes()).isEqualTo(FILM);
    }

    @Test
    void aTitleGoesThereAndBackAndKeepsAllElse() {
        Path array = array();
        JsonNode before = film(array);

        assertThat(platter("array convert", array, "film film --block-size 192KiB --placement", STRIPED)
                        .succeeds()
                        .out())
                .contains("Converted 1 title to " + STRIPED, "writing 4");
        assertFilmIsWhole(array, STRIPED);
        assertThat(film(array).get("blockBytes").asInt()).isEqualTo(192 << 10);
        assertThat(platter("array convert", array, "--all --placement", STRIPED)
                        .succeeds()
                        .out())
                .contains("Converted 0 titles", "1 title had it already");

        convert(array, "film --placement duplicate");
        assertFilmIsWhole(array, "duplicate");
        ObjectNode after = (ObjectNode) film(array);
        assertThat(after.get("id")).isNotEqualTo(before.get("id"));
        assertThat(after.<JsonNode>set("id", before.get("id"))).isEqualTo(before);
        assertThat(platter("array convert", array, "film --placement single")
                        .succeeds()
                        .err())
                .contains("1 converted title would not survive");
    }

    @Test
    void titlesAreChosenByPrefixAndDemand() {
        Path array = array();
        piping(new byte[5], "put", array, "- --name old/cold --demand 1").succeeds();
        piping(new byte[0], "put", array, "- --name old/empty --demand 2").succeeds();
        piping(new byte[128 << 10], "put", array, "- --name old/warm --demand 3")
                .succeeds();

        assertThat(convert(array, "--prefix old/ --demand-below 3 --placement " + STRIPED)
                        .get("converted")
                        .asInt())
                .isEqualTo(2);
        JsonNode second = convert(array, "--prefix old/ --demand-at-least 2 --placement " + STRIPED);
        assertThat(second.get("converted").asInt()).isOne();
        assertThat(second.get("already").asInt()).isOne();
        assertThat(platter("array convert", array, "--all --demand-at-least 8 --placement single")
                        .succeeds()
                        .out())
                .contains("No title matches");
        assertThat(platter("get", array, "old/warm -").succeeds().bytes()).isEqualTo(new byte[128 << 10]);
        assertFilmIsWhole(array, "duplicate");
    }

    @Test
    void viewersPlayOnAndTheValidatorsStay() throws IOException {
        Path array = array();
        try (Served served = new Served(array, Served.DEFAULTS)) {
            HttpHeaders before = served.get("titles/film").headers();
            try (OpenTitle held = served.daemon.openTitle("film")) {
                Clients.whileReading(served, "film", FILM, () -> {
                    for (String placement : List.of(STRIPED, "duplicate", STRIPED)) {
                        assertThat(convert(array, "film --placement " + placement)
                                        .get("converted")
                                        .asInt())
                                .isOne();
                    }
                });
                assertThat(bytesOf(held)).isEqualTo(FILM);
            }
            HttpResponse<byte[]> rest = served.get(
                    "titles/film",
                    "Range",
                    "bytes=100-",
                    "If-Range",
                    before.firstValue("ETag").orElseThrow());
            assertThat(rest.statusCode()).isEqualTo(206);
            assertThat(rest.body()).isEqualTo(Arrays.copyOfRange(FILM, 100, FILM.length));
            for (String header : List.of("ETag", "Last-Modified", "Content-Type")) {
                assertThat(rest.headers().allValues(header)).isEqualTo(before.allValues(header));
            }
            assertRefusals(array);
            for (String fields : List.of(
                    "",
                    ", \"placement\": \"single\"",
                    ", \"placement\": \"single\", \"prefix\": \"\", \"dryRun\": true")) {
                byte[] body = ("{\"task\": \"convert\"" + fields + "}").getBytes(UTF_8);
                assertThat(served.send("POST", "api/task", body, "Authorization", served.authorization())
                                .statusCode())
                        .isEqualTo(400);
            }
        }
        assertFilmIsWhole(array, STRIPED);
    }

    private static byte[] bytesOf(OpenTitle title) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (TitleStream stream = title.play(new ByteRange(0, FILM.length), false, Optional.empty())) {
            while (stream.hasNext()) {
                out.writeBytes(stream.next().toArray(ValueLayout.JAVA_BYTE));
            }
        }
        return out.toByteArray();
    }

    @Test
    void wrongCallsChangeNothing() {
        Path array = array();
        assertRefusals(array);
        platter("array convert", array, "--placement single").fails(2, "by name, with --prefix, or with --all");
        platter("array convert", array, "film --all --placement single").fails(2, "in one way");
        platter("array convert", array, "--all --demand-below x --placement single")
                .fails(2, "A demand must be");
        platter("array convert", array, "--all --demand-below 1 --demand-at-least 2 --placement single")
                .fails(2, "widen the range");
        assertFilmIsWhole(array, "duplicate");
    }

    private static void assertRefusals(Path array) {
        platter("array convert", array, "film nothing --placement single").fails(1, "no title 'nothing'");
        platter("array convert", array, "--prefix x --placement single").fails(1, "starts with 'x'");
        platter("array convert", array, "film --placement bogus").fails(2, "no placement 'bogus'");
        platter("array convert", array, "film --placement random-striping:r=4").fails(1, "5 disks");
    }

    @Test
    void aTitleWithNoRoomOrALostBlockStaysAndTheOthersAreConverted() {
        Path array = array();
        byte[] big = Images.randomBytes(12 << 20, 2);
        piping(big, "put", array, "- --name big").succeeds();
        piping(new byte[300_000], "put", array, "- --name broken").succeeds();
        try (Catalog catalog = Catalog.open(array)) {
            new BlockMaps(catalog)
                    .block(new TitleTable(catalog).require("broken").content(), 3)
                    .slots()
                    .forEach(slot -> Images.flipBit(array.resolve("disk-" + slot.disk() + ".img"), slot.offsetBytes()));
        }

        platter("array convert", array, "--all --placement", STRIPED)
                .fails(1, "too full for 'big'", "of 'broken' cannot be read", "2 titles could not be converted");
        assertFilmIsWhole(array, STRIPED);
        assertThat(platter("get", array, "big -").succeeds().bytes()).isEqualTo(big);
    }
}
