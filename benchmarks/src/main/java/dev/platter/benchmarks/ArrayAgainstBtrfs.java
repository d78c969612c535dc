package dev.platter.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.controller.disks.ClaimedDisks;
import dev.platter.controller.plugin.Defaults;
import dev.platter.devices.ClockKind;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.units.Units;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.replay.OverlappingWorkload;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The same disks, equally full and with equally many reads outstanding, first as btrfs RAID1 read by fio and then as a Platter array. It needs root. */
@Command(
        name = "btrfs",
        description = "Compare an array with btrfs RAID1 on the same blank devices, which it overwrites.")
final class ArrayAgainstBtrfs implements Callable<Integer> {
    private static final long ROUNDING_BYTES = 16 * Units.MIB;

    /** One of fio's ways to read. Linux splits a read into scattered pages, so huge ones may help btrfs as they help us. */
    private enum Memory {
        SMALL_PAGES("", 0),
        HUGE_PAGES(EnginesAgainstFio.MALLOC_FROM_HUGE_PAGES, 4 * Units.MIB);

        private final String tunables;
        private final long alignmentBytes;

        Memory(String tunables, long alignmentBytes) {
            this.tunables = tunables;
            this.alignmentBytes = alignmentBytes;
        }
    }

    @Parameters(arity = "2..*", paramLabel = "DEVICE", description = "Blank block devices of one size, such as 2GiB.")
    List<Path> devices;

    @Option(
            names = "--seconds",
            defaultValue = "30",
            description = "How long each side reads (default: ${DEFAULT-VALUE}).")
    int seconds;

    @Option(
            names = "--placement",
            defaultValue = Defaults.PLACEMENT,
            description = "Platter's placement (default: ${DEFAULT-VALUE}).")
    String placement;

    @Option(
            names = "--percent-full",
            defaultValue = "78",
            description = "How full the disks are (default: ${DEFAULT-VALUE}).")
    int percentFull;

    @Option(
            names = "--outstanding",
            defaultValue = "60",
            description = "Reads outstanding on each side, an even number (default: ${DEFAULT-VALUE}).")
    int outstanding;

    @Option(
            names = "--block-mib",
            split = ",",
            defaultValue = "1,4",
            description = "The read sizes in MiB (default: ${DEFAULT-VALUE}).")
    List<Integer> blockMebibytes;

    @Option(names = "--force", description = "Destroy whatever the devices hold.")
    boolean force;

    @Override
    public Integer call() throws IOException {
        long dataBytes;
        try (ClaimedDisks disks = new ClaimedDisks(devices, (int) Units.MIB, force)) {
            dataBytes = (long) (percentFull
                            / 100.0
                            * disks.files().stream()
                                    .mapToLong(DeviceFile::capacityBytes)
                                    .sum()
                            / 2)
                    / ROUNDING_BYTES
                    * ROUNDING_BYTES;
        }
        Table table = new Table(
                "block",
                "btrfs, small pages",
                "btrfs, huge pages",
                "Platter blocks/s",
                "ratio to the better",
                "disks busy",
                "clock");
        try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-btrfs-")) {
            Map<Integer, List<Double>> peer = btrfs(folder.path(), dataBytes);
            for (int mebibytes : blockMebibytes) {
                double best = Collections.max(requireNonNull(peer.get(mebibytes)));
                JsonNode ours =
                        platter(folder.path().resolve("array-" + mebibytes), mebibytes * Units.MIB, dataBytes, best);
                table.row(
                        mebibytes + " MiB",
                        Table.fixed(requireNonNull(peer.get(mebibytes)).getFirst(), 0),
                        Table.fixed(requireNonNull(peer.get(mebibytes)).getLast(), 0),
                        Table.fixed(rate(ours), 0),
                        Table.fixed(rate(ours) / best, 2),
                        busy(ours),
                        ClockKind.MEASURED);
            }
        }
        System.out.println(table);
        return 0;
    }

    private JsonNode platter(Path array, long blockBytes, long dataBytes, double peerBlocksPerSecond) {
        int streams = outstanding / OverlappingWorkload.READS_PER_STREAM;
        Programs.run(Programs.platter(withDevices("array create", array, "--force --block-size", blockBytes)));
        Programs.putRandom(array, "data", placement, dataBytes);
        return Programs.json(Programs.platter(
                        "replay --workload saturated --overlap --json --retrieval " + Defaults.RETRIEVAL,
                        "--streams",
                        streams,
                        "--periods",
                        (int) (seconds * peerBlocksPerSecond / streams),
                        "--array",
                        array))
                .at("/results/0");
    }

    private Map<Integer, List<Double>> btrfs(Path folder, long dataBytes) throws IOException {
        try (Btrfs btrfs = Btrfs.make(devices, folder.resolve("mount"))) {
            Path mount = btrfs.mount();
            Programs.writeRandom(mount.resolve("data"), dataBytes);
            btrfs.sync();
            Map<Integer, List<Double>> rates = new HashMap<>();
            blockMebibytes.forEach(mebibytes -> rates.put(
                    mebibytes,
                    Arrays.stream(Memory.values())
                            .map(memory -> fio(mount.resolve("data"), mebibytes * Units.MIB, memory))
                            .toList()));
            return rates;
        }
    }

    private double fio(Path file, long blockBytes, Memory memory) {
        return Programs.json(Programs.command(
                        "env GLIBC_TUNABLES=" + memory.tunables,
                        "fio --name=peer --readonly --rw=randread --direct=1 --norandommap --time_based --group_reporting --output-format=json --ramp_time=2",
                        "--numjobs=" + outstanding,
                        "--runtime=" + seconds,
                        "--bs=" + blockBytes,
                        "--iomem_align=" + memory.alignmentBytes,
                        "--filename",
                        file))
                .at("/jobs/0/read/iops")
                .asDouble();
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
