package dev.platter.tools.cli;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.OpenDisk;
import dev.platter.controller.loop.Drive;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.Engine;
import dev.platter.devices.model.PacedDevice;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A command that does something. It fails by throwing. */
abstract class Subcommand implements Runnable {
    private @Nullable Terminal terminal;

    final void attach(Terminal streams) {
        terminal = streams;
    }

    final Terminal terminal() {
        return requireNonNull(terminal);
    }

    /** Opens the array, and passes on its warnings. */
    final DiskArray openArray(Path directory, Access access) {
        return openArray(directory, access, Engine.THREADS);
    }

    final DiskArray openArray(Path directory, Access access, Engine engine) {
        DiskArray array = DiskArray.open(directory, access, OpenDisk.with(engine));
        array.warnings().forEach(terminal()::warn);
        EngineOptions.warnOfContradiction(terminal(), array.drives());
        return array;
    }

    final void warnOfLag(DiskArray array) {
        PacedDevice.lagWarning(array.drives().stream().map(Drive::device).toList()).ifPresent(terminal()::warn);
    }

    /** A lone comma makes an empty list. */
    static void requireValues(List<?>... lists) {
        if (Stream.of(lists).anyMatch(List::isEmpty)) {
            throw new WrongCallException("A list of values is empty; write it like 50,100.");
        }
    }

    static int inRange(String option, int value, int min, int max) {
        if (value < min || value > max) {
            throw new WrongCallException(option + " must be from " + min + " to " + max + ", not " + value + ".");
        }
        return value;
    }
}
