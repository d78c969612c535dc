package dev.platter.controller.commit;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.UnnamedContent;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.EntryCodec;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredIds;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.devices.Parallel;
import dev.platter.devices.label.Format;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/**
 * Gives content its name and takes it away, within one commit, on the commit thread.
 *
 * <p>In format 1 every journal has every name. In format 2 a name goes with the claims to the disks that hold the title,
 * and all journals learn only which ids are stored. A title with no bytes has no such disks, and is named in all.
 */
final class Names {
    private final CommitParts parts;
    private final Catalog catalog;
    private final TitleTable titles;
    private final EntryCodec codec;
    private final long commit;
    private final List<Long> givenIds = new ArrayList<>();
    private final List<Long> displacedIds = new ArrayList<>();
    private final Map<Integer, Long> listedBytes = new TreeMap<>();
    private long listedByAllBytes;

    /** What a commit did. The content that lost its name is yet to be freed. */
    record Outcome(long commit, List<Long> displacedIds) {
        /** That content is handed over first, so that it is freed later even if the journals fail now. */
        void acknowledge(CommitParts parts, Set<Integer> preferredWitnesses) {
            CompletableFuture<?> freed = parts.reclaimer().discard(displacedIds, commit);
            parts.journals().awaitWitnesses(commit, preferredWitnesses);
            Parallel.await(freed);
        }
    }

    /** Begins the commit. */
    Names(CommitParts parts, Catalog catalog) {
        this.parts = parts;
        this.catalog = catalog;
        this.titles = new TitleTable(catalog);
        this.codec = new EntryCodec(catalog.format());
        this.commit = parts.log().begin();
    }

    /** In place of any title that has the name, if the precondition allows. */
    void give(StoredTitle title, Collection<Integer> holders, TitleCommits.Precondition precondition) {
        Optional<StoredTitle> current = titles.find(title.name());
        precondition.check(current);
        current.ifPresent(this::take);
        new UnnamedContent(catalog).remove(title.id());
        titles.add(title);
        givenIds.add(title.id());
        if (catalog.format() == Format.ONE || title.sizeBytes() == 0) {
            parts.log().addForAll(commit, new Entry.TitleStored(title));
        }
        count(title, holders, +1);
    }

    void take(StoredTitle title) {
        titles.remove(title);
        new UnnamedContent(catalog).add(title.content());
        parts.log().addForAll(commit, new Entry.TitleRemoved(title.id()));
        displacedIds.add(title.id());
        if (catalog.format() != Format.ONE) {
            new StoredIds(catalog).remove(title.id());
            count(title, new FragmentTable(catalog).holdersOf(title.id()), -1);
        }
    }

    /** Refuses the commit if a journal has no room for the names that it gives. */
    Outcome finish() {
        listedBytes.forEach(catalog.disks()::countListed);
        catalog.disks().countListedByAll(listedByAllBytes);
        if (!givenIds.isEmpty()) {
            if (catalog.format() != Format.ONE) {
                List<IdRange> ranges = IdRange.of(givenIds.stream().mapToLong(Long::longValue));
                ranges.forEach(new StoredIds(catalog)::add);
                parts.log().addForAll(commit, new Entry.IdsStored(ranges));
            }
            boolean inAll = catalog.format() == Format.ONE || listedByAllBytes > 0;
            parts.room()
                    .require(inAll ? parts.membership().members() : parts.members(listedBytes.keySet()), "more titles");
        }
        return new Outcome(commit, displacedIds);
    }

    private void count(StoredTitle title, Collection<Integer> holders, int sign) {
        long bytes = (long) sign * codec.bytesOf(title);
        holders.forEach(disk -> listedBytes.merge(disk, bytes, Long::sum));
        listedByAllBytes += title.sizeBytes() == 0 ? bytes : 0;
    }
}
