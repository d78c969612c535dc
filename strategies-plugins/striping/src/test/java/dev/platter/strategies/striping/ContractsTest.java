package dev.platter.strategies.striping;

import dev.platter.testkit.PlacementContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class Full extends PlacementContract {
        Full() {
            super(FullStriping.STRATEGY, Map.of());
        }
    }

    @Nested
    class FullWithParityOnTheOuterHalf extends PlacementContract {
        FullWithParityOnTheOuterHalf() {
            super(FullStriping.STRATEGY, Map.of("parity", "true", "outer-half", "true"));
        }
    }

    @Nested
    class Narrow extends PlacementContract {
        Narrow() {
            super(NarrowStriping.STRATEGY, Map.of());
        }
    }

    @Nested
    class NarrowWithParity extends PlacementContract {
        NarrowWithParity() {
            super(NarrowStriping.STRATEGY, Map.of("r", "4", "parity", "true"));
        }
    }
}
