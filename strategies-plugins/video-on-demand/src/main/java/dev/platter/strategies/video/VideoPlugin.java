package dev.platter.strategies.video;

import dev.platter.api.Placement;
import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the strategies that follow demand. */
public final class VideoPlugin implements Plugin {
    @Override
    public List<Strategy<Placement>> placements() {
        return List.of(GroupPlacement.LLF, GroupPlacement.CLLF, Popularity.STRATEGY);
    }

    @Override
    public List<Strategy<Retrieval>> retrievals() {
        return List.of(GroupRetrieval.GREEDY, GroupRetrieval.DANCING);
    }
}
