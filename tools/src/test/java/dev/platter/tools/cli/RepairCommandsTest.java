package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static dev.platter.tools.cli.Served.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.content.Content;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.testing.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepairCommandsTest {
    private static final byte[] FILM = Images.randomBytes(12 << 20, 1);

    @TempDir
    Path folder;

    private Path array(String options) {
        Path array = Served.array(folder, "--images 4 --size 24MiB --block-size 64KiB " + options);
        piping(FILM, "put", array, "- --name film").succeeds();
        return array;
    }

    private static void spoilFirstCopies(Path array, int count) {
        try (Catalog catalog = Catalog.open(array)) {
            Content film = new TitleTable(catalog).require("film").content();
            for (int index = 0; index < count; index++) {
                Slot slot = new BlockMaps(catalog).block(film, index).slots().getFirst();
                Images.flipBit(array.resolve("disk-" + slot.disk() + ".img"), slot.offsetBytes() + 9);
            }
        }
    }

    private static int repairedByScrub(Path array) {
        return platter("array scrub --json", array)
                .json()
                .get("fragmentsRepaired")
                .asInt();
    }

    @Test
    void getServesTheRightBytesAndRepairs() {
        Path array = array("--profile flash");
        spoilFirstCopies(array, 5);
        Cli.Result got = platter("get", array, "film - --retrieval primary").succeeds();

        assertThat(got.bytes()).isEqualTo(FILM);
        assertThat(got.err()).contains("5 fragments were repaired");
        assertThat(repairedByScrub(array)).isZero();
    }

    @Test
    void aDaemonRepairsGrowsAndShrinksWhileItIsRead() throws IOException {
        Path array = array("--profile flash");
        platter("strategy use", array, "primary").succeeds();
        spoilFirstCopies(array, 5);
        try (Served served = new Served(array, Served.DEFAULTS)) {
            Clients.whileReading(served, "film", FILM, () -> {
                eventually(() -> served.figure("/fragmentsRepaired") == 5);
                platter("array add --profile flash", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                        .succeeds();
                assertThat(platter("array rebalance --json", array)
                                .json()
                                .get("fragmentsMoved")
                                .asInt())
                        .isBetween(73, 79);
                platter("array remove", array, array.resolve("disk-1.img")).succeeds();
                assertThat(repairedByScrub(array)).isZero();
                Files.delete(array.resolve("disk-3.img"));
                assertThat(platter("array rebuild --json", array)
                                .json()
                                .get("fragmentsMoved")
                                .asInt())
                        .isPositive();
            });

            assertThat(served.send(
                                    "POST",
                                    "api/task",
                                    "{\"task\": \"remove\", \"disk\": 9}".getBytes(UTF_8),
                                    "Authorization",
                                    served.authorization())
                            .statusCode())
                    .isEqualTo(202);
            eventually(() -> served.status().at("/task/error").asText().contains("9"));
            assertThat(served.status().get("disks").findValuesAsText("number")).containsExactly("0", "2", "3", "4");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rebuild", "rebalance"})
    void aTaskThatIsKilledLosesNothingAndIsResumed(String task) throws Exception {
        Path array = array("--profile flash --pace");
        platter("array recalibrate --profile nearline", array).succeeds();
        if (task.equals("rebuild")) {
            Files.delete(array.resolve("disk-0.img"));
        } else {
            platter("array add", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                    .succeeds();
        }
        try (Catalog catalog = Catalog.open(array)) {
            long commit = catalog.lastCommit();
            Process running = new ProcessBuilder(Cli.command("array", task, array)).start();
            try {
                eventually(() -> catalog.lastCommit() > commit);
            } finally {
                running.destroyForcibly().waitFor();
            }
        }
        assertThat(platter("get", array, "film -").succeeds().bytes()).isEqualTo(FILM);
        platter("array", task, array).succeeds();
        JsonNode status = platter("array status --json", array).json();
        assertThat(status.get("state").asText()).isEqualTo("healthy");
        assertThat(status.findValues("usedBytes").stream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(2L * FILM.length);
    }

    @Test
    void theStatusDoesNotGuessAtADiskThatTheImportLacked() {
        Path array = Served.array(folder, "--images 2 --size 16MiB --profile flash");

        assertThat(platter("array import", array, array.resolve("disk-0.img"))
                        .succeeds()
                        .out())
                .containsPattern("0 +online +10 MiB +0 B +flash")
                .containsPattern("1 +missing +unknown +unknown +unknown +unknown");
    }

    /** The archive is never made again: every later release must read what format 1 wrote. */
}
