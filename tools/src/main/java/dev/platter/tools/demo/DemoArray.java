package dev.platter.tools.demo;

import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Profiler;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.ArraySetup;
import dev.platter.devices.PlatterException;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.units.Units;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;

/** Image files paced like hard disks, and the titles to store on them. */
public enum DemoArray {
    /** Present-day drives, which reorder their queues. One packed title is the best layout for every retrieval alike. */
    MODERN(BuiltInProfile.MODERN, 4, 264 * Units.MIB, 1, "duplicate:fill=outer"),

    /** The thesis's. */
    THESIS(BuiltInProfile.THESIS, 10, 96 * Units.MIB, 4, "duplicate");

    public static final long STORED_BYTES = 400 * Units.MIB;

    /** The thesis's "6 Mb/s". */
    static final long BYTES_PER_SECOND = 3 * Units.MIB / 4;

    private final BuiltInProfile profile;
    private final int disks;
    private final long imageBytes;
    private final int titles;
    private final String placement;

    DemoArray(BuiltInProfile profile, int disks, long imageBytes, int titles, String placement) {
        this.titles = titles;
        this.placement = placement;
        this.profile = profile;
        this.disks = disks;
        this.imageBytes = imageBytes;
    }

    public String description() {
        return disks + " image files paced like " + (this == THESIS ? "the thesis's disk" : "22 TB drives");
    }

    /** Makes the empty array, and returns its directory. */
    public Path create(Path directory) {
        if (directory.toFile().getUsableSpace() < disks * imageBytes) {
            throw new PlatterException("The demo needs " + Units.formatBytes(disks * imageBytes) + " free in "
                    + directory.getParent() + "; choose another place with --dir.");
        }
        new ArraySetup(directory)
                .createOnImages(disks, imageBytes, (int) Units.MIB, true, Profiler.uniform(profile.profile()));
        return directory;
    }

    /** Stores the generated titles, and tells of the bytes stored so far. */
    public void storeTitles(Store store, long seed, LongConsumer progress) {

        long titleBytes = STORED_BYTES / titles;
        for (int number = 0; number < titles; number++) {
            long earlierBytes = number * titleBytes;
            store.put(
                    new NewTitle(titleName(number), titleBytes, BYTES_PER_SECOND, false),
                    placement,
                    seed,
                    Channels.newInputStream(new RandomBytes(titleBytes, seed + number)),
                    bytes -> progress.accept(earlierBytes + bytes));
        }
    }

    String anyTitle(RandomGenerator random) {
        return titleName(random.nextInt(titles));
    }

    private static String titleName(int number) {
        return "title-" + (number + 1);
    }
}
