package dev.platter.devices.model;

import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.Transfer;
import dev.platter.devices.profile.Profile;
import java.util.List;

/** A disk that answers at once with the time that its profile gives. It leaves buffers untouched. */
public final class SimulatedDevice implements Device {
    private final String name;
    private final Profile profile;

    public SimulatedDevice(String name, Profile profile) {
        this.name = name;
        this.profile = profile;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public long capacityBytes() {
        return profile.capacityBytes();
    }

    @Override
    public ClockKind clockKind() {
        return ClockKind.SIMULATED;
    }

    @Override
    public long sweep(List<Transfer> transfers, Listener listener) {
        double elapsedMillis = transfers.isEmpty() ? 0 : profile.switchOffsetMillis();
        for (int index = 0; index < transfers.size(); index++) {
            Transfer transfer = transfers.get(index);
            elapsedMillis += profile.accessMillis(transfer.offsetBytes(), transfer.lengthBytes());
            listener.done(index, Math.round(elapsedMillis * 1e6), transfer.outOfRange(this));
        }
        return Math.round(elapsedMillis * 1e6);
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
}
