package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.local.OpenTitle;
import dev.platter.controller.store.local.TitleStream;
import dev.platter.devices.ByteRange;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Following demand, as a user would: in replays, on an array, and under its daemon. */
class PopularityTest {
    private static final List<String> TITLES = List.of("a", "b", "c", "d");
    private static final String DISKS = "--images 4 --size 16MiB --block-size 64KiB --profile flash";

    @TempDir
    Path folder;

    @Test
    void oneRandomCopyLosesBlocksAndConvoysDelayStartsInstead() {
        String news = "replay --workload news --disks 50 --streams 250 --periods 100 --json ";
        JsonNode single = platter(news + "--skip-starts --retrieval matching --placement single")
                .json()
                .at("/results/0");
        JsonNode merged = platter(news + "--skip-starts --merge --retrieval matching --placement single")
                .json()
                .at("/results/0");
        JsonNode convoy = platter(news + "--retrieval convoy --placement round-robin:copies=1")
                .json()
                .at("/results/0");

        // An independent recomputation of the paper's model loses about 18%, and about 7% with merging.
        assertThat(missedShare(single)).isBetween(0.15, 0.22);
        assertThat(missedShare(merged)).isBetween(0.04, 0.10);

        assertThat(convoy.get("hiccups").asInt()).isZero();
        assertThat(convoy.get("p90StartupMs").asDouble()).isGreaterThan(5000);
    }

