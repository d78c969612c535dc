package dev.platter.benchmarks;

import com.sun.management.ThreadMXBean;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.local.Daemon;
import dev.platter.devices.units.Units;
import dev.platter.frontends.http.Exposure;
import dev.platter.frontends.http.HttpServer;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.report.Table;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** A daemon in this JVM serves curl. Bytes that passed through the heap would show as a figure that grows with the block. */
@Command(name = "allocation", description = "Count the heap that the daemon allocates for each block that it serves.")
final class Allocation implements Runnable {
    private static final long TITLE_BYTES = 256 * Units.MIB;
    private static final int WARM_UP_FETCHES = 30;
    private static final int FETCHES = 10;

    @Override
    public void run() {
        Table table = new Table("block", "heap bytes a block", "of the block");
        for (long blockBytes : new long[] {256 << 10, Units.MIB, 4 * Units.MIB}) {
            try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-allocation-")) {
                Path array = folder.path().resolve("array");
                Programs.run(Programs.platter(
                        "array create", array, "--images 4 --size 256MiB --profile flash --block-size", blockBytes));
                Programs.putRandom(array, "data", Defaults.PLACEMENT, TITLE_BYTES);
                double share = allocatedPerByteServed(array);
                table.row(Units.formatBytes(blockBytes), Table.fixed(share * blockBytes, 0), Table.percent(share, 2));
            }
        }
        System.out.println(table);
    }

    private static double allocatedPerByteServed(Path directory) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        try (Daemon daemon = Daemon.open(
                        directory, Programs.opening(), new DaemonOptions(1024 * Units.MIB, 0, 99, 1000, true, 1));
                HttpServer server = new HttpServer(
                        daemon, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), Exposure.USUAL, 10)) {
            List<String> fetch = Programs.command(
                    "curl --fail --silent --noproxy * --output /dev/null", server.url() + "titles/data");
            IntStream.range(0, WARM_UP_FETCHES).forEach(_ -> Programs.run(fetch));
            long beforeBytes = threads.getTotalThreadAllocatedBytes() - threads.getCurrentThreadAllocatedBytes();
            IntStream.range(0, FETCHES).forEach(_ -> Programs.run(fetch));
            long afterBytes = threads.getTotalThreadAllocatedBytes() - threads.getCurrentThreadAllocatedBytes();
            return (double) (afterBytes - beforeBytes) / (FETCHES * TITLE_BYTES);
        }
    }
}
