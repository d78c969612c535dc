package dev.platter.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.array.ClaimedDisks;
import dev.platter.controller.plugin.Defaults;
import dev.platter.devices.ClockKind;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.text.Units;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The same disks, three-quarters full, first as btrfs RAID1 read by fio and then as a Platter array. It needs root. */
@Command(
        name = "btrfs",
        description = "Compare an array with btrfs RAID1 on the same blank devices, which it overwrites.")
final class ArrayAgainstBtrfs implements Callable<Integer> {
    private static final double FILL = 0.75;
    private static final int READERS = 40;
    private static final long[] BLOCK_BYTES = {Units.MIB, 4 * Units.MIB};

    @Parameters(arity = "2..*", paramLabel = "DEVICE", description = "Blank block devices of one size, such as 1GiB.")
    List<Path> devices;

    @Option(
            names = "--seconds",
            defaultValue = "15",
            description = "How long each side reads (default: ${DEFAULT-VALUE}).")
    int seconds;

    @Option(
            names = "--placement",
            defaultValue = Defaults.PLACEMENT,
            description = "Platter's placement (default: ${DEFAULT-VALUE}).")
    String placement;

    @Option(names = "--force", description = "Destroy whatever the devices hold.")
    boolean force;

    @Override
    public Integer call() throws IOException {
        long dataBytes;
        try (ClaimedDisks disks = new ClaimedDisks(devices, (int) Units.MIB, force)) {
            dataBytes = (long) (FILL
                            * disks.files().stream()
                                    .mapToLong(DeviceFile::capacityBytes)
                                    .sum()
                            / 2)
                    / BLOCK_BYTES[1]
                    * BLOCK_BYTES[1];
        }
        Table table = new Table(
                "block",
                "btrfs blocks/s",
                "Platter blocks/s",
                "ratio",
                "disks busy",
                "with the barrier",
                "disks busy",
                "clock");
        try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-btrfs-")) {
            double[] peer = btrfs(folder.path(), dataBytes);
            for (int size = 0; size < BLOCK_BYTES.length; size++) {
                Path array = folder.path().resolve("array-" + size);
                Programs.run(Programs.platter(
                        withDevices("array create", array, "--force --budget 20s --block-size", BLOCK_BYTES[size])));
                Programs.putRandom(array, "data", placement, dataBytes);
                List<Object> replay = List.of(
                        "replay --workload saturated --json --retrieval " + Defaults.RETRIEVAL,
                        "--streams",
                        READERS,
                        "--periods",
                        (int) (seconds * peer[size] / READERS),
                        "--array",
                        array);
                JsonNode barrier =
                        Programs.json(Programs.platter(replay.toArray())).at("/results/0");
                JsonNode overlap = Programs.json(Programs.platter(Stream.concat(replay.stream(), Stream.of("--overlap"))
                                .toArray()))
                        .at("/results/0");
                table.row(
                        Units.formatBytes(BLOCK_BYTES[size]),
                        Table.fixed(peer[size], 0),
                        Table.fixed(rate(overlap), 0),
                        Table.fixed(rate(overlap) / peer[size], 2),
                        busy(overlap),
                        Table.fixed(rate(barrier) / peer[size], 2),
                        busy(barrier),
                        ClockKind.MEASURED);
            }
        }
        System.out.println(table);
        return 0;
    }

    private double[] btrfs(Path folder, long dataBytes) throws IOException {
        Path mount = Files.createDirectory(folder.resolve("mount"));
        Programs.run(
                Programs.command(withDevices("mkfs.btrfs --quiet --force --nodiscard --data raid1 --metadata raid1")));
        Programs.run(Programs.command(
                "mount -o",
                devices.stream().map(device -> "device=" + device).collect(Collectors.joining(",")),
                devices.getFirst(),
                mount));
        try {
            Programs.writeRandom(mount.resolve("data"), dataBytes);
            return Arrays.stream(BLOCK_BYTES)
                    .mapToDouble(blockBytes -> Programs.json(Programs.command(
                                    "fio --name=peer --readonly --rw=randread --direct=1 --norandommap --time_based --group_reporting --output-format=json --ramp_time=2",
                                    "--numjobs=" + READERS,
                                    "--runtime=" + seconds,
                                    "--bs=" + blockBytes,
                                    "--filename",
                                    mount.resolve("data")))
                            .at("/jobs/0/read/iops")
                            .asDouble())
                    .toArray();
        } finally {
            Programs.run(Programs.command("umount", mount));
        }
    }

    private Object[] withDevices(Object... words) {
        return Stream.concat(Arrays.stream(words), devices.stream()).toArray();
    }

    private static double rate(JsonNode result) {
        return result.path("blocksPerSecond").asDouble();
    }

    private static String busy(JsonNode result) {
        return Table.percent(1 - result.path("idleShare").asDouble(), 1);
    }
}
