package dev.platter.strategies.randomplacement;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the placements that put each block on random disks. */
public final class RandomPlacementPlugin implements Plugin {
    @Override
    public List<Strategy<Placement>> placements() {
        return List.of(
                Single.STRATEGY,
                Duplicate.STRATEGY,
                Partial.STRATEGY,
                Chained.STRATEGY,
                RandomStriping.STRATEGY,
                ReedSolomon.STRATEGY);
    }
}
