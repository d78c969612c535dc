package dev.platter.controller.plugin;

import dev.platter.api.Batch;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The built-in retrieval for when a plugin fails: each fragment from the disk that would finish it first. */
final class Fallback implements Retrieval {
    static final String NAME = "built-in fallback";

    @Override
    public void plan(Batch batch, Plan plan) {
        // The second pass reconsiders each request knowing all the others.
        for (int pass = 0; pass < 2; pass++) {
            for (int request = 0; request < batch.requests().size(); request++) {
                choose(batch.requests().get(request), request, plan);
            }
        }
    }

    private static void choose(Request request, int index, Plan plan) {
        List<Fragment> fragments = request.fragments();
        IntStream.range(0, fragments.size()).forEach(fragment -> plan.read(index, fragment, 0));
        IntStream.range(0, fragments.size())
                .boxed()
                .sorted(Comparator.comparingDouble(fragment -> plan.finishMillisWith(
                        fragments.get(fragment).disk(), fragments.get(fragment).transferMillis())))
                .limit(request.need())
                .forEachOrdered(fragment -> plan.read(index, fragment));
    }
}
