package dev.platter.strategies.timebased;

import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the retrievals that balance time. */
public final class TimeBasedPlugin implements Plugin {
    @Override
    public List<Strategy<Retrieval>> retrievals() {
        return List.of(ListScheduling.STRATEGY, LpRounding.STRATEGY, LpMatching.STRATEGY, Balance.STRATEGY);
    }
}
