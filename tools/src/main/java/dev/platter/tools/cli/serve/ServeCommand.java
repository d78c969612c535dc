package dev.platter.tools.cli.serve;

import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.local.Daemon;
import dev.platter.devices.PlatterException;
import dev.platter.frontends.http.DaemonFiles;
import dev.platter.frontends.http.HttpServer;
import dev.platter.tools.cli.common.EngineOptions;
import dev.platter.tools.cli.common.ServerOptions;
import dev.platter.tools.cli.common.Signals;
import dev.platter.tools.cli.common.StrategyOptions;
import dev.platter.tools.cli.common.Subcommand;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the daemon. */
@Command(
        name = "serve",
        description =
                "Serve an array over HTTP, with guaranteed streams for titles that have a rate. SIGTERM stops it.",
        footer = {
            "",
            "Examples:",
            "  platter serve media",
            "  platter serve media --listen 0.0.0.0:8470 --public-read --cache 1GiB"
        })
public final class ServeCommand extends Subcommand {
    @Parameters(paramLabel = "ARRAY", description = "The array's directory.")
    Path directory;

    @Option(
            names = "--retrieval",
            paramLabel = "S",
            description = "The retrieval to start with (default: the array's, at first " + Defaults.RETRIEVAL + ").")
    @Nullable
    String retrieval;

    @Mixin
    ServerOptions server;

    @Mixin
    EngineOptions engine;

    @Mixin
    StrategyOptions strategies;

    @Override
    public void run() {
        DaemonOptions options = server.daemonOptions(strategies.seed);
        server.address();
        server.exposure();
        new DaemonFiles(directory).address().ifPresent(url -> {
            throw new PlatterException(
                    "A daemon already serves " + directory + ", at " + url + "; use that one, or stop it first.");
        });
        try (Daemon daemon = Daemon.open(
                        directory,
                        strategies.forDaemon(terminal(), directory, engine.engine(terminal()), retrieval),
                        options);
                HttpServer http = server.start(daemon)) {

            Signals.awaitOr(daemon.ended(), () -> terminal().print("Serving " + directory + " at " + http.url()));
        }
    }
}
