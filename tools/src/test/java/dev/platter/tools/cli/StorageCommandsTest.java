package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.piping;
import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.LoopDevice;
import dev.platter.devices.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class StorageCommandsTest {
    private static final byte[] BYTES = Images.randomBytes(3_000_001, 1);

    @TempDir
    Path folder;

    private Path array() {
        Path array = folder.resolve("my array");
        platter("array create", array, "--images 4 --size 32MiB --block-size 64KiB --profile thesis")
                .succeeds();
        return array;
    }

    private Path file(String name) throws IOException {
        return Files.write(folder.resolve(name), BYTES);
    }

    @Test
    void putsListsGetsAndRemoves() throws IOException {
        Path array = array();
        platter("put", array, file("a film.mp4"), Files.createFile(folder.resolve("empty")), "--rate 6Mbit/s")
                .succeeds();
        piping(BYTES, "put", array, "- --placement single --name @x';--").succeeds();

        JsonNode titles = platter("ls --json", array).json().get("titles");
        assertThat(titles.findValuesAsText("name")).containsExactly("@x';--", "a film.mp4", "empty");
        assertThat(titles.findValuesAsText("bytesPerSecond")).containsExactly("0", "750000", "750000");
        assertThat(platter("get", array, "@x';-- -").succeeds().bytes()).isEqualTo(BYTES);
        Path out = Files.createDirectory(folder.resolve("out"));
        platter("get", array, Path.of("a film.mp4"), out).succeeds();
        platter("get", array, "empty", out).succeeds();
        assertThat(out.resolve("a film.mp4")).hasBinaryContent(BYTES);
        assertThat(out.resolve("empty")).isEmptyFile();

        platter("rm", array, "empty nope").fails(1, "no title 'nope'");
        platter("rm", array, "empty @x';--", Path.of("a film.mp4")).succeeds();
        JsonNode status = platter("array status --json", array).json();
        assertThat(status.get("state").asText()).isEqualTo("healthy");
        assertThat(status.get("freeBytes")).isEqualTo(status.get("capacityBytes"));
    }

    @Test
    void everyEngineReadsWhatAnotherWroteAndAutoSaysWhenItFallsBack() throws IOException {
        Path array = array();
        platter("put --engine auto", array, file("film")).succeeds();
        assertThat(platter("get --engine jnr", array, "film -").succeeds().bytes())
                .isEqualTo(BYTES);
        platter("get --engine jnr --queue-depth 2", array, "film -").fails(2, "one transfer at a time");

        Stream<String> blocking = Stream.of(
                "-f",
                "--seccomp-bpf",
                "-o",
                "/dev/null",
                "-e",
                "trace=io_uring_setup",
                "-e",
                "inject=io_uring_setup:error=EPERM");
        assertThat(Tools.run(
                        "strace",
                        Stream.concat(
                                        blocking,
                                        Cli.command("get --engine auto", array, "film", folder.resolve("copy"))
                                                .stream())
                                .toArray()))
                .contains("so the threads engine is used");
        assertThat(folder.resolve("copy")).hasBinaryContent(BYTES);
    }

    @Test
    void aFailedGetLeavesTheOldFileAndNoOther() throws IOException {
        Path array = array();
        platter("put", array, file("film"), "--placement single").succeeds();
        platter("get", array, "film", array.resolve("disk-0.img")).fails(1, "would destroy");
        Files.delete(array.resolve("disk-1.img"));
        Path out =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("film"), "old");

        platter("get", array, "film", out).fails(1, "Disk 1 is missing", "of 'film' cannot be read");
        assertThat(out).hasContent("old");
        assertThat(out.getParent().toFile().list()).containsExactly("film");
        assertThat(platter("array status", array).succeeds().out()).contains("is damaged", "blocks lost");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            put ARRAY -                                          | 2 | needs a name
            put ARRAY - --name ../x                              | 2 | cannot have a part that is empty
            put ARRAY - --name x --placement nope                | 2 | There is no placement 'nope'
            put ARRAY - --name x --rate 6                        | 2 | is not a rate
            put ARRAY ARRAY                                      | 1 | is a directory
            put ARRAY absent                                     | 1 | no such file
            get ARRAY nope -                                     | 1 | no title 'nope'
            ls NEW                                               | 1 | There is no array
            array create ARRAY --images 2                        | 1 | already holds an array
            array create NEW                                     | 2 | Name either the devices
            array create NEW --images 2 --size 1MiB              | 1 | too small
            array create NEW --images 2 --block-size 1000        | 2 | multiple of 4 KiB
            array create NEW --images 3 --profile thesis,flash   | 2 | 2 profiles for 3 disks
            replay --workload saturated --array ARRAY            | 1 | has no blocks
            replay --workload saturated --disks 0                | 2 | --disks must be from 1
            frobnicate                                           | 2 | see 'platter --help'
            """)
    void anErrorIsOneSentenceWithTheRightStatus(String call, int status, String complaint) {
        Map<String, Object> paths = Map.of("ARRAY", array(), "NEW", folder.resolve("new"));
        Cli.Result result = platter(Arrays.stream(call.split(" "))
                .map(word -> paths.getOrDefault(word, word))
                .toArray());
        result.fails(status, complaint);
        assertThat(result.err().lines().filter(line -> !line.contains("warning:")))
                .hasSize(1);
        assertThat(folder.resolve("new")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 4096})
    void aVideoComesBackFromUnequalLoopDevices(int sectorBytes) {
        Path video = folder.resolve("video.mp4");
        Tools.run(
                "ffmpeg",
                "-v",
                "error",
                "-f",
                "lavfi",
                "-i",
                "testsrc2=duration=2:size=640x360",
                "-c:v",
                "mpeg4",
                "-q:v",
                "1",
                video);
        Path array = folder.resolve("array");
        try (LoopDevice first = LoopDevice.attach(Images.blank(folder.resolve("a.img"), 20 << 20), sectorBytes);
                LoopDevice second = LoopDevice.attach(Images.blank(folder.resolve("b.img"), 33 << 20), sectorBytes)) {
            platter("array create", array, first.path(), second.path(), "--profile thesis,nearline")
                    .succeeds();
            platter("put", array, video).succeeds();
            platter("get", array, "video.mp4", folder.resolve("copy.mp4")).succeeds();
            assertThat(Tools.run("sfdisk", "--verify", second.path())).contains("No errors detected");
        }
        assertThat(folder.resolve("copy.mp4")).hasSameBinaryContentAs(video);
    }

    @Test
    void theKernelSeesDirectReadsOfWholeAndSplitBlocks() throws IOException {
        Path array = folder.resolve("array");
        platter("array create", array, "--images 2 --size 32MiB --block-size 4MiB --profile thesis")
                .succeeds();
        piping(Images.randomBytes(12 << 20, 1), "put", array, "- --name film").succeeds();
        Path trace = folder.resolve("trace");
        List<String> command = Cli.command(
                "replay --engine threads --workload saturated --streams 3 --periods 1 --retrieval list --array", array);
        Tools.run(
                "strace",
                Stream.concat(
                                Stream.of(
                                        "-f",
                                        "-y",
                                        "-s0",
                                        "--seccomp-bpf",
                                        "-e",
                                        "trace=open,openat,pread64",
                                        "-ff",
                                        "-o",
                                        trace),
                                command.stream())
                        .toArray());

        List<String> calls = new ArrayList<>();
        for (File log : folder.toFile().listFiles(file -> file.getName().startsWith("trace."))) {
            Files.readAllLines(log.toPath()).stream()
                    .filter(line -> line.contains(".img"))
                    .forEach(calls::add);
        }
        assertThat(calls)
                .filteredOn(call -> call.startsWith("open"))
                .hasSize(2)
                .allMatch(call -> call.contains("O_RDONLY|O_DIRECT"));
        List<Long> reads = calls.stream()
                .filter(call -> call.startsWith("pread64"))
                .map(call -> Long.valueOf(call.replaceAll(".*= ", "")))
                .filter(bytes -> bytes > 8192)
                .toList();
        assertThat(reads).hasSizeGreaterThan(3).allMatch(bytes -> bytes % 4096 == 0);
        assertThat(reads.stream().mapToLong(Long::longValue).sum())
                .as("four blocks of warm-up, and three that count")
                .isEqualTo(7 * (4 << 20));
        assertThat(reads).anyMatch(bytes -> bytes < 4 << 20);
    }

    @Test
    void aPutThatIsKilledHoldsTheArrayUntilThenAndLeavesNoTrace() throws Exception {
        Path array = array();
        Process put = new ProcessBuilder(Cli.command("put", array, "- --name film")).start();
        try {
            put.getOutputStream().write(BYTES);
            put.getOutputStream().flush();
            platter("put", array, file("other")).fails(1, "Another process is writing");
        } finally {
            put.toHandle().destroyForcibly();
            put.waitFor();
        }
        assertThat(platter("ls --json", array).json().get("titles")).isEmpty();
        piping(new byte[0], "put", array, "- --name film").succeeds();
        assertThat(platter("array status --json", array).json().findValuesAsText("usedBytes"))
                .containsOnly("0");
    }

    @Test
    void everyCommandHasHelpWithAnExample() {
        Deque<CommandLine> commands = new ArrayDeque<>(List.of(Main.allCommands()));
        while (!commands.isEmpty()) {
            CommandLine command = commands.pop();
            commands.addAll(command.getSubcommands().values());
            String call = command.getCommandSpec().qualifiedName();
            assertThat(platter((call + " --help").substring("platter ".length()))
                            .succeeds()
                            .out())
                    .containsPattern("(?s)Examples?:.*" + call);
        }
    }
}
