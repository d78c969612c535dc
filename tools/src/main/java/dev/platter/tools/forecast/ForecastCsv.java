package dev.platter.tools.forecast;

import dev.platter.controller.store.Forecast;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.text.Cells;
import dev.platter.devices.text.TextFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/** A table with a title and its demand on each row. Columns go by their headers; without any, they are the first two. */
public final class ForecastCsv {
    private static final List<String> TITLE_HEADERS =
            List.of("title", "name", "file", "filename", "video", "film", "clip", "url");
    private static final List<String> DEMAND_HEADERS =
            List.of("demand", "forecast", "views", "plays", "requests", "popularity", "weight");
    /** How far down a header is looked for, and how many lines tell which decimal mark the file uses. */
    private static final int SEEN_LINES = 30;

    private final Cells cells;
    private final List<String> header;
    private final int titleColumn;
    private final int demandColumn;

    private ForecastCsv(Cells cells, List<String> header, int titleColumn, int demandColumn) {
        this.cells = cells;
        this.header = header;
        this.titleColumn = titleColumn;
        this.demandColumn = demandColumn;
    }

    public static Forecast read(Path file) {
        List<String> lines = TextFile.readAll(file).lines().toList();
        for (int index = 0; index < Math.min(lines.size(), SEEN_LINES); index++) {
            Cells cells = Cells.like(lines.get(index));
            List<String> header = cells.splitIfSound(lines.get(index));
            int titleColumn = column(header, TITLE_HEADERS);
            int demandColumn = column(header, DEMAND_HEADERS);
            if (titleColumn >= 0 && demandColumn >= 0) {
                return new ForecastCsv(cells.seeing(lines), header, titleColumn, demandColumn)
                        .rows(lines, index + 1, file);
            }
        }
        String first =
                lines.stream().filter(line -> !isFiller(line)).findFirst().orElse("");
        return new ForecastCsv(Cells.like(first).seeing(lines), List.of("title", "demand"), 0, 1).rows(lines, 0, file);
    }

    private static int column(List<String> header, List<String> names) {
        List<String> keys = header.stream().map(Cells::key).toList();
        return names.stream()
                .mapToInt(keys::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    private static boolean isFiller(String line) {
        return line.matches("[\\s,;|\"]*") || line.strip().matches("(?i)sep=.|```\\w*|#(\\s.*)?");
    }

    private Forecast rows(List<String> lines, int first, Path file) {
        SequencedMap<String, Double> demands = new LinkedHashMap<>();
        for (int index = first; index < lines.size(); index++) {
            try {
                List<String> row = isFiller(lines.get(index)) ? header : cells.split(lines.get(index));
                if (!row.equals(header)) {
                    add(row, demands);
                }
            } catch (IllegalArgumentException e) {
                throw new PlatterException(
                        "Line " + (index + 1) + " of " + file + " is no forecast: " + e.getMessage()
                                + "; give each title one row, under the headers title and demand.",
                        e);
            }
            if (demands.size() > Forecast.MAX_TITLES) {
                throw new PlatterException(file + " has more than the limit of " + Forecast.MAX_TITLES
                        + " titles; leave out the least wanted.");
            }
        }
        // A spreadsheet's sum would otherwise be the most wanted title of all.
        if (demands.size() > 1 && Cells.key(demands.lastEntry().getKey()).matches("(grand)?totals?|sum")) {
            demands.pollLastEntry();
        }
        if (demands.values().stream().noneMatch(demand -> demand > 0)) {
            throw new PlatterException(file
                    + " gives no title any demand; write rows such as film.mp4,120 under the header title,demand.");
        }
        return new Forecast(demands);
    }

    private void add(List<String> row, Map<String, Double> demands) {
        if (row.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new IllegalArgumentException("it has more than " + header.size() + " cells");
        }
        String title = cell(row, titleColumn, "title");
        String text = cell(row, demandColumn, "demand");
        BigDecimal number = cells.number(text.replaceFirst("\\s*%$", ""));
        double demand = (text.endsWith("%") ? number.movePointLeft(2) : number).doubleValue();
        if (demand < 0 || demand > Forecast.MAX_DEMAND) {
            throw new IllegalArgumentException("the demand " + UserText.excerpt(text) + " is not from 0 to 1e15");
        }
        if (demands.put(title, demand) != null) {
            throw new IllegalArgumentException("'" + UserText.excerpt(title) + "' is named twice");
        }
    }

    private static String cell(List<String> row, int column, String what) {
        if (column >= row.size() || row.get(column).isEmpty()) {
            throw new IllegalArgumentException("the " + what + " is missing");
        }
        return row.get(column);
    }
}
