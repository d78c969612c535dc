package dev.platter.controller.loop;

import dev.platter.api.Disk;
import dev.platter.devices.ClockKind;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.SweepOrder;
import dev.platter.devices.Transfer;
import dev.platter.devices.io.NoSpaceException;
import dev.platter.devices.label.Geometry;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.SeekCurve;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One disk in the period loop: its device, its profile, its health, and the thread that sweeps it. */
public final class Arm implements AutoCloseable {
    /** Whether a disk is planned for. */
    public enum Health {
        ONLINE,
        /** It took far too long over a transfer. */
        STALLED,
        /** Its transfers keep failing, or it has not answered for a very long time. */
        FAILED,
        /** It was not found. */
        MISSING;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(Arm.class);
    private static final int ERRORS_IN_A_ROW_TO_FAIL = 8;
    private static final long FIRST_PROBE_NANOS = 500_000_000L;
    private static final long LONGEST_PROBE_NANOS = 30_000_000_000L;
    private static final long PROMPT_NANOS = 200_000_000L;

    private final Device device;
    private final Profile profile;
    private final @Nullable ExecutorService thread;
    private final SweepOrder order;
    private final AtomicInteger tasksOut = new AtomicInteger();
    private volatile Health health;
    private volatile boolean hung;
    private int errorsInARow;
    private long probePauseNanos = FIRST_PROBE_NANOS;
    private long probeDueNanos;

    /** The arm does not close the device. */
    public Arm(Device device, Profile profile, boolean present) {
        this.device = device;
        this.profile = profile;
        this.health = present ? Health.ONLINE : Health.MISSING;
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

    public Health health() {
        return health;
    }

    /** Whether plans may use it. */
    public boolean isLive() {
        return health == Health.ONLINE;
    }

    /** The scatter that each read adds to a sweep; a paced or simulated disk has none. */
    public double spreadMillis() {
        return device.clockKind() == ClockKind.MEASURED ? profile.switchSpreadMillis() : 0;
    }

    /** Takes the disk out of planning until it passes a probe. One that keeps doing this is probed ever later. */
    public synchronized void takeOut(Health how, String reason) {
        if (health == Health.ONLINE) {
            LOG.warn("{} is taken out of planning: {}", device.name(), reason);
            probeDueNanos = System.nanoTime() + probePauseNanos;
            probePauseNanos = Math.min(LONGEST_PROBE_NANOS, 2 * probePauseNanos);
        }
        if (health != Health.MISSING) {
            health = how;
        }
    }

    @Override
    public synchronized void close() {
        health = Health.MISSING;
        if (thread != null) {
            thread.shutdown();
        }
    }

    /** Whether it may be asked for a fragment that is nowhere else. */
    boolean isWorthTrying() {
        return health != Health.MISSING && !hung;
    }

    boolean isOut() {
        return health == Health.STALLED || health == Health.FAILED;
    }

    void noteHung(String reason) {
        hung = true;
        takeOut(Health.FAILED, reason);
    }

    void noteTransfer(@Nullable PlatterException failure) {
        hung = false;
        errorsInARow = failure == null || failure instanceof NoSpaceException ? 0 : errorsInARow + 1;
        if (failure != null && errorsInARow >= ERRORS_IN_A_ROW_TO_FAIL) {
            takeOut(Health.FAILED, String.valueOf(failure.getMessage()));
        }
    }

    /** Tries a small read on a disk that is out, idle and due, and takes it back if that is prompt. */
    synchronized void probeIfDue() {
        if (!isOut() || tasksOut.get() > 0 || System.nanoTime() - probeDueNanos < 0) {
            return;
        }
        probeDueNanos = System.nanoTime() + probePauseNanos;
        run(() -> {
            try {
                long startNanos = System.nanoTime();
                device.readBytes(Geometry.FRONT_SUPERBLOCK_BYTE, Device.ALIGNMENT_BYTES);
                if (System.nanoTime() - startNanos
                        < PROMPT_NANOS + 1e6 * (profile.switchOffsetMillis() + profile.perReadMillis())) {
                    takeBack();
                }
            } catch (PlatterException e) {
                LOG.debug("A probe failed", e);
            }
        });
    }

    Disk asDisk(double loadMillis) {
        return new Disk(profile.perReadMillis(), profile.switchOffsetMillis(), loadMillis, order.headBytes());
    }

    double millisFor(Transfer transfer) {
        return profile.accessMillis(transfer.offsetBytes(), transfer.lengthBytes());
    }

    /** Sorts the steps for the next sweep, which runs against the direction of the last one, and predicts its time. */
    Prediction.Sweep order(List<Step> steps) {
        double[] distances = order.sortNext(steps, Step::transfer);
        double millis = profile.switchOffsetMillis();
        for (Step step : steps) {
            millis += millisFor(step.transfer());
        }
        SeekCurve curve = device.clockKind() == ClockKind.MEASURED ? profile.seekCurve() : null;
        return curve == null
                ? new Prediction.Sweep(millis, spreadMillis() * Math.sqrt(steps.size()))
                : new Prediction.Sweep(
                        Math.max(0, millis + curve.correctionMillis(distances)),
                        curve.spreadMillis() * Math.sqrt(steps.size()));
    }

    /** Runs after any sweep still under way. A simulated disk takes no real time, so it needs no thread. */
    void run(Runnable task) {
        if (thread == null) {
            task.run();
            return;
        }
        tasksOut.incrementAndGet();
        try {
            thread.execute(() -> {
                try {
                    task.run();
                } finally {
                    tasksOut.decrementAndGet();
                }
            });
        } catch (RejectedExecutionException _) {
            // The disk was let go of just after it was planned for. Its closed device fails the transfers at once.
            task.run();
        }
    }

    private synchronized void takeBack() {
        if (isOut()) {
            LOG.info("{} answers again, and is back in planning", device.name());
            hung = false;
            health = Health.ONLINE;
        }
    }
}
