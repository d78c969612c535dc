package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static dev.platter.tools.cli.Served.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskRequest;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Streams with deadlines, through HTTP and through the commands that predict them. */
class ViewersTest {
    private static final byte[] FILM = Images.randomBytes(20_000_003, 1);

    @TempDir
    Path folder;

    private Served serve(long memoryMebibytes, long cacheMebibytes) throws IOException {
        return new Served(
                folder.resolve("array"),
                new DaemonOptions(memoryMebibytes << 20, cacheMebibytes << 20, 99, 1000, true, 1));
    }

    private void store(String options) {
        piping(
                        FILM,
                        "put",
                        Served.array(folder, "--images 4 --size 64MiB --profile flash"),
                        "- --name film --rate 8Mbit/s " + options)
                .succeeds();
    }

    @ParameterizedTest
    @CsvSource({
        "duplicate, 8MiB, 8, 0",
        "duplicate, 12KiB, 4, 0",
        "duplicate, 5000KiB, 64, 16",
        "random-striping, 16MiB, 12, 0",
        "random-striping, 1MiB, 16, 0"
    })
    void everyRangeIsRightWithADiskGoneAndTheMemoryIsNeverExceeded(
            String placement, String blockSize, long memoryMebibytes, long cacheMebibytes) throws IOException {
        store("--placement " + placement + " --block-size " + blockSize);
        Files.delete(folder.resolve("array/disk-1.img"));
        try (Served served = serve(memoryMebibytes, cacheMebibytes)) {
            served.daemon.listen((_, _, _) ->
                    assertThat(served.daemon.figures().lentBytes()).isLessThanOrEqualTo(memoryMebibytes << 20));
            Random random = new Random(1);
            for (int pair = 0; pair < 6; pair++) {
                int from = random.nextInt(FILM.length);
                int to = from + 1 + random.nextInt(Math.min(1 << 4 * (1 + pair), FILM.length - from));
                CompletableFuture<byte[]> whole = CompletableFuture.supplyAsync(
                        () -> served.get("titles/film").body());
                assertThat(Arrays.mismatch(
                                served.get("titles/film", "Range", "bytes=" + from + "-" + (to - 1))
                                        .body(),
                                Arrays.copyOfRange(FILM, from, to)))
                        .isNegative();
                assertThat(Arrays.mismatch(whole.join(), FILM)).isNegative();
                eventually(() -> served.figure("/bufferBytes") == 0);
            }
            assertThat(served.figure("/cacheHits") > 0).isEqualTo(cacheMebibytes > 0);
            eventually(() -> served.daemon.figures().lentBytes() <= cacheMebibytes << 20);
        }
    }

    @Test
    void aFullServerServesShortRangesAndOnePlaceIsEnoughForFfmpegToSeek() throws IOException {
        store("");
        Path video = folder.resolve("clip.mp4");
        Tools.run(
                "ffmpeg",
                "-v",
                "error",
                "-f",
                "lavfi",
                "-i",
                "testsrc2=duration=12:size=1280x720",
                "-c:v",
                "mpeg4",
                "-q:v",
                "1",
                video);
        platter("put", folder.resolve("array"), video, "--rate 8Mbit/s").succeeds();
        Function<Object, String> frames = source -> Tools.run(
                "ffmpeg", "-v", "error", "-xerror", "-ss", "5", "-i", source, "-t", "1", "-f", "framemd5", "-");
        try (Served served = serve(16, 0)) {
            Clients.untilRefused(served, "film", FILM.length, streams -> {
                assertThat(served.get("titles/film").statusCode()).isEqualTo(503);
                assertThat(served.get("titles/film", "Range", "bytes=5000-5999").body())
                        .isEqualTo(Arrays.copyOfRange(FILM, 5000, 6000));

                streams.removeLast().close();
                assertThat(frames.apply(served.server.url() + "titles/clip.mp4"))
                        .isEqualTo(frames.apply(video));
                assertThat(served.figure("/refusals")).isEqualTo(2);
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"duplicate, 12", "random-striping, 18"})
    void upkeepMakesDoWithThreeBlocksAndSaysSoIfThereIsLess(String placement, long leastMebibytes) throws IOException {
        store("--block-size 4MiB --placement " + placement);
        Files.delete(folder.resolve("array/disk-1.img"));
        try (Served served = serve(leastMebibytes - 1, 0)) {
            platter("array rebuild", served.directory).fails(1, "needs " + leastMebibytes + " MiB", "raise --memory");
        }
        try (Served served = serve(leastMebibytes, 0)) {
            platter("array rebuild", served.directory).succeeds();
            assertThat(platter("array scrub --json", served.directory)
                            .json()
                            .get("bytesRead")
                            .asLong())
                    .isGreaterThan(FILM.length);
            assertThat(served.figure("/refusals")).isZero();
        }
    }

    @Test
    void aFullServerTakesAnUploadAndItsScrubWaitsForViewersToLeave() throws IOException {
        store("--block-size 4MiB");
        try (Served served = serve(48, 0)) {
            Clients.untilRefused(served, "film", FILM.length, streams -> {
                assertThat(served.put("titles/more", FILM).statusCode()).isEqualTo(201);
                served.daemon.store().startTask(new TaskRequest.Plain(Task.SCRUB));
                eventually(() -> new String(served.get("titles/film").body(), UTF_8).contains("waiting for memory"));

                IntStream.range(0, streams.size() / 2)
                        .forEach(_ -> streams.removeLast().close());
                eventually(() -> !served.daemon.store().task().orElseThrow().running());
                assertThat(served.daemon.store().task().orElseThrow().error()).isEmpty();
            });
        }
    }

    @Test
    void planAndAReplaysViewersGiveTheSameLimitAndNoneOfThemStalls() throws IOException {
        String server =
                " --profile modern --disks 4 --block-size 16MiB --memory 600MiB --placement duplicate --retrieval balance --json";
        int planned = platter("plan --rate 25Mbit/s --skip-failure" + server)
                .json()
                .at("/results/0/streams")
                .asInt();
        Path trace = Files.writeString(
                folder.resolve("viewings.csv"),
                IntStream.range(0, 300)
                        .mapToObj(viewer -> viewer / 10.0 + ",film-" + viewer + ",0,45,25Mbit/s\n")
                        .collect(Collectors.joining("", "start,title,offset,duration,rate\n", "")));

        JsonNode replay =
                platter("replay --overlap --refuse" + server, trace).json().at("/results/0");

        assertThat(planned)
                .isBetween(200, 240)
                .isEqualTo(300 - replay.get("refusals").asInt());
        assertThat(replay.get("hiccups").asInt()).isZero();
        assertThat(replay.get("p99StartupMs").asDouble()).isLessThan(1000);
    }
}
