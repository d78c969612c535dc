package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.testing.Tools;
import dev.platter.frontends.http.Cors;
import dev.platter.frontends.http.DaemonFiles;
import dev.platter.frontends.http.Exposure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's own example for nginx, in front of a daemon. */
class ProxyTest {
    @TempDir
    Path folder;

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static String curl(Object... arguments) {
        return Tools.run(
                "curl",
                Stream.concat(
                                Stream.of(
                                        "--silent",
                                        "--noproxy",
                                        "*",
                                        "--include",
                                        "--retry",
                                        "5",
                                        "--retry-connrefused"),
                                Stream.of(arguments))
                        .toArray());
    }

    private Process startNginx(int port, URI daemon) throws IOException {
        String manual = Files.readString(Path.of("../docs/http.md"));
        String location = manual.substring(manual.indexOf("```nginx") + "```nginx".length())
                .split("```", 2)[0];
        Path configuration = Files.writeString(folder.resolve("nginx.conf"), """
        daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
        http {
          access_log off; client_body_temp_path tmp; proxy_temp_path tmp;
          fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
          server { listen 127.0.0.1:%d; %s }
        }
        """.formatted(
                        port, location.replace("http://127.0.0.1:8470/", daemon.toString())));
        return new ProcessBuilder(Tools.find("nginx"), "-p", folder.toString(), "-c", configuration.toString())
                .redirectError(folder.resolve("nginx.log").toFile())
                .start();
    }

    @Test
    void behindNginxReadsNeedTheTokenAndTheDashboardLoads() throws Exception {
        Path array = Served.array(folder, "--images 2 --size 32MiB --profile flash");
        Path film = Files.writeString(folder.resolve("film"), "frame ".repeat(1 << 20));
        int port = freePort();
        String url = "http://127.0.0.1:" + port + "/platter/";
        try (Served served = new Served(
                array, Served.DEFAULTS, new Exposure(false, true, Optional.of(Exposure.parseUrl(url)), Cors.NONE))) {
            Process nginx = startNginx(port, served.server.url());
            try {
                String token = "Authorization: " + served.authorization();
                assertThat(curl("--header", token, "--upload-file", film, url + "titles/a%20b"))
                        .contains("201 Created");
                Stream.of("titles/a%20b", "titles/", "api/status", "metrics", "")
                        .forEach(route -> assertThat(curl(url + route)).startsWith("HTTP/1.1 401"));
                assertThat(served.get("titles/a%20b").statusCode()).isEqualTo(401);
                assertThat(curl("--header", token, "--range", "6-10", url + "titles/a%20b"))
                        .startsWith("HTTP/1.1 206")
                        .endsWith("\nframe");
                assertThat(curl("--header", token, url))
                        .contains("script-src " + url + "dashboard.js " + url + "uplot.js;");
                assertThat(platter("ls", array).succeeds().out()).contains("a b");
                assertThat(Browser.render(
                                url.replace(
                                        "//",
                                        "//me:" + new DaemonFiles(array).token().orElseThrow() + "@"),
                                folder))
                        .contains("is healthy", "href=\"/platter/titles/a%20b\"", "redundant", "disk-1.img");
            } finally {
                nginx.destroy();
                nginx.waitFor();
            }
        }
    }

    @Test
    void thePublicNameIsTheOnlyOtherHostThatIsAnswered() throws IOException {
        Path array = Served.array(folder, "--images 2 --size 16MiB --profile flash");
        try (Served served = new Served(
                array,
                Served.DEFAULTS,
                new Exposure(true, false, Optional.of(Exposure.parseUrl("https://media.example")), Cors.NONE))) {
            assertThat(curl("--header", "Host: Media.Example:443", served.server.url()))
                    .contains("script-src https://media.example/dashboard.js")
                    .doesNotContain("127.0.0.1");
            assertThat(curl("--header", "Host: media.example.org", served.server.url()))
                    .startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void aProxyThatWasNotAnnouncedIsWarnedOfOnce() throws Exception {
        Path array = Served.array(folder, "--images 2 --size 16MiB --profile flash");
        Path log = folder.resolve("log");
        Process daemon = new ProcessBuilder(Cli.command("serve --listen 127.0.0.1:0", array))
                .redirectError(log.toFile())
                .start();
        try {
            Served.eventually(() -> new DaemonFiles(array).address().isPresent());
            URI url = new DaemonFiles(array).address().orElseThrow();
            curl(url);
            assertThat(log).content().doesNotContain("proxy");
            curl("--http1.0", url);
            curl("--header", "X-Forwarded-For: 192.0.2.1", url);
            assertThat(log).content().containsOnlyOnce("--require-token").containsOnlyOnce("--public-url");
        } finally {
            daemon.destroy();
            daemon.waitFor();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--public-url media.example",
                "--public-url https://a.example/;x",
                "--public-url https://me@a.example",
                "--public-url https://a..b",
                "--public-url http://[:]",
                "--require-token --public-read"
            })
    void wrongOptionsAreRefused(String options) {
        platter("serve", folder, options).fails(2, "--public-");
    }
}
