package dev.platter.strategies.randomplacement;

import dev.platter.testkit.PlacementContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class OneCopy extends PlacementContract {
        OneCopy() {
            super(Single.STRATEGY, Map.of());
        }
    }

    @Nested
    class TwoCopies extends PlacementContract {
        TwoCopies() {
            super(Duplicate.STRATEGY, Map.of());
        }
    }

    @Nested
    class ThreeCopiesFromTheEdge extends PlacementContract {
        ThreeCopiesFromTheEdge() {
            super(Duplicate.STRATEGY, Map.of("copies", "3", "fill", "outer"));
        }
    }

    @Nested
    class HalfDuplicated extends PlacementContract {
        HalfDuplicated() {
            super(Partial.STRATEGY, Map.of());
        }
    }

    @Nested
    class Centered extends PlacementContract {
        Centered() {
            super(Partial.STRATEGY, Map.of("q", "0.8", "centered", "true"));
        }
    }

    @Nested
    class NoneDuplicated extends PlacementContract {
        NoneDuplicated() {
            super(Partial.STRATEGY, Map.of("q", "0", "centered", "true"));
        }
    }

    @Nested
    class AllDuplicated extends PlacementContract {
        AllDuplicated() {
            super(Partial.STRATEGY, Map.of("q", "1", "centered", "true"));
        }
    }

    @Nested
    class Neighbours extends PlacementContract {
        Neighbours() {
            super(Chained.STRATEGY, Map.of());
        }
    }

    @Nested
    class TwoSubblocks extends PlacementContract {
        TwoSubblocks() {
            super(RandomStriping.STRATEGY, Map.of());
        }
    }

    @Nested
    class NineSubblocks extends PlacementContract {
        NineSubblocks() {
            super(RandomStriping.STRATEGY, Map.of("r", "9"));
        }
    }

    @Nested
    class TwoParities extends PlacementContract {
        TwoParities() {
            super(ReedSolomon.STRATEGY, Map.of());
        }
    }

    @Nested
    class ThreeParitiesAnywhere extends PlacementContract {
        ThreeParitiesAnywhere() {
            super(ReedSolomon.STRATEGY, Map.of("k", "6", "m", "3", "data", "anywhere"));
        }
    }
}
