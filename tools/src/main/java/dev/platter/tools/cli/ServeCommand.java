package dev.platter.tools.cli;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.http.DaemonFiles;
import dev.platter.controller.http.HttpServer;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.serve.Daemon;
import dev.platter.controller.serve.DaemonOptions;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.Access;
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
final class ServeCommand extends Subcommand {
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
        new DaemonFiles(directory).address().ifPresent(url -> {
            throw new PlatterException(
                    "A daemon already serves " + directory + ", at " + url + "; use that one, or stop it first.");
        });
        try (DiskArray array = openArray(directory, Access.EXCLUSIVE, engine.engine(terminal()));
                Plugins plugins = strategies.loadMakingFolder(terminal(), directory);
                Daemon daemon = new Daemon(array, plugins, retrieval, options);
                HttpServer http = server.start(daemon)) {
            EngineOptions.warnOfUntriedQueues(terminal(), array.drives());
            Signals.awaitOr(daemon.ended(), () -> terminal().print("Serving " + directory + " at " + http.url()));
        }
    }
}
