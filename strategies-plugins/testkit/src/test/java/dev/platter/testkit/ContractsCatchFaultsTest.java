package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Settings;
import dev.platter.api.Strategy;
import dev.platter.api.Target;
import dev.platter.api.Title;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ContractsCatchFaultsTest {
    @Test
    void aRequestThatIsLeftOut() {
        assertThatThrownBy(contract(_ -> (_, _) -> {})::servesEveryRequest).hasMessageContaining("reads 0.0 fragments");
    }

    @Test
    void aRequestThatIsDeferredWithoutLeave() {
        Retrieval lazy =
                (batch, plan) -> IntStream.range(0, batch.requests().size()).forEach(plan::defer);
        assertThatThrownBy(contract(_ -> lazy)::servesEveryRequest).hasMessageContaining("deferred requests");
    }

    @Test
    void aCopyThatHasFailed() {
        RetrievalContract contract =
                contract(_ -> reading(request -> request.fragments().size() - 1));
        contract.servesWithAFailedDisk();
        assertThatThrownBy(contract(_ -> reading(_ -> 1))::servesWithAFailedDisk)
                .isInstanceOf(IndexOutOfBoundsException.class);
    }

    @Test
    void randomnessThatDoesNotComeFromTheSeed() {
        RandomGenerator shared = new SplittableRandom(1);
        assertThatThrownBy(contract(_ -> reading(_ -> shared.nextInt(2)))::repeatsForASeed)
                .hasMessageContaining("second plan");
    }

    @Test
    void aStrategyThatNoPluginOffers() {
        assertThatThrownBy(contract(_ -> reading(_ -> 0))::isOfferedByAPlugin)
                .hasMessageContaining("META-INF/services");
    }

    @Test
    void aPlacementThatIgnoresTheStateOfItsDisks() {
        Placement blind = new Placement() {
            @Override
            public Layout layout(Title title, ArrayState array) {
                return Layout.replicas(1);
            }

            @Override
            public BlockPlacement place(Title title, long block, ArrayState array, RandomGenerator random) {
                return BlockPlacement.replicas(
                        new Target(random.nextInt(array.disks().size()), 0));
            }
        };
        PlacementContract contract = new PlacementContract(Strategy.of("blind", "", _ -> blind), Map.of()) {};
        contract.keepsToItsLayout();
        assertThatThrownBy(contract::avoidsAFailedDisk).hasMessageContaining("not a live disk");
        assertThatThrownBy(contract::avoidsAFullDiskOrSaysThatThereIsNoRoom).hasMessageContaining("disk with room");
    }

    private static Retrieval reading(ToIntFunction<Request> copy) {
        return (batch, plan) -> {
            for (int request = 0; request < batch.requests().size(); request++) {
                plan.read(request, copy.applyAsInt(batch.requests().get(request)));
            }
        };
    }

    private static RetrievalContract contract(Function<Settings, Retrieval> factory) {
        return new RetrievalContract(Strategy.of("faulty", "", factory), Map.of()) {
            @Override
            protected List<Layout> layouts() {
                return List.of(Layout.replicas(2));
            }
        };
    }
}
