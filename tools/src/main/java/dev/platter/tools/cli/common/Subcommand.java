package dev.platter.tools.cli.common;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.LocalStore;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.Engine;
import dev.platter.frontends.remote.RemoteStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A command that does something. It fails by throwing. */
public abstract class Subcommand implements Runnable {
    private @Nullable Terminal terminal;

    public final void attach(Terminal streams) {
        terminal = streams;
    }

    protected final Terminal terminal() {
        return requireNonNull(terminal);
    }

    /** The daemon's store if one holds the array, and else the array's own. For a command that moves no blocks. */
    protected final Store openStore(Path directory, Access access, StrategyOptions strategies) {
        return RemoteStore.of(directory)
                .orElseGet(() -> LocalStore.open(
                        directory,
                        access,
                        opening(directory, () -> new EngineOptions().quietEngine(terminal()), strategies, null)));
    }

    /** The same for one that does. A daemon keeps its own engine and retrieval, and the user is told so. */
    protected final Store openStore(
            Path directory,
            Access access,
            StrategyOptions strategies,
            EngineOptions engine,
            @Nullable String retrieval) {
        Optional<Store> remote = RemoteStore.of(directory);
        if (remote.isEmpty()) {
            return LocalStore.open(
                    directory, access, opening(directory, () -> engine.quietEngine(terminal()), strategies, retrieval));
        }
        engine.leaveToDaemon(terminal());
        if (retrieval != null) {
            terminal()
                    .warn(
                            "A daemon holds the array, so its retrieval is used; change that with 'platter strategy use'.");
        }
        return remote.get();
    }

    protected final OpenOptions opening(
            Path directory, Supplier<Engine> engine, StrategyOptions strategies, @Nullable String retrieval) {
        return new OpenOptions(
                engine, () -> strategies.load(terminal(), directory), retrieval, strategies.seed, terminal()::warn);
    }

    /** A lone comma makes an empty list. */
    protected static void requireValues(List<?>... lists) {
        if (Stream.of(lists).anyMatch(List::isEmpty)) {
            throw new WrongCallException("A list of values is empty; write it like 50,100.");
        }
    }

    public static int inRange(String option, int value, int min, int max) {
        if (value < min || value > max) {
            throw new WrongCallException(option + " must be from " + min + " to " + max + ", not " + value + ".");
        }
        return value;
    }
}
