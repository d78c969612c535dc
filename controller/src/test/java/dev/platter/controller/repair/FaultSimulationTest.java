package dev.platter.controller.repair;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.testing.TestArrays;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;

/** Runs seeded schedules. Choose which with -Dplatter.schedules=COUNT and -Dplatter.seed=FIRST. */
class FaultSimulationTest {
    static final int DISK_BYTES = 9 << 20;

    /** The catalog syncs thousands of times here, which only memory makes quick. */
    static final class InMemory implements TempDirFactory {
        @Override
        public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context) throws IOException {
            Path memory = Path.of("/dev/shm");
            return Files.isWritable(memory)
                    ? Files.createTempDirectory(memory, "platter")
                    : Files.createTempDirectory("platter");
        }
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void nothingAcknowledgedIsLostAndNoSlotLeaks(@TempDir(factory = InMemory.class) Path folder) throws IOException {
        Path template = TestArrays.create(folder.resolve("template"), 5, DISK_BYTES >> 20);
        Map<String, Map<Long, byte[]>> images = new TreeMap<>();
        for (int disk = 0; disk < 5; disk++) {
            images.put("disk-" + disk + ".img", writtenPages(template.resolve("disk-" + disk + ".img")));
        }
        long first = Long.getLong("platter.seed", 0);
        for (long seed = first; seed < first + Long.getLong("platter.schedules", 200); seed++) {
            Path directory = Files.createDirectory(folder.resolve("array"));
            Files.copy(template.resolve(Catalog.FILE_NAME), directory.resolve(Catalog.FILE_NAME));
            FaultSchedule schedule = new FaultSchedule(directory, images, seed);
            try {
                schedule.run();
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("Seed " + seed + " failed with " + e + " after " + schedule.log, e);
            }
            Arrays.stream(directory.toFile().listFiles()).forEach(File::delete);
            Files.delete(directory);
        }
    }

    private static Map<Long, byte[]> writtenPages(Path image) throws IOException {
        byte[] bytes = Files.readAllBytes(image);
        Map<Long, byte[]> pages = new HashMap<>();
        for (int at = 0; at < bytes.length; at += FaultyDisks.PAGE) {
            pages.put((long) at / FaultyDisks.PAGE, Arrays.copyOfRange(bytes, at, at + FaultyDisks.PAGE));
        }
        pages.values().removeIf(page -> Arrays.equals(page, new byte[FaultyDisks.PAGE]));
        return pages;
    }
}
