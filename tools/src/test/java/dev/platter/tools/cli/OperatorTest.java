package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.content.Content;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.DiskErrors;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.LocalStore;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.Engine;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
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
                .contains("needs attention", "has had 24 checksum errors, and none since the last scrub")
                .doesNotContain("array scrub")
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

    @Test
    void anOutdatedCatalogIsToBeImportedAndNothingElse() throws IOException {
        platter("array add --profile flash", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                .succeeds();
        Path catalog = array.resolve(Catalog.FILE_NAME);
        Path old = Files.copy(catalog, folder.resolve("old.db"));
        Cli.piping(FILM, "put", array, "- --name more").succeeds();
        Files.copy(old, catalog, StandardCopyOption.REPLACE_EXISTING);

        Cli.Result status = platter("array status --check", array);

        status.fails(1, "needs attention");
        assertThat(status.out())
                .contains("degraded", "catalog is older than the disks", "'platter array import " + array)
                .doesNotContain("rebalance");
    }

    @Test
    void aMissingDiskNeedsAnOperatorUntilItIsRemoved() throws IOException {
        Files.delete(image(1));
        platter("array rebuild", array).succeeds();

        Cli.Result status = platter("array status --check", array);

        status.fails(1, "needs attention");
        assertThat(status.out()).containsPattern("1 +missing .* - +" + Pattern.quote(image(1).toString()));
        assertThat(platter("array remove", array, "1").succeeds().out())
                .contains("The removal found nothing to move", "label could not be blanked");
        platter("array status --check", array).succeeds();
        assertThat(platter("array remove", array, "2").succeeds().out()).doesNotContain("label");
    }

    @Test
    void aMirrorWithADiskOutAsksForAnotherDisk() throws IOException {
        Path mirror = Served.array(
                Files.createDirectory(folder.resolve("mirror")), "--images 2 --size 24MiB --profile flash");
        Cli.piping(FILM, "put", mirror, "- --name film").succeeds();
        Files.write(mirror.resolve("disk-1.img"), new byte[0]);

        assertThat(platter("array status", mirror).out())
                .contains("size of zero", "'platter array add " + mirror + " DEVICE'")
                .doesNotContain("rebuild");
        platter("array rebuild", mirror).fails(1, "too few are working; add 1 disk");
        try (Served served = new Served(mirror, Served.DEFAULTS)) {
            assertThat(served.put("titles/more", FILM).statusCode()).isEqualTo(503);
            Cli.piping(FILM, "put", mirror, "- --name more").fails(1, "1 disk of the array cannot be written to");
            Cli.piping(FILM, "put", mirror, "- --name more --placement duplicate:copies=3")
                    .fails(1, "3 disks");
        }
        Cli.Result added =
                platter("array add --profile flash", mirror, Images.blank(folder.resolve("new.img"), 24 << 20));
        assertThat(added.succeeds().out()).contains("'platter array remove " + mirror + " 1'");
        assertThat(added.err()).contains("still degraded").doesNotContain("rebalance");
        platter("array remove", mirror, "1").succeeds();
        platter("array status --check", mirror).succeeds();
    }

    @Test
    void theEmptiestDiskIsNamedForARebalance() {
        platter("array add --profile flash", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                .succeeds();
        Cli.piping(Arrays.copyOf(FILM, 1 << 20), "put", array, "- --name more").succeeds();
        platter("array add --profile flash", array, Images.blank(folder.resolve("newer.img"), 24 << 20))
                .succeeds();

        assertThat(platter("array status", array).out()).contains("Disk 5 holds far less");
    }

    @Test
    void theListSaysWhyATitleWithNothingAtRiskWouldNotSurvive() throws IOException {
        byte[] old = Files.readAllBytes(image(2));
        Cli.piping(FILM, "put", array, "- --name more").succeeds();
        Files.write(image(2), old);

        assertThat(platter("ls", array).succeeds().err()).contains("Disk 2", "does not count towards surviving");
    }

    @Test
    void aWriterThatLacksMostDisksIsToldTheRule() {
        try (DeviceFile _ = DeviceFile.open(image(1), Access.EXCLUSIVE);
                DeviceFile _ = DeviceFile.open(image(2), Access.EXCLUSIVE);
                DeviceFile _ = DeviceFile.open(image(3), Access.EXCLUSIVE)) {
            platter("rm", array, "film").fails(1, "3 of 4 disks cannot be written to, and an array is only changed if");
        }
    }

    /** The image shrinks under the reader, which makes its reads fail. A probe may add one last error. */
    @Test
    void aReaderHandsOnTheCountsThatItHasSeen() throws IOException {
        Path shipped = Path.of(System.getProperty("platter.home"), "plugins");
        OpenOptions options =
                new OpenOptions(() -> Engine.THREADS, () -> Plugins.load(List.of(shipped)), null, 1, _ -> {});
        byte[] whole = Files.readAllBytes(image(1));
        DiskErrors seen;
        try (Store reader = LocalStore.open(array, Access.READ_ONLY, options)) {
            reader.status(false);
            Files.write(image(1), new byte[0]);
            reader.get("film", Channels.newChannel(OutputStream.nullOutputStream()), _ -> {});
            Files.write(image(1), whole);
            seen = reader.status(false).disks().get(1).errors();
        }

        assertThat(seen.readErrors()).isPositive();
        assertThat(platter("array status --json", array)
                        .json()
                        .at("/disks/1/errors/readErrors")
                        .asLong())
                .isBetween(seen.readErrors(), seen.readErrors() + 1);
    }
}
