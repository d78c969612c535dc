package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Layout;
import dev.platter.api.Plan;
import dev.platter.api.Plugin;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Scheme;
import dev.platter.api.Strategy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What every retrieval must do, on each layout that it supports. Extend it, and pass the strategy to the constructor.
 * A {@link Plan} can only name a request's own live fragments, so a plan that passes its check reads nothing else.
 */
public abstract class RetrievalContract {
    private static final int ROUNDS = 6;

    private final Strategy<Retrieval> strategy;
    private final Map<String, String> options;

    /** Tests the strategy with these options. */
    protected RetrievalContract(Strategy<Retrieval> strategy, Map<String, String> options) {
        this.strategy = strategy;
        this.options = Map.copyOf(options);
    }

    /** The most disks to try it on; at least 4. */
    protected int maxDisks() {
        return 12;
    }

    /** The most requests to try it on. */
    protected int maxRequests() {
        return 80;
    }

    /** Whether it may leave requests for a later period. */
    protected boolean mayDefer() {
        return false;
    }

    /** The layouts to try it on. Override this and {@link #batch} for a pattern of your own. */
    protected List<Layout> layouts() {
        return Stream.concat(
                        Batches.LAYOUTS.stream(),
                        Batches.ERASURE_LAYOUTS.stream().filter(layout -> layout.maxFragments() <= maxDisks()))
                .filter(layout -> strategy.refusal(layout).isEmpty())
                .toList();
    }

    /** A batch in the layout. */
    protected Batch batch(Layout layout, int disks, int requests, long seed) {
        return new Batches(seed).random(layout, disks, requests);
    }

    @Test
    void isOfferedByAPlugin() {
        assertThat(Strategies.find(Plugin::retrievals, strategy.name()).summary())
                .isEqualTo(strategy.summary());
    }

    @Test
    void servesEveryRequest() {
        assertServes(samples());
    }

    @Test
    void servesAnEmptyBatch() {
        assertServes(samples().map(batch -> new Batch(batch.disks(), List.of())));
    }

    @Test
    void servesWhenAllRequestsShareTheFewestDisks() {
        assertServes(layouts().stream().map(layout -> batch(layout, layout.maxFragments(), maxRequests(), 1)));
    }

    @Test
    void servesWhenAllRequestsShareOnePairAmongIdleDisks() {
        assertServes(layouts().stream()
                .map(layout -> batch(layout, layout.maxFragments(), maxRequests(), 2))
                .map(batch -> new Batch(Collections.nCopies(maxDisks(), ThesisDisk.IDLE), batch.requests())));
    }

    @Test
    void servesFromOneDisk() {
        assumeTrue(strategy.schemes().contains(Scheme.REPLICAS), "one disk holds only whole copies");
        assertServes(Stream.of(new Batches(1).random(Layout.replicas(1), 1, maxRequests())));
    }

    @Test
    void servesWithAFailedDisk() {
        assertServes(samples().map(batch -> Batches.withoutDisk(batch, 1)));
    }

    @Test
    void servesWhenAllTimesAreEqual() {
        assertServes(samples().map(batch -> Batches.retimed(batch, _ -> 5)));
    }

    @Test
    void servesWhenReadsTakeNoTime() {
        assertServes(samples()
                .map(batch -> Batches.retimed(batch, _ -> 0))
                .map(batch -> new Batch(Collections.nCopies(batch.disks().size(), new Disk(0, 0)), batch.requests())));
    }

    @Test
    void servesFromUnequalBusyDisks() {
        assertServes(samples().map(new Batches(1)::onUnequalDisks));
    }

    @Test
    void servesTitlesOfDifferentLayoutsTogether() {
        List<Request> requests = new ArrayList<>();
        int each = Math.max(1, maxRequests() / layouts().size());
        for (Layout layout : layouts()) {
            requests.addAll(batch(layout, maxDisks(), each, requests.size()).requests());
        }
        Collections.shuffle(requests, new SplittableRandom(1));
        assertServes(Stream.of(new Batch(Collections.nCopies(maxDisks(), ThesisDisk.IDLE), requests)));
    }

    @Test
    void repeatsForASeed() {
        Retrieval first = strategy.create(options, 7);
        Retrieval second = strategy.create(options, 7);
        samples()
                .forEach(batch -> assertThat(Plans.fractions(Plans.checked(second, batch)))
                        .as("the second plan for %s", batch)
                        .isEqualTo(Plans.fractions(Plans.checked(first, batch))));
    }

    private Stream<Batch> samples() {
        assertThat(layouts()).as("the layouts to try").isNotEmpty();
        RandomGenerator random = new SplittableRandom(1);
        return layouts().stream()
                .flatMap(layout -> IntStream.range(0, ROUNDS)
                        .mapToObj(_ -> batch(
                                layout,
                                random.nextInt(layout.maxFragments(), maxDisks() + 1),
                                random.nextInt(1, maxRequests() + 1),
                                random.nextLong())));
    }

    /** One instance plans them all, as it does from period to period. */
    private void assertServes(Stream<Batch> batches) {
        Retrieval retrieval = strategy.create(options, 1);
        batches.forEach(batch -> {
            Plan plan = Plans.checked(retrieval, batch);
            if (!mayDefer()) {
                assertThat(IntStream.range(0, batch.requests().size()).filter(plan::isDeferred))
                        .as("the deferred requests of %s", batch)
                        .isEmpty();
            }
            batch.requests().forEach(request -> retrieval.streamEnded(request.stream()));
        });
    }
}
