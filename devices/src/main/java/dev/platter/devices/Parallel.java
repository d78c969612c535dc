package dev.platter.devices;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Works on several disks at once. */
public final class Parallel {
    /** Every commit comes here, so threads are kept for a while. */
    private static final ExecutorService THREADS =
            Executors.newCachedThreadPool(Thread.ofPlatform().daemon().factory());

    private Parallel() {}

    /** Gives each item a thread, waits for all of them, and then throws the first failure, if any. */
    public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
        List<CompletableFuture<R>> results = items.stream()
                .map(item -> CompletableFuture.supplyAsync(() -> work.apply(item), THREADS))
                .toList();
        results.forEach(result -> result.handle((_, _) -> true).join());
        return results.stream().map(Parallel::await).toList();
    }

    public static <T> void forEach(List<T> items, Consumer<T> work) {
        map(items, item -> {
            work.accept(item);
            return true;
        });
    }

    static <T> CompletableFuture<T> start(String threadName, Supplier<T> work) {
        return CompletableFuture.supplyAsync(
                () -> {
                    Thread.currentThread().setName(threadName);
                    return work.get();
                },
                THREADS);
    }

    /** Waits for a result, and throws its failure as it is. */
    public static <T> T await(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
