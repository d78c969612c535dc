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
import java.nio.file.Path;
import java.util.function.LongConsumer;

/** Ten image files paced like the thesis's disk, and the titles to store on them. */
public final class DemoArray {
    public static final int DISKS = 10;
    public static final int TITLES = 4;
    public static final long TITLE_BYTES = 100 * Units.MIB;

    /** The thesis's "6 Mb/s". */
    static final long BYTES_PER_SECOND = 3 * Units.MIB / 4;

    private static final long IMAGE_BYTES = 96 * Units.MIB;

    private DemoArray() {}

    /** Makes the empty array, and returns its directory. */
    public static Path create(Path directory) {
        if (directory.toFile().getUsableSpace() < DISKS * IMAGE_BYTES) {
            throw new PlatterException("The demo needs " + Units.formatBytes(DISKS * IMAGE_BYTES) + " free in "
                    + directory.getParent() + "; choose another place with --dir.");
        }
        new NewArray(directory, (int) Units.MIB, true)
                .createOnImages(DISKS, IMAGE_BYTES, NewArray.Profiler.uniform(BuiltInProfile.THESIS.profile()));
        return directory;
    }

    /** Stores the generated titles, and tells of the bytes stored so far. */
    public static void storeTitles(DiskArray array, PeriodLoop loop, Placer placer, long seed, LongConsumer progress) {
        for (int number = 0; number < TITLES; number++) {
            long earlierBytes = number * TITLE_BYTES;
            new TitleWriter(array, placer, new NewTitle(titleName(number), TITLE_BYTES, BYTES_PER_SECOND, false))
                    .store(
                            loop.openLane(array.bulkBlocksPerPeriod()),
                            new RandomBytes(TITLE_BYTES, seed + number),
                            bytes -> progress.accept(earlierBytes + bytes));
        }
    }

    static String titleName(int number) {
        return "title-" + (number + 1);
    }
}
