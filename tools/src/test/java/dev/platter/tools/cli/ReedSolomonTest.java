package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.content.Content;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.testing.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReedSolomonTest {
    private static final byte[] FILM = Images.randomBytes((6 << 20) + 123, 1);

    @TempDir
    Path folder;

    private Path array() {
        Path array = Served.array(folder, "--images 9 --size 24MiB --block-size 256KiB --profile flash");
        piping(FILM, "put", array, "- --name film --placement reed-solomon").succeeds();
        return array;
    }

    private static void lose(Path array, int... disks) throws IOException {
        for (int disk : disks) {
            Files.delete(array.resolve("disk-" + disk + ".img"));
        }
    }

    private static void assertWhole(Path array) {
        assertThat(platter("get", array, "film -").succeeds().bytes()).isEqualTo(FILM);
    }

    @Test
    void aTitleOutlivesTwoDisksAndTheCatalogAndAfterARebuildTwoMore() throws IOException {
        Path array = array();
        lose(array, 1, 4);
        assertWhole(array);
        Path again = folder.resolve("again");
        platter(Stream.concat(
                                Stream.of("array import", again),
                                IntStream.of(0, 2, 3, 5, 6, 7, 8)
                                        .mapToObj(disk -> array.resolve("disk-" + disk + ".img")))
                        .toArray())
                .succeeds();
        assertWhole(again);
        platter("array rebuild", again).succeeds();
        lose(array, 0, 7);
        assertWhole(again);
    }

    @Test
    void aScrubMendsTwoWrongFragmentsOfABlockAndDisksComeAndGo() {
        Path array = array();
        try (Catalog catalog = Catalog.open(array)) {
            Content film = new TitleTable(catalog).require("film").content();
            for (int index = 0; index < 5; index++) {
                new BlockMaps(catalog)
                        .block(film, index)
                        .slots()
                        .subList(index, index + 2)
                        .forEach(slot ->
                                Images.flipBit(array.resolve("disk-" + slot.disk() + ".img"), slot.offsetBytes() + 9));
            }
        }
        assertThat(platter("array scrub --json", array)
                        .json()
                        .get("fragmentsRepaired")
                        .asInt())
                .isEqualTo(10);
        platter("array add --profile flash", array, Images.blank(folder.resolve("new.img"), 24 << 20))
                .succeeds();
        assertThat(platter("array rebalance --json", array)
                        .json()
                        .get("fragmentsMoved")
                        .asInt())
                .isPositive();
        platter("array remove", array, "2").succeeds();
        assertThat(platter("array scrub --json", array)
                        .json()
                        .get("fragmentsRepaired")
                        .asInt())
                .isZero();
        assertWhole(array);
    }

    @Test
    void aDaemonServesRangesWithTwoDisksGone() throws IOException {
        Path array = array();
        lose(array, 2, 3);
        try (Served served = new Served(array, Served.DEFAULTS)) {
            for (int from = 1000; from < 3 << 20; from += 70_000) {
                assertThat(served.send(
                                        "GET",
                                        "titles/film",
                                        new byte[0],
                                        "Range",
                                        "bytes=" + from + "-" + (from + 40_000))
                                .body())
                        .isEqualTo(Arrays.copyOfRange(FILM, from, from + 40_001));
            }
        }
    }

    @Test
    void aRetrievalThatNeverDeclaredTheCodeIsNotHandedIt() {
        assertThat(platter("get", array(), "film - --retrieval md-raid1").err())
                .contains("it handles replicas, not erasure");
    }
}
