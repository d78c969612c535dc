package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static dev.platter.tools.cli.Served.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.plugin.Defaults;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.Tools;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest {
    private static final byte[] FILM = Images.randomBytes(300_000, 1);
    private static final byte[] LONG = Images.randomBytes(24 << 20, 2);

    @TempDir
    static Path folder;

    private static Served served;

    @BeforeAll
    static void start() throws IOException {
        served = new Served(
                Served.array(folder, "--images 4 --size 64MiB --block-size 64KiB --profile flash"), Served.DEFAULTS);
        assertThat(served.put("titles/film.mp4?rate=6Mbit/s", FILM).statusCode())
                .isEqualTo(201);
    }

    @AfterAll
    static void stop() {
        served.close();
    }

    @ParameterizedTest
    @CsvSource({
        "bytes=0-0, 206, 0, 1",
        "bytes=65535-65536, 206, 65535, 65537",
        "bytes=299990-, 206, 299990, 300000",
        "Bytes=-70000, 206, 230000, 300000",
        "bytes=-999999, 206, 0, 300000",
        "bytes=5-99999999999999999999999, 206, 5, 300000",
        "'bytes=300000-, 7-8', 206, 7, 9",
        "bytes=9-5, 200, 0, 300000",
        "items=0-5, 200, 0, 300000",
        "bytes=x, 200, 0, 300000",
        "'bytes=0-,0-', 200, 0, 300000",
        "bytes=300000-, 416, 0, 0",
        "bytes=-0, 416, 0, 0"
    })
    void rangesFollowTheStandard(String range, int status, int from, int to) {
        HttpResponse<byte[]> response = served.get("titles/film.mp4", "Range", range);
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Range").orElse(""))
                .isEqualTo(status == 200 ? "" : "bytes " + (status == 416 ? "*" : from + "-" + (to - 1)) + "/300000");
        if (status != 416) {
            assertThat(response.body()).isEqualTo(Arrays.copyOfRange(FILM, from, to));
        }
    }

    @Test
    void severalRangesComeAsParts() {
        HttpResponse<byte[]> response = served.get("titles/film.mp4", "Range", "bytes=0-9,-5");
        String boundary = response.headers()
                .firstValue("Content-Type")
                .orElseThrow()
                .replace("multipart/byteranges; boundary=", "--");
        String[] parts = new String(response.body(), StandardCharsets.ISO_8859_1).split("\r\n" + boundary, -1);
        assertThat(parts).hasSize(4);
        assertThat(parts[2])
                .contains("bytes 299995-299999/300000")
                .endsWith("\r\n\r\n" + new String(FILM, 299_995, 5, StandardCharsets.ISO_8859_1));
    }

    @Test
    void conditionsFollowTheStandard() {
        HttpResponse<byte[]> head = served.send("HEAD", "titles/film.mp4", new byte[0]);
        String tag = head.headers().firstValue("ETag").orElseThrow();
        String date = head.headers().firstValue("Last-Modified").orElseThrow();
        BiFunction<String, String, Integer> status = (name, value) ->
                served.get("titles/film.mp4", "Range", "bytes=0-1", name, value).statusCode();

        assertThat(head.headers().map())
                .containsEntry("content-length", List.of("300000"))
                .containsEntry("content-type", List.of("video/mp4"));
        assertThat(Stream.of(tag, date, "W/" + tag, "\"old\"").map(value -> status.apply("If-Range", value)))
                .containsExactly(206, 206, 200, 200);
        assertThat(Stream.of(tag, "\"a\", W/" + tag, "*", "\"old\"").map(value -> status.apply("If-None-Match", value)))
                .containsExactly(304, 304, 304, 206);
        assertThat(Stream.of(tag, "W/" + tag).map(value -> status.apply("If-Match", value)))
                .containsExactly(206, 412);
        assertThat(Stream.of(date, "Sat, 01 Jan 2000 00:00:00 GMT", "soon")
                        .map(value -> status.apply("If-Modified-Since", value)))
                .containsExactly(304, 206, 206);
    }

    @Test
    void changesNeedTheTokenAndStrangeHostsGetNothing() throws IOException {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(served.directory.resolve("token"))))
                .isEqualTo("rw-------");
        String basic = "Basic "
                + Base64.getEncoder()
                        .encodeToString(
                                served.authorization().replace("Bearer ", "me:").getBytes(UTF_8));
        for (String wrong : List.of("", "Bearer", "Bearer x", served.authorization() + "0", basic)) {
            assertThat(served.send("DELETE", "titles/film.mp4", new byte[0], "Authorization", wrong)
                            .statusCode())
                    .isEqualTo(401);
            assertThat(served.send("POST", "api/strategy", new byte[0], "Authorization", wrong)
                            .statusCode())
                    .isEqualTo(401);
        }
        assertThat(Tools.run(
                        "curl",
                        "--noproxy",
                        "*",
                        "-si",
                        "-H",
                        "Host: localhost.example",
                        served.server.url() + "api/status"))
                .startsWith("HTTP/1.1 403");
        assertThat(served.put("api/strategy", new byte[20_000]).statusCode()).isEqualTo(413);
        assertThat(served.put("api/strategy", "{}".getBytes(UTF_8)).statusCode())
                .isEqualTo(400);
        assertThat(Stream.of("..%2Ftoken", "%2e%2e", "a%0Ab", "%FF", "a//b", "a/", "x".repeat(1025))
                        .map(name -> served.put("titles/" + name, FILM).statusCode()))
                .containsOnly(400);
        try (Socket huge = served.stalled(
                "PUT /titles/huge HTTP/1.1",
                "Authorization: " + served.authorization(),
                "Content-Length: 999999999999")) {
            assertThat(new String(huge.getInputStream().readNBytes(12), UTF_8)).isEqualTo("HTTP/1.1 507");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PUT /titles/a%0Ab, true, 400",
        "PUT /titles/x, false, 401",
        "POST /api/strategy, true, 413",
        "POST /metrics, true, 405",
        "GET /api/titles, false, 200"
    })
    void anAnswerBeforeTheBodyEndsTheConnectionWithoutAReset(String call, boolean withToken, int status)
            throws IOException {
        try (Socket client = served.stalled(
                call + " HTTP/1.1",
                "Authorization: " + (withToken ? served.authorization() : "none"),
                "Content-Length: " + LONG.length)) {
            assertThat(head(client.getInputStream()))
                    .startsWith("HTTP/1.1 " + status)
                    .contains("Connection: close");
            client.getOutputStream().write(LONG);
            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .endsWith("}\n");
        }
    }

    @Test
    void aConditionMustStillHoldWhenTheUploadEnds() throws IOException {
        String tag = served.put("titles/contested", new byte[1])
                .headers()
                .firstValue("ETag")
                .orElseThrow();
        try (Socket slow = served.stalled(
                "PUT /titles/contested HTTP/1.1",
                "Authorization: " + served.authorization(),
                "If-Match: " + tag,
                "Expect: 100-continue",
                "Content-Length: 3")) {
            assertThat(head(slow.getInputStream())).startsWith("HTTP/1.1 100");
            assertThat(served.put("titles/contested", new byte[2]).statusCode()).isEqualTo(200);
            slow.getOutputStream().write(new byte[3]);
            assertThat(head(slow.getInputStream())).startsWith("HTTP/1.1 412");
        }
        assertThat(served.get("titles/contested").body()).hasSize(2);
    }

    @Test
    void wrongValuesAreTheClientsFault() {
        assertThat(served.get("titles/film.mp4?service=besteffort").statusCode())
                .isEqualTo(400);
        assertThat(served.put("titles/seeded?rat=6Mbit/s", new byte[1]).statusCode())
                .isEqualTo(400);

        platter("get --engine x", served.directory, "film.mp4 -").fails(2, "no engine 'x'");
        assertThat(platter("get --engine jnr", served.directory, "film.mp4 -")
                        .succeeds()
                        .err())
                .contains("its engine is used");
        assertThat(served.put("titles/seeded?seed=x", new byte[1]).statusCode()).isEqualTo(400);
        assertThat(served.put("titles/seeded?seed=" + Long.MIN_VALUE, new byte[1])
                        .statusCode())
                .isEqualTo(201);
        assertThat(Stream.of("a\\u0000b", folder + "/none")
                        .map(path -> served.send(
                                        "POST",
                                        "api/disks",
                                        ("{\"path\": \"" + path + "\"}").getBytes(UTF_8),
                                        "Authorization",
                                        served.authorization())
                                .statusCode()))
                .containsExactly(400, 409);
    }

    @Test
    void whatJettyRefusesIsJsonTooAndEndsTheConnection() throws IOException {
        for (String call : List.of("GET /titles/a%00b HTTP/1.1", "GET / HTTP/1.1\r\nContent-Length: x")) {
            try (Socket client = served.stalled(call)) {
                assertThat(head(client.getInputStream()))
                        .startsWith("HTTP/1.1 400")
                        .contains("Connection: close");
                assertThat(Cli.parse(new String(client.getInputStream().readAllBytes(), UTF_8))
                                .get("error")
                                .asText())
                        .contains("not valid");
            }
        }
    }

    @Test
    void aBodyThatWasReadLeavesTheConnectionOpen() throws IOException {
        for (String route : List.of("titles/kept", "api/strategy")) {
            assertThat(served.put(route, "{}".getBytes(UTF_8)).headers().firstValue("Connection"))
                    .isEmpty();
        }
    }

    @Test
    void theDashboardShowsNamesAsTextAndAnUploadedPageCannotScript() {
        String name = "<img src=x onerror=alert(1)> 100%;+é.html";
        String route = "titles/" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
        served.put(route, "<script>document.write('ran' + 'here')</script>".getBytes(UTF_8));
        assertThat(served.get(route).headers().firstValue("Content-Security-Policy"))
                .contains("sandbox");

        String page = Browser.render(served.server.url().toString(), folder);
        assertThat(page)
                .contains(
                        "&lt;img src=x onerror=alert(1)&gt; 100%;+é.html",
                        "<canvas", "disk 3", "<option", Defaults.RETRIEVAL)
                .doesNotContain("<img");
        assertThat(new String(served.get("metrics").body(), UTF_8))
                .contains(
                        "platter_period_seconds_count",
                        "platter_hiccups_total",
                        "platter_disk_busy_seconds_total{disk=\"3\"}")
                .doesNotContain("onerror");
    }

    @Test
    void ffmpegDecodesAndSeeks() {
        Path video = folder.resolve("clip.mp4");
        Tools.run(
                "ffmpeg",
                "-v",
                "error",
                "-f",
                "lavfi",
                "-i",
                "testsrc2=duration=6:size=320x240",
                "-c:v",
                "mpeg4",
                "-q:v",
                "2",
                video);
        platter("put", served.directory, video, "--rate 2Mbit/s").succeeds();
        Function<Object, String> frames = source ->
                Tools.run("ffmpeg", "-v", "error", "-xerror", "-ss", "4", "-i", source, "-f", "framemd5", "-");
        assertThat(frames.apply(served.server.url() + "titles/clip.mp4"))
                .isEqualTo(frames.apply(video))
                .hasLineCount(60);
    }

    @Test
    void commandsGoThroughTheDaemon() {
        piping(FILM, "put", served.directory, "- --name piped --placement random-striping")
                .succeeds();
        piping(FILM, "put", served.directory, "- --name piped").fails(1, "already has a title");
        piping(new byte[160 << 20], "put", served.directory, "- --name huge").fails(1, "too full for 'huge'");
        piping(FILM, "put", served.directory, "- --name other --placement nope").fails(2, "no placement 'nope'");
        platter("strategy use", served.directory, "md-raid1")
                .fails(2, "cannot serve titles placed by 'random-striping'");
        assertThat(platter("get", served.directory, "piped -").succeeds().bytes())
                .isEqualTo(FILM);
        assertThat(platter("array status --json", served.directory)
                        .json()
                        .get("retrieval")
                        .asText())
                .isEqualTo(Defaults.RETRIEVAL);
        platter("rm", served.directory, "piped").succeeds();
        assertThat(platter("ls", served.directory).succeeds().out())
                .contains("film.mp4")
                .doesNotContain("piped");
    }

    @Test
    void aRemovedTitlePlaysOnAndItsRoomComesBackWithItsLastReader() throws IOException {
        long freeBytes = served.figure("/freeBytes");
        served.put("titles/long", LONG);
        try (Socket paused = served.stalled("GET /titles/long HTTP/1.1");
                Socket vanishing = served.stalled("GET /titles/long HTTP/1.1")) {
            eventually(() -> served.figure("/streams/bestEffort") == 2);
            assertThat(served.put("titles/long", new byte[LONG.length]).statusCode())
                    .isEqualTo(200);
            assertThat(served.send("DELETE", "titles/long", new byte[0], "Authorization", served.authorization())
                            .statusCode())
                    .isEqualTo(204);
            assertThat(served.get("titles/long").statusCode()).isEqualTo(404);
            assertThat(served.figure("/freeBytes")).isEqualTo(freeBytes - 2L * LONG.length);
            vanishing.close();
            assertThat(unsentBytesTo(paused)).isLessThan(512 << 10);

            InputStream in = new BufferedInputStream(paused.getInputStream());
            head(in);
            assertThat(Arrays.equals(in.readNBytes(LONG.length), LONG)).isTrue();
        }
        eventually(() -> served.figure("/freeBytes") == freeBytes
                && served.daemon.figures().lentBytes() == 0);
    }

    @Test
    void anUploadThatIsCutOffLeavesNothing() throws IOException {
        long freeBytes = served.figure("/freeBytes");
        try (Socket upload = served.stalled(
                "PUT /titles/cut HTTP/1.1", "Authorization: " + served.authorization(), "Content-Length: 900000")) {
            upload.getOutputStream().write(FILM);
            eventually(() -> served.figure("/freeBytes") < freeBytes);
        }
        eventually(() -> served.figure("/freeBytes") == freeBytes);
        assertThat(served.get("titles/cut").statusCode()).isEqualTo(404);
    }

    /** From the kernel's own table of sockets. */
    private static long unsentBytesTo(Socket client) throws IOException {
        Pattern row = Pattern.compile(":%04X \\w+:%04X 01 (\\w+):".formatted(client.getPort(), client.getLocalPort()));
        Path ipv6 = Path.of("/proc/net/tcp6");
        Matcher found = row.matcher(
                Files.readString(Path.of("/proc/net/tcp")) + (Files.exists(ipv6) ? Files.readString(ipv6) : ""));
        assertThat(found.find()).isTrue();
        return Long.parseLong(found.group(1), 16);
    }

    private static String head(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int next = in.read();
            assertThat(next).isNotNegative();
            head.append((char) next);
        }
        return head.toString();
    }
}
