package dev.platter.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.local.OpenTitle;
import dev.platter.controller.store.local.TitleStream;
import dev.platter.devices.ByteRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What a daemon's clients do to it in several tests. */
final class Clients {
    private Clients() {}

    /**
     * Counts the guaranteed streams that are admitted before one is refused, and closes them again. They read nothing.
     */
    static int admitted(Served served, String title, Runnable whileFull) {
        return untilRefused(served, title, served.daemon.store().require(title).sizeBytes(), _ -> whileFull.run());
    }

    /** The same for streams of the title's first bytes, which are handed over while all are open. */
    static int untilRefused(Served served, String title, long lengthBytes, Consumer<List<TitleStream>> whileFull) {

        List<TitleStream> streams = new ArrayList<>();
        try (OpenTitle open = served.daemon.openTitle(title)) {
            try {
                assertThatThrownBy(() -> IntStream.range(0, 2000)
                                .forEach(_ ->
                                        streams.add(open.play(new ByteRange(0, lengthBytes), false, Optional.empty()))))
                        .isInstanceOf(BusyException.class);
                whileFull.accept(streams);
            } finally {
                streams.forEach(TitleStream::close);
            }
        }
        return streams.size();
    }

    interface Work {
        void run() throws IOException;
    }

    /** Runs the work while another client gets the title again and again, and must get these bytes each time. */
    static void whileReading(Served served, String title, byte[] bytes, Work work) throws IOException {
        AtomicBoolean working = new AtomicBoolean(true);
        try (ExecutorService reader = Executors.newSingleThreadExecutor()) {
            Future<?> reading = reader.submit(() -> {
                do {
                    assertThat(served.get("titles/" + title).body()).isEqualTo(bytes);
                } while (working.get());
            });
            try {
                work.run();
            } finally {
                working.set(false);
            }
            reading.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new AssertionError("The other client failed", e);
        }
    }
}
