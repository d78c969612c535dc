package dev.platter.controller.store.local;

import dev.platter.api.Layout;
import dev.platter.controller.admission.Admission;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.loop.PeriodLoop;

/** The running period loop, and the admission that stands before it. */
record Traffic(DiskArray array, LoopThread thread, Admission admission, int loneQuota) {
    /** Upkeep holds a block twice: as it was read, and as it should be. */
    private static final Layout UPKEEP_BUFFERS = new Layout(2, 3, 3, Layout.ANY_DISKS);

    PeriodLoop loop() {
        return thread.loop();
    }

    /** A lane that gets what the guaranteed streams leave over. */
    Lane bestEffortLane(Layout layout, long blocks) {
        return admission.admitBestEffort(layout, blocks, loneQuota).openLane(loop());
    }

    Lane upkeepLane() {
        return bestEffortLane(UPKEEP_BUFFERS, Long.MAX_VALUE);
    }

    void close() {
        thread.close();
    }
}
