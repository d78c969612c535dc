package dev.platter.devices.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.platter.devices.profile.KernelQueue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KernelQueuesTest {
    @TempDir
    Path disk;

    @Test
    void withoutHugePagesTheSegmentsLimitACommand() throws IOException {
        assertThat(KernelQueues.in(disk, true)).isEmpty();
        Files.createDirectories(disk.resolve("queue"));
        Files.createDirectories(disk.resolve("device"));
        Files.writeString(disk.resolve("queue/scheduler"), "none [mq-deadline] kyber bfq \n");
        Files.writeString(disk.resolve("queue/max_sectors_kb"), "1280\n");
        Files.writeString(disk.resolve("queue/max_segments"), "168\n");
        Files.writeString(disk.resolve("device/queue_depth"), "32\n");

        assertThat(KernelQueues.in(disk, true)).contains(new KernelQueue("mq-deadline", 1280 << 10, 168, true, 32));
        assertThat(KernelQueues.in(disk, true).orElseThrow().commandBytes()).isEqualTo(1280 << 10);
        assertThat(KernelQueues.in(disk, false).orElseThrow().commandBytes()).isEqualTo(672 << 10);
    }
}
