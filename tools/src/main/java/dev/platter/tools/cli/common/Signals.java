package dev.platter.tools.cli.common;

import dev.platter.devices.Parallel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Turns SIGTERM and Ctrl-C into an orderly end: the command unwinds as usual, and the process exits with its status. */
public final class Signals {
    private static final long GRACE_SECONDS = 20;
    private static final CompletableFuture<Integer> EXIT_STATUS = new CompletableFuture<>();

    private Signals() {}

    /** Returns when a signal comes, or when the work ends by itself. */
    public static void awaitOr(CompletableFuture<?> work, Runnable whenListening) {
        CompletableFuture<Boolean> signalled = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            signalled.complete(true);
            Runtime.getRuntime()
                    .halt(EXIT_STATUS
                            .completeOnTimeout(1, GRACE_SECONDS, TimeUnit.SECONDS)
                            .join());
        }));
        whenListening.run();
        Parallel.await(CompletableFuture.anyOf(signalled, work));
    }

    public static void exit(int status) {
        EXIT_STATUS.complete(status);
        System.exit(status);
    }
}
