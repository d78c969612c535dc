package dev.platter.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.api.Retrieval;
import dev.platter.api.Scheme;
import dev.platter.api.Strategy;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

class ContractsKeepToWhatIsDeclaredTest {
    @Test
    void aRetrievalForParityAloneIsNotGivenReplicas() {
        Retrieval unprepared = (_, _) -> {
            throw new IllegalStateException("it was given replicas");
        };
        RetrievalContract contract = new RetrievalContract(
                Strategy.of("parity-only", "", _ -> unprepared).onlyFor(Scheme.PARITY), Map.of()) {};
        assertThatThrownBy(contract::servesFromOneDisk).isInstanceOf(TestAbortedException.class);
    }
}
