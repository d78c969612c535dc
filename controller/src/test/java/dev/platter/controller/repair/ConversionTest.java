package dev.platter.controller.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.InMemory;
import dev.platter.controller.testing.SimulatedArray;
import dev.platter.controller.testing.TestArrays;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import dev.platter.devices.testing.Images;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConversionTest {
    private static final byte[] FILM = Images.randomBytes(5 * TestArrays.BLOCK_BYTES + 77, 1);
    private static final byte[] OTHER = Images.randomBytes(1000, 2);
    private static final TaskRequest.Convert STRIPE = Conversions.request(List.of("film"), "striped", 0);

    @TempDir(factory = InMemory.class)
    Path folder;

    private SimulatedArray.Template template;

    @BeforeEach
    void create() {
        template = SimulatedArray.Template.create(folder.resolve("template"), 4, 10, Format.TWO);
    }

    private void withFilm(long seed, Consumer<SimulatedArray> work) {
        SimulatedArray subject = new SimulatedArray(template, folder.resolve("array"), seed);
        subject.run(() -> {
            subject.put("film", FILM, Fakes.placer(1, 2));
            work.accept(subject);
            subject.reopen();
            subject.assertNoLeak();
        });
    }

    @Test
    void aPowerCutAtAnyCommandLeavesTheTitleWholeAndARerunFinishes() {
        Set<String> placementsAfterCuts = new HashSet<>();
        for (int commands = 0; commands < 60; commands++) {
            int cutAfter = commands;
            withFilm(commands, subject -> placementsAfterCuts.add(cutAndResume(subject, cutAfter)));
        }
        assertThat(placementsAfterCuts).containsExactlyInAnyOrder("coded", "striped");
    }

    /** Returns the placement that the disks alone give the title after the cut. */
    private static String cutAndResume(SimulatedArray subject, int commands) {
        StoredTitle before = subject.array.titles().require("film");
        subject.disks.cutPowerAfter(commands, () -> {});
        try {
            Conversions.run(subject, STRIPE, () -> {});
        } catch (PlatterException _) {
            assertThat(subject.disks.isOff()).isTrue();
        }
        subject.close();
        subject.clock.sleep(Duration.ofSeconds(10));
        subject.disks.restorePower();
        subject.disks.cutPowerAfter(Long.MAX_VALUE, () -> {});
        subject.importFrom(subject.disks.names());
        String placement = subject.array.titles().require("film").placement();
        assertThat(subject.get("film")).isEqualTo(FILM);

        assertThat(Conversions.run(subject, STRIPE, () -> {}).converted()).isEqualTo(placement.equals("coded") ? 1 : 0);
        StoredTitle after = subject.array.titles().require("film");
        assertThat(after.layout().need()).isEqualTo(2);
        assertThat(after.storedAt()).isEqualTo(before.storedAt());
        assertThat(after.info().firstId()).isEqualTo(before.id());
        assertThat(subject.get("film")).isEqualTo(FILM);
        return placement;
    }

    @Test
    void aTitleThatIsRemovedMeanwhileStaysAway() {
        withFilm(1, subject -> {
            assertThat(Conversions.run(subject, STRIPE, () -> TestArrays.remove(subject.array, "film"))
                            .superseded())
                    .isOne();
            assertThat(subject.array.titles().all()).isEmpty();
        });
    }

    @Test
    void aReplacementWinsWheneverItComes() {
        Set<Long> outcomes = new HashSet<>();
        for (int millis = 0; millis < 400; millis += 5) {
            Duration delay = Duration.ofMillis(millis);
            withFilm(millis, subject -> {
                CompletableFuture<StoredTitle> put = subject.clock.startThread("client", () -> {
                    subject.clock.sleep(delay);
                    return subject.put("film", OTHER, Fakes.placer(1, 2));
                });
                outcomes.add(Conversions.run(subject, STRIPE, () -> {}).superseded());
                put.join();
                assertThat(subject.get("film")).isEqualTo(OTHER);
            });
        }
        assertThat(outcomes).containsExactlyInAnyOrder(0L, 1L);
    }
}
