package dev.platter.strategies.video;

import dev.platter.testkit.PlacementContract;
import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Llf extends PlacementContract {
        Llf() {
            super(GroupPlacement.LLF, Map.of());
        }
    }

    @Nested
    class CllfOnWideGroups extends PlacementContract {
        CllfOnWideGroups() {
            super(GroupPlacement.CLLF, Map.of("width", "5"));
        }
    }

    @Nested
    class ByPopularity extends PlacementContract {
        ByPopularity() {
            super(Popularity.STRATEGY, Map.of("copies", "3"));
        }
    }

    @Nested
    class Greedy extends RetrievalContract {
        Greedy() {
            super(GroupRetrieval.GREEDY, Map.of("cap", "100"));
        }
    }

    @Nested
    class DancingAtItsCap extends RetrievalContract {
        DancingAtItsCap() {
            super(GroupRetrieval.DANCING, Map.of("width", "2", "cap", "4", "threshold", "0"));
        }

        @Override
        protected boolean mayDefer() {
            return true;
        }
    }
}
