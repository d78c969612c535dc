package dev.platter.tools.cli.titles;

import dev.platter.devices.PlatterException;
import dev.platter.tools.cli.common.Terminal;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The files of a folder that failed. The first few are told as they come, and the command fails at its end. */
final class Failures implements Consumer<String> {
    private static final int MOST_TOLD = 100;

    private final Terminal terminal;
    private final AtomicLong count = new AtomicLong();

    Failures(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void accept(String sentence) {
        if (count.incrementAndGet() <= MOST_TOLD) {
            terminal.warn(sentence);
        }
    }

    long count() {
        return count.get();
    }

    /** The verb is what was not done to them. */
    void throwIfAny(String verb) {
        if (count() > 0) {
            throw new PlatterException(count() + (count() == 1 ? " file was" : " files were") + " not " + verb + "; "
                    + (count() > MOST_TOLD ? "the first " + MOST_TOLD + " are named above." : "see above."));
        }
    }
}
