package dev.platter.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Counts, with strace, every flush that a rebuild makes: of the disks and of the catalog. */
@Command(name = "rebuild-flushes", description = "Show that a rebuild's flushes follow the bytes that it moves.")
final class RebuildFlushes implements Callable<Integer> {
    private static final int BLOCK_BYTES = 64 << 10;

    private record Case(int disks, int blocks) {}

    @Override
    public Integer call() throws IOException {
        Table table = new Table("disks", "blocks stored", "fragments moved", "flushes");
        for (Case each :
                List.of(new Case(100, 11_000), new Case(10, 1100), new Case(10, 11_000), new Case(10, 55_000))) {
            try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-flushes-")) {
                Path array = folder.path().resolve("array");
                Path calls = folder.path().resolve("calls");
                Programs.run(Programs.platter(
                        "array create",
                        array,
                        "--images",
                        each.disks(),
                        "--size 1GiB --profile flash --block-size",
                        BLOCK_BYTES));
                Programs.putRandom(array, "data", "duplicate", (long) each.blocks() * BLOCK_BYTES);
                Files.delete(array.resolve("disk-0.img"));
                JsonNode report = Programs.json(Stream.concat(
                                Programs.command(
                                        "strace --follow-forks --seccomp-bpf --trace=fsync,fdatasync --output", calls)
                                        .stream(),
                                Programs.platter("array rebuild --json", array).stream())
                        .toList());
                table.row(
                        each.disks(),
                        each.blocks(),
                        report.path("fragmentsMoved"),
                        Files.readAllLines(calls).stream()
                                .filter(line -> line.contains("sync("))
                                .count());
            }
        }
        System.out.println(table);
        return 0;
    }
}
