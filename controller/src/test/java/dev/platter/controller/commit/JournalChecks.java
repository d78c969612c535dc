package dev.platter.controller.commit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.disks.Member;
import dev.platter.controller.journal.Entry;
import dev.platter.controller.journal.Journal;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.Device;
import dev.platter.devices.io.Access;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

public final class JournalChecks {
    private JournalChecks() {}

    /** Reads each journal from its disk alone, and holds it against the catalog. */
    public static void assertJournalsHoldTheCatalog(SimulatedArray subject) {
        subject.clock.sleep(Duration.ofSeconds(3));
        for (Member member : subject.array.members()) {
            Device device =
                    subject.disks.open(member.entry().path(), Access.READ_ONLY).device();
            Journal.State state =
                    new Journal(device, member.entry(), List.of()).recover().orElseThrow();
            Map<Long, StoredTitle> titles = new HashMap<>();
            Set<Long> ids = new HashSet<>();
            Set<FragmentEntry> fragments = new HashSet<>();
            new Journal(device, member.entry(), state.extents()).replay(state.end(), TestArrays.BLOCK_BYTES, entry -> {
                switch (entry) {
                    case Entry.TitleStored(StoredTitle title) -> titles.put(title.id(), title);
                    case Entry.IdsStored(List<IdRange> ranges) ->
                        ranges.forEach(range -> LongStream.rangeClosed(range.first(), range.last())
                                .forEach(ids::add));
                    case Entry.TitleRemoved(long title) -> {
                        titles.remove(title);
                        ids.remove(title);
                    }
                    case Entry.FragmentStored(FragmentEntry fragment, ByteBuffer _) -> fragments.add(fragment);
                    case Entry.FragmentDropped(FragmentEntry fragment) -> fragments.remove(fragment);
                    case Entry.Extents _ -> {}
                }
            });
            if (state.format() == Format.ONE) {
                ids.addAll(titles.keySet());
            }
            fragments.removeIf(fragment -> !ids.contains(fragment.title()));
            Set<FragmentEntry> expected = subject.array.titles().all().stream()
                    .flatMap(title -> TestArrays.blocks(subject.array, title).stream())
                    .flatMap(block -> block.slots().stream().map(slot -> FragmentEntry.of(block, slot)))
                    .filter(entry -> entry.slot().disk() == member.number())
                    .collect(Collectors.toSet());
            Set<Long> held = expected.stream().map(FragmentEntry::title).collect(Collectors.toSet());
            List<StoredTitle> all = subject.array.titles().all();
            assertThat(ids).isEqualTo(all.stream().map(StoredTitle::id).collect(Collectors.toSet()));
            assertThat(all)
                    .filteredOn(title -> held.contains(title.id()) || title.sizeBytes() == 0)
                    .allMatch(title -> title.equals(titles.get(title.id())));
            assertThat(fragments).isEqualTo(expected);
        }
    }
}
