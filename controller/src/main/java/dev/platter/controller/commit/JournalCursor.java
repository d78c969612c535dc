package dev.platter.controller.commit;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.PieceSumTable;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredIds;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.ByteRange;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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
    private final EntryCodec codec;
    private final int disk;
    private final long afterCommit;
    private final Deque<byte[]> entries = new ArrayDeque<>();
    private final Deque<ChangeLog.Row> rows = new ArrayDeque<>();
    /** Each adds a page of entries, and tells whether it had one. */
    private final Deque<BooleanSupplier> scans = new ArrayDeque<>();

    private ChangeLog.Position position;
    private long lastNamedId = -1;

    JournalCursor(Catalog catalog, ChangeLog log, int disk, long afterCommit) {
        this.catalog = catalog;
        this.log = log;
        this.codec = new EntryCodec(catalog.format());
        this.disk = disk;
        this.afterCommit = afterCommit;
        this.position = ChangeLog.Position.after(afterCommit);
    }

    /** Puts a snapshot before the log. It names all titles in format 1, and else those that this disk is to name. */
    JournalCursor withSnapshot(List<ByteRange> extents) {
        TitleTable titles = new TitleTable(catalog);
        FragmentTable fragments = new FragmentTable(catalog);
        Function<StoredTitle, Stream<Entry>> named = title -> Stream.of(new Entry.TitleStored(title));
        boolean namesAll = catalog.format() == Format.ONE;
        if (namesAll) {
            scans.add(scan(titles.pageAfter(-1), last -> titles.pageAfter(last.id()), named));
        } else {
            StoredIds ids = new StoredIds(catalog);
            entries.add(codec.encode(new Entry.Extents(extents)));
            scans.add(scan(
                    onePage(ids.pageAfter(-1)),
                    last -> onePage(ids.pageAfter(last.getLast().last())),
                    ranges -> Stream.of(new Entry.IdsStored(ranges))));
            scans.add(scan(titles.emptyAfter(-1), last -> titles.emptyAfter(last.id()), named));
        }
        scans.add(scan(
                fragments.namedPageOn(disk, -1, -1),
                last -> fragments.namedPageOn(disk, last.title(), last.block()),
                namesAll ? this::claimOf : this::claimWithTitle));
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
        return new Journal.Batch(catalog.format(), frame.flip(), catalog.lastCommit(), catalog.lastContentId(), !more);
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
                this::claimOf));
    }

    private Stream<Entry> claimOf(FragmentEntry fragment) {
        return Stream.of(new Entry.FragmentStored(fragment, new PieceSumTable(catalog).of(fragment)));
    }

    /** A title's entry goes before its first fragment. */
    private Stream<Entry> claimWithTitle(FragmentEntry fragment) {
        Optional<Entry> title = fragment.title() == lastNamedId
                ? Optional.empty()
                : new TitleTable(catalog).findById(fragment.title()).map(Entry.TitleStored::new);
        lastNamedId = fragment.title();
        return Stream.concat(title.stream(), claimOf(fragment));
    }

    private <T> BooleanSupplier scan(
            List<T> firstPage, Function<T, List<T>> pageAfter, Function<T, Stream<Entry>> entriesOf) {
        Iterator<List<T>> pages = Stream.iterate(
                        firstPage, page -> !page.isEmpty(), page -> pageAfter.apply(page.getLast()))
                .iterator();
        return () -> {
            boolean more = pages.hasNext();
            if (more) {
                pages.next().stream().flatMap(entriesOf).map(codec::encode).forEachOrdered(entries::add);
            }
            return more;
        };
    }

    private static List<List<IdRange>> onePage(List<IdRange> ranges) {
        return ranges.isEmpty() ? List.of() : List.of(ranges);
    }
}
