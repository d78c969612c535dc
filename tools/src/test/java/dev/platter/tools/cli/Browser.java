package dev.platter.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Headless Chromium, kept off the network. */
public final class Browser {
    private Browser() {}

    /** The page's DOM once its scripts have run. Fails if one of them reported an error. */
    public static String render(String url, Path scratch) {
        List<Object> arguments = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--enable-logging=stderr",
                "--virtual-time-budget=3000",
                "--user-data-dir=" + scratch.resolve("browser"),
                "--dump-dom",
                url));
        if ("root".equals(System.getProperty("user.name"))) {
            arguments.addFirst("--no-sandbox");
        }
        String output = Tools.run("chromium", arguments.toArray());
        assertThat(output.lines().filter(line -> line.contains(":CONSOLE"))).isEmpty();
        return output;
    }
}
