package dev.platter.tools.replay;

import dev.platter.api.Layout;
import dev.platter.controller.block.StoredBlock;
import dev.platter.controller.loop.Arm;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.loop.Planner;
import dev.platter.devices.ClockKind;
import java.util.List;
import java.util.Map;

/** The disks that a replay runs on, and the blocks on them. */
public interface Stage {
    List<Arm> arms();

    int blockBytes();

    ClockKind clockKind();

    /** A loop on these disks. Loops must take turns. */
    PeriodLoop newLoop(Planner planner);

    /** The layouts of the titles, each with the placement that made it. */
    Map<Layout, String> layouts();

    /**
     * The block that one of several streams asks for in one round. It depends on its arguments alone, and is spread
     * evenly over all blocks.
     */
    StoredBlock randomBlock(int stream, int streamCount, long round);
}
