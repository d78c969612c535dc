package dev.platter.controller.loop;

import dev.platter.api.Disk;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.SweepOrder;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.SeekCurve;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** One disk in the period loop: its device, its profile, the thread that sweeps it, and where its head is. */
public final class Arm implements AutoCloseable {
    private final Device device;
    private final Profile profile;
    private final @Nullable ExecutorService thread;
    private volatile boolean live;
    private final SweepOrder order;

    /** The arm does not close the device. */
    public Arm(Device device, Profile profile, boolean live) {
        this.device = device;
        this.profile = profile;
        this.live = live;
        this.order = new SweepOrder(profile.capacityBytes());
        this.thread = device.clockKind() == ClockKind.SIMULATED
                ? null
                : Executors.newSingleThreadExecutor(Thread.ofPlatform()
                        .daemon()
                        .name("sweep " + device.name())
                        .factory());
    }

    public Device device() {
        return device;
    }

    public Profile profile() {
        return profile;
    }

    /** The scatter that each read adds to a sweep; a paced or simulated disk has none. */
    public double spreadMillis() {
        return device.clockKind() == ClockKind.MEASURED ? profile.switchSpreadMillis() : 0;
    }

    /** Whether plans may use it. */
    public boolean isLive() {
        return live;
    }

    @Override
    public void close() {
        live = false;
        if (thread != null) {
            thread.shutdown();
        }
    }

    Disk asDisk(double loadMillis) {
        return new Disk(profile.perReadMillis(), profile.switchOffsetMillis(), loadMillis, order.headBytes());
    }

    /** Sorts the steps for the next sweep, which runs against the direction of the last one, and predicts its time. */
    Prediction.Sweep order(List<Step> steps) {
        double[] distances = order.sortNext(steps, Step::transfer);
        double millis = profile.switchOffsetMillis();
        for (Step step : steps) {
            millis += profile.accessMillis(
                    step.transfer().offsetBytes(), step.transfer().lengthBytes());
        }
        SeekCurve curve = device.clockKind() == ClockKind.MEASURED ? profile.seekCurve() : null;
        return curve == null
                ? new Prediction.Sweep(millis, spreadMillis() * Math.sqrt(steps.size()))
                : new Prediction.Sweep(
                        Math.max(0, millis + curve.correctionMillis(distances)),
                        curve.spreadMillis() * Math.sqrt(steps.size()));
    }

    /** Runs after any sweep still under way. A simulated disk takes no real time, so it needs no thread. */
    void run(Runnable sweep) {
        if (thread == null) {
            sweep.run();
        } else {
            thread.execute(sweep);
        }
    }
}
