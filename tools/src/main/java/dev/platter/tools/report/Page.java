package dev.platter.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.platter.devices.output.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A report as one HTML file that needs nothing else. Everything given to it stays text. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/uPlot.";

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
        element("h1", "", title);
    }

    /** The sentence that a reader should take away. */
    public Page lead(String text) {
        return element("p", " class=\"lead\"", text);
    }

    public Page heading(String text) {
        return element("h2", "", text);
    }

    public Page paragraph(String text) {
        return element("p", "", text);
    }

    /** Something that limits what the figures mean. */
    public Page note(String text) {
        return element("p", " class=\"note\"", text);
    }

    public Page table(Table table) {
        body.append("<div class=\"scroll\"><table>\n");
        row("th", table, table.columns());
        table.rows().forEach(cells -> row("td", table, cells));
        body.append("</table></div>\n");
        return this;
    }

    public Page charts(List<Chart> charts) {
        return figures(charts.stream().map(Chart::toHtml));
    }

    /** All on one scale. */
    public Page timelines(List<Timeline> timelines) {
        double axisMillis = Math.max(
                1e-3, timelines.stream().mapToDouble(Timeline::endMillis).max().orElse(0));
        return figures(timelines.stream().map(timeline -> timeline.toHtml(axisMillis)));
    }

    public void writeTo(Path file) {
        WholeFile.write(file, """
                <!doctype html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
                <title>%s</title>
                <style>%s</style>
                </head>
                <body>
                %s<script>%s</script>
                </body>
                </html>
                """.formatted(
                        escape(title),
                        resource(UPLOT + "min.css") + resource("page.css"),
                        body,
                        resource(UPLOT + "iife.min.js") + resource("charts.js")));
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private Page figures(Stream<String> figures) {
        body.append(figures.collect(Collectors.joining("", "<div class=\"charts\">\n", "</div>\n")));
        return this;
    }

    private void row(String tag, Table table, List<String> cells) {
        body.append("<tr>");
        IntStream.range(0, cells.size())
                .forEach(column -> element(tag, table.isNumeric(column) ? " class=\"number\"" : "", cells.get(column)));
        body.append("</tr>\n");
    }

    private Page element(String tag, String attributes, String text) {
        body.append('<')
                .append(tag)
                .append(attributes)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
