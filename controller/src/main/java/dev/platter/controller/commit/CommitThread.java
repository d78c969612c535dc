package dev.platter.controller.commit;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.Changes;
import dev.platter.controller.catalog.Database;
import dev.platter.devices.Clock;
import dev.platter.devices.Parallel;
import dev.platter.devices.PlatterException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The only writer of an open array's catalog. It makes the changes that are waiting in one transaction, so that they
 * share one flush, and does its other work between those. It never waits for a disk of the array.
 */
final class CommitThread implements Changes {
    /** What the thread does when no change is waiting. */
    interface Duty {
        /** Does a brief piece of work, and tells in how many nanoseconds it wants to go on. */
        long work();

        /** Ends whatever waits for the work. */
        void fail(RuntimeException reason);
    }

    static final long IDLE = Long.MAX_VALUE;

    private static final Logger LOG = LoggerFactory.getLogger(CommitThread.class);
    private static final long RETRY_NANOS = 1_000_000_000;

    private enum Kind {
        DURABLE,
        LAZY,
        /** It touches only the duties' memory. */
        PLAIN
    }

    private static final class Request<T> {
        final Kind kind;
        final Function<Catalog, T> work;
        final CompletableFuture<T> result = new CompletableFuture<>();

        Request(Kind kind, Function<Catalog, T> work) {
            this.kind = kind;
            this.work = work;
        }

        /** Returns what tells the caller, which must wait until the transaction has ended. */
        Runnable run(Catalog catalog) {
            T value = work.apply(catalog);
            return () -> result.complete(value);
        }
    }

    private final Catalog catalog;
    private final Clock clock;
    private final BlockingQueue<Request<?>> inbox = new LinkedBlockingQueue<>();
    private CompletableFuture<Boolean> ended = CompletableFuture.completedFuture(true);
    private volatile @Nullable RuntimeException stoppedBy;

    CommitThread(Catalog catalog, Clock clock) {
        this.catalog = catalog;
        this.clock = clock;
    }

    void start(List<Duty> duties) {
        ended = clock.startThread("commit", () -> run(duties));
    }

    @Override
    public <T> T durably(Function<Catalog, T> change) {
        return Parallel.await(submit(Kind.DURABLE, change));
    }

    @Override
    public <T> T lazily(Function<Catalog, T> change) {
        return Parallel.await(submit(Kind.LAZY, change));
    }

    /** Asks a duty something, on this thread. */
    <T> CompletableFuture<T> call(Supplier<T> question) {
        return submit(Kind.PLAIN, _ -> question.get());
    }

    /** Gives a duty something to do, and returns at once. */
    void post(Runnable action) {
        var _ = call(() -> {
            action.run();
            return true;
        });
    }

    /** Has the duties look again. */
    void wake() {
        post(() -> {});
    }

    /** From any thread: refuses all that is waiting or still to come. */
    void stop(RuntimeException reason) {
        if (stoppedBy == null) {
            stoppedBy = reason;
        }
        inbox.add(new Request<>(Kind.PLAIN, _ -> true));
    }

    void awaitEnd() {
        ended.handle((_, _) -> true).join();
    }

    private <T> CompletableFuture<T> submit(Kind kind, Function<Catalog, T> work) {
        Request<T> request = new Request<>(kind, work);
        inbox.add(request);
        RuntimeException reason = stoppedBy;
        if (reason != null && inbox.remove(request)) {
            request.result.completeExceptionally(reason);
        }
        return request.result;
    }

    private boolean run(List<Duty> duties) {
        List<Request<?>> requests = new ArrayList<>();
        try {
            for (long waitNanos = 0; stoppedBy == null; requests.clear()) {
                Optional.ofNullable(clock.poll(inbox, waitNanos)).ifPresent(requests::add);
                inbox.drainTo(requests);
                if (stoppedBy != null) {
                    break;
                }
                serve(requests);
                waitNanos = duties.stream().mapToLong(CommitThread::work).min().orElse(IDLE);
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            LOG.error("The commit thread has stopped", e);
            stop(new PlatterException("The array takes no more changes, after " + e + "; open it again.", e));
        }
        RuntimeException reason = requireNonNull(stoppedBy);
        inbox.drainTo(requests);
        requests.forEach(request -> request.result.completeExceptionally(reason));
        duties.forEach(duty -> duty.fail(reason));
        return true;
    }

    private static long work(Duty duty) {
        try {
            return duty.work();
        } catch (PlatterException e) {
            LOG.warn("{}", e.getMessage());
            duty.fail(e);
            return RETRY_NANOS;
        }
    }

    private void serve(List<Request<?>> requests) {
        List<Request<?>> changes = new ArrayList<>();
        for (Request<?> request : requests) {
            if (request.kind == Kind.PLAIN) {
                answer(request);
            } else {
                changes.add(request);
            }
        }
        if (!changes.isEmpty()) {
            commit(changes);
        }
    }

    private void answer(Request<?> request) {
        try {
            request.run(catalog).run();
        } catch (PlatterException e) {
            request.result.completeExceptionally(e);
        }
    }

    private void commit(List<Request<?>> changes) {
        Database database = catalog.database();
        List<Runnable> answers = new ArrayList<>();
        Supplier<Boolean> all = () -> {
            for (Request<?> change : changes) {
                database.attempt(() -> answers.add(change.run(catalog)))
                        .ifPresent(failure -> answers.add(() -> change.result.completeExceptionally(failure)));
            }
            return true;
        };
        try {
            boolean durable = changes.stream().anyMatch(change -> change.kind == Kind.DURABLE);
            var _ = durable ? database.durableTransaction(all) : database.transaction(all);
            answers.forEach(Runnable::run);
        } catch (RuntimeException e) {
            changes.forEach(change -> change.result.completeExceptionally(e));
        }
    }
}
