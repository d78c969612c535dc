package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.testing.Images;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every placement with every retrieval, on real bytes. A new strategy joins by being listed. */
class PairingsTest {
    private static final byte[] BYTES = Images.randomBytes(11 * 256 * 1024 + 777, 1);

    @TempDir
    static Path folder;

    static Stream<String> placements() {
        return Stream.concat(
                names("placements"),
                Stream.of(
                        "duplicate:copies=3:fill=outer",
                        "partial:centered=true",
                        "random-striping:r=5",
                        "full-striping:parity=true:outer-half=true",
                        "narrow-striping:parity=true"));
    }

    private static Stream<String> names(String kind) {
        return platter("strategy list --json")
                .json()
                .get(kind)
                .valueStream()
                .map(strategy -> strategy.get("name").asText());
    }

    @ParameterizedTest
    @MethodSource("placements")
    void aTitleComesBackUnderEveryRetrievalThatIsNotRefused(String placement) throws IOException {
        Path array = Files.createTempDirectory(folder, "array");
        platter("array create", array, "--images 6 --size 24MiB --block-size 256KiB --profile thesis")
                .succeeds();
        piping(BYTES, "put", array, "- --name film --placement " + placement).succeeds();

        for (JsonNode retrieval : platter("strategy list --json", array).json().get("retrievals")) {
            String name = retrieval.get("name").asText();
            Cli.Result got = platter("get", array, "film - --retrieval " + name.replace("exact", "exact:seconds=0.05"));
            if (retrieval.has("refusal")) {
                got.fails(2, "'" + name + "' cannot serve titles placed by '" + placement + "': it ");
            } else {
                assertThat(Arrays.equals(got.succeeds().bytes(), BYTES))
                        .as(name)
                        .isTrue();
                assertThat(got.err()).as(name).doesNotContain("wrong checksum");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"duplicate, lp-rounding", "duplicate:copies=3, lp-matching", "random-striping, lp-rounding"})
    void plansThatSplitAreReadAndVerified(String placement, String retrieval) throws IOException {
        Path array = Files.createTempDirectory(folder, "array");
        platter("array create", array, "--images 4 --size 64MiB --block-size 2MiB --profile thesis")
                .succeeds();
        piping(Images.randomBytes(40 << 20, 1), "put", array, "- --name film --placement " + placement)
                .succeeds();
        JsonNode result = platter(
                        "replay --workload saturated --streams 9 --periods 5 --json --retrieval " + retrieval
                                + " --array",
                        array)
                .json()
                .at("/results/0");

        assertThat(result.get("splitReads").asInt()).isPositive();
        assertThat(result.get("badReads").asInt()).isZero();
        assertThat(result.get("bytesVerified").asLong()).isEqualTo(45 * (2L << 20));
    }
}
