package dev.platter.controller.streams;

import dev.platter.controller.buffers.Buffer;
import java.util.concurrent.CompletableFuture;

/** A read's checked bytes, and when they came. */
record Arrival(Buffer bytes, long atNanos) {
    static CompletableFuture<Arrival> of(CompletableFuture<Buffer> read, ReadStream.Source source) {
        return read.thenApply(bytes -> new Arrival(bytes, source.nowNanos()));
    }

    /** Closes the bytes, now or when they come. */
    static void discard(CompletableFuture<Arrival> arrival) {
        var _ = arrival.thenAccept(arrived -> arrived.bytes().close());
    }
}
