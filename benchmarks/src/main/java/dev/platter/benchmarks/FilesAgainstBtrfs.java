package dev.platter.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.disks.ClaimedDisks;
import dev.platter.devices.ClockKind;
import dev.platter.devices.units.Units;
import dev.platter.frontends.http.DaemonFiles;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One large file and a folder of small ones, stored and read by whole commands, whose start counts. It needs root. */
@Command(
        name = "files",
        description = "Compare put and get with cp on btrfs RAID1, on the same blank devices, which it overwrites.")
final class FilesAgainstBtrfs implements Callable<Integer> {
    private static final long LARGE_BYTES = 2048 * Units.MIB;
    private static final int SMALL_FILES = 5000;
    private static final String LARGE_PUT = "store 2 GiB";
    private static final String GET = "read it with get";
    private static final String CURL = "read it with curl";

    @Parameters(arity = "2..*", paramLabel = "DEVICE", description = "Blank block devices of one size, such as 4GiB.")
    List<Path> devices;

    @Option(
            names = "--block-mib",
            split = ",",
            defaultValue = "16",
            description = "Platter's block sizes in MiB (default: ${DEFAULT-VALUE}).")
    List<Integer> blockMebibytes;

    @Option(
            names = "--rounds",
            defaultValue = "3",
            description = "The sides take turns so often (default: ${DEFAULT-VALUE}).")
    int rounds;

    @Option(names = "--force", description = "Destroy whatever the devices hold.")
    boolean force;

    /** By job, and then by side. */
    private final Map<String, Map<String, List<Double>>> millis = new LinkedHashMap<>();

    private final Map<String, Path> smallFolders = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException {
        new ClaimedDisks(devices, (int) Units.MIB, force).close();
        try (ScratchFolder scratch = new ScratchFolder(ScratchFolder.defaultParent(), "platter-files-")) {
            Path folder = scratch.path();
            Path profile = folder.resolve("profile.json");
            Programs.run(Programs.platter("calibrate", devices.getFirst(), "--out", profile));
            Programs.writeRandom(folder.resolve("large"), LARGE_BYTES);
            smallFolders.put("store 5,000 files of 1 KiB", smallFiles(folder.resolve("tiny"), 1));
            smallFolders.put("store 5,000 files of 1 to 64 KiB", smallFiles(folder.resolve("small"), 64));
            smallFolders.put("store 5,000 files of 1 to 512 KiB", smallFiles(folder.resolve("medium"), 512));
            Programs.run(Programs.command("sync --file-system", folder));
            for (int round = 0; round < rounds; round++) {
                btrfs(folder);
                for (int mebibytes : blockMebibytes) {
                    platter(folder, folder.resolve("array-" + round + "-" + mebibytes), mebibytes, profile);
                }
            }
        }
        print();
        return 0;
    }

    /** The sizes' logarithms are spread evenly. */
    private static Path smallFiles(Path folder, int mostKibibytes) throws IOException {
        Random random = new Random(1);
        for (int number = 0; number < SMALL_FILES; number++) {
            byte[] bytes = new byte[(int) (1024 * Math.pow(mostKibibytes, random.nextDouble()))];
            random.nextBytes(bytes);
            Files.write(
                    Files.createDirectories(folder.resolve("d" + number / 100)).resolve("f" + number), bytes);
        }
        return folder;
    }

    /** One process reads through the page cache, as ordinary programs do, and then with as much in flight as Platter has. */
    private void btrfs(Path folder) throws IOException {
        try (Btrfs btrfs = Btrfs.make(devices, folder.resolve("mount"))) {
            BiConsumer<String, Path> copy = (job, source) -> note(job, "btrfs", Programs.millis(() -> {
                Programs.run(Programs.command("cp --recursive", source, btrfs.mount()));
                btrfs.sync();
            }));
            copy.accept(LARGE_PUT, folder.resolve("large"));
            Map<String, String> ways = new LinkedHashMap<>();
            ways.put("btrfs", "--bs=1M");
            ways.put("btrfs, 256 MiB in flight", "--bs=16M --direct=1 --ioengine=io_uring --iodepth=16");
            ways.forEach((side, way) -> {
                double tookMillis = Programs.json(Programs.command(
                                "fio --name=peer --readonly --rw=read --output-format=json",
                                way,
                                "--filename",
                                btrfs.mount().resolve("large")))
                        .at("/jobs/0/read/runtime")
                        .asDouble();
                note(GET, side, tookMillis);
                note(CURL, side, tookMillis);
            });
            smallFolders.forEach(copy);
        }
    }

    private void platter(Path folder, Path array, int mebibytes, Path profile) {
        String side = mebibytes + " MiB blocks";
        Programs.run(Programs.platter(Stream.concat(
                        Stream.of(
                                "array create",
                                array,
                                "--force --block-size",
                                mebibytes * Units.MIB,
                                "--profile",
                                profile),
                        devices.stream())
                .toArray()));
        BiConsumer<String, List<String>> run =
                (job, command) -> note(job, side, Programs.millis(() -> Programs.run(command)));
        run.accept(LARGE_PUT, Programs.platter("put", array, folder.resolve("large")));
        run.accept(GET, Programs.platter("get", array, "large /dev/null"));
        smallFolders.forEach((job, source) -> run.accept(job, Programs.platter("put --recursive", array, source)));
        Process daemon = Programs.serve(array);
        try {
            run.accept(
                    CURL,
                    Programs.command(
                            "curl --silent --fail --output /dev/null",
                            new DaemonFiles(array).address().orElseThrow() + "titles/large"));
        } finally {
            Programs.stop(daemon);
        }
    }

    private void note(String job, String side, double tookMillis) {
        millis.computeIfAbsent(job, _ -> new LinkedHashMap<>())
                .computeIfAbsent(side, _ -> new ArrayList<>())
                .add(tookMillis);
    }

    private void print() {
        Table table = new Table("job", "side", "median s", "least s", "most s", "speed against btrfs", "clock");
        ToDoubleFunction<List<Double>> median =
                times -> Programs.median(times.stream().mapToDouble(Double::doubleValue));
        millis.forEach((job, sides) -> sides.forEach((side, times) -> table.row(
                job,
                side,
                Table.fixed(median.applyAsDouble(times) / 1e3, 2),
                Table.fixed(Collections.min(times) / 1e3, 2),
                Table.fixed(Collections.max(times) / 1e3, 2),
                Table.fixed(median.applyAsDouble(requireNonNull(sides.get("btrfs"))) / median.applyAsDouble(times), 2),
                ClockKind.MEASURED)));
        System.out.println(table);
    }
}
