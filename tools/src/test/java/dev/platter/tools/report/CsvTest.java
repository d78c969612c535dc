package dev.platter.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTest {
    @Test
    void textStaysTextAndNumbersStayNumbers() {
        ObjectNode row =
                Json.object().put("name", "=1+1,\"x\"").put("gain", -0.5).put("none", Double.NaN);
        row.putArray("zone").add(3).add(4);

        assertThat(Csv.of(List.of(row))).isEqualTo("name,gain,none,zone1,zone2\n\"'=1+1,\"\"x\"\"\",-0.5,,3,4");
    }
}
