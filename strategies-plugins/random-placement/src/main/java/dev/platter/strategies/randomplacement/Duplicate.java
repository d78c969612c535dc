package dev.platter.strategies.randomplacement;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.DiskRoom;
import dev.platter.api.Layout;
import dev.platter.api.Placement;
import dev.platter.api.Setting;
import dev.platter.api.Settings;
import dev.platter.api.Strategy;
import dev.platter.api.Title;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Whole copies of each block on different random disks, in {@linkplain CoupledZones coupled zones}, so that a slow copy
 * always has a fast twin.
 *
 * <p>Cost: {@code copies} times the room. Papers: Korst; Aerts, 2.3.3 and 5.2.
 */
final class Duplicate implements Placement {
    static final Strategy<Placement> STRATEGY = Strategy.<Placement>of(
                    "duplicate",
                    "Copies of each block on different random disks, at mirrored positions",
                    Duplicate::new)
            .withOptions(
                    Setting.integer("copies", 2, 1, 16, "copies of each block"),
                    Setting.choice(
                            "fill",
                            "spread",
                            List.of("spread", "outer"),
                            "use the whole surface, or fill from the fast edge"));

    private final int copies;
    private final boolean fromOuterEdge;
    private @Nullable ArrayState measured;
    private double filledShare;

    private Duplicate(Settings settings) {
        copies = settings.integer("copies");
        fromOuterEdge = settings.text("fill").equals("outer");
    }

    @Override
    public Layout layout(Title title, ArrayState array) {
        return Layout.replicas(copies).checkFits(array);
    }

    @Override
    public BlockPlacement place(Title title, long block, ArrayState array, RandomGenerator random) {
        int[] disks = array.drawDisks(copies, random);
        return new BlockPlacement(1, CoupledZones.on(disks, fromOuterEdge ? filledShare(array) : 1, random));
    }

    /** How full the array is, or will be once its titles are stored. */
    private double filledShare(ArrayState array) {
        if (!array.equals(measured)) {
            double capacityBytes = 0;
            double usedBytes = 0;
            for (DiskRoom disk : array.disks()) {
                if (disk.live()) {
                    capacityBytes += disk.capacityBytes();
                    usedBytes += disk.capacityBytes() - disk.freeBytes();
                }
            }
            double titleBytes = array.titles().stream()
                    .mapToDouble(title -> Math.max(0, title.sizeBytes()))
                    .sum();
            filledShare = Math.min(1, Math.max(usedBytes, copies * titleBytes) / capacityBytes);
            measured = array;
        }
        return filledShare;
    }
}
