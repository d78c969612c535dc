package dev.platter.benchmarks;

import dev.platter.tools.report.Table;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Smooth viewers against those offered, as an SVG file. */
final class ViewersChart {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 340;
    private static final int LEFT = 60;
    private static final int RIGHT = 80;
    private static final int TOP = 40;
    private static final int BOTTOM = 50;
    private static final List<String> COLOURS = List.of("#1a6fd4", "#c8551b");

    private final Map<String, List<Players.Outcome>> series;
    private final double tick;
    private final double mostOffered;
    private final double mostSmooth;

    ViewersChart(Map<String, List<Players.Outcome>> series) {
        this.series = series;
        mostOffered = series.values().stream()
                .flatMap(List::stream)
                .mapToInt(Players.Outcome::offered)
                .max()
                .orElse(1);
        double power = Math.pow(10, Math.floor(Math.log10(Math.max(8, mostOffered) / 8)));
        tick = power
                * DoubleStream.of(1, 2, 5)
                        .filter(step -> 8 * step * power >= mostOffered)
                        .findFirst()
                        .orElse(10);
        mostSmooth = tick
                * Math.ceil(series.values().stream()
                                        .flatMap(List::stream)
                                        .mapToInt(Players.Outcome::smooth)
                                        .max()
                                        .orElse(0)
                                / tick
                        + 0.01);
    }

    String toSvg(String caption) {
        StringBuilder svg = new StringBuilder(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" width=\""
                        + WIDTH
                        + "\" font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        svg.append(text(LEFT, 22, "start", "#222", caption))
                .append(text(x(mostOffered / 2), HEIGHT - 10, "middle", "#222", "Viewers offered"));
        for (int step = 0; step * tick <= mostSmooth; step++) {
            long y = y(step * tick);
            svg.append("<path stroke=\"#ddd\" d=\"M" + LEFT + " " + y + "H" + x(mostOffered) + "\"/>")
                    .append(text(LEFT - 8, y + 4, "end", "#555", Table.fixed(step * tick, 0)));
        }
        for (int step = 0; step * tick <= mostOffered; step++) {
            svg.append(text(x(step * tick), y(0) + 18, "middle", "#555", Table.fixed(step * tick, 0)));
        }
        Iterator<String> colours = COLOURS.iterator();
        series.forEach((name, outcomes) -> svg.append(line(name, outcomes, colours.next())));
        return svg + "</svg>\n";
    }

    private String line(String name, List<Players.Outcome> outcomes, String colour) {
        List<Players.Outcome> sorted = outcomes.stream()
                .sorted(Comparator.comparingInt(Players.Outcome::offered))
                .toList();
        StringBuilder path = new StringBuilder(
                "<path fill=\"none\" stroke-width=\"2\" stroke=\"" + colour + "\" d=\"M" + x(0) + " " + y(0));
        StringBuilder dots = new StringBuilder();
        for (Players.Outcome outcome : sorted) {
            path.append("L" + x(outcome.offered()) + " " + y(outcome.smooth()));
            dots.append("<circle r=\"3\" fill=\"" + colour + "\" cx=\"" + x(outcome.offered()) + "\" cy=\""
                    + y(outcome.smooth()) + "\"/>");
        }
        return path + "\"/>" + dots
                + text(x(sorted.getLast().offered()) + 8, y(sorted.getLast().smooth()) + 4, "start", colour, name);
    }

    private static String text(long x, long y, String anchor, String colour, String words) {
        return "<text x=\"" + x + "\" y=\"" + y + "\" text-anchor=\"" + anchor + "\" fill=\"" + colour + "\">" + words
                + "</text>\n";
    }

    private long x(double offered) {
        return Math.round(LEFT + offered / mostOffered * (WIDTH - LEFT - RIGHT));
    }

    private long y(double smooth) {
        return Math.round(HEIGHT - BOTTOM - smooth / mostSmooth * (HEIGHT - TOP - BOTTOM));
    }
}
