package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.disks.OpenDisk;
import dev.platter.controller.disks.WriterLock;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.namespace.StoredIds;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Format;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Brings an array of format 1 to format 2 where it lies. One transaction converts the catalog, and from then on the array
 * has format 2: opening it for writing rewrites the journals and the labels, as it does after any crash.
 */
public final class Upgrade {
    private Upgrade() {}

    /** Tells whether there was anything to convert. The titles still have one checksum a block afterwards. */
    public static boolean convert(Path directory, OpenDisk.Opener opener) {
        // A writer refuses an outdated catalog, and ends what a crash left half done.
        DiskArray.open(directory, Access.EXCLUSIVE, opener).close();
        try (WriterLock _ = new WriterLock(directory);
                Catalog catalog = Catalog.openForWriting(directory)) {
            if (catalog.format() != Format.ONE) {
                return false;
            }
            catalog.upgrade(Upgrade::fillNewColumns);
            return true;
        }
    }

    /** Counts what all names add to the journals. */
    static void countNames(Catalog catalog) {
        EntryCodec codec = new EntryCodec(catalog.format());
        FragmentTable fragments = new FragmentTable(catalog);
        Map<Integer, Long> bytesByDisk = new TreeMap<>();
        for (StoredTitle title : new TitleTable(catalog).oldestFirst()) {
            long bytes = codec.bytesOf(title);
            fragments.holdersOf(title.id()).forEach(disk -> bytesByDisk.merge(disk, bytes, Long::sum));
            catalog.disks().countListedByAll(title.sizeBytes() == 0 ? bytes : 0);
        }
        bytesByDisk.forEach(catalog.disks()::countListed);
    }

    private static void fillNewColumns(Catalog catalog) {
        List<DiskEntry> disks = catalog.disks().all();
        TitleTable titles = new TitleTable(catalog);
        for (StoredTitle title : titles.oldestFirst()) {
            titles.indexSpelling(title);
            new FragmentTable(catalog).trimLastBlock(title.content(), disks::get);
        }
        new StoredIds(catalog).followTitles();
        countNames(catalog);
    }
}