    @Test
    void dancingBalancesADayBetterThanGreedyThroughARevision() {
        JsonNode results = platter(
                        "replay --workload day --disks 5 --profile flash --titles 30 --arrivals 200 --weeks 2 --new-copies 3 --json",
                        "--placement cllf:copies=1.3 --retrieval greedy:cap=30,dancing:cap=30:threshold=0")
                .json()
                .get("results");

        assertThat(results.at("/1/meanImbalanceReads").asDouble())
                .isLessThan(results.at("/0/meanImbalanceReads").asDouble());
        assertThat(results.at("/1/remarks/dance of length 1").asInt()).isPositive();
        assertThat(results.at("/1/newCopies").asInt()).isBetween(1, 3);
        // 400 viewers, who pause once on average, and of whom the paper has 23% at once.
        assertThat(results.at("/1/starts").asInt()).isBetween(680, 920);
        assertThat(results.at("/1/peakStreams").asInt()).isBetween(34, 66);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cllf", "popularity"})
    void copiesFollowAForecastAndSurviveAnImport(String placement) throws IOException {
        Path array = filled(placement);
        Path reversed = Files.writeString(
                folder.resolve("next.csv"), "Week 2\r\nName;Views\r\na;1\r\nb;1,5\r\nc;5\r\nd;12\r\nTotal;19,5\r\n");
        assertThat(copies(array)).containsExactly(4, 2, 1, 1);

        assertThat(platter("array rebalance", array, "--dry-run --forecast", reversed)
                        .succeeds()
                        .out())
                .contains(
                        "4 -> 1", "1 -> 4", "would have only one copy, and would not survive the loss of a disk: b, a");
        assertThat(copies(array)).containsExactly(4, 2, 1, 1);
        platter("array rebalance", array, "--new-copies 1 --forecast", reversed).succeeds();
        assertThat(copies(array)).containsExactly(3, 2, 1, 2);
        platter("array rebalance", array, "--forecast", reversed).succeeds();
        assertThat(platter("array rebalance", array, "--json --forecast", reversed)
                        .json()
                        .get("fragmentsMoved")
                        .asInt())
                .isZero();

        JsonNode before = platter("ls --json", array).json();
        Files.delete(array.resolve(Catalog.FILE_NAME));
        platter(Stream.concat(
                                Stream.of("array import", array),
                                IntStream.range(0, 4).mapToObj(disk -> array.resolve("disk-" + disk + ".img")))
                        .toArray())
                .succeeds();
        assertThat(platter("ls --json", array).json()).isEqualTo(before);
        assertThat(copies(array)).containsExactly(1, 1, 2, 4);
        assertThat(platter("array status --json", array)
                        .json()
                        .get("disks")
                        .valueStream()
                        .mapToInt(disk -> disk.get("fragments").asInt())
                        .sum())
                .isEqualTo(8 * 6);
        TITLES.forEach(title ->
                assertThat(platter("get", array, title, "-").succeeds().bytes()).isEqualTo(bytesOf(title)));
    }

    @Test
    void aPlainRebalanceLeavesCopiesOnTheirGroups() throws IOException {
        Path array = Served.array(folder, DISKS);
        piping(Images.randomBytes(20 << 16, 1), "put", array, "- --name film --placement llf:copies=1")
                .succeeds();

        assertThat(platter("array rebalance --json", array)
                        .json()
                        .get("fragmentsMoved")
                        .asInt())
                .isZero();
    }

    @Test
    void theDaemonFollowsWhatItObservesWhileAStreamRuns() throws IOException {
        Path array = filled("cllf");
        try (Served served = new Served(array, Served.DEFAULTS);
                OpenTitle open = served.daemon.openTitle("a")) {
            platter("array rebalance", array, "--observed").fails(1, "None of the array's titles has any demand");
            platter("strategy use", array, "dancing").succeeds();
            IntStream.range(0, 8).forEach(turn -> served.get(turn < 6 ? "titles/d" : "titles/c"));
            ByteArrayOutputStream played = new ByteArrayOutputStream();
            try (TitleStream stream = open.play(new ByteRange(0, open.info().sizeBytes()), false, Optional.empty())) {
                played.writeBytes(stream.next().toArray(ValueLayout.JAVA_BYTE));
                platter("array rebalance", array, "--observed").succeeds();
                played.writeBytes(rest(stream));
            }
            assertThat(played.toByteArray()).isEqualTo(bytesOf("a"));
            assertThat(copies(array)).containsExactly(1, 1, 2, 4);
        }
        assertThat(platter("array rebalance", array, "--observed --dry-run --json")
                        .json()
                        .at("/titles/0/demand")
                        .asDouble())
                .isCloseTo(36, within(0.01));
    }

    /** Title d lies on one disk, and title a on all four. */
    @ParameterizedTest
    @ValueSource(strings = {"matching", "convoy", "greedy", "dancing"})
    void underABarrierTheDaemonAdmitsAndServesAsManyStreamsAsATitlesDisksAllow(String retrieval) throws IOException {
        Path array = filled("cllf");
        try (FallbackLog fallbacks = new FallbackLog();
                Served served = new Served(array, new DaemonOptions(4L << 30, 0, 99, 1000, false, 1))) {
            platter("strategy use", array, retrieval + ":cap=2").succeeds();
            assertThat(playUntilRefused(served, "d")).isEqualTo(2);
            assertThat(playUntilRefused(served, "a")).isEqualTo(8);
            assertThat(fallbacks.faults()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"matching", "convoy", "greedy", "dancing"})
    void withoutABarrierTheSameRetrievalsServeAllThatTheMemoryAdmits(String retrieval) throws IOException {
        Path array = filled("cllf");
        try (FallbackLog fallbacks = new FallbackLog();
                Served served = new Served(array, new DaemonOptions(8 << 20, 0, 99, 1000, true, 1))) {
            platter("strategy use", array, retrieval + ":cap=2").succeeds();
            assertThat(playUntilRefused(served, "d")).isGreaterThan(8);
            assertThat(fallbacks.faults()).isEmpty();
        }
    }

    @Test
    void wrongCallsAndBadForecastsAreRefused() throws IOException {
        Path file = folder.resolve("bad.csv");
        Map<String, String> complaints = Map.of(
                "title,demand\na,many",
                "Line 2",
                "a,1\na,2",
                "named twice",
                "a,-1",
                "not from 0",
                "",
                "no title any demand",
                "a,1,2",
                "more than 2 cells");
        for (Map.Entry<String, String> bad : complaints.entrySet()) {
            platter("replay --workload news --forecast", Files.writeString(file, bad.getKey()))
                    .fails(1, bad.getValue());
        }
        platter("array rebalance", folder, "--dry-run").fails(2, "add --forecast or --observed");
        platter("put", folder, file, "--demand NaN").fails(2, "A demand must be a number");
        platter("replay --workload saturated --merge").fails(2, "are for the news and day workloads");
        platter("replay --workload news --placement cllf:min=3").fails(2, "copies must lie from min to max");
    }

    private Path filled(String placement) throws IOException {
        Path array = Served.array(folder, DISKS);
        Path forecast = Files.writeString(folder.resolve("first.csv"), "title,demand\na,12\nb,5\nc,1.5\nd,1\n");
        for (String title : List.of("c", "a", "d", "b")) {
            piping(
                            bytesOf(title),
                            "put",
                            array,
                            "- --rate 256kbit/s --name " + title + " --placement " + placement,
                            "--forecast",
                            forecast)
                    .succeeds();
        }
        return array;
    }

    /** Opens streams until one is refused, and then plays them all to their end. */
    private static int playUntilRefused(Served served, String title) {
        byte[] bytes = bytesOf(title);
        return Clients.untilRefused(
                served,
                title,
                bytes.length,
                streams -> streams.forEach(stream -> assertThat(rest(stream)).isEqualTo(bytes)));
    }

    private static byte[] rest(TitleStream stream) {
        ByteArrayOutputStream played = new ByteArrayOutputStream();
        while (stream.hasNext()) {
            played.writeBytes(stream.next().toArray(ValueLayout.JAVA_BYTE));
        }
        return played.toByteArray();
    }

    private static byte[] bytesOf(String title) {
        return Images.randomBytes(5 * 65_536 + 99, title.hashCode());
    }

    private static List<Integer> copies(Path array) {
        return platter("ls --json", array)
                .json()
                .get("titles")
                .valueStream()
                .map(title -> title.get("copies").asInt())
                .toList();
    }

    private static double missedShare(JsonNode result) {
        return result.get("hiccups").asDouble() / result.get("blocksDue").asDouble();
    }
}
