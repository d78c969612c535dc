package dev.platter.strategies.timebased;

import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class ListWithSplits extends RetrievalContract {
        ListWithSplits() {
            super(ListScheduling.STRATEGY, Map.of());
        }
    }

    @Nested
    class ListOfWholeReads extends RetrievalContract {
        ListOfWholeReads() {
            super(ListScheduling.STRATEGY, Map.of("split", "false"));
        }
    }

    @Nested
    class Balancing extends RetrievalContract {
        Balancing() {
            super(Balance.STRATEGY, Map.of("effort", "0.1"));
        }
    }

    @Nested
    class Rounding extends RetrievalContract {
        Rounding() {
            super(LpRounding.STRATEGY, Map.of());
        }
    }

    @Nested
    class MatchingWithSplits extends RetrievalContract {
        MatchingWithSplits() {
            super(LpMatching.STRATEGY, Map.of());
        }
    }

    @Nested
    class MatchingOfWholeReads extends RetrievalContract {
        MatchingOfWholeReads() {
            super(LpMatching.STRATEGY, Map.of("split", "false"));
        }
    }
}
