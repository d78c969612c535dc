package dev.platter.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.platter.controller.store.ArrayFullException;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.Attributes;
import dev.platter.controller.store.ChosenStrategy;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.ListRequest;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.Profiler;
import dev.platter.controller.store.SmallTitle;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleExistsException;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitlePage;
import dev.platter.controller.store.local.ArraySetup;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What every store does, whether this process owns the array or a daemon does. */
abstract class StoreContract {
    private static final byte[] FILM = Images.randomBytes(20 * 65536 + 7, 1);

    @TempDir
    Path folder;

    private Path directory;
    private Store store;

    abstract Store open(Path array) throws IOException;

    @BeforeEach
    void create() throws IOException {
        directory = Served.array(folder, "--images 4 --size 12MiB --block-size 64KiB --profile flash");
        store = open(directory);
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    private TitleInfo put(String name, byte[] bytes, String placement, boolean replace) {
        return store.put(
                new NewTitle(name, bytes.length, 1000, replace),
                placement,
                1,
                new ByteArrayInputStream(bytes),
                _ -> {});
    }

    private byte[] get(String name) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        store.get(name, Channels.newChannel(out), _ -> {});
        return out.toByteArray();
    }

    private TaskReport finish(TaskRequest request) {
        long id = store.startTask(request).id();
        Served.eventually(() -> !store.task().orElseThrow().running());
        assertThat(store.task().orElseThrow().id()).isEqualTo(id);
        return store.task().orElseThrow();
    }

    @Test
    void titlesAreStoredListedReadReplacedAndRemoved() throws IOException {
        String odd = "naïve +?&%#.mp4";
        TitleInfo film = put(odd, FILM, null, false);
        TitleInfo empty = put("empty", new byte[0], "single", false);

        assertThat(film)
                .isEqualTo(new TitleInfo(
                        odd,
                        FILM.length,
                        21,
                        1000,
                        "duplicate",
                        1,
                        2,
                        true,
                        film.storedAt(),
                        film.id(),
                        65536,
                        Optional.empty(),
                        Optional.empty(),
                        0,
                        0,
                        film.id()));
        assertThat(store.titlesUnder("")).containsExactly(empty, film);
        assertThat(store.find(odd)).contains(film);
        assertThat(get(odd)).isEqualTo(FILM);
        assertThat(get("empty")).isEmpty();

        assertThat(put(odd, new byte[] {1}, null, true).id()).isNotEqualTo(film.id());
        assertThat(get(odd)).containsExactly(1);
        store.remove(odd);
        ArrayStatus status = store.status(false);
        assertThat(status.titles()).isEqualTo(1);
        assertThat(status.freeBytes()).isEqualTo(status.capacityBytes());
    }

    @Test
    void refusalsHaveTheirTypes() {
        put("film", FILM, null, false);

        assertThatThrownBy(() -> put("film", FILM, null, false)).isInstanceOf(TitleExistsException.class);
        assertThatThrownBy(() -> put("vast", new byte[20 << 20], null, false)).isInstanceOf(ArrayFullException.class);
        assertThatThrownBy(() -> put("other", FILM, "bogus", false)).isInstanceOf(WrongCallException.class);
        assertThatThrownBy(() -> store.useStrategy("bogus", false, false)).isInstanceOf(WrongCallException.class);
        assertThatThrownBy(() -> store.addDisk(directory.resolve("disk-0.img"))).isInstanceOf(ConflictException.class);
        assertThatThrownBy(() -> store.startTask(new TaskRequest.FollowDemand(Optional.empty(), 1, true)))
                .isInstanceOf(ConflictException.class);
        for (String name : List.of("absent", "a/b", "x".repeat(20_000))) {
            assertThat(store.find(name)).isEmpty();
            assertThatThrownBy(() -> get(name)).isInstanceOf(NoSuchTitleException.class);
            assertThatThrownBy(() -> store.remove(name)).isInstanceOf(NoSuchTitleException.class);
        }
    }

    @Test
    void theRetrievalAndTheTitlesMustSuitEachOtherWhicheverComesFirst() {
        assertThat(store.useStrategy("md-raid1", false, false)).isEqualTo(new ChosenStrategy("retrieval", "md-raid1"));
        assertThatThrownBy(() -> put("parity", FILM, "random-striping", false))
                .isInstanceOf(WrongCallException.class)
                .hasMessageContaining("cannot serve");

        store.useStrategy("balance", false, false);
        store.useStrategy("random-striping", false, false);
        assertThat(put("parity", FILM, null, false).placement()).isEqualTo("random-striping");
        assertThatThrownBy(() -> store.useStrategy("md-raid1", false, false)).hasMessageContaining("cannot serve");
        assertThat(store.strategies().retrievals())
                .filteredOn(entry -> entry.name().equals("md-raid1"))
                .singleElement()
                .satisfies(entry -> assertThat(entry.refusal().orElseThrow()).contains("'parity'"));
    }

