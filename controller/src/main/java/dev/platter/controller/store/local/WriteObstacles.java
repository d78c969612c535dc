package dev.platter.controller.store.local;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.disks.Member;
import dev.platter.devices.PlatterException;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.io.DeviceNode;
import dev.platter.devices.io.NotWritableException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds out, for an array that is open for reading, which disks a writer could not have. */
final class WriteObstacles {
    private WriteObstacles() {}

    /** If most disks are held, it is by the array's own writer. If most are denied, this user is only a reader. */
    static void mark(DiskArray array) {
        List<Member> live = array.membership().live();
        Map<Member, String> held = new LinkedHashMap<>();
        for (Member member : live) {
            Path path = member.entry().path();
            obstacle(path, DeviceFile::requireWritable)
                    .ifPresentOrElse(
                            member.drive().condition()::forbidWrites,
                            () -> (Files.isWritable(path)
                                            ? obstacle(path, DeviceFile::requireFree)
                                            : Optional.of("it is write-protected"))
                                    .ifPresent(reason -> held.put(member, reason)));
        }
        if (2 * held.size() <= live.size()) {
            held.forEach((member, reason) -> member.drive().condition().forbidWrites(reason));
        }
    }

    private static Optional<String> obstacle(Path path, Consumer<DeviceNode> check) {
        try {
            check.accept(DeviceNode.of(path));
            return Optional.empty();
        } catch (PlatterException e) {
            return e instanceof NotWritableException found ? Optional.of(found.reason()) : Optional.empty();
        }
    }
}
