package dev.platter.controller.store;

import dev.platter.devices.WrongCallException;
import dev.platter.devices.units.Units;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** A title that is stored together with others, and its bytes. */
public record SmallTitle(NewTitle title, ByteBuffer contents) {
    public static final int MAX_BYTES = 1 << 20;
    public static final int MAX_BATCH_BYTES = 32 << 20;
    public static final int MAX_BATCH_TITLES = 2000;

    /** Refuses a batch that is past these limits, or that has a name twice. */
    public static void checkBatch(List<NewTitle> titles) {
        if (titles.size() > MAX_BATCH_TITLES
                || titles.stream().anyMatch(title -> title.expectedBytes() < 0 || title.expectedBytes() > MAX_BYTES)
                || titles.stream().mapToLong(NewTitle::expectedBytes).sum() > MAX_BATCH_BYTES) {
            throw new WrongCallException("A batch has up to " + MAX_BATCH_TITLES + " titles of up to "
                    + Units.formatBytes(MAX_BYTES) + " each, and " + Units.formatBytes(MAX_BATCH_BYTES) + " in all.");
        }
        if (titles.stream().map(NewTitle::name).distinct().count() < titles.size()) {
            throw new WrongCallException("A batch has a name twice.");
        }
    }

    public InputStream open() {
        byte[] bytes = new byte[contents.remaining()];
        contents.get(contents.position(), bytes);
        return new ByteArrayInputStream(bytes);
    }
}
