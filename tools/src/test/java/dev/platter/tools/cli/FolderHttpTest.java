package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import dev.platter.frontends.http.Cors;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderHttpTest {
    private static final String PLAYER = """
            <!doctype html><video muted></video><img src="/until-done"><script>
            const titles = "%stitles/show/";
            const text = async (name) => (await fetch(titles + name)).text();
            const entries = (list) => list.split("\\n").filter((line) => line && !line.startsWith("#"));
            async function play() {
              const rendition = entries(await text("master.m3u8")).at(-1);
              const folder = rendition.replace(/[^/]*$/, "");
              const list = await text(rendition);
              const source = new MediaSource();
              const video = document.querySelector("video");
              video.src = URL.createObjectURL(source);
              await new Promise((done) => (source.onsourceopen = done));
              const buffer = source.addSourceBuffer('video/mp4; codecs="avc1.64001f"');
              for (const part of [list.match(/URI="(.*)"/)[1], ...entries(list)]) {
                buffer.appendBuffer(await (await fetch(titles + folder + part, { headers: { Range: "bytes=0-", "If-Match": "*" } })).arrayBuffer());
                await new Promise((done) => (buffer.onupdateend = done));
              }
              source.endOfStream();
              video.playbackRate = 4;
              await Promise.all([video.play(), new Promise((done) => (video.onended = done))]);
              return `played ${Math.round(video.currentTime)} s at ${video.videoWidth}`;
            }
            play().catch(String).then((result) => { document.body.append(result); fetch("/done"); });
            </script>
            """;

    @TempDir
    Path folder;

    private Path array;

    @BeforeEach
    void create() {
        array = Served.array(folder, "--images 3 --size 96MiB --block-size 8MiB --profile flash");
    }

    private static String text(HttpResponse<byte[]> response) {
        return new String(response.body(), UTF_8);
    }

    @Test
    void rcloneAndABrowserWalkTheIndex() throws IOException {
        Path library = Files.createDirectories(folder.resolve("lib"));
        for (int number = 0; number < 1100; number++) {
            Files.writeString(library.resolve("f" + number), "file " + number);
        }
        Files.writeString(
                Files.createDirectories(library.resolve("a: <b>&?#%+")).resolve("a:<script>.vtt"), "WEBVTT");
        Files.writeString(library.resolve("b: c"), "colon");
        platter("put", array, library, "-r").succeeds();
        try (Served served = new Served(array, Served.DEFAULTS)) {
            Tools.run(
                    "rclone",
                    "copy",
                    "--config=",
                    "--transfers=8",
                    "--http-url",
                    served.server.url() + "titles/",
                    ":http:lib",
                    folder.resolve("copy"));
            Tools.run("diff", "--recursive", library, folder.resolve("copy"));
            assertThat(Files.getLastModifiedTime(folder.resolve("copy/f7")).toInstant())
                    .isEqualTo(Files.getLastModifiedTime(library.resolve("f7"))
                            .toInstant()
                            .truncatedTo(ChronoUnit.SECONDS));

            String page = Browser.render(served.server.url() + "titles/lib", folder);
            assertThat(page).contains("a: &lt;b&gt;&amp;?#%+/", "Next page").doesNotContain("f999<", "<b>");
            JsonNode last = Cli.parse(text(served.get("titles/lib/?after=lib/f997", "Accept", "application/json")));
            assertThat(last.findValuesAsText("name")).containsExactly("lib/f998", "lib/f999");
            assertThat(last.has("next")).isFalse();
            assertThat(Cli.parse(text(served.get("api/titles?search=SCRIPT"))).get("titles"))
                    .hasSize(1);
            assertThat(served.get("titles/lib/a%3A%20%3Cb%3E%26%3F%23%25%2B/a%3A%3Cscript%3E.vtt")
                            .headers()
                            .firstValue("Content-Type"))
                    .contains("text/vtt");
            assertThat(Stream.of("titles/li/", "titles/lib/?limit=x", "titles/lib/?limit=0")
                            .map(route -> served.get(route).statusCode()))
                    .containsExactly(404, 400, 400);
            assertThat(served.get("titles/lib/f1", "Origin", "http://a.example")
                            .headers()
                            .firstValue("Access-Control-Allow-Origin"))
                    .isEmpty();
        }
    }

    @Test
    void anHlsTreePlaysInFfmpegAndInABrowserFromAnotherOrigin() throws IOException {
        Path show = Files.createDirectories(folder.resolve("show"));
        List<Object> encode = new ArrayList<>(List.of(
                "-v error -f lavfi -i testsrc=duration=3:size=320x240:rate=10 -map 0 -map 0 -s:v:0 160x120 -c:v libx264 -pix_fmt yuv420p -g 10 -b:v 100k -f hls -hls_time 1 -hls_playlist_type vod -hls_segment_type fmp4 -master_pl_name master.m3u8"
                        .split(" ")));
        encode.addAll(List.of("-var_stream_map", "v:0 v:1", show.resolve("v%v/index.m3u8")));
        Tools.run("ffmpeg", encode.toArray());
        platter("put", array, show, "-r").succeeds();
        com.sun.net.httpserver.HttpServer site =
                com.sun.net.httpserver.HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        String origin = "http://127.0.0.1:" + site.getAddress().getPort();
        try (Served served = new Served(array, Served.DEFAULTS, new Cors(List.of(origin + "/")))) {
            Function<Object, String> frames =
                    input -> Tools.run("ffmpeg", "-v", "error", "-i", input, "-map", "0", "-f", "md5", "-");
            assertThat(frames.apply(served.server.url() + "titles/show/master.m3u8"))
                    .startsWith("MD5=")
                    .isEqualTo(frames.apply(show.resolve("master.m3u8")));

            host(site, PLAYER.formatted(served.server.url()));
            assertThat(Browser.render(origin + "/", folder)).contains("played 3 s at 320");
            assertThat(served.get("titles/show/master.m3u8", "Origin", "http://other.example")
                            .headers()
                            .firstValue("Access-Control-Allow-Origin"))
                    .isEmpty();
            assertThat(served.get("api/status", "Origin", origin).headers().firstValue("Access-Control-Allow-Origin"))
                    .isEmpty();
        } finally {
            site.stop(0);
        }
    }

    /** An image holds the page's loading open until its script has reported. */
    private static void host(com.sun.net.httpserver.HttpServer site, String page) {
        CompletableFuture<Boolean> done =
                new CompletableFuture<Boolean>().completeOnTimeout(false, 2, TimeUnit.MINUTES);
        site.setExecutor(Executors.newVirtualThreadPerTaskExecutor());
        site.createContext("/", exchange -> {
            try (exchange) {
                switch (exchange.getRequestURI().getPath()) {
                    case "/done" -> done.complete(true);
                    case "/until-done" -> done.join();
                    default -> {}
                }
                exchange.getResponseHeaders().set("Content-Type", "text/html");
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(page.getBytes(UTF_8));
            }
        });
        site.start();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"duplicate", "random-striping", "duplicate --rate 1Gbit/s", "random-striping --rate 1Gbit/s"})
    void anyRangeOfLargeBlocksIsRightWithADiskGoneToo(String placement) throws IOException {
        byte[] film = Images.randomBytes((18 << 20) + 777, 1);
        piping(film, "put", array, "- --name film --placement", placement).succeeds();
        try (Served served = new Served(array, Served.DEFAULTS)) {

            Random random = new Random(2);
            for (int round = 0; round < 40; round++) {
                if (round == 20) {
                    Files.delete(array.resolve("disk-1.img"));
                    served.status();
                }
                int from = random.nextInt(film.length);
                int to = (int) Math.min(film.length, from + 1 + (long) Math.pow(2, random.nextDouble(25)));
                assertThat(Arrays.mismatch(
                                served.get("titles/film", "Range", "bytes=" + from + "-" + (to - 1))
                                        .body(),
                                Arrays.copyOfRange(film, from, to)))
                        .isEqualTo(-1);
            }
        }
    }
}
