package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.disks.NewArray;
import dev.platter.controller.store.Profiler;
import dev.platter.devices.label.Format;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrays that released versions wrote, each frozen with disk 1 gone. */
class FormatsTest {
    private static final List<String> TITLES_OF_ONE = List.of("duplicate", "naïve", "random-striping", "single");

    @TempDir
    Path folder;

    private Path thaw(int format) throws IOException {
        Path archive = folder.resolve("frozen.tar.gz");
        try (InputStream frozen = getClass().getResourceAsStream("/array-format-" + format + ".tar.gz")) {
            Files.copy(frozen, archive);
        }
        Tools.run("tar", "--extract", "--no-same-owner", "--file", archive, "--directory", folder);
        return folder.resolve("frozen");
    }

    private static void importAgain(Path array) throws IOException {
        Files.delete(array.resolve(Catalog.FILE_NAME));
        platter(
                        "array import",
                        array,
                        array.resolve("disk-2.img"),
                        array.resolve("disk-3.img"),
                        array.resolve("disk-0.img"))
                .succeeds();
    }

    private static String lines(String name, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(line -> name + " " + line + "\n")
                .collect(Collectors.joining());
    }

    private static JsonNode status(Path array) {
        return platter("array status --json", array).json();
    }

    private static void assertHoldsTheTitlesOfOne(Path array, int format) {
        assertThat(platter("ls --json", array).json().findValuesAsText("name"))
                .contains("empty")
                .containsAll(TITLES_OF_ONE);
        TITLES_OF_ONE.forEach(name ->
                assertThat(platter("get", array, name, "-").succeeds().out()).isEqualTo(lines(name, 5000)));
        assertThat(platter("array scrub --json", array)
                        .json()
                        .get("fragmentsRepaired")
                        .asInt())
                .isZero();
        assertThat(status(array).get("formatVersion").asInt()).isEqualTo(format);
    }

    @Test
    void formatOneReadsInFullTakesPutsAndStaysAsItIs() throws IOException {
        Path array = thaw(1);
        assertHoldsTheTitlesOfOne(array, 1);
        piping(new byte[] {1}, "put", array, "- --name nai\u0308ve").succeeds();
        piping(new byte[1], "put", array, "- --name a/b").fails(2, "format 1", "platter array upgrade");
        piping(new byte[1], "put", array, "- --name b --block-size 8MiB").fails(2, "one block size");
        platter("array convert", array, "--all --placement single").fails(1, "format 1", "platter array upgrade");

        importAgain(array);

        assertHoldsTheTitlesOfOne(array, 1);
        assertThat(platter("get", array, "nai\u0308ve -").bytes()).containsExactly(1);
    }

    @Test
    void anUpgradeMovesNothingAndFreesShortSlots() throws IOException {
        Path array = thaw(1);
        long freeBytes = status(array).get("freeBytes").asLong();

        JsonNode report = platter("array upgrade --json", array).json();

        assertThat(report.get("bytesWritten").asLong()).isZero();
        assertThat(report.get("bytesRead").asLong()).isPositive();
        assertThat(status(array).get("freeBytes").asLong()).isGreaterThan(freeBytes);
        assertThat(platter("array upgrade --json", array)
                        .json()
                        .get("bytesRead")
                        .asLong())
                .isZero();
        piping(new byte[] {2}, "put", array, "- --name a/b").succeeds();
        assertHoldsTheTitlesOfOne(array, 2);
        importAgain(array);
        assertHoldsTheTitlesOfOne(array, 2);
        assertThat(platter("get", array, "nai\u0308ve -").out()).isEqualTo(lines("naïve", 5000));
    }

    @Test
    void anUpgradedTitleIsReadByPiecesEvenAfterAnImport() throws IOException {
        Path array = folder.resolve("array");
        new NewArray(array, 1 << 20, false, Format.ONE)
                .createOnImages(4, 16 << 20, Profiler.uniform(BuiltInProfile.FLASH.profile()));
        piping(Images.randomBytes(3 << 20, 1), "put", array, "- --name film").succeeds();
        Path trace = Files.writeString(
                folder.resolve("t.csv"), "time_ms,volume,op,offset_bytes,size_bytes\n0,film,R,0,16384\n");
        DoubleSupplier amplification = () -> platter("replay --json", trace, "--array", array)
                .json()
                .get("readAmplification")
                .asDouble();
        assertThat(amplification.getAsDouble()).isEqualTo(64);

        platter("array upgrade", array).succeeds();
        importAgain(array);

        assertThat(amplification.getAsDouble()).isOne();
    }

    /** Its journals have grown among the slots, and one title's slots are in several runs. */
    @Test
    void formatTwoReadsInFullWithItsCatalogAndWithout() throws IOException {
        Path array = thaw(2);
        for (boolean imported : List.of(false, true)) {
            if (imported) {
                importAgain(array);
            }
            assertThat(status(array).get("titles").asInt()).isEqualTo(705);
            Map.of("lib/a/small", 10, "lib/cafe\u0301", 5000, "parity", 20_000).forEach((name, count) -> {
                assertThat(platter("get", array, name, "-").succeeds().out()).isEqualTo(lines(name, count));
                assertThat(platter("ls --json", array, name).json().findValuesAsText("modifiedAt"))
                        .containsExactly("2023-11-14T22:13:20.123456789Z");
            });
            assertThat(platter("get", array, "scattered -").out()).isEqualTo("scattered\n".repeat(200_000));
            assertThat(platter("ls --json", array, "parity")
                            .json()
                            .at("/titles/0/contentType")
                            .asText())
                    .isEqualTo("text/plain");
            // The archive lacks a disk, so the scrub ends with status 1.
            assertThat(Cli.parse(platter("array scrub --json", array).out()).get("damage"))
                    .isEmpty();
        }
    }
}
