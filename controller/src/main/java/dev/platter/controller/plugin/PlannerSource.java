package dev.platter.controller.plugin;

import dev.platter.api.Retrieval;
import java.util.function.Predicate;

/** Makes planners for batches that are never run, as admission's are. */
public interface PlannerSource {
    /** Gives the trial a fresh planner, and returns its verdict. A trial may be given up, and begun again. */
    boolean tryOut(Predicate<Planner> trial);

    /** Changes whenever earlier verdicts no longer hold. */
    default long version() {
        return 0;
    }

    /** For a daemon, where the fallback plans what the plugin fails to. The caller keeps the lease. */
    static PlannerSource guarded(Plugins.Lease<Retrieval> lease, long seed) {
        return trial -> WatchedTrial.run(lease, seed, trial).orElseGet(() -> {
            try (GuardedRetrieval guarded = new GuardedRetrieval(lease.share(), seed, _ -> {})) {
                return trial.test(new Planner("admission", guarded::planWithSecondChance));
            }
        });
    }
}
