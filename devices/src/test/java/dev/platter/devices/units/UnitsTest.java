package dev.platter.devices.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.devices.WrongCallException;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({
        "4096,4096",
        "512KiB,524288",
        "1M,1048576",
        "1 MB,1000000",
        "1.5gib,1610612736",
        "4TB,4000000000000",
        "7B,7"
    })
    void parsesSizes(String text, long bytes) {
        assertThat(Units.parseBytes(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({
        "6Mbit/s,750000",
        "6Mbps,750000",
        "6Mb/s,750000",
        "6MB/s,6000000",
        "0.75MiB/s,786432",
        "6Mibit/s,786432",
        "128 kbit/s,16000"
    })
    void parsesRates(String text, long bytesPerSecond) {
        assertThat(Units.parseRate(text)).isEqualTo(bytesPerSecond);
    }

    @ParameterizedTest
    @CsvSource({"30,30000", "30s,30000", "1.5min,90000", "250ms,250"})
    void parsesDurations(String text, long millis) {
        assertThat(Units.parseDuration(text)).isEqualTo(Duration.ofMillis(millis));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1", "1,5G", "1X", "1iB", "99999999999PiB", "MiB"})
    void refusesWhatIsNoQuantity(String text) {
        assertThatThrownBy(() -> Units.parseBytes(text)).isInstanceOf(WrongCallException.class);
        assertThatThrownBy(() -> Units.parseRate(text)).isInstanceOf(WrongCallException.class);
        assertThatThrownBy(() -> Units.parseDuration(text)).isInstanceOf(WrongCallException.class);
    }

    @ParameterizedTest
    @CsvSource({"0,0 B", "1023,1023 B", "1048576,1 MiB", "500000000,477 MiB", "4000000000000,3.64 TiB"})
    void formatsSizes(long bytes, String text) {
        assertThat(Units.formatBytes(bytes)).isEqualTo(text);
    }
}
