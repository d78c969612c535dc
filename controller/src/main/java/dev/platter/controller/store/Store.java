package dev.platter.controller.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that can be asked of an array, whether this process owns it or a daemon does. Both kinds refuse with the same
 * exceptions. Any thread may call.
 */
public interface Store extends AutoCloseable {
    /** Whether a daemon in another process does the work, with its own engine and retrieval. */
    boolean isRemote();

    /** Titles with lost blocks are always listed. Of those that are only at risk, it lists all or the first few. */
    ArrayStatus status(boolean allCasualties);

    TitlePage list(ListRequest request);

    /** The title of just this name, or else one whose accents are spelt otherwise. So does {@link #get}. */
    Optional<TitleInfo> find(String name);

    /**
     * Returns once the title is durable. Nothing of it stays if this fails.
     *
     * @param placement null for the array's own
     * @param progress hears of the bytes taken so far
     */
    TitleInfo put(NewTitle title, @Nullable String placement, long seed, InputStream contents, LongConsumer progress);

    /**
     * Stores {@linkplain SmallTitle#checkBatch a batch} far sooner than one title after another, and returns once all are
     * durable. If this fails, each is whole or absent.
     */
    List<TitleInfo> putAll(List<SmallTitle> titles, @Nullable String placement, long seed);

    /** Copies a title's checked bytes out, without taking a guaranteed stream's place. */
    void get(String name, WritableByteChannel out, LongConsumer progress) throws IOException;

    /** Removes the title of just this name durably. Its readers may finish. */
    void remove(String name);

    /** Removes those of up to {@link ListRequest#MAX_LIMIT} titles that are there under just these names. */
    void removeAll(List<String> names);

    /** Keeps the forecast for the titles that are put from now on. */
    void rememberForecast(Forecast forecast);

    /** Starts the task, or joins it if it is running already. One runs at a time. */
    TaskReport startTask(TaskRequest request);

    /** The latest task, running or not. */
    Optional<TaskReport> task();

    /** Takes in a device that carries the array's label: a new disk, or a missing one under another path. */
    ArrayStatus addDisk(Path device);

    /** Sets the error counts of the disk with this number, id or path to zero, or else those of all disks. */
    ArrayStatus clearErrors(Optional<String> disk);

    StrategyList strategies();

    /**
     * Makes the strategy the array's own, from the next period or the next title on.
     *
     * @param asPlacement for a name that is both a retrieval and a placement
     * @param force whether to switch although the admitted streams would no longer fit
     */
    ChosenStrategy useStrategy(String text, boolean asPlacement, boolean force);

    /** Lets a retrieval plan a daemon's live batches beside the active one. The status has the later reports. */
    ShadowReport startShadow(String retrieval, Duration duration);

    @Override
    void close();

    /** This page and all that follow it, each fetched when it is reached. */
    default Stream<TitlePage> pages(ListRequest first) {
        return Stream.iterate(
                        Optional.of(list(first)),
                        Optional::isPresent,
                        page -> page.flatMap(first::following).map(this::list))
                .map(Optional::orElseThrow);
    }

    /** All whose names start with the prefix, by name. */
    default Stream<TitleInfo> titlesUnder(String prefix) {
        return pages(ListRequest.under(prefix)).flatMap(page -> page.titles().stream());
    }

    default boolean hasTitlesUnder(String prefix) {
        return !list(new ListRequest(prefix, "", 1, false, "")).titles().isEmpty();
    }

    /** Only the title whose name has these very bytes. */
    default Optional<TitleInfo> findExact(String name) {
        return find(name).filter(found -> found.name().equals(name));
    }

    default TitleInfo require(String name) {
        return find(name).orElseThrow(() -> new NoSuchTitleException(name));
    }
}
