package dev.platter.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrategyTest {
    private final Strategy<Settings> strategy = Strategy.<Settings>of("sample", "A sample", settings -> settings)
            .withOptions(
                    Setting.integer("copies", 2, 1, 4, "copies"),
                    Setting.number("q", 0.5, 0, 1, "share"),
                    Setting.flag("fast", false, "speed"),
                    Setting.choice("fill", "spread", List.of("spread", "outer"), "where"));

    @Test
    void optionsThatAreLeftOutTakeTheirDefaults() {
        Settings settings = strategy.create(Map.of("copies", "3", "fast", "true"), 42);
        assertThat(settings.integer("copies")).isEqualTo(3);
        assertThat(settings.flag("fast")).isTrue();
        assertThat(settings.number("q")).isEqualTo(0.5);
        assertThat(settings.text("fill")).isEqualTo("spread");
        assertThat(settings.seed()).isEqualTo(42);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "copies | 5 | copies must be a whole number from 1 to 4, not '5'",
                "copies | two | copies must be a whole number from 1 to 4, not 'two'",
                "q | NaN | q must be a number from 0 to 1, not 'NaN'",
                "q | 0,5 | q must be a number from 0 to 1, not '0,5'",
                "fast | yes | fast must be true or false, not 'yes'",
                "colour | red | there is no option 'colour' (it takes copies, q, fast, fill)"
            })
    void aBadOptionIsRefusedWithWhatIsAllowed(String key, String value, String message) {
        assertThatThrownBy(() -> strategy.create(Map.of(key, value), 0))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage(message);
    }

    @Test
    void aNumberThatPassesItsCheckCanBeRead() {
        assertThat(strategy.create(Map.of("q", "\u0660.\u0665"), 0).number("q")).isEqualTo(0.5);
    }

    @Test
    void saysWhyItCannotServeALayout() {
        Strategy<Settings> narrow = strategy.onlyFor(Scheme.REPLICAS).onlyForPattern("chained");
        assertThat(narrow.refusal(new Layout(2, 3, 3, "chained"))).contains("it handles replicas, not parity");
        assertThat(narrow.refusal(Layout.replicas(2))).contains("it needs the chained pattern of disks, not random");
        assertThat(narrow.refusal(new Layout(1, 2, 2, "chained"))).isEmpty();
    }

    @Test
    void twoFragmentsOfABlockMayNotShareADisk() {
        assertThatThrownBy(() -> BlockPlacement.replicas(new Target(3, 0), new Target(3, 1)))
                .hasMessageContaining("a disk of its own");
    }
}
