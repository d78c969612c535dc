package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
    private static final String BATCH = """
            {"disks": [{"switchSlopeMs": 2, "switchOffsetMs": 1}, {"switchSlopeMs": 2, "switchOffsetMs": 1}], \
            "requests": [{"need": 1, "fragments": [{"disk": 0, "transferMs": 30}, {"disk": 1, "transferMs": 10}]}]}
            """;

    @Test
    void printsAPlanForEachLine() {
        byte[] input = (BATCH + "\n# a comment\n" + BATCH).replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16);
        List<JsonNode> plans = piping(input, "solve - --retrieval list")
                .succeeds()
                .out()
                .lines()
                .map(Cli::parse)
                .toList();

        assertThat(plans).extracting(plan -> plan.get("line").asInt()).containsExactly(1, 4);
        assertThat(plans.getFirst().get("periodMs").asDouble()).isCloseTo(1 + 2 + 7.5, within(1e-9));
        assertThat(plans.getFirst().get("reads").findValuesAsText("fraction")).containsExactly("0.25", "0.75");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "disk": 1 | "disk": 2 | lp-matching | requests[0].fragments[1].disk must be a whole number from 0 to 1
            "disk": 1 | "disk": 0 | lp-matching | repeats disk 0
            "need": 1 | "need": 3 | lp-matching | requests[0].need must be
            30        | -30       | lp-matching | transferMs must be
            ]}]}      | ]}        | lp-matching | is not valid JSON
            "need": 1 | "need": 2 | md-raid1    | it handles replicas
            """)
    void refusesABadLineByNumberOrSkipsIt(String from, String to, String retrieval, String complaint) {
        byte[] input = (BATCH + BATCH.replace(from, to) + BATCH).getBytes(UTF_8);
        piping(input, "solve - --retrieval " + retrieval).fails(1, "Line 2 of standard input", complaint);
        assertThat(piping(input, "solve - --skip-bad-lines --retrieval " + retrieval)
                        .succeeds()
                        .out())
                .hasLineCount(2);
    }
}
