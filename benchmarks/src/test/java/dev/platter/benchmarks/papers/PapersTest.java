package dev.platter.benchmarks.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.platter.benchmarks.papers.PrintedTable.Figure;
import dev.platter.benchmarks.papers.PrintedTable.Kind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables, with few batches and a fixed seed. */
class PapersTest {
    /** The right values of the misprinted cells, by independent recomputation. */
    private static final Map<String, Double> MISPRINTS = Map.of(
            "5.1 1.33e-8",
            1.13e-8,
            "5.4 9.03e-5",
            9.45e-5,
            "5.4 1.66e-33",
            1.67e-30,
            "5.5 90",
            82.0,
            "5.6 1.58e-3",
            1.58e-5);

    private static final Product PRODUCT = new Product("thesis", 300, 1);

    private static List<Figure> figures(String title) {
        return Papers.TABLES.stream()
                .filter(table -> table.title().contains(title))
                .findFirst()
                .orElseThrow()
                .reproduce(PRODUCT);
    }

    private static double measured(List<Figure> figures, String row, String column) {
        return figures.stream()
                .filter(figure -> figure.row().equals(row) && figure.column().equals(column))
                .findFirst()
                .orElseThrow()
                .measured();
    }

    @Test
    void theBoundsMatchThePrintedOnes() {
        for (PrintedTable table : LoadTables.ALL) {
            if (table.kind() == Kind.CALCULATED) {
                assertThat(table.reproduce(PRODUCT))
                        .allSatisfy(figure -> assertThat(figure.measured())
                                .isCloseTo(
                                        MISPRINTS.getOrDefault(
                                                table.id() + " " + figure.printed(), figure.printedValue()),
                                        withinPercentage(1)));
            }
        }
        assertThat(figures("5.8"))
                .allSatisfy(figure -> assertThat(figure.measured()).isCloseTo(figure.printedValue(), within(0.02)));
    }

    @Test
    void theFrequenciesAreWithinChance() {
        assertThat(figures("5.1: duplicates, simulated"))
                .allSatisfy(figure ->
                        assertThat(figure.standardErrors(PRODUCT.batches())).isLessThan(4));
        assertThat(figures("Korst: share"))
                .allSatisfy(figure -> assertThat(figure.measured()).isLessThan(0.01));
    }

    /** The means are those of an independent recomputation of the thesis's model, with SciPy and HiGHS. */
    @ParameterizedTest
    @CsvSource({"50, 208.6, 258, 240, 236, 229", "100, 399.9, 483, 448, 428, 421", "250, 975.5, 1160, 1081, 1004, 995"})
    void theMeansMatchARecomputation(
            String requests, double bound, double flow, double list, double rounding, double matching) {
        List<Figure> figures = figures("5.9: duplicates, mean");

        Map.of("bound", bound, "max-flow", flow, "list", list, "lp-rounding", rounding)
                .forEach((row, mean) ->
                        assertThat(measured(figures, row, requests)).as(row).isCloseTo(mean, withinPercentage(1)));
        assertThat(measured(figures, "lp-matching", requests)).isBetween(bound, matching);
    }

    @Test
    void theFastZonesServeMostReads() {
        assertThat(figures("5.10"))
                .filteredOn(figure -> figure.column().equals("max-flow") || Integer.parseInt(figure.row()) <= 2)
                .hasSize(17)
                .allSatisfy(figure -> assertThat(figure.measured()).isCloseTo(figure.printedValue(), within(0.01)));
    }

    /** The thesis's times run about 2% high, and thirty batches see less of the tail. */
    @Test
    void theServersCarryThePrintedStreams() {
        assertThat(figures("6.2"))
                .hasSize(15)
                .allSatisfy(figure ->
                        assertThat(figure.difference()).as("%s", figure).isBetween(-0.02, 0.08));
    }
}
