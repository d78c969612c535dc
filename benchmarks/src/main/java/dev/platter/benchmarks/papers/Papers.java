package dev.platter.benchmarks.papers;

import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.ProfileJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints the tables of docs/papers.md. */
@Command(
        name = "papers",
        description = "Regenerate the papers' tables as Markdown, each figure as 'measured (printed)'.")
public final class Papers implements Runnable {
    static final List<PrintedTable> TABLES = Stream.of(
                    LoadTables.ALL, PeriodTables.ALL, DesignTables.ALL, KorstClaims.ALL)
            .flatMap(List::stream)
            .toList();

    @Spec
    CommandSpec spec;

    @Option(
            names = "--table",
            paramLabel = "ID",
            split = ",",
            description = "Only these, such as 5.9,6.2,korst (default: all).")
    List<String> ids = List.of();

    @Option(
            names = "--batches",
            paramLabel = "K",
            description =
                    "For each simulation, and a tenth for each trial of a plan (default: ${DEFAULT-VALUE}; the thesis has 100000).")
    int batches = 10_000;

    @Option(
            names = "--switch-slope",
            paramLabel = "MS",
            description = "Replace the thesis disk's 14.3, to see which differences that explains.")
    @Nullable
    Double slopeMillis;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Where all randomness comes from (default: ${DEFAULT-VALUE}).")
    long seed = 1;

    @Override
    public void run() {
        List<String> known = TABLES.stream().map(PrintedTable::id).distinct().toList();
        if (!known.containsAll(ids) || batches < 1 || batches > 1_000_000) {
            throw new CommandLine.ParameterException(
                    spec.commandLine(),
                    "Give --batches from 1 to 1000000, and tables of " + String.join(", ", known) + ".");
        }
        if (slopeMillis == null) {
            print(BuiltInProfile.THESIS.toString());
            return;
        }
        try {
            Path file = Files.createTempFile("platter-profile-", ".json");
            try {
                Profile thesis = BuiltInProfile.THESIS.profile();
                ProfileJson.write(
                        new Profile(thesis.name(), slopeMillis, thesis.switchOffsetMillis(), 0, thesis.zones()), file);
                print(file.toString());
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void print(String profile) {
        Product product = new Product(profile, batches, seed);
        TABLES.stream()
                .filter(table -> ids.isEmpty() || ids.contains(table.id()))
                .forEach(table -> System.out.println(table.toMarkdown(product)));
    }
}
