package dev.platter.controller.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Layout;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.JournalEnd;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.PreadDevice;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.units.Units;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final Geometry GEOMETRY = Geometry.plan(16 * Units.MIB, Units.MIB);

    @TempDir
    Path folder;

    private Path image;
    private Journal journal;

    @BeforeEach
    void open() {
        image = Images.blank(folder.resolve("disk.img"), GEOMETRY.capacityBytes());
        journal = new Journal(
                new PreadDevice(DeviceFile.open(image, Access.EXCLUSIVE)),
                new DiskEntry(0, UUID.randomUUID(), image, GEOMETRY, BuiltInProfile.FLASH.profile()));
    }

    @AfterEach
    void close() {
        journal.device().close();
    }

    /** A frame that removes the title with the commit's number. */
    private JournalEnd append(JournalEnd end, long commit, boolean endsCommit) {
        return journal.append(
                end,
                new Journal.Batch(ByteBuffer.wrap(new Entry.TitleRemoved(commit).encode()), commit, 0, endsCommit));
    }

    private List<Long> removedTitles() {
        List<Long> titles = new ArrayList<>();
        journal.replay(
                journal.recover().orElseThrow().end(), entry -> titles.add(((Entry.TitleRemoved) entry).title()));
        return titles;
    }

    @Test
    void aCommitCountsOnlyWithItsLastFrame() {
        JournalEnd unfinished = append(append(Journal.startOf(0), 1, true), 2, false);
        assertThat(removedTitles()).containsExactly(1L);

        append(unfinished, 5, true);
        assertThat(removedTitles()).containsExactly(1L, 2L, 5L);
    }

    @Test
    void whatIsLeftOfAnAreasEarlierUseIsNoContinuation() {
        append(append(Journal.startOf(0), 1, true), 2, true);
        append(Journal.startOf(1), 3, true);
        append(Journal.startOf(0), 4, true);

        assertThat(removedTitles()).containsExactly(4L);
    }

    @Test
    void aComparisonFindsFramesThatTheCatalogForgotOrNeverKnew() {
        JournalEnd known = append(Journal.startOf(0), 1, true);
        JournalEnd real = append(append(known, 2, true), 3, true);
        assertThat(journal.compareWith(known)).isEqualTo(new Journal.Standing(Optional.of(real), 3));

        append(append(Journal.startOf(1), 3, false), 9, true);
        assertThat(journal.compareWith(real)).isEqualTo(new Journal.Standing(Optional.of(real), 9));
    }

    @Test
    void damageShowsInAScrubAndAtTheEndInAComparisonToo() {
        JournalEnd end = append(append(append(Journal.startOf(0), 1, true), 2, true), 3, true);
        assertThat(journal.isSoundUpTo(end)).isTrue();

        Images.flipBit(image, GEOMETRY.journalStartByte(0) + 4096 + 30);
        assertThat(journal.isSoundUpTo(end)).isFalse();
        assertThat(journal.compareWith(end).end()).contains(end);

        Images.flipBit(image, GEOMETRY.journalStartByte(0) + end.lastFrameByte() + 30);
        assertThat(journal.compareWith(end)).isEqualTo(new Journal.Standing(Optional.empty(), 1));
    }

    @Test
    void aTitlesEntryComesBackAndHasTheLengthThatRoomIsCountedBy() {
        Entry entry = new Entry.TitleStored(new StoredTitle(
                7, "日本語 🎬", 5, 6, 0.5, Instant.ofEpochMilli(8), "duplicate", new Layout(1, 2, 3, "any")));

        assertThat(Entry.decode(ByteBuffer.wrap(entry.encode()), 0)).isEqualTo(entry);
        assertThat(entry.encode()).hasSize(Entry.TITLE_BYTES + "日本語 🎬duplicateany".getBytes(UTF_8).length);
    }
}
