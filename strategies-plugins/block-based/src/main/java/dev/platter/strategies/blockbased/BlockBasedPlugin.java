package dev.platter.strategies.blockbased;

import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the retrievals that balance block counts. */
public final class BlockBasedPlugin implements Plugin {
    @Override
    public List<Strategy<Retrieval>> retrievals() {
        return List.of(LinearSelection.STRATEGY, Reselection.STRATEGY, MaxFlow.STRATEGY, DoubleLoop.STRATEGY);
    }
}
