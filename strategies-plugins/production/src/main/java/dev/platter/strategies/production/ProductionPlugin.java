package dev.platter.strategies.production;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the rules that production systems follow. */
public final class ProductionPlugin implements Plugin {
    @Override
    public List<Strategy<Placement>> placements() {
        return List.of(Straw2.STRATEGY);
    }

    @Override
    public List<Strategy<Retrieval>> retrievals() {
        return List.of(
                Primary.STRATEGY,
                RandomCopy.STRATEGY,
                RoundRobin.STRATEGY,
                ShortestQueue.STRATEGY,
                MdRaid1.STRATEGY,
                MdFar.STRATEGY,
                ZfsMirror.STRATEGY);
    }
}
