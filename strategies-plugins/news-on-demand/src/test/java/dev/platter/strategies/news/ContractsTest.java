package dev.platter.strategies.news;

import dev.platter.testkit.PlacementContract;
import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Striping extends PlacementContract {
        Striping() {
            super(RoundRobinStriping.STRATEGY, Map.of("copies", "3"));
        }
    }

    @Nested
    class MatchingUnderACap extends RetrievalContract {
        MatchingUnderACap() {
            super(Matching.STRATEGY, Map.of());
        }

        @Override
        protected boolean mayDefer() {
            return true;
        }
    }

    @Nested
    class ConvoyWithRoomForAll extends RetrievalContract {
        ConvoyWithRoomForAll() {
            super(Convoy.STRATEGY, Map.of("cap", "80"));
        }
    }
}
