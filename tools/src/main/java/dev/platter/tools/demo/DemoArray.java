package dev.platter.tools.demo;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.NewArray;
import dev.platter.controller.array.NewTitle;
import dev.platter.controller.array.TitleWriter;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.PlatterException;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.text.Units;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;

/** Ten image files paced like the thesis's disk, in a directory that is removed on close and on Ctrl-C. */
public final class DemoArray implements AutoCloseable {
    public static final int DISKS = 10;
    public static final long IMAGE_BYTES = 96 * Units.MIB;
    public static final int TITLES = 4;
    public static final long TITLE_BYTES = 100 * Units.MIB;

    /** The thesis's "6 Mb/s". */
    static final long BYTES_PER_SECOND = 3 * Units.MIB / 4;

    private static final int REMOVAL_ATTEMPTS = 5;

    private final Path directory;
    private final Thread onSignal = new Thread(this::remove);

    /** Makes the empty array in a new directory under this one. */
    public DemoArray(Path parent) {
        try {
            if (Files.getFileStore(parent).getUsableSpace() < DISKS * IMAGE_BYTES) {
                throw new PlatterException("The demo needs " + Units.formatBytes(DISKS * IMAGE_BYTES) + " free in "
                        + parent + "; choose another place with --dir.");
            }
            directory = Files.createTempDirectory(parent, "platter-demo-");
        } catch (IOException e) {
            throw PlatterException.of("make the demo's directory in " + parent, e);
        }
        Runtime.getRuntime().addShutdownHook(onSignal);
        new NewArray(directory, (int) Units.MIB, true)
                .createOnImages(DISKS, IMAGE_BYTES, NewArray.Profiler.uniform(BuiltInProfile.THESIS.profile()));
    }

    /** /tmp is often in memory, where direct I/O means nothing; /var/tmp hardly ever is. */
    public static Path defaultParent() {
        String chosen = System.getenv("TMPDIR");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen);
        }
        return Path.of(Files.isWritable(Path.of("/var/tmp")) ? "/var/tmp" : System.getProperty("java.io.tmpdir"));
    }

    /** Stores the generated titles, and tells of the bytes stored so far. */
    public static void storeTitles(DiskArray array, PeriodLoop loop, Placer placer, long seed, LongConsumer progress) {
        for (int number = 0; number < TITLES; number++) {
            long earlierBytes = number * TITLE_BYTES;
            NewTitle title = new NewTitle(titleName(number), TITLE_BYTES, BYTES_PER_SECOND, false);
            new TitleWriter(array, placer, title)
                    .store(
                            loop.openLane(array.bulkBlocksPerPeriod()),
                            new RandomBytes(TITLE_BYTES, seed + number),
                            bytes -> progress.accept(earlierBytes + bytes));
        }
    }

    static String titleName(int number) {
        return "title-" + (number + 1);
    }

    public Path directory() {
        return directory;
    }

    /** For a caller that handles signals itself, and will close this in good order. */
    public void leaveSignalsToCaller() {
        Runtime.getRuntime().removeShutdownHook(onSignal);
    }

    @Override
    public void close() {
        remove();
    }

    private static void remove(File file) {
        if (!Files.isSymbolicLink(file.toPath())) {
            Arrays.stream(Objects.requireNonNullElse(file.listFiles(), new File[0]))
                    .forEach(DemoArray::remove);
        }
        file.delete();
    }

    /** On Ctrl-C the catalog may still be making files, so one pass may not do. */
    private void remove() {
        for (int attempt = 0; attempt < REMOVAL_ATTEMPTS && Files.exists(directory); attempt++) {
            remove(directory.toFile());
        }
    }
}
