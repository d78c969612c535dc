package dev.platter.tools.cli.common;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.output.WholeFile;
import dev.platter.tools.report.Findings;
import dev.platter.tools.report.Page;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a comparison of strategies goes: the terminal, JSON, CSV and a page. */
public final class ResultOptions {
    private static final Path STANDARD_OUTPUT = Path.of("-");

    @Mixin
    JsonOption json;

    @Option(
            names = "--csv",
            paramLabel = "FILE",
            arity = "0..1",
            fallbackValue = "-",
            description = "Write one row for each strategy, to FILE or in place of the table.")
    @Nullable
    public Path csv;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page with the verdict and charts.")
    @Nullable
    Path report;

    /** Refuses now what could not be written afterwards, or would destroy an input. */
    public void check(List<Path> inputs) {
        if (json.wanted && STANDARD_OUTPUT.equals(csv)) {
            throw new WrongCallException("--json and --csv cannot both go to standard output; give --csv a file.");
        }
        if (csv != null
                && report != null
                && csv.toAbsolutePath()
                        .normalize()
                        .equals(report.toAbsolutePath().normalize())) {
            throw new WrongCallException("--csv and --report name the same file; give each its own.");
        }
        Stream.of(STANDARD_OUTPUT.equals(csv) ? null : csv, report)
                .filter(Objects::nonNull)
                .forEach(file -> WholeFile.checkWritable(file, inputs));
    }

    public void write(Terminal terminal, Findings findings, Supplier<Page> page, JsonNode asJson) {
        if (report != null) {
            page.get().writeTo(report);
        }
        if (STANDARD_OUTPUT.equals(csv)) {
            findings.notes().forEach(terminal::warn);
            terminal.print(findings.toCsv());
            return;
        }
        if (csv != null) {
            WholeFile.write(csv, findings.toCsv() + "\n");
        }
        terminal.print(json.wanted ? Json.pretty(asJson) : findings.toText());
    }
}
