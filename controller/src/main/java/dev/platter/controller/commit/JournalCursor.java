package dev.platter.controller.commit;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.namespace.TitleTable;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Gathers what one disk's journal lacks, a frame at a time, with other changes in between. For a snapshot it first goes
 * through the catalog, and then through the log from before it began. Each entry overrides earlier ones about the same
 * thing, so the whole is exact at the moment when it reaches the log's end.
 */
final class JournalCursor {
    private final Catalog catalog;
    private final ChangeLog log;
    private final int disk;
    private final long afterCommit;
    private final Deque<byte[]> entries = new ArrayDeque<>();
    private final Deque<ChangeLog.Row> rows = new ArrayDeque<>();
    /** Each adds a page of entries, and tells whether it had one. */
    private final Deque<BooleanSupplier> scans = new ArrayDeque<>();

    private ChangeLog.Position position;

    JournalCursor(Catalog catalog, ChangeLog log, int disk, long afterCommit) {
        this.catalog = catalog;
        this.log = log;
        this.disk = disk;
        this.afterCommit = afterCommit;
        this.position = ChangeLog.Position.after(afterCommit);
    }

    /** Puts all titles, and all the disk's fragments, before the log. */
    JournalCursor withSnapshot() {
        TitleTable titles = new TitleTable(catalog);
        FragmentTable fragments = new FragmentTable(catalog);
        scans.add(scan(titles.pageAfter(-1), last -> titles.pageAfter(last.id()), Entry.TitleStored::new));
        scans.add(scan(
                fragments.namedPageOn(disk, -1, -1),
                last -> fragments.namedPageOn(disk, last.title(), last.block()),
                Entry.FragmentStored::new));
        return this;
    }

    /** It needs the log from here on. */
    long afterCommit() {
        return afterCommit;
    }

    Journal.Batch next() {
        List<byte[]> taken = new ArrayList<>();
        int lengthBytes = 0;
        boolean more = hasEntry();
        while (more && lengthBytes + entries.getFirst().length <= Journal.FRAME_ENTRY_BYTES) {
            taken.add(entries.removeFirst());
            lengthBytes += taken.getLast().length;
            more = hasEntry();
        }
        ByteBuffer frame = ByteBuffer.allocate(lengthBytes);
        taken.forEach(frame::put);
        return new Journal.Batch(frame.flip(), catalog.lastCommit(), catalog.lastContentId(), !more);
    }

    private boolean hasEntry() {
        while (entries.isEmpty()) {
            if (!scans.isEmpty()) {
                if (!scans.getFirst().getAsBoolean()) {
                    scans.removeFirst();
                }
            } else if (!rows.isEmpty() || rows.addAll(log.after(position, disk))) {
                follow(rows.removeFirst());
            } else {
                return false;
            }
        }
        return true;
    }

    private void follow(ChangeLog.Row row) {
        position = row.position();
        byte[] entry = row.entry();
        if (entry != null) {
            entries.add(entry);
            return;
        }
        FragmentTable fragments = new FragmentTable(catalog);
        scans.add(scan(
                fragments.pageOn(disk, row.claimsOf(), -1),
                last -> fragments.pageOn(disk, last.title(), last.block()),
                Entry.FragmentStored::new));
    }

    private <T> BooleanSupplier scan(List<T> firstPage, Function<T, List<T>> pageAfter, Function<T, Entry> entryOf) {
        Iterator<List<T>> pages = Stream.iterate(
                        firstPage, page -> !page.isEmpty(), page -> pageAfter.apply(page.getLast()))
                .iterator();
        return () -> pages.hasNext()
                && entries.addAll(
                        pages.next().stream().map(entryOf).map(Entry::encode).toList());
    }
}
