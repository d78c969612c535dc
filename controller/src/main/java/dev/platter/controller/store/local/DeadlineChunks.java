package dev.platter.controller.store.local;

import dev.platter.controller.admission.Strain;
import dev.platter.controller.store.Client;
import dev.platter.controller.streams.DeadlineStream;
import dev.platter.controller.streams.DeliveryWatch;
import dev.platter.devices.Clock;
import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** A client's bytes from a stream with deadlines. It counts the stalls that are the server's fault, and tells admission. */
final class DeadlineChunks implements TitleStream.Chunks {
    /** A thread that is ready gets a processor far sooner, unless they are all overloaded. */
    private static final long SLOW_WAKING_NANOS = 200_000_000;

    private final Clock clock;
    private final Activity activity;
    private final Strain strain;
    private final DeadlineStream stream;
    private final DeliveryWatch watch;
    private long handedNanos;
    private long handedPlayingNanos;

    DeadlineChunks(DaemonMode mode, DeadlineStream stream, Optional<Client> client) {
        this.clock = mode.array().clock();
        this.activity = mode.activity();
        this.strain = mode.traffic().admission().strain();
        this.stream = stream;
        watch = new DeliveryWatch(client.map(Client::socket).orElse(Optional::empty));
    }

    @Override
    public MemorySegment next() {
        long askedNanos = clock.nowNanos();
        stream.moveOn();
        DeadlineStream.Chunk chunk = stream.take(askedNanos);
        Optional<DeliveryWatch.Hindrance> hindrance = handedPlayingNanos == 0
                ? Optional.empty()
                : watch.note(askedNanos - handedNanos, handedPlayingNanos, chunk.wasBehind());
        hindrance.ifPresent(strain::note);
        if (chunk.wakingNanos() > SLOW_WAKING_NANOS) {
            strain.note(DeliveryWatch.Hindrance.PROCESSOR);
        }
        if (chunk.lateNanos() > 0) {
            strain.noteLate(this);
            activity.hiccup();
        } else if (chunk.wasBehind() && hindrance.filter(this::isOurFault).isPresent()) {
            activity.hiccup();
        }
        handedNanos = clock.nowNanos();
        handedPlayingNanos = chunk.playingNanos();
        return chunk.bytes();
    }

    @Override
    public void close() {
        stream.close();
    }

    private boolean isOurFault(DeliveryWatch.Hindrance hindrance) {
        return hindrance == DeliveryWatch.Hindrance.PROCESSOR
                || (hindrance == DeliveryWatch.Hindrance.NETWORK && strain.isNetworkFull());
    }
}
