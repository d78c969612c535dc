package dev.platter.tools.cli;

import static dev.platter.tools.cli.Cli.platter;
import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.LoopDevice;
import dev.platter.devices.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrays on loop devices. Their size is an odd one, so that a search for a member looks at no other device. */
class BlockDevicesTest {
    private static final long SIZE_BYTES = (131L << 20) + 20_480;
    private static final byte[] FILM = Images.randomBytes(4 << 20, 1);

    @TempDir
    Path folder;

    private final List<LoopDevice> attached = new ArrayList<>();

    @AfterEach
    void detach() {
        attached.forEach(LoopDevice::close);
    }

    private Path image(String name) {
        return Files.exists(folder.resolve(name))
                ? folder.resolve(name)
                : Images.blank(folder.resolve(name), SIZE_BYTES);
    }

    private Path attach(String name, String... options) {
        attached.add(LoopDevice.attach(image(name), 512, options));
        return attached.getLast().path();
    }

    private Cli.Result create(Path... devices) {
        return platter(Stream.concat(
                        Stream.of("array create --force --profile modern --block-size 64KiB", folder.resolve("array")),
                        Stream.of(devices))
                .toArray());
    }

    @Test
    void twoPartsOfOneDriveAreRefusedBeforeAnythingIsWritten() throws IOException {
        Path front = attach("shared", "--sizelimit", "64MiB");
        Path back = attach("shared", "--offset", "64MiB");

        create(front, back).fails(1, "are on one drive");
        assertThat(Files.mismatch(image("shared"), image("blank"))).isNegative();
        create(front, attach("other")).succeeds();
        platter("array add --force --profile modern", folder.resolve("array"), back)
                .fails(1, "are on one drive");
    }

    @Test
    void forceLeavesNoSignatureOnTheDiskOrInAnyPartition() {
        Path device = attach("used");
        Tools.run("mkfs.btrfs", "--quiet", device);
        create(device).succeeds();

        assertThat(Tools.run("blkid", "--probe", "--output", "export", device))
                .contains("PTTYPE=gpt")
                .doesNotContain("\nTYPE=");
        assertThat(Cli.parse(Tools.run("sfdisk", "--json", device)).at("/partitiontable/partitions"))
                .hasSizeGreaterThan(3)
                .allSatisfy(partition -> assertThat(Tools.attempt(
                                        "blkid",
                                        "--probe",
                                        "--offset",
                                        512 * partition.get("start").asLong(),
                                        "--size",
                                        512 * partition.get("size").asLong(),
                                        device)
                                .output())
                        .isEmpty());
        assertThat(Tools.attempt("btrfs", "inspect-internal", "dump-super", "--all", device)
                        .output())
                .doesNotContain("_BHRfS_M");
    }

    @Test
    void labellingWaitsForTheLockThatUdevTakes() throws Exception {
        Path device = attach("locked");
        Process udev = new ProcessBuilder(
                        Tools.find("flock"),
                        "--shared",
                        device.toString(),
                        "sh",
                        "-c",
                        "echo; sleep 2; cmp -n 4194304 " + image("locked") + " /dev/zero")
                .start();
        udev.getInputStream().read();

        create(device).succeeds();
        assertThat(udev.waitFor())
                .as("what was written while the lock was held")
                .isZero();
    }

    @Test
    void aDiskIsFoundUnderANewNameEvenIfItIsWriteProtected() throws IOException {
        Path array = folder.resolve("array");
        create(attach("a"), attach("b"), attach("c")).succeeds();
        Cli.piping(FILM, "put", array, "- --name film").succeeds();
        attached.removeLast().close();
        attach("stranger");

        try (Served served = new Served(array, Served.DEFAULTS)) {
            assertThat(served.status().at("/disks/2/state").asText()).isEqualTo("missing");
            Path device = attach("c", "--read-only");
            Served.eventually(
                    () -> served.status().at("/disks/2/state").asText().equals("read-only"));
            assertThat(served.status().at("/disks/2/path").asText()).isEqualTo(device.toString());
            assertThat(served.put("titles/more", FILM).statusCode()).isEqualTo(201);
        }
        assertThat(platter("array status", array).out()).contains("write-protected");
        attached.removeLast().close();
        attach("c");
        platter("array scrub", array).succeeds();
        platter("array status --check", array).succeeds();
        assertThat(Files.mismatch(image("stranger"), image("blank"))).isNegative();
    }
}
