package dev.platter.controller.commit;

import dev.platter.api.Target;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.PieceSumTable;
import dev.platter.controller.content.UnnamedContent;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.namespace.StoredTitle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Stores many titles of one block each with the commits and the flushes of one. Format 2 only. */
public final class BatchCommits {
    /** A title and its block, or no block if it is empty. */
    public record Item(StoredTitle title, Optional<StoredBlock> block) {}

    /** Room that is wanted for some fragments, end to end. */
    public record Pack(Target target, int fragments, int lengthBytes) {}

    private final CommitParts parts;

    BatchCommits(CommitParts parts) {
        this.parts = parts;
    }

    /**
     * Takes the room for all packs or for none, and lists what lies in it as unnamed content.
     *
     * @param layOut gets each pack's room, and gives the items, whose slots must fill it. It runs on the commit thread
     */
    public List<Item> takeSlots(List<Pack> packs, Function<List<Slot>, List<Item>> layOut) {
        return parts.thread().lazily(catalog -> {
            FragmentTable fragments = new FragmentTable(catalog);
            List<Slot> rooms = packs.stream()
                    .map(pack -> fragments
                            .takeShared(
                                    pack.fragments(),
                                    pack.lengthBytes(),
                                    parts.disk(pack.target().disk()),
                                    pack.target().position())
                            .orElseThrow(() -> new TitleCommits.NoSlotException(
                                    pack.target().disk())))
                    .toList();
            List<Item> items = layOut.apply(rooms);
            for (Item item : items) {
                item.block().ifPresent(block -> {
                    new UnnamedContent(catalog).add(item.title().content());
                    fragments.add(block);
                    new PieceSumTable(catalog).add(block);
                });
            }
            return items;
        });
    }

    /**
     * Gives written items their names, all or none.
     *
     * @return false, and nothing has been named, if a disk did not confirm its fragments
     */
    public boolean store(
            List<Item> items, long writtenSinceNanos, Function<StoredTitle, TitleCommits.Precondition> preconditions) {
        Map<Integer, List<Entry>> claims = new TreeMap<>();
        items.forEach(item -> item.block()
                .ifPresent(block -> block.slots().forEach(slot -> {
                    List<Entry> own = claims.computeIfAbsent(slot.disk(), _ -> new ArrayList<>());
                    own.add(new Entry.TitleStored(item.title()));
                    own.add(new Entry.FragmentStored(
                            FragmentEntry.of(block, slot),
                            ByteBuffer.wrap(block.sums().listOf(slot.fragment()))));
                })));
        try (OpenClaims.Claim claim = parts.claims().open()) {
            long commit = parts.thread().durably(_ -> {
                long number = parts.log().begin();
                claim.madeIn(number);
                claims.forEach((disk, entries) -> parts.log().addFor(number, disk, entries));
                return number;
            });
            if (!parts.journals().awaitCommit(commit, claims.keySet(), false).isEmpty()
                    || claims.keySet().stream()
                            .anyMatch(disk -> parts.membership().wasInterruptedSince(disk, writtenSinceNanos))) {
                return false;
            }
            parts.thread()
                    .durably(catalog -> {
                        Names names = new Names(parts, catalog);
                        for (Item item : items) {
                            List<Slot> slots =
                                    item.block().map(StoredBlock::slots).orElse(List.of());
                            names.give(
                                    item.title(),
                                    slots.stream().map(Slot::disk).toList(),
                                    preconditions.apply(item.title()));
                        }
                        return names.finish();
                    })
                    .acknowledge(parts, claims.keySet());
            return true;
        }
    }
}
