package dev.platter.controller.loop;

import dev.platter.api.Disk;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.profile.Profile;
import java.util.Comparator;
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
    private boolean nextSweepInward = true;
    private long headBytes;

    /** The arm does not close the device. */
    public Arm(Device device, Profile profile, boolean live) {
        this.device = device;
        this.profile = profile;
        this.live = live;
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
        return new Disk(profile.switchSlopeMillis(), profile.switchOffsetMillis(), loadMillis, headBytes);
    }

    /** Sorts the steps for the next sweep, which runs against the direction of the last one. */
    void order(List<Step> steps) {
        Comparator<Step> inward =
                Comparator.comparingLong(step -> step.transfer().offsetBytes());
        steps.sort(nextSweepInward ? inward : inward.reversed());
        nextSweepInward = !nextSweepInward;
        headBytes = steps.getLast().transfer().endBytes();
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
