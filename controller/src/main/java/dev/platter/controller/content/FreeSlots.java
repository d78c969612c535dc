package dev.platter.controller.content;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.coding.Slot;
import dev.platter.devices.ByteRange;
import dev.platter.devices.label.Format;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds room for a slot near a position.
 *
 * <p>Slots for blocks of the array's own size lie on a grid, so random placement leaves no gaps. Shorter slots, strewn
 * at random, would soon spoil every cell of that grid. So a short one first continues a run of others close by, whose
 * free end is "ragged" (off the grid), and only otherwise opens a new cell. Where no run is long enough, a slot of
 * format 2 is made of the longest that there are.
 */
final class FreeSlots {
    /** How far a short slot may stray to join others, as a share of the disk: far less than a zone. */
    private static final double STRAY = 0.01;

    /** Runs too short to use pile up on a full disk, and are not worth a long search. */
    private static final int RAGGED_ENDS_TRIED = 32;

    private static final int RUNS_TRIED = 256;

    /** A slot's runs must fit one frame of the journal. This many make 32 MiB even of single pages. */
    private static final int MAX_RUNS = 8192;

    private record Candidate(ByteRange run, long offsetBytes) {}

    private final FreeRuns runs;
    private final int cellBytes;
    private final boolean maySplit;

    FreeSlots(Catalog catalog) {
        this.runs = new FreeRuns(catalog);
        this.cellBytes = catalog.blockBytes();
        this.maySplit = catalog.format() != Format.ONE;
    }

    /** The runs that make up the slot, which are no longer free; none if the disk has no room. */
    List<ByteRange> takeNear(DiskEntry disk, double position, int slotBytes) {
        long wantedByte = disk.geometry().byteAt(position);
        Comparator<Candidate> nearest =
                Comparator.comparingLong(candidate -> Math.abs(candidate.offsetBytes() + slotBytes / 2 - wantedByte));
        Function<ByteRange, Candidate> inCell = run -> new Candidate(run, onGrid(disk, run, wantedByte, slotBytes));
        Optional<Candidate> found = (slotBytes % cellBytes != 0
                        ? raggedEnds(disk, wantedByte, slotBytes).min(nearest)
                        : Optional.<Candidate>empty())
                .or(() -> runs.fittingAround(disk.number(), wantedByte, slotBytes, RUNS_TRIED).stream()
                        .map(inCell)
                        .min(nearest))
                .or(() -> runs.shortestFitting(disk.number(), slotBytes).map(inCell));
        if (found.isEmpty()) {
            return maySplit ? takeLongest(disk, slotBytes) : List.of();
        }
        ByteRange taken = new ByteRange(found.get().offsetBytes(), found.get().offsetBytes() + slotBytes);
        runs.carve(disk, found.get().run(), taken);
        return List.of(taken);
    }

    void giveBack(DiskEntry disk, Slot slot, int slotBytes) {
        slot.locate(0, slotBytes).forEach(run -> runs.giveBack(disk, run));
    }

    private List<ByteRange> takeLongest(DiskEntry disk, int slotBytes) {
        List<ByteRange> longest = List.of();
        for (int most = 2; longest.stream().mapToLong(ByteRange::lengthBytes).sum() < slotBytes; most *= 4) {
            if (most > MAX_RUNS) {
                return List.of();
            }
            longest = runs.longest(disk.number(), most);
        }
        List<ByteRange> taken = new ArrayList<>();
        for (long lackingBytes = slotBytes;
                lackingBytes > 0;
                lackingBytes -= taken.getLast().lengthBytes()) {
            ByteRange run = longest.get(taken.size());
            taken.add(new ByteRange(run.startByte(), Math.min(run.endByte(), run.startByte() + lackingBytes)));
            runs.carve(disk, run, taken.getLast());
        }
        taken.sort(Comparator.comparingLong(ByteRange::startByte));
        return taken;
    }

    private Stream<Candidate> raggedEnds(DiskEntry disk, long wantedByte, int slotBytes) {
        long strayBytes =
                Math.max(2L * cellBytes, (long) (STRAY * disk.geometry().dataBytes()));
        return runs.raggedAround(disk.number(), wantedByte, strayBytes, RAGGED_ENDS_TRIED).stream()
                .filter(run -> run.lengthBytes() >= slotBytes)
                .map(run -> new Candidate(run, run.startByte()));
    }

    /** The start of the nearest cell from which the slot fits the run; failing that, the run's own start. */
    private long onGrid(DiskEntry disk, ByteRange run, long wantedByte, int slotBytes) {
        long origin = disk.geometry().dataStartByte();
        long firstCell = Math.ceilDiv(run.startByte() - origin, cellBytes);
        long lastCell = (run.endByte() - slotBytes - origin) / cellBytes;
        return firstCell > lastCell
                ? run.startByte()
                : origin + Math.clamp((wantedByte - origin) / cellBytes, firstCell, lastCell) * cellBytes;
    }
}
