package dev.platter.controller.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.Content;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.Attributes;
import dev.platter.devices.ByteRange;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.units.Units;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final Geometry GEOMETRY = Geometry.plan(Format.TWO, 16 * Units.MIB, Units.MIB);

    private static final EntryCodec CODEC = new EntryCodec(Format.TWO);

    @TempDir
    Path folder;

    private Path image;
    private Journal journal;

    @BeforeEach
    void open() {
        image = Images.blank(folder.resolve("disk.img"), GEOMETRY.capacityBytes());
        journal = new Journal(
                new PreadDevice(DeviceFile.open(image, Access.EXCLUSIVE)),
                new DiskEntry(0, UUID.randomUUID(), image, GEOMETRY, BuiltInProfile.FLASH.profile()),
                List.of());
    }

    @AfterEach
    void close() {
        journal.device().close();
    }

    /** A frame that removes the title with the commit's number. */
    private JournalEnd append(JournalEnd end, long commit, boolean endsCommit) {
        return journal.append(
                end,
                new Journal.Batch(
                        Format.TWO,
                        ByteBuffer.wrap(CODEC.encode(new Entry.TitleRemoved(commit))),
                        commit,
                        0,
                        endsCommit));
    }

    private List<Long> removedTitles() {
        List<Long> titles = new ArrayList<>();
        journal.replay(
                journal.recover().orElseThrow().end(), 0, entry -> titles.add(((Entry.TitleRemoved) entry).title()));
        return titles;
    }

    @Test
    void aCommitCountsOnlyWithItsLastFrame() {
        JournalEnd unfinished = append(append(Journal.startOf(0, 0), 1, true), 2, false);
        assertThat(removedTitles()).containsExactly(1L);

        append(unfinished, 5, true);
        assertThat(removedTitles()).containsExactly(1L, 2L, 5L);
    }

    @Test
    void whatIsLeftOfAnAreasEarlierUseIsNoContinuation() {
        append(append(Journal.startOf(0, 0), 1, true), 2, true);
        append(Journal.startOf(1, 0), 3, true);
        append(Journal.startOf(0, 0), 4, true);

        assertThat(removedTitles()).containsExactly(4L);
    }

    @Test
    void aComparisonFindsFramesThatTheCatalogForgotOrNeverKnew() {
        JournalEnd known = append(Journal.startOf(0, 0), 1, true);
        JournalEnd real = append(append(known, 2, true), 3, true);
        assertThat(journal.compareWith(known)).isEqualTo(new Journal.Standing(Optional.of(real), 3));

        append(append(Journal.startOf(1, 0), 3, false), 9, true);
        assertThat(journal.compareWith(real)).isEqualTo(new Journal.Standing(Optional.of(real), 9));
    }

    @Test
    void damageShowsInAScrubAndAtTheEndInAComparisonToo() {
        JournalEnd end = append(append(append(Journal.startOf(0, 0), 1, true), 2, true), 3, true);
        assertThat(journal.isSoundUpTo(end)).isTrue();

        Images.flipBit(image, GEOMETRY.journalStartByte(0) + 4096 + 30);
        assertThat(journal.isSoundUpTo(end)).isFalse();
        assertThat(journal.compareWith(end).end()).contains(end);

        Images.flipBit(image, GEOMETRY.journalStartByte(0) + end.lastFrameByte() + 30);
        assertThat(journal.compareWith(end)).isEqualTo(new Journal.Standing(Optional.empty(), 1));
    }

    @Test
    void anAreaGoesOnThroughTheExtentsThatItsFirstFrameNames() {
        long start = GEOMETRY.dataStartByte();
        List<ByteRange> extents = List.of(
                new ByteRange(start + (2 << 20), start + (3 << 20) + 4096), new ByteRange(start, start + (1 << 20)));
        Journal grown = new Journal(journal.device(), journal.disk(), extents);
        Entry wide = new Entry.IdsStored(Collections.nCopies(9000, new IdRange(1, 2)));
        JournalEnd end = grown.append(
                Journal.startOf(1, 2),
                new Journal.Batch(Format.TWO, ByteBuffer.wrap(CODEC.encode(new Entry.Extents(extents))), 0, 0, false));
        for (int commit = 1; commit <= 14; commit++) {
            end = grown.append(
                    end, new Journal.Batch(Format.TWO, ByteBuffer.wrap(CODEC.encode(wide)), commit, 0, true));
        }

        assertThat(end.lengthBytes()).isBetween(3L << 19, 2L << 20);
        assertThat(journal.recover()).contains(new Journal.State(end, 0, Format.TWO, extents));
        assertThat(journal.device().readBytes(start, 1 << 19))
                .as("the other area's half")
                .containsOnly(0);
    }

    @Test
    void entriesComeBackAsTheyWere() {
        Layout layout = new Layout(1, 2, 3, "any");
        Attributes attributes = new Attributes(Optional.of(Instant.MIN), Map.of("content-type", "a/b", "ü", ""));
        StoredTitle title = new StoredTitle(
                "日本語/🎬",
                new Content(7, 5, layout, 1 << 24, 1 << 15),
                6,
                0.5,
                Instant.ofEpochMilli(8),
                "duplicate",
                attributes);
        FragmentEntry scattered = new FragmentEntry(
                7,
                1L << 40,
                3,
                -1,
                Slot.of(2, 0, List.of(new ByteRange(8192, 12_288), new ByteRange(1L << 44, (1L << 44) + 4096))));

        for (Entry entry : List.of(
                new Entry.TitleStored(title),
                new Entry.FragmentStored(scattered, ByteBuffer.wrap(new byte[] {1, 2, 3, 4})),
                new Entry.FragmentDropped(scattered))) {
            assertThat(CODEC.decode(ByteBuffer.wrap(CODEC.encode(entry)), 0, 0)).isEqualTo(entry);
        }
    }
}
