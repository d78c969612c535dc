package dev.platter.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.Coding;
import dev.platter.controller.coding.PieceSums;
import dev.platter.devices.ClockKind;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.units.Units;
import dev.platter.tools.demo.ScratchFolder;
import dev.platter.tools.report.Table;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Commands on arrays of ever more blocks and disks. Storing ten million blocks would take long, so their rows are
 * written straight into the catalog. They lie in the holes of sparse images, and really read back as checked zeros.
 */
@Command(name = "growth", description = "Show that opening and reading an array do not grow with its blocks.")
final class Growth implements Callable<Integer> {
    private static final int BLOCK_BYTES = 64 << 10;
    private static final int REPEATS = 5;

    private static final int STREAMS_PER_DISK = 30;

    /** The kernel limits the memory of all sockets together, and the clients' ends are on this machine too. */
    private static final int RECEIVE_BUFFER_BYTES = 64 << 10;

    private static final long WARM_UP_BLOCKS = 30_000;
    private static final Duration SETTLING = Duration.ofSeconds(12);

    @Option(
            names = "--blocks",
            split = ",",
            defaultValue = "1000000,10000000",
            description =
                    "The arrays' sizes; each has a disk and 30 streams for 100,000 blocks (default: ${DEFAULT-VALUE}).")
    List<Long> sizes;

    @Override
    public Integer call() throws IOException, InterruptedException, SQLException {
        Table table = new Table(
                "blocks",
                "disks",
                "streams",
                "bare JVM ms",
                "--help ms",
                "ls ms",
                "status ms",
                "daemon's start ms",
                "ls through it ms",
                "daemon's buffers MiB",
                "its other memory MiB",
                "its live heap MiB",
                "clock");
        for (long blocks : sizes) {
            try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-growth-")) {
                int disks = (int) Math.max(1, blocks / 100_000);
                Path array = folder.path().resolve("array");
                Programs.run(Programs.platter(
                        "array create",
                        array,
                        "--images",
                        disks,
                        "--size 8GiB --profile flash --block-size",
                        BLOCK_BYTES));
                fill(array, blocks, disks);
                List<Object> cells = new ArrayList<>(List.of(
                        blocks,
                        disks,
                        STREAMS_PER_DISK * disks,
                        millis(Programs.command(Programs.jdkTool("java"), "--version")),
                        millis(Programs.platter("--help")),
                        millis(Programs.platter("ls", array)),
                        millis(Programs.platter("array status", array))));
                serve(array, blocks, STREAMS_PER_DISK * disks, cells);
                table.row(Stream.concat(cells.stream(), Stream.of(ClockKind.MEASURED))
                        .toArray());
            }
        }
        System.out.println(table);
        return 0;
    }

    private static void fill(Path array, long blocks, int disks) throws SQLException {
        Programs.putRandom(array, "zeros", "single", 0);
        int checksum = Coding.checksum(MemorySegment.ofArray(new byte[BLOCK_BYTES]), BLOCK_BYTES);
        int pieceBytes = PieceSums.pieceBytesFor(BLOCK_BYTES);
        int pieceSum = Coding.checksum(MemorySegment.ofArray(new byte[pieceBytes]), pieceBytes);
        long firstByte = Geometry.plan(Format.NEWEST, 8L << 30, BLOCK_BYTES).dataStartByte();
        try (Connection catalog = DriverManager.getConnection("jdbc:sqlite:" + array.resolve(Catalog.FILE_NAME));
                Statement sql = catalog.createStatement()) {
            sql.executeUpdate("""
                    PRAGMA synchronous = OFF; PRAGMA cache_size = -200000;
                    UPDATE titles SET size_bytes = %1$d * %2$d;
                    INSERT INTO fragments WITH RECURSIVE each(block) AS (SELECT 0 UNION ALL SELECT block + 1 FROM each WHERE block + 1 < %1$d)
                      SELECT (SELECT id FROM titles), block, 0, 1, %3$d, block %% %4$d, %5$d + block / %4$d * %2$d, NULL, NULL FROM each;
                    INSERT INTO piece_sums SELECT title, block, -1, x'%6$s' FROM fragments;
                    """.formatted(
                            blocks,
                            BLOCK_BYTES,
                            checksum,
                            disks,
                            firstByte,
                            "%08x".formatted(pieceSum).repeat(BLOCK_BYTES / pieceBytes)));
        }
    }

    /** Streams start all over the title, take a little and pause, so each holds a full buffer. */
    private static void serve(Path array, long blocks, int streams, List<Object> cells)
            throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        Process daemon = Programs.start(Programs.platter("serve", array, "--listen 127.0.0.1:0"));
        List<Socket> clients = new ArrayList<>();
        try {
            URI url = URI.create(
                    String.valueOf(daemon.inputReader(UTF_8).readLine()).replaceAll(".* at ", ""));
            cells.add((System.nanoTime() - startNanos) / 1_000_000);
            cells.add(millis(Programs.platter("ls", array)));
            // Compiled code and the heap reach their working size with any load, so both daemons get the same first.
            request(url, 0, WARM_UP_BLOCKS).close();
            for (int stream = 0; stream < streams; stream++) {
                clients.add(request(url, blocks * stream / streams, 4));
            }
            Thread.sleep(SETTLING);
            long bufferBytes = Programs.json(Programs.platter("array status --json", array))
                    .path("bufferBytes")
                    .asLong();
            long residentBytes = Units.parseBytes(Files.readString(Path.of("/proc/" + daemon.pid() + "/status"))
                    .replaceAll("(?s).*RssAnon:\\s*(\\d+) kB.*", "$1KiB"));
            cells.addAll(List.of(
                    bufferBytes / Units.MIB,
                    (residentBytes - bufferBytes) / Units.MIB,
                    liveHeapBytes(daemon) / Units.MIB));
        } finally {
            for (Socket client : clients) {
                client.close();
            }
            Programs.stop(daemon);
        }
    }

    /** Asks for the title from this block on, and reads only so many. */
    private static Socket request(URI url, long firstBlock, long blocksRead) throws IOException {
        Socket client = new Socket();
        client.setReceiveBufferSize(RECEIVE_BUFFER_BYTES);
        client.connect(new InetSocketAddress(url.getHost(), url.getPort()));
        client.getOutputStream()
                .write(("GET /titles/zeros HTTP/1.1\r\nHost: localhost\r\nRange: bytes=" + firstBlock * BLOCK_BYTES
                                + "-\r\n\r\n")
                        .getBytes(UTF_8));
        for (long block = 0; block < blocksRead; block++) {
            if (client.getInputStream().readNBytes(BLOCK_BYTES).length < BLOCK_BYTES) {
                throw new PlatterException("The daemon ended a stream early.");
            }
        }
        return client;
    }

    private static long liveHeapBytes(Process daemon) {
        return Long.parseLong(
                Programs.run(Programs.command(Programs.jdkTool("jcmd"), daemon.pid(), "GC.class_histogram"))
                        .replaceAll("(?s).*Total +\\d+ +(\\d+).*", "$1"));
    }

    private static String millis(List<String> command) {
        return Table.fixed(
                Programs.median(DoubleStream.generate(() -> Programs.millis(() -> Programs.run(command)))
                        .limit(REPEATS)),
                0);
    }
}
