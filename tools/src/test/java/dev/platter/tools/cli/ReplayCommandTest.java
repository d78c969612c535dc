package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
    @TempDir
    Path folder;

    /** The figures come from an independent recomputation of the thesis's model. */
    @Test
    void simulatedMeansMatchTheThesisModel() {
        JsonNode replay = platter(
                        "replay --workload saturated --periods 1500 --retrieval primary,shortest-queue,list --json")
                .json();
        double[] expectedMillis = {674, 510, 448};
        assertThat(replay.get("clock").asText()).isEqualTo("simulated");
        for (int index = 0; index < expectedMillis.length; index++) {
            JsonNode result = replay.get("results").get(index);
            assertThat(result.get("meanPeriodMs").asDouble()).isCloseTo(expectedMillis[index], withinPercentage(1.5));
            assertThat(result.get("meanPredictedPeriodMs").asDouble())
                    .isCloseTo(result.get("meanPeriodMs").asDouble(), withinPercentage(0.1));
            assertThat(result.get("meanLowerBoundMs").asDouble()).isCloseTo(399.9, withinPercentage(0.5));
            assertThat(result.get("blocksRequested").asLong()).isEqualTo(150_000);
        }
    }

    @Test
    void withOverlapNoDiskWaitsAndMoreBlocksAreRead() {
        Function<String, JsonNode> result =
                flag -> platter("replay --workload saturated --periods 200 --retrieval list:split=false --json " + flag)
                        .json()
                        .at("/results/0");
        JsonNode overlapping = result.apply("--overlap");
        assertThat(overlapping.get("blocksRead").asInt()).isEqualTo(20_000);
        assertThat(overlapping.get("meanLowerBoundMs").asDouble())
                .as("a bound that counts what was read before the period began is no lower bound")
                .isBetween(
                        0.8 * overlapping.get("meanPeriodMs").asDouble(),
                        overlapping.get("meanPeriodMs").asDouble());
        assertThat(overlapping.get("blocksPerSecond").asDouble())
                .isGreaterThan(
                        1.02 * result.apply("--seed=1").get("blocksPerSecond").asDouble());
    }

    @Test
    void theSeedDecidesTheSimulatedResult() {
        Function<Integer, List<String>> means =
                seed -> platter("replay --workload saturated --periods 20 --json --seed " + seed)
                        .json()
                        .findValuesAsText("meanPeriodMs");
        assertThat(means.apply(5)).isEqualTo(means.apply(5)).isNotEqualTo(means.apply(6));
    }

    @ParameterizedTest
    @CsvSource({"--json, measured", "--pace, paced"})
    void anArrayIsReadAndVerifiedOnItsOwnClock(String option, String clock) {
        Path array = folder.resolve("array");
        platter("array create", array, "--images 3 --size 16MiB --block-size 64KiB --profile flash", option)
                .succeeds();
        piping(Images.randomBytes(4 << 20, 1), "put", array, "- --name film").succeeds();
        JsonNode replay = platter("replay --workload saturated --streams 8 --periods 4 --json --array", array)
                .json();

        assertThat(replay.get("clock").asText()).isEqualTo(clock);
        assertThat(replay.findValuesAsText("bytesVerified")).hasSize(3).containsOnly(String.valueOf(8 * 4 * 65536));
    }

    @Test
    void theDemoRefusesAWrongAddressBeforeItStoresAnything() {
        Cli.Result result = platter("demo --serve --listen nowhere --dir", folder);

        result.fails(2, "--listen takes an address");
        assertThat(result.err()).hasLineCount(1);
    }

    @Test
    void theDemoVerifiesEveryByteAndCleansUp() {
        JsonNode demo = platter("demo --periods 1 --json --dir", folder).json();
        List<JsonNode> predicted = demo.findValues("meanPredictedPeriodMs");

        assertThat(demo.get("clock").asText()).isEqualTo("paced");
        assertThat(demo.findValuesAsText("bytesVerified")).containsOnly(String.valueOf(100 << 20));
        assertThat(predicted.getLast().asDouble())
                .isLessThan(0.9 * predicted.getFirst().asDouble());
        assertThat(folder).isEmptyDirectory();
    }
}
