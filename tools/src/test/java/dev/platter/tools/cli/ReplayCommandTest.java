package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
        JsonNode demo =
                platter("demo --thesis --periods 1 --json --dir", folder).json();
        List<JsonNode> predicted = demo.findValues("meanPredictedPeriodMs");

        assertThat(demo.get("clock").asText()).isEqualTo("paced");
        assertThat(demo.findValuesAsText("bytesVerified")).containsOnly(String.valueOf(100 << 20));
        assertThat(predicted.getLast().asDouble())
                .isLessThan(0.9 * predicted.getFirst().asDouble());
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theDemoComparesOnPresentDayDrivesWithNoBarrier() {
        JsonNode demo = platter("demo --periods 4 --json --dir", folder).json();

        assertThat(demo.get("overlap").asBoolean()).isTrue();
        assertThat(demo.findValuesAsText("bytesVerified")).hasSize(3).containsOnly(String.valueOf(120 << 20));
    }

    @Test
    void onQueueingDrivesBalanceWinsByReadingOuterCopiesAndAllHaveOneBound() {
        String call = "replay --workload saturated --profile modern --disks 4 --streams 30 --periods 200 --overlap";

        JsonNode replay = platter(call, "--json").json();

        assertThat(replay.get("verdict").asText()).matches("balance wins: .* under primary, .*");
        assertThat(replay.at("/results/2/gain").asDouble()).isGreaterThan(0.2);
        assertThat(replay.findValuesAsText("periods")).containsOnly("200");
        double boundMillis = replay.at("/results/0/meanLowerBoundMs").asDouble();
        assertThat(replay.findValues("meanLowerBoundMs"))
                .allSatisfy(bound -> assertThat(bound.asDouble()).isCloseTo(boundMillis, within(1e-6)));
        assertThat(platter(call).succeeds().out()).doesNotContain("bound");
        assertThat(platter(call, "--queue-depth 1 --json")
                        .json()
                        .at("/results/2/blocksPerSecond")
                        .asDouble())
                .isLessThan(0.9 * replay.at("/results/2/blocksPerSecond").asDouble());
    }

    @Test
    void aTieWithTheRunnerUpIsNoWin() {
        assertThat(platter("replay --workload saturated --periods 50 --retrieval primary,list,list --json")
                        .json()
                        .get("verdict")
                        .asText())
                .matches("No clear winner: list .* under list, and \\d+% .* more than under primary, .*");
        assertThat(platter(
                                "simulate --profile thesis --disks 4 --requests 40 --placement duplicate --retrieval primary,list,list --instances 50")
                        .succeeds()
                        .out())
                .startsWith("No clear winner: list");
    }

    @ParameterizedTest
    @ValueSource(strings = {"modern", "thesis"})
    void withNoBarrierATracesRequestsEnterAsTheyFallDue(String profile) {
        byte[] trace = IntStream.range(0, 600)
                .mapToObj(index -> "1,R," + index * 7L * (1 << 20) + ",4096,"
                        + index * (profile.equals("modern") ? 5000 : 30_000) + "\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8);
        String call = "replay - --format alibaba --whole-blocks --disks 4 --retrieval shortest-queue --json --profile "
                + profile;

        JsonNode overlapping = piping(trace, call, "--overlap").json().at("/results/0");
        JsonNode barrier = piping(trace, call).json().at("/results/0");

        assertThat(overlapping.get("blocksRead").asInt()).isEqualTo(600);
        assertThat(overlapping.get("maxLatenessMs").asDouble()).isZero();
        assertThat(overlapping.get("meanLatencyMs").asDouble())
                .isLessThan(barrier.get("meanLatencyMs").asDouble());
    }

    @Test
    void simulateAndReplayAgreeOnAQueueingDrive() {
        String setting = "--profile modern --disks 4 --placement duplicate --retrieval balance --json";

        assertThat(platter("simulate --requests 60 --instances 200", setting)
                        .json()
                        .at("/results/0/meanPeriodMs")
                        .asDouble())
                .isCloseTo(
                        platter("replay --workload saturated --streams 60 --periods 200", setting)
                                .json()
                                .at("/results/0/meanPeriodMs")
                                .asDouble(),
                        withinPercentage(3));
    }

    @Test
    void commandsFollowTheProfilesDepthAndSaySoWhenOptionsDoNot() {
        Path array = folder.resolve("array");
        platter("array create", array, "--images 2 --size 16MiB --block-size 64KiB --profile modern")
                .succeeds();
        byte[] bytes = Images.randomBytes(1 << 20, 1);

        assertThat(piping(bytes, "put", array, "- --name film").succeeds().err())
                .doesNotContain("depth");
        for (String options : List.of("--engine pread", "--queue-depth 1", "--engine threads --queue-depth 1")) {
            Cli.Result result = platter("get", array, "film -", options).succeeds();
            assertThat(result.err()).contains("give queue depth 1, but the profiles of 2 of 2 disks say 32");
            assertThat(result.bytes()).isEqualTo(bytes);
        }
        platter("get", array, "film - --queue-depth 0").fails(2, "from 1 to 256");
    }
}
