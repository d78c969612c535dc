package dev.platter.benchmarks;

import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One way for nginx to spend so much memory on each viewer. All read with direct I/O, so that no cache helps.
 *
 * @param buffers how many share that memory
 * @param threads the most reads at once, in each of a worker for each core
 */
record NginxSetting(int buffers, int threads, boolean hugePages) {
    /** The likeliest to win comes first. */
    static final List<NginxSetting> CANDIDATES = List.of(
            new NginxSetting(1, 32, false),
            new NginxSetting(1, 16, false),
            new NginxSetting(1, 64, false),
            new NginxSetting(2, 32, false),
            new NginxSetting(1, 32, true));

    /** Returns once it listens. */
    Process start(Path folder, Path root, int port, long bytesEach) throws IOException {
        Path configuration = Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; user %s; worker_processes auto; pid nginx.pid; error_log stderr emerg;
                thread_pool default threads=%d;
                events { worker_connections 8000; }
                http {
                  access_log off; client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
                  server {
                    listen 127.0.0.1:%d sndbuf=256k backlog=1024; root "%s";
                    aio threads; directio 4k; directio_alignment 4k; output_buffers %d %dk;
                  }
                }
                """.formatted(
                        System.getProperty("user.name"), threads, port, root, buffers, bytesEach / buffers / 1024));
        Process nginx = Programs.start(Programs.command(
                "env GLIBC_TUNABLES=" + (hugePages ? EnginesAgainstFio.MALLOC_FROM_HUGE_PAGES : ""),
                "nginx -p",
                folder,
                "-c",
                configuration));
        try {
            Programs.run(Programs.command(
                    "curl --silent --head --fail --noproxy * --retry 10 --retry-connrefused",
                    "http://127.0.0.1:" + port + Players.PATH));
            return nginx;
        } catch (PlatterException e) {
            Programs.stop(nginx);
            throw e;
        }
    }

    @Override
    public String toString() {
        return Units.count(buffers, "buffer") + ", " + threads + " threads, " + (hugePages ? "huge" : "small")
                + " pages";
    }
}
