package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.content.Content;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator is shown when disks go wrong. */
class OperatorTest {
    private static final byte[] FILM = Images.randomBytes(8 << 20, 1);

    @TempDir
    Path folder;

    private Path array;

    @BeforeEach
    void create() {
        array = Served.array(folder, "--images 4 --size 24MiB --block-size 64KiB --profile flash");
        Cli.piping(FILM, "put", array, "- --name film").succeeds();
    }

    private Path image(int disk) {
        return array.resolve("disk-" + disk + ".img");
    }

    private List<Slot> slotsOf(LongStream blocks) {
        try (Catalog catalog = Catalog.open(array)) {
            Content film = new TitleTable(catalog).require("film").content();
            return blocks.boxed()
                    .flatMap(index -> new BlockMaps(catalog).block(film, index).slots().stream())
                    .toList();
        }
    }

    private void spoil(Stream<Slot> slots) {
        slots.forEach(slot -> Images.flipBit(image(slot.disk()), slot.offsetBytes() + 9));
    }

    private static List<String> metrics(Served served) {
        return new String(served.get("metrics").body(), UTF_8).lines().toList();
    }

    @Test
    void errorsAreKeptByDiskUntilTheyAreCleared() throws IOException {
        platter("array status --check", array).succeeds();
        spoil(slotsOf(LongStream.range(0, 128)).stream()
                .filter(slot -> slot.disk() == 2)
                .limit(24));

        assertThat(platter("array scrub", array).succeeds().out()).contains("24 on disk 2 (" + image(2) + ")");
        assertThat(platter("array status", array).succeeds().out())
                .contains("needs attention", "has had 24 checksum errors")
                .containsPattern("\n +2 +0 +0 +24 ");
        platter("array status --check", array).fails(1, "needs attention");
        try (Served served = new Served(array, Served.DEFAULTS)) {
            assertThat(metrics(served))
                    .contains(
                            "platter_disk_checksum_errors_total{disk=\"2\"} 24.0",
                            "platter_array_well 0.0",
                            "platter_array_state{state=\"healthy\"} 1.0");
            platter("array clear", array, "9").fails(1, "not a disk");
            platter("array clear", array, "1").succeeds();
            platter("array status --check", array).fails(1, "needs attention");
            platter("array clear", array, image(2)).succeeds();
        }
        platter("array status --check", array).succeeds();
    }

    @Test
    void aMissingDiskShowsInTheListTheScrubAndTheMetrics() throws IOException {
        long held = slotsOf(LongStream.range(0, 128)).stream()
                .filter(slot -> slot.disk() == 1)
                .count();
        Path away = Files.move(image(1), folder.resolve("away.img"));

        assertThat(platter("ls", array).succeeds().out()).contains("no, " + held + " blocks at risk");
        Cli.Result scrub = platter("array scrub", array);
        scrub.fails(1, "has not checked everything");
        assertThat(scrub.out()).contains("could not check " + held + " fragments: " + held + " on disk 1");
        try (Served served = new Served(array, Served.DEFAULTS)) {
            assertThat(metrics(served))
                    .contains(
                            "platter_blocks_at_risk " + held + ".0",
                            "platter_disk_state{disk=\"1\",state=\"missing\"} 1.0");
            Files.move(away, array.resolve("renamed.img"));
            Served.eventually(() -> served.status().get("allWell").asBoolean());
            platter("array add", array, array.resolve("renamed.img")).succeeds();
            assertThat(platter("ls --json", array)
                            .json()
                            .at("/titles/0/survivesDiskLoss")
                            .asBoolean())
                    .isTrue();
        }
        assertThat(platter("array rebuild", array).succeeds().out()).contains("found nothing to restore");
    }

    @Test
    void aThirdCopyStillSurvivesOneMoreLoss() throws IOException {
        Cli.piping(FILM, "put", array, "- --name more --placement duplicate:copies=3")
                .succeeds();
        Files.delete(image(0));
        assertThat(platter("ls --json", array).json().findValuesAsText("survivesDiskLoss"))
                .containsExactly("false", "true");
    }

    @Test
    void lostBytesAreAlwaysNamed() throws IOException {
        spoil(slotsOf(LongStream.of(100)).stream());
        try (Served served = new Served(array, Served.DEFAULTS)) {
            for (int attempt = 0; attempt < 10; attempt++) {
                platter("get", array, "film -").fails(1, "of 'film' cannot be read");
            }
            Served.eventually(() -> served.figure("/blocksLost") == 1);
        }
        assertThat(platter("ls", array).succeeds().out()).contains("no, 1 block lost");
    }

    @Test
    void onlyALopsidedArrayIsToldToRebalance() {
        assertThat(platter("array status", array).out()).doesNotContain("rebalance");
        platter("array add --profile flash", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                .succeeds();
        assertThat(platter("array status --check", array).succeeds().out())
                .contains("Disk 4 holds far less", "rebalance");
        platter("array rebalance", array).succeeds();
        assertThat(platter("array status", array).out()).doesNotContain("rebalance");
    }

    @Test
    void aDiskThatAnotherProgramHoldsIsReportedAndDoneWithout() throws IOException {
        try (DeviceFile _ = DeviceFile.open(image(3), Access.EXCLUSIVE)) {
            byte[] before = Files.readAllBytes(image(3));
            assertThat(platter("array status", array).out())
                    .contains("degraded", "read-only", "in use by another process");
            Cli.piping(FILM, "put", array, "- --name more").succeeds();
            platter("array remove", array, "3").succeeds();
            assertThat(Files.readAllBytes(image(3))).isEqualTo(before);
        }
        platter("array status --check", array).succeeds();
        assertThat(platter("get", array, "film -").succeeds().bytes()).isEqualTo(FILM);
    }

    @Test
    void theAlertRulesAreValidAndUseMetricsThatExist() throws IOException {
        Path rules = Path.of("../distribution/src/package/platter-alerts.yml");
        Tools.run("promtool", "check", "rules", rules);
        Tools.run("promtool", "test", "rules", "src/test/resources/alerts-test.yml");
        try (Served served = new Served(array, Served.DEFAULTS)) {
            List<String> names = metrics(served).stream()
                    .map(line -> line.replaceFirst("[ {].*", ""))
                    .toList();
            assertThat(Pattern.compile("platter_\\w+")
                            .matcher(Files.readString(rules))
                            .results()
                            .map(MatchResult::group))
                    .isNotEmpty()
                    .isSubsetOf(names);
        }
    }
}
