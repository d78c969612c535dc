package dev.platter.benchmarks.papers;

import dev.platter.tools.report.Table;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A table of a paper, and how Platter gets each of its figures.
 *
 * @param id the table's number, by which it is chosen
 * @param grid lines of cells between bars: the headings, then each row's label and figures; "-" is infeasible
 */
record PrintedTable(String id, String title, Kind kind, String grid, Measure measure) {
    /** What the figures are, which decides what a difference means. */
    enum Kind {
        /** By a formula: the same on every run. */
        CALCULATED,
        SIMULATED,
        /** Shares of simulated batches, which for rare events are mostly chance. */
        FREQUENCY
    }

    /** Gets the figure of one cell, or NaN where the product says that it is infeasible. */
    @FunctionalInterface
    interface Measure {
        double at(Product product, String row, String column);
    }

    /** One cell. */
    record Figure(String row, String column, String printed, double measured) {
        private static final double NOTABLE_DIFFERENCE = 0.03;

        double printedValue() {
            return printed.equals("-") ? Double.NaN : Double.parseDouble(printed);
        }

        /** Measured over printed, less one. */
        double difference() {
            return Double.compare(measured, printedValue()) == 0 ? 0 : measured / printedValue() - 1;
        }

        /** How far the measured share of this many batches is from the printed one, in standard errors. */
        double standardErrors(int batches) {
            double share = Math.clamp((measured + printedValue()) / 2, 1.0 / batches, 1 - 0.5 / batches);
            return Math.abs(measured - printedValue()) / Math.sqrt(share * (1 - share) / batches);
        }

        String toMarkdown() {
            String shown;
            if (measured == 0 || (measured == 1 && printed.contains("e"))) {
                shown = Table.fixed(measured, 0);
            } else if (printed.contains("e") || printed.equals("0")) {
                shown = String.format(Locale.ROOT, "%.2e", measured).replaceFirst("e([-+])0", "e$1");
            } else {
                shown = Table.fixed(measured, printed.contains(".") ? printed.length() - printed.indexOf('.') - 1 : 0);
            }
            return (Math.abs(difference()) <= NOTABLE_DIFFERENCE ? shown : "**" + shown + "**") + " (" + printed + ")";
        }
    }

    List<Figure> reproduce(Product product) {
        List<String> headings = lines().getFirst();
        return lines().stream()
                .skip(1)
                .flatMap(cells -> IntStream.range(1, headings.size())
                        .mapToObj(column -> new Figure(
                                cells.getFirst(),
                                headings.get(column),
                                cells.get(column),
                                measure.at(product, cells.getFirst(), headings.get(column)))))
                .toList();
    }

    String toMarkdown(Product product) {
        List<Figure> figures = reproduce(product);
        List<String> headings = lines().getFirst();
        StringBuilder text = new StringBuilder("### " + title + "\n\n" + line(headings.stream())
                + line(headings.stream().map(_ -> "---")));
        for (int first = 0; first < figures.size(); first += headings.size() - 1) {
            List<Figure> row = figures.subList(first, first + headings.size() - 1);
            text.append(line(
                    Stream.concat(Stream.of(row.getFirst().row()), row.stream().map(Figure::toMarkdown))));
        }
        if (kind == Kind.FREQUENCY) {
            double widest = figures.stream()
                    .mapToDouble(figure -> figure.standardErrors(product.batches()))
                    .max()
                    .orElseThrow();
            text.append("\nThe widest gap is ").append(Table.fixed(widest, 1)).append(" standard errors.\n");
        }
        return text.toString();
    }

    private List<List<String>> lines() {
        return grid.lines()
                .map(line -> Stream.of(line.split("\\|")).map(String::strip).toList())
                .toList();
    }

    private static String line(Stream<String> cells) {
        return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
