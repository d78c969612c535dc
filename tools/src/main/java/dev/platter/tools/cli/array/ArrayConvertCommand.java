package dev.platter.tools.cli.array;

import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleSelection;
import dev.platter.devices.WrongCallException;
import dev.platter.tools.cli.common.Quantities;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Gives stored titles another placement. */
@Command(
        name = "convert",
        description = "Give titles another placement, also while they are served. If this is cut short, run it again.",
        footer = {
            "",
            "Examples:",
            "  platter array convert media --prefix archive/ --placement reed-solomon:k=4:m=2",
            "  platter array convert media --all --demand-at-least 10 --placement duplicate"
        })
final class ArrayConvertCommand extends ArrayTaskCommand {
    @Parameters(index = "1..*", arity = "0..*", paramLabel = "TITLE", description = "The titles to convert.")
    List<String> names = new ArrayList<>();

    @Option(names = "--placement", required = true, paramLabel = "S", description = "The placement that they get.")
    String placement;

    @Option(names = "--prefix", paramLabel = "TEXT", description = "Instead, all titles whose names start with this.")
    @Nullable
    String prefix;

    @Option(names = "--all", description = "Instead, all titles.")
    boolean all;

    @Option(names = "--demand-below", paramLabel = "X", description = "Of those, only titles with less demand.")
    @Nullable
    String demandBelow;

    @Option(
            names = "--demand-at-least",
            paramLabel = "X",
            description = "Of those, only titles with this demand or more.")
    @Nullable
    String demandAtLeast;

    @Option(
            names = "--block-size",
            paramLabel = "SIZE",
            converter = Quantities.BlockSize.class,
            description = "Their new block size (default: what put would choose).")
    int blockBytes;

    @Override
    public void run() {
        if (Stream.of(!names.isEmpty(), prefix != null, all)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new WrongCallException(
                    "Say which titles to convert in one way: by name, with --prefix, or with --all.");
        }
        if (prefix != null && prefix.isEmpty()) {
            throw new WrongCallException("The prefix is empty; pass --all to convert every title.");
        }
        TitleSelection titles = new TitleSelection(
                names,
                all ? Optional.of("") : Optional.ofNullable(prefix),
                Optional.ofNullable(demandAtLeast).map(Forecast::parseDemand),
                Optional.ofNullable(demandBelow).map(Forecast::parseDemand));
        perform(new TaskRequest.Convert(titles, placement, blockBytes));
    }
}
