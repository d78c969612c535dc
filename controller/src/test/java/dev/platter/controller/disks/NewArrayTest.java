package dev.platter.controller.disks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.platter.controller.store.Profiler;
import dev.platter.devices.PlatterException;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.testing.Images;
import dev.platter.devices.testing.LoopDevice;
import dev.platter.devices.testing.Tools;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewArrayTest {
    private static final long SIZE = 16 * Units.MIB;

    @TempDir
    Path folder;

    private Path image(String name) {
        return Images.blank(folder.resolve(name), SIZE);
    }

    private void create(boolean force, Path... devices) {
        new NewArray(folder.resolve("array"), 1 << 20, false)
                .createOn(List.of(devices), force, Profiler.uniform(BuiltInProfile.NEARLINE.profile()));
    }

    /** The device comes second, so the first shows whether anything was written before the check. */
    private void assertRefused(boolean force, Path device, String reason) {
        Path first = image("first.img");
        assertThatThrownBy(() -> create(force, first, device))
                .isInstanceOf(PlatterException.class)
                .hasMessageContaining(reason);
        assertThat(Arrays.equals(Images.peek(first, 0, (int) SIZE), new byte[(int) SIZE]))
                .isTrue();
        assertThat(folder.resolve("array")).doesNotExist();
    }

    @Test
    void refusesADiskNamedTwiceByAnyName() throws IOException {
        Path first = image("first.img");
        assertRefused(true, first, "named twice");
        assertRefused(true, Files.createSymbolicLink(folder.resolve("symlink"), first), "named twice");
        assertRefused(true, Files.createLink(folder.resolve("link"), first), "named twice");
        try (LoopDevice loop = LoopDevice.attach(first, 512)) {
            assertRefused(true, loop.path(), "named twice");
        }
    }

    @Test
    void refusesWhatIsNoUsableDisk() {
        assertRefused(true, Images.blank(folder.resolve("small.img"), 7 * Units.MIB - 4096), "needs at least 7 MiB");
        assertRefused(true, folder.resolve("absent"), "no such file");
        assertRefused(true, folder, "neither a block device nor an image file");
        try (LoopDevice loop = LoopDevice.attach(image("locked.img"), 512, "--read-only")) {
            assertRefused(true, loop.path(), "write-protected");
        }
    }

    @Test
    void refusesAFileSystemUnlessForcedAndAMountedOneAlways() throws IOException {
        Path image = image("ext4.img");
        Tools.run("mkfs.ext4", "-q", image);
        assertRefused(false, image, "holds an ext file system");
        try (LoopDevice loop = LoopDevice.attach(image, 512)) {
            Path mount = Files.createDirectory(folder.resolve("mount"));
            Tools.run("mount", loop.path(), mount);
            try {
                assertRefused(true, loop.path(), "is in use");
                assertRefused(true, image, "is in use");
            } finally {
                Tools.run("umount", mount);
            }
            create(true, loop.path());
        }
        assertThat(Tools.run("blkid", "--probe", image))
                .contains("PTTYPE=\"gpt\"")
                .doesNotContain("filesystem");
    }

    @Test
    void neverReplacesAnArrayOrAnImage() {
        Path image = image("disk-1.img");
        NewArray here = new NewArray(folder, 1 << 20, false);
        assertThatThrownBy(() -> here.createOnImages(2, SIZE, _ -> List.of()))
                .hasMessageContaining("a file of that name is in the way");
        assertThat(folder.toFile().list()).containsExactly("disk-1.img");
        create(false, image);
        assertThatThrownBy(() -> create(true, image)).hasMessageContaining("already holds an array");
    }
}
