package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.ProfileJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    /** A block of 1 MiB on the flash profile, with its switch. */
    private static final double FLASH_READ_MILLIS = 0.1 + 1e3 * (1 << 20) / 500e6;

    @TempDir
    Path folder;

    private static JsonNode first(String options) {
        return platter("simulate --json " + options).json().at("/results/0");
    }

    @Test
    void theThreadsChangeNothingAndTheSeedDoes() {
        String call =
                "simulate --json --requests 40 --instances 300 --writes 10% --failed 1 --retrieval random,round-robin,lp-matching";
        String alone = platter(call, "--threads 1").succeeds().out();

        assertThat(platter(call, "--threads 7").out()).isEqualTo(alone);
        assertThat(platter(call, "--seed 2").json().get("results"))
                .isNotEqualTo(Cli.parse(alone).get("results"));
    }

    @Test
    void itAgreesWithThePeriodLoop() {
        String setting = " --profile nearline --disks 6 --placement random-striping --retrieval list";
        JsonNode simulated = first("--requests 30 --instances 400" + setting);
        JsonNode replayed = platter("replay --json --workload saturated --streams 30 --periods 400" + setting)
                .json()
                .at("/results/0");

        for (String field : List.of("meanPeriodMs", "meanLowerBoundMs")) {
            assertThat(simulated.get(field).asDouble())
                    .isCloseTo(replayed.get(field).asDouble(), withinPercentage(1));
        }
        assertThat(simulated.get("idleShare").asDouble())
                .isCloseTo(replayed.get("idleShare").asDouble(), within(0.01));
    }

    @Test
    void writesFailuresAndRatesCostWhatArithmeticSays() {
        String mirror = "--profile flash --disks 2 --retrieval max-flow --instances 5 ";

        assertThat(first(mirror + "--requests 8 --writes 0.25")
                        .get("meanPeriodMs")
                        .asDouble())
                .isCloseTo((3 + 2) * FLASH_READ_MILLIS, within(1e-6));
        JsonNode failed = first(mirror + "--requests 8 --failed 1");
        assertThat(failed.get("meanPeriodMs").asDouble()).isCloseTo(8 * FLASH_READ_MILLIS, within(1e-6));
        assertThat(failed.get("idleShare").asDouble()).isCloseTo(0, within(1e-9));
        JsonNode mixed = first(mirror + "--streams 8 --rate 3x1MiB/s+4MiB/s");
        assertThat(mixed.get("blocksRead").asInt()).isEqualTo(6 + 2 * 4);
        assertThat(mixed.get("largestCountShares").toString()).isEqualTo("{\"7\":1}");
        assertThat(mixed.get("lateShare").asDouble()).isZero();
        assertThat(first(mirror + "--streams 1000 --rate 1MiB/s")
                        .get("lateShare")
                        .asDouble())
                .isOne();
    }

    @Test
    void aFastDiskTakesTheLoadOffASlowOne() {
        assertThat(first("--profile thesis+flash --disks 2 --requests 6 --retrieval list --instances 5")
                        .get("maxPeriodMs")
                        .asDouble())
                .isCloseTo(6 * FLASH_READ_MILLIS, within(1e-6));
    }

    @Test
    void aFixedShareDoesNotVaryAndLostBlocksAreCounted() {
        String writes =
                "--profile flash --disks 2 --requests 20 --writes 1 --placement partial --instances 300 --duplicated-share ";
        assertThat(first(writes + "fixed").get("meanPeriodMs").asDouble()
                        * (1 - first(writes + "fixed").get("idleShare").asDouble()))
                .isCloseTo(15 * FLASH_READ_MILLIS, within(1e-6));
        assertThat(first(writes + "random").get("meanPeriodMs"))
                .isNotEqualTo(first(writes + "fixed").get("meanPeriodMs"));

        JsonNode lossy = platter(
                        "simulate --json --placement single,duplicate --retrieval primary --failed 2 --instances 200")
                .json();
        assertThat(lossy.at("/results/0/lostShare").asDouble()).isCloseTo(0.2, within(0.01));
        assertThat(lossy.at("/results/1/lostShare").asDouble()).isCloseTo(1 / 45.0, within(0.005));
        assertThat(lossy.at("/notes/0").asText()).contains("lost");
    }

    @Test
    void theIntervalsCoverTheTruthAndTheExactDistributionHolds() {
        String setting = "--disks 4 --requests 8 --retrieval linear --skip-bound ";
        JsonNode truth = first(setting + "--instances 30000");
        List<JsonNode> runs = IntStream.range(2, 22)
                .mapToObj(seed -> first(setting + "--instances 600 --seed " + seed))
                .toList();
        double mean = truth.get("meanPeriodMs").asDouble();
        double p99 = truth.get("p99PeriodMs").asDouble();

        assertThat(runs)
                .filteredOn(run -> Math.abs(run.get("meanPeriodMs").asDouble() - mean)
                        <= run.get("meanPeriodMarginMs").asDouble())
                .hasSizeGreaterThan(15);
        assertThat(runs)
                .filteredOn(run -> run.get("p99PeriodLowMs").asDouble() <= p99
                        && p99 <= run.get("p99PeriodHighMs").asDouble())
                .hasSizeGreaterThan(15);
        assertThat(runs.getFirst().get("meanPeriodMarginMs").asDouble()).isLessThan(0.02 * mean);
        assertThat(first(setting + "--instances 100").get("p99PeriodHighMs").isNull())
                .isTrue();
        assertThat(truth.at("/largestCountShares/3").asDouble())
                .isCloseTo(
                        platter("bound --json --linear --disks 4 --requests 8")
                                .json()
                                .at("/distribution/3")
                                .asDouble(),
                        within(0.01));
    }

    @Test
    void aSweepHasARowForEachCombinationAndAPage() throws IOException {
        Path profile = folder.resolve("<b>a+b,c.json");
        ProfileJson.write(BuiltInProfile.THESIS.profile(), profile);
        Path page = folder.resolve("page.html");
        String csv = platter(
                        "simulate --profile",
                        profile,
                        "--requests 10,20,30 --retrieval primary,list --writes 10% --instances 50 --report",
                        page,
                        "--csv")
                .succeeds()
                .out();
        String dom = Browser.render(page.toUri().toString(), folder);

        assertThat(csv.lines()).hasSize(7);
        assertThat(dom)
                .contains(
                        "list ranks first by mean period in 3 of 3 settings",
                        "&lt;b&gt;a+b,c",
                        "<rect class=\"write\"",
                        "Mean period by requests");
        assertThat(dom.split("<canvas")).hasSize(5);
        platter("simulate --profile", profile, "--report", profile).fails(1, "would destroy");
        platter("simulate --report - --profile", profile).fails(2, "standard output");
        assertThat(Files.readString(profile)).contains("switchSlopeMs");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            simulate --failed 10 | --failed must be from 0 to 9
            simulate --streams 10 | --streams with --rate
            simulate --writes 33 | not a share
            simulate --disks , | list of values is empty
            simulate --profile thesis+ | not a mix
            simulate --retrieval double-loop | cannot serve
            simulate --requests 900000 | the most that is simulated
            simulate --streams 1000000 --rate 9000000TB/s --block-size 4KiB | the most that is simulated
            bound --disks 10 --requests 100 | Give two of
            bound --disks 10 --requests 100 --load 11 --placement chained | drawn at random
            bound --disks 10 --load 11 --probability NaN | --probability must be
            bound --disks 10 --requests 100 --linear --failed 1 | does not take --failed
            bound --disks 10 --requests 100 --linear --placement partial | whole copies
            bound --disks 10 --hiccup-free --cap 5 | needs --cap and --catalog-blocks
            plan | Give --disks
            plan --streams 10 --disk-price 100 | Give both
            plan --disks 4 --headroom 100% | --headroom
            plan --disks 4 --percentile 100 | --percentile
            """)
    void aWrongCallIsToldWhy(String call, String complaint) {
        platter(call).fails(2, complaint);
    }
}
