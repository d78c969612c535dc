package dev.platter.controller.store.local;

import dev.platter.controller.admission.ReadShape;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.namespace.Pin;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.BusyException;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.streams.Playback;
import dev.platter.controller.streams.ReadStream;
import dev.platter.controller.streams.TitleReader;
import dev.platter.devices.ByteRange;

/** A title that a daemon's client is reading. */
public final class OpenTitle implements AutoCloseable {
    private final DaemonMode mode;
    private final Pin pin;

    OpenTitle(DaemonMode mode, Pin pin) {
        this.mode = mode;
        this.pin = pin;
    }

    public TitleInfo info() {
        return pin.title().info();
    }

    /**
     * Starts a stream. It is guaranteed if the title has a rate, unless best effort is asked for.
     *
     * @throws BusyException if it is not admitted
     */
    public TitleStream play(ByteRange range, boolean bestEffort) {
        StoredTitle title = pin.title();
        DiskArray array = mode.array();
        boolean guaranteed = title.bytesPerSecond() > 0 && !bestEffort;
        int streamReadBytes = mode.streamReadBytes(title);
        Traffic.BulkReader reader = guaranteed
                ? new Traffic.BulkReader(mode.guaranteedLane(title), streamReadBytes)
                : mode.traffic().bulkReader(title.content(), range);
        Lane lane = reader.lane();
        try {
            ReadStream reads = TitleReader.open(array, lane, title, range, streamReadBytes, reader.readBytes());
            Playback playback = new Playback(
                    reads,
                    ReadShape.of(title.content(), range, streamReadBytes).readBytes(),
                    guaranteed ? _ -> mode.activity().hiccup() : _ -> {});
            return new TitleStream(mode, title, playback, range);
        } catch (RuntimeException e) {
            lane.close();
            throw e;
        }
    }

    @Override
    public void close() {
        pin.close();
    }
}
