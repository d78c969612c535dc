package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.api.Batch;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a retrieval as the controller does. */
public final class Plans {
    private Plans() {}

    /** The retrieval's plan for the batch. Fails the test if the controller would refuse it. */
    public static Plan checked(Retrieval retrieval, Batch batch) {
        Plan plan = new Plan(batch);
        retrieval.plan(batch, plan);
        assertThat(plan.problem())
                .as("what is wrong with the plan for %s", batch)
                .isEmpty();
        return plan;
    }

    /** The mean period of one retrieval over a number of batches, on the simulated clock. */
    public static double meanPeriodMillis(Retrieval retrieval, int count, Supplier<Batch> batches) {
        return Stream.generate(batches)
                .limit(count)
                .collect(Collectors.averagingDouble(
                        batch -> checked(retrieval, batch).periodMillis()));
    }

    /** For each request, the share that is read of each of its fragments. */
    public static List<List<Double>> fractions(Plan plan) {
        List<Request> requests = plan.batch().requests();
        return IntStream.range(0, requests.size())
                .mapToObj(request -> IntStream.range(
                                0, requests.get(request).fragments().size())
                        .mapToObj(fragment -> plan.fraction(request, fragment))
                        .toList())
                .toList();
    }
}
