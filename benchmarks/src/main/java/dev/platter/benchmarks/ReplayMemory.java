package dev.platter.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.PlatterException;
import dev.platter.devices.json.JsonObject;
import dev.platter.tools.cli.Main;
import dev.platter.tools.report.Table;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Pipes ever longer traces into {@code platter replay}, each in a new JVM with a small fixed heap. The disks cannot keep
 * up with the trace and every request names another title, which are the two ways in which a replay could pile things up.
 */
@Command(name = "replay-memory", description = "Show that replay's memory does not grow with the trace's length.")
final class ReplayMemory implements Callable<Integer> {
    private static final Pattern AFTER_FULL_COLLECTION = Pattern.compile("Pause Full.*->(\\d+)M");
    private static final Pattern PEAK_RESIDENT = Pattern.compile("VmHWM:\\s*(\\d+) kB");

    @Option(
            names = "--requests",
            split = ",",
            defaultValue = "1000000,10000000",
            description = "The lengths (default: ${DEFAULT-VALUE}).")
    List<Long> lengths;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Table table = new Table("requests", "blocks read", "most live heap MiB", "peak resident MiB", "wall seconds");
        Path log = Files.createTempFile("platter-gc-", ".log");
        try {
            for (long requests : lengths) {
                measure(requests, log, table);
            }
        } finally {
            Files.delete(log);
        }
        System.out.println(table);
        return 0;
    }

    private static void measure(long requests, Path log, Table table) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Programs.jdkTool("java").toString(),
                "-Xlog:gc:file=" + log + "::filecount=0",
                "-Dplatter.home=" + System.getProperty("platter.home"),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(
                List.of("--enable-native-access=ALL-UNNAMED", "-Xmx64m", "-XX:+UseSerialGC", Main.class.getName()));
        command.addAll(List.of("replay", "-", "--format", "alibaba", "--retrieval", "shortest-queue", "--json"));
        long startNanos = System.nanoTime();
        Process replay = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        long residentKib;
        try (Writer trace = new BufferedWriter(new OutputStreamWriter(replay.getOutputStream(), UTF_8))) {
            SplittableRandom random = new SplittableRandom(1);
            for (long request = 0; request < requests; request++) {
                trace.write(request + ",R," + 4096L * random.nextInt(1 << 20) + ",4096," + 1000 * request + "\n");
            }
            trace.flush();
            // The process has taken all but a pipe's worth, and cannot end before its input does.
            residentKib = largest(PEAK_RESIDENT, Path.of("/proc", String.valueOf(replay.pid()), "status"));
        }
        String result = new String(replay.getInputStream().readAllBytes(), UTF_8);
        if (replay.waitFor() != 0) {
            throw new PlatterException("The replay of " + requests + " requests failed; see its message above.");
        }
        long liveMib = largest(AFTER_FULL_COLLECTION, log);
        table.row(
                requests,
                JsonObject.parse(result, "The result")
                        .objects("results", 1, 1)
                        .getFirst()
                        .integer("blocksRead", 0, requests),
                liveMib < 0 ? "-" : liveMib,
                residentKib / 1024,
                Table.fixed((System.nanoTime() - startNanos) / 1e9, 1));
    }

    /** The largest number that the pattern finds in the file, or -1. */
    private static long largest(Pattern pattern, Path file) throws IOException {
        return pattern.matcher(Files.readString(file))
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .max()
                .orElse(-1);
    }
}
