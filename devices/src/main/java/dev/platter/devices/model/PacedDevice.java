package dev.platter.devices.model;

import dev.platter.devices.Clock;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.profile.Profile;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;

/**
 * Real transfers, each held back until a simulated disk would have ended it. Deadlines count from the start of the
 * sweep, so a slow transfer is made up for by the next ones.
 */
public final class PacedDevice implements Device {
    /** Timers and a busy machine cost this much even when the storage is fast enough. */
    private static final double TOLERATED_LAG = 0.02;

    private final Device storage;
    private final SimulatedDevice model;
    private final Clock clock;
    private final LongAdder modelNanos = new LongAdder();
    private final LongAdder lagNanos = new LongAdder();

    /** Takes over the storage, and closes it. */
    public PacedDevice(Device storage, Profile profile, Clock clock) {
        this.storage = storage;
        this.model = new SimulatedDevice(storage.name(), profile);
        this.clock = clock;
    }

    /** Says so, if the sweeps of these devices have so far taken clearly longer than their profiles give. */
    public static Optional<String> lagWarning(List<? extends Device> devices) {
        double worstLag = 0;
        for (Device device : devices) {
            if (device instanceof PacedDevice paced && paced.modelNanos.sum() > 0) {
                worstLag = Math.max(worstLag, paced.lagNanos.doubleValue() / paced.modelNanos.doubleValue());
            }
        }
        return worstLag <= TOLERATED_LAG
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "The storage under the paced disks could not keep the pace: sweeps took up to %.0f%% longer than the profile gives; use faster storage, fewer disks or a slower profile.",
                        100 * worstLag));
    }

    @Override
    public String name() {
        return storage.name();
    }

    @Override
    public long capacityBytes() {
        return storage.capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.PACED;
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        long startNanos = clock.nowNanos();
        long dueNanos = model.sweep(
                transfers,
                (index, deadlineNanos, _) -> storage.sweep(List.of(transfers.get(index)), (_, _, failure) -> {
                    clock.waitUntil(startNanos + deadlineNanos);
                    listener.done(index, clock.nowNanos() - startNanos, failure);
                }));
        long elapsedNanos = clock.nowNanos() - startNanos;
        modelNanos.add(dueNanos);
        lagNanos.add(elapsedNanos - dueNanos);
        return elapsedNanos;
    }

    @Override
    public void sync() {
        storage.sync();
    }

    @Override
    public void close() {
        storage.close();
    }
}
