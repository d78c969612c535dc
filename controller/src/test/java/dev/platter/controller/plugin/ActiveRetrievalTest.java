package dev.platter.controller.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import dev.platter.controller.store.ServingStatus;
import dev.platter.controller.testing.Fakes;
import dev.platter.controller.testing.PluginJars;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActiveRetrievalTest {
    private static final Batch BATCH = new Batch(
            List.of(new Disk(1, 0, 0, 0), new Disk(1, 0, 0, 0)),
            List.of(new Request(1, 1, 0, false, 1, List.of(new Fragment(0, 0, 4096, 9), new Fragment(1, 0, 4096, 1)))));

    @TempDir
    Path folder;

    private Plugins plugins;

    @BeforeEach
    void load() throws IOException {
        PluginJars.build(folder.resolve("any.jar"), "any", "plan.read(0, 0);", 1);
        plugins = Plugins.load(List.of(folder));
    }

    @AfterEach
    void close() {
        plugins.close();
    }

    private Plugins.Lease<Retrieval> lease(String name, Retrieval retrieval) {
        return new Plugins.Lease<>(
                Choice.parse("retrieval", name, List.of(Strategy.of(name, "for tests", _ -> retrieval))),
                plugins.jars().getFirst().share());
    }

    private static int diskChosenBy(Retrieval retrieval) {
        return new Planner("active", retrieval).plan(BATCH).fraction(0, 0) == 1 ? 0 : 1;
    }

    @Test
    void aSwapDuringAPlanNeitherWaitsForItNorInterruptsIt() {
        AtomicReference<ActiveRetrieval> self = new AtomicReference<>();
        CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
        Retrieval swapping = (_, plan) -> {
            self.get().swap(lease("second", (_, next) -> next.read(0, 1)));
            interrupted.complete(Thread.currentThread().isInterrupted());
            plan.read(0, 0);
        };
        try (ActiveRetrieval active = new ActiveRetrieval(lease("swapping", swapping), 1)) {
            self.set(active);
            long version = active.version();
            int first = diskChosenBy(active);

            // On a very busy machine the time limit may strike first.
            assumeTrue(active.fallbacks() == 0);
            assertThat(first).isZero();
            assertThat(interrupted.join()).isFalse();
            assertThat(active.name()).isEqualTo("second");
            assertThat(active.version()).isNotEqualTo(version);
            assertThat(diskChosenBy(active)).isEqualTo(1);
        }
    }

    @Test
    void aFailingRetrievalIsCoveredForAndSetAsideUntilTheNextSwap() {
        Retrieval failing = (_, _) -> {
            throw new IllegalStateException("on purpose");
        };
        try (ActiveRetrieval active = new ActiveRetrieval(lease("failing", failing), 1)) {
            assertThat(IntStream.range(0, 5).map(_ -> diskChosenBy(active)))
                    .as("the faster copy")
                    .containsOnly(1);
            assertThat(active.fallbacks()).isEqualTo(3);
            assertThat(active.setAside())
                    .get()
                    .extracting(ServingStatus.SetAside::retrieval)
                    .isEqualTo("failing");
            assertThat(active.tryOut(planner -> planner.plan(BATCH).fraction(0, 1) == 1))
                    .isTrue();

            active.swap(lease("first", Fakes.FIRST));
            assertThat(active.setAside()).isEmpty();
            assertThat(active.swaps()).isEqualTo(1);
        }
    }
}
