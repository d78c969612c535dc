package dev.platter.tools.folders;

import dev.platter.devices.Parallel;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs jobs on a few threads, in the order given. After the first failure no further job starts. */
final class Workers {
    private Workers() {}

    /** Returns when all that were started have ended, and then throws the first failure. */
    static void run(int threads, Iterator<Runnable> jobs) {
        AtomicBoolean failed = new AtomicBoolean();
        Supplier<Optional<Runnable>> next = () -> {
            synchronized (failed) {
                return failed.get() || !jobs.hasNext() ? Optional.empty() : Optional.of(jobs.next());
            }
        };
        Parallel.forEach(IntStream.range(0, threads).boxed().toList(), _ -> {
            try {
                for (Optional<Runnable> job = next.get(); job.isPresent(); job = next.get()) {
                    job.get().run();
                }
            } catch (RuntimeException | Error e) {
                failed.set(true);
                throw e;
            }
        });
    }
}
