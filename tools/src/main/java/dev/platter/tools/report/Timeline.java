package dev.platter.tools.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * What each disk did in one period, drawn as bars along the time.
 *
 * @param markMillis where a dashed line goes
 */
public record Timeline(String caption, int disks, List<Bar> bars, double markMillis) {
    private static final int WIDTH = 520;
    private static final int LEFT = 52;
    private static final int RIGHT = 24;
    private static final int ROW = 15;
    private static final int AXIS = 22;

    /** One transfer, at a position from 0 (outer) to 1 (inner). */
    public record Bar(int disk, double fromMillis, double toMillis, double position, boolean isWrite) {}

    double endMillis() {
        return Math.max(
                markMillis, bars.stream().mapToDouble(Bar::toMillis).max().orElse(0));
    }

    /** The axis reaches to {@code axisMillis}, so that timelines can share a scale. */
    String toHtml(double axisMillis) {
        double scale = (WIDTH - LEFT - RIGHT) / axisMillis;
        int bottom = disks * ROW;
        StringBuilder svg = new StringBuilder();
        double tickMillis = tickMillis(axisMillis);
        for (int tick = 0; tick * tickMillis <= axisMillis; tick++) {
            double x = LEFT + tick * tickMillis * scale;
            String label = Table.significant(tick * tickMillis, 3);
            svg.append(format(
                    "<path class=\"grid\" d=\"M%.1f 0V%d\"/><text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                    x, bottom, x, bottom + 14, tick == 0 ? "0 ms" : label));
        }
        for (int disk = 0; disk < disks; disk++) {
            svg.append(format(
                    "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">disk %d</text>", LEFT - 6, disk * ROW + 11, disk));
        }
        for (Bar bar : bars) {
            svg.append(format(
                    "<rect class=\"%s\" x=\"%.1f\" y=\"%d\" width=\"%.2f\" height=\"%d\" opacity=\"%.2f\"/>\n",
                    bar.isWrite() ? "write" : "read",
                    LEFT + bar.fromMillis() * scale,
                    bar.disk() * ROW + 1,
                    Math.max(0.2, (bar.toMillis() - bar.fromMillis()) * scale - 0.8),
                    ROW - 3,
                    1 - 0.7 * bar.position()));
        }
        svg.append(format("<path class=\"mark\" d=\"M%.1f 0V%d\"/>", LEFT + markMillis * scale, bottom));
        return format(
                "<figure><figcaption>%s</figcaption><svg class=\"timeline\" role=\"img\" viewBox=\"0 0 %d %d\">%s</svg></figure>\n",
                Page.escape(caption), WIDTH, bottom + AXIS, svg);
    }

    /** 1, 2 or 5 times a power of ten. */
    private static double tickMillis(double axisMillis) {
        double power = Math.pow(10, Math.floor(Math.log10(axisMillis / 8)));
        return power
                * DoubleStream.of(1, 2, 5, 10)
                        .filter(step -> step * power * 8 >= axisMillis)
                        .findFirst()
                        .orElse(10);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
