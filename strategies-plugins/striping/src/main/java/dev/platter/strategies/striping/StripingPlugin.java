package dev.platter.strategies.striping;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the striping placements. */
public final class StripingPlugin implements Plugin {
    @Override
    public List<Strategy<Placement>> placements() {
        return List.of(FullStriping.STRATEGY, NarrowStriping.STRATEGY);
    }
}
