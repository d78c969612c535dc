package dev.platter.devices;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Things that are opened one after another, some only when first needed, and closed in the opposite order. */
public final class Resources implements AutoCloseable {
    /** One that is opened on first use. */
    public final class Lazy<T> {
        private final Supplier<T> open;
        private final Consumer<T> close;
        private @Nullable T value;

        private Lazy(Supplier<T> open, Consumer<T> close) {
            this.open = open;
            this.close = close;
        }

        public T get() {
            synchronized (Resources.this) {
                if (value == null) {
                    value = add(open.get(), close);
                }
                return value;
            }
        }
    }

    private final Deque<Runnable> closers = new ConcurrentLinkedDeque<>();

    public <T> T add(T opened, Consumer<T> close) {
        closers.push(() -> close.accept(opened));
        return opened;
    }

    public <T> Lazy<T> lazy(Supplier<T> open, Consumer<T> close) {
        return new Lazy<>(open, close);
    }

    @Override
    public void close() {
        Runnable last = closers.poll();
        if (last != null) {
            try {
                last.run();
            } finally {
                close();
            }
        }
    }
}