    @Test
    void aDiskIsAddedFilledScrubbedAndRemoved() throws IOException {
        put("film", FILM, null, false);
        assertThat(store.task()).isEmpty();
        Path added = Images.blank(folder.resolve("new.img"), 12 << 20);
        new ArraySetup(directory)
                .label(added, store.status(false), false, Profiler.uniform(BuiltInProfile.FLASH.profile()));

        assertThat(store.addDisk(added).disks())
                .extracting(ArrayStatus.DiskStatus::state)
                .hasSize(5)
                .containsOnly("online");
        long moved = finish(new TaskRequest.Plain(Task.REBALANCE)).fragmentsMoved();
        assertThat(moved).isPositive();
        assertThat(finish(new TaskRequest.Plain(Task.SCRUB)))
                .extracting(TaskReport::blocksDone, TaskReport::blocksTotal)
                .containsOnly(21L);
        assertThat(finish(new TaskRequest.RemoveDisk("9")).error().orElseThrow())
                .contains("not a disk");
        assertThat(finish(new TaskRequest.RemoveDisk("0")).error()).isEmpty();
        assertThat(store.status(false).disks())
                .extracting(ArrayStatus.DiskStatus::number)
                .containsExactly(1, 2, 3, 4);
        assertThat(get("film")).isEqualTo(FILM);
    }

    @Test
    void aForecastIsKeptForLaterTitlesAndCanBeTriedOut() {
        store.rememberForecast(new Forecast(Map.of("film", 7.0)));
        assertThat(put("film", FILM, "cllf", false).demand()).isEqualTo(7);

        TaskReport report =
                finish(new TaskRequest.FollowDemand(Optional.of(new Forecast(Map.of("film", 2.0))), 5, true));
        assertThat(report.copyChanges().orElseThrow().titles())
                .extracting(TaskReport.TitleChange::demand)
                .containsExactly(2.0);
        assertThat(store.require("film").demand()).isEqualTo(7);
    }

    private static SmallTitle small(String name, int lengthBytes, boolean replace) {
        Attributes attributes = Attributes.of(
                Optional.of(Instant.ofEpochSecond(-5, 123_456_789)), Optional.of("text/plain; charset=utf-8"));
        return new SmallTitle(
                new NewTitle(name, lengthBytes, 0, replace, null, 0, attributes),
                ByteBuffer.wrap(FILM, 0, lengthBytes));
    }

    @ParameterizedTest
    @ValueSource(ints = {60_000, 200_000})
    void batchesAreStoredListedByFolderAndRemoved(int longestBytes) throws IOException {
        List<TitleInfo> stored = store.putAll(
                List.of(
                        small("a/b/c", longestBytes, false),
                        small("a/e\u0301", 1, false),
                        small("a/empty/", 0, false),
                        small("ab", 0, false)),
                "random-striping",
                1);

        assertThat(store.titlesUnder("")).containsExactlyInAnyOrderElementsOf(stored);
        assertThat(stored)
                .extracting(TitleInfo::modifiedAt, TitleInfo::contentType)
                .containsOnly(tuple(
                        Optional.of(Instant.ofEpochSecond(-5, 123_456_789)), Optional.of("text/plain; charset=utf-8")));
        assertThat(get("a/b/c")).isEqualTo(Arrays.copyOf(FILM, longestBytes));
        assertThat(get("a/\u00e9")).containsExactly(FILM[0]);
        assertThat(get("a/empty/")).isEmpty();
        assertThat(store.list(new ListRequest("a/", "", 2, true, "")))
                .isEqualTo(new TitlePage("a/", List.of(), List.of("a/b/", "a/empty/"), Optional.of("a/empty/")));
        assertThatThrownBy(() -> get("a")).isInstanceOf(NoSuchTitleException.class);
        assertThatThrownBy(() -> store.putAll(List.of(small("ab", 5, false)), null, 1))
                .isInstanceOf(TitleExistsException.class)
                .hasMessageContaining("'ab'");
        assertThatThrownBy(() -> store.putAll(List.of(small("x", 5, true), small("x", 6, true)), null, 1))
                .isInstanceOf(WrongCallException.class);
        store.removeAll(List.of("a/b/c", "a/\u00e9", "absent"));
        assertThat(store.titlesUnder("a/")).extracting(TitleInfo::name).containsExactly("a/empty/", "a/e\u0301");
        assertThatThrownBy(() -> store.remove("a/\u00e9")).isInstanceOf(NoSuchTitleException.class);
        store.remove("a/e\u0301");
        assertThat(store.status(false).freeBytes())
                .isEqualTo(store.status(false).capacityBytes());
    }
}
