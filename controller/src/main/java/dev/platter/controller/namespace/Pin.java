package dev.platter.controller.namespace;

/** A title that is being read. If it is removed meanwhile, its slots are kept until this is closed. */
public record Pin(StoredTitle title, Runnable release) implements AutoCloseable {
    @Override
    public void close() {
        release.run();
    }
}
