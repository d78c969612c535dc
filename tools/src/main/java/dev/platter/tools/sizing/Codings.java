package dev.platter.tools.sizing;

import dev.platter.api.Layout;
import dev.platter.controller.plugin.Placer;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.profile.BuiltInProfile;
import dev.platter.devices.units.Units;
import dev.platter.tools.replay.SimulatedPlacement;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * How a placement codes its blocks.
 *
 * @param shares the share of the blocks, by their number of fragments
 */
public record Codings(int need, NavigableMap<Integer, Double> shares) {
    /** Evenly spaced duplicates come out exactly, for a share of up to five decimals. */
    private static final int COUNTED_BLOCKS = 100_000;

    /** Counts placed blocks, where the layout leaves the number of fragments open. */
    static Codings of(SimulatedPlacement placement) {
        Layout layout = placement.layout();
        int blocks = layout.minFragments() == layout.maxFragments() ? 1 : COUNTED_BLOCKS;
        NavigableMap<Integer, Double> shares = new TreeMap<>();
        for (int block = 0; block < blocks; block++) {
            shares.merge(placement.block(block).fragmentCount(), 1.0, Double::sum);
        }
        shares.replaceAll((_, count) -> count / blocks);
        return new Codings(layout.need(), shares);
    }

    /** For a placement that draws its disks at random, as all bounds assume. It is tried on this many equal disks. */
    public static Codings ofRandom(Placer placer, int disks) {
        SimulatedPlacement placement = new SimulatedPlacement(
                Collections.nCopies(disks, BuiltInProfile.THESIS.profile()), (int) Units.MIB, placer);
        if (!placement.layout().pattern().equals(Layout.ANY_DISKS)) {
            throw new WrongCallException("The bounds hold for disks drawn at random, and '" + placer.name()
                    + "' follows the " + placement.layout().pattern() + " pattern; use 'platter simulate' for it.");
        }
        return of(placement);
    }

    /** The number of whole copies that every block has. The purpose names what needs that, for the error. */
    public int copies(String purpose) {
        if (need > 1 || shares.size() > 1) {
            throw new WrongCallException(
                    purpose
                            + " needs equally many whole copies of every block; choose a placement such as duplicate:copies=2.");
        }
        return shares.firstKey();
    }

    double meanFragments() {
        return shares.entrySet().stream()
                .mapToDouble(share -> share.getKey() * share.getValue())
                .sum();
    }
}
