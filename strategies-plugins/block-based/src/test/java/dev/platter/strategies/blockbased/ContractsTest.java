package dev.platter.strategies.blockbased;

import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Linear extends RetrievalContract {
        Linear() {
            super(LinearSelection.STRATEGY, Map.of());
        }
    }

    @Nested
    class Reselect extends RetrievalContract {
        Reselect() {
            super(Reselection.STRATEGY, Map.of());
        }
    }

    @Nested
    class Ring extends RetrievalContract {
        Ring() {
            super(DoubleLoop.STRATEGY, Map.of());
        }
    }

    @Nested
    class ParametricFlow extends RetrievalContract {
        ParametricFlow() {
            super(MaxFlow.STRATEGY, Map.of("algorithm", "parametric"));
        }
    }

    @Nested
    class PreflowFlow extends RetrievalContract {
        PreflowFlow() {
            super(MaxFlow.STRATEGY, Map.of("algorithm", "preflow"));
        }
    }

    @Nested
    class DinicFlow extends RetrievalContract {
        DinicFlow() {
            super(MaxFlow.STRATEGY, Map.of("algorithm", "dinic"));
        }
    }

    @Nested
    class KorstFlow extends RetrievalContract {
        KorstFlow() {
            super(MaxFlow.STRATEGY, Map.of("algorithm", "korst"));
        }
    }
}
