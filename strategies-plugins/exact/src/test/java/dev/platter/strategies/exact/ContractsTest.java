package dev.platter.strategies.exact;

import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Milp extends RetrievalContract {
        Milp() {
            super(Exact.STRATEGY, Map.of("seconds", "60"));
        }

        @Override
        protected int maxDisks() {
            return 4;
        }

        @Override
        protected int maxRequests() {
            return 3;
        }
    }

    @Nested
    class Dp extends RetrievalContract {
        Dp() {
            super(Exact.STRATEGY, Map.of("algorithm", "dp", "seconds", "60"));
        }

        @Override
        protected int maxDisks() {
            return 4;
        }

        @Override
        protected int maxRequests() {
            return 8;
        }
    }
}
