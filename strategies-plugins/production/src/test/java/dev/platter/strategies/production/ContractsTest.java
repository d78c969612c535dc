package dev.platter.strategies.production;

import dev.platter.testkit.PlacementContract;
import dev.platter.testkit.RetrievalContract;
import java.util.Map;
import org.junit.jupiter.api.Nested;

class ContractsTest {
    @Nested
    class PrimaryContract extends RetrievalContract {
        PrimaryContract() {
            super(Primary.STRATEGY, Map.of());
        }
    }

    @Nested
    class RandomCopyContract extends RetrievalContract {
        RandomCopyContract() {
            super(RandomCopy.STRATEGY, Map.of());
        }
    }

    @Nested
    class RoundRobinContract extends RetrievalContract {
        RoundRobinContract() {
            super(RoundRobin.STRATEGY, Map.of());
        }
    }

    @Nested
    class ShortestQueueContract extends RetrievalContract {
        ShortestQueueContract() {
            super(ShortestQueue.STRATEGY, Map.of());
        }
    }

    @Nested
    class MdRaid1Contract extends RetrievalContract {
        MdRaid1Contract() {
            super(MdRaid1.STRATEGY, Map.of());
        }
    }

    @Nested
    class MdFarContract extends RetrievalContract {
        MdFarContract() {
            super(MdFar.STRATEGY, Map.of());
        }
    }

    @Nested
    class ZfsMirrorContract extends RetrievalContract {
        ZfsMirrorContract() {
            super(ZfsMirror.STRATEGY, Map.of());
        }
    }

    @Nested
    class Straw2Contract extends PlacementContract {
        Straw2Contract() {
            super(Straw2.STRATEGY, Map.of("copies", "3"));
        }
    }
}
