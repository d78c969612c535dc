package dev.platter.strategies.exact;

import dev.platter.api.Plugin;
import dev.platter.api.Retrieval;
import dev.platter.api.Strategy;
import java.util.List;

/** Offers the optimal retrieval. */
public final class ExactPlugin implements Plugin {
    @Override
    public List<Strategy<Retrieval>> retrievals() {
        return List.of(Exact.STRATEGY);
    }
}
