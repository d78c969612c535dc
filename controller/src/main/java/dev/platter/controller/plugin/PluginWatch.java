package dev.platter.controller.plugin;

import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls back shortly after a plugin folder changes. It sleeps while nothing does. */
public final class PluginWatch implements AutoCloseable {
    /** A copy arrives as many changes, and is looked at when they pause. */
    private static final long SETTLE_MILLIS = 200;

    private static final Logger LOG = LoggerFactory.getLogger(PluginWatch.class);

    private final WatchService changes;

    public PluginWatch(List<Path> folders, Runnable onChange) {
        try {
            changes = FileSystems.getDefault().newWatchService();
            for (Path folder : folders) {
                folder.register(
                        changes,
                        StandardWatchEventKinds.ENTRY_CREATE,
                        StandardWatchEventKinds.ENTRY_MODIFY,
                        StandardWatchEventKinds.ENTRY_DELETE);
            }
        } catch (IOException e) {
            throw PlatterException.of("watch the plugin folders", e);
        }
        Thread.ofPlatform().daemon().name("plugin watch").start(() -> watch(onChange));
    }

    @Override
    public void close() {
        try {
            changes.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void watch(Runnable onChange) {
        try {
            while (true) {
                for (WatchKey key = changes.take();
                        key != null;
                        key = changes.poll(SETTLE_MILLIS, TimeUnit.MILLISECONDS)) {
                    key.pollEvents();
                    key.reset();
                }
                try {
                    onChange.run();
                } catch (RuntimeException e) {
                    LOG.warn("A change in the plugin folders was not taken up", e);
                }
            }
        } catch (ClosedWatchServiceException | InterruptedException e) {
            LOG.debug("The plugin watch has ended", e);
        }
    }
}
