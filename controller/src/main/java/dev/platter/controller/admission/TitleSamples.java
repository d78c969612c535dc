package dev.platter.controller.admission;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Layout;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.BlockPart;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.content.Content;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleKind;
import dev.platter.controller.plugin.Placer;
import dev.platter.controller.store.DaemonOptions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Samples of an array's own blocks. One is drawn again only when its titles have grown or shrunk by a quarter. */
public final class TitleSamples implements BlockSamples {
    private static final int MAX_TITLES = 256;
    private static final int RUNS = 64;
    private static final int RUN_BLOCKS = 64;

    /** A sample, the title that it was drawn for, and the size of all titles of its kind at that time. */
    private record Sample(StoredTitle title, long totalBytes, List<BlockPart> reads) {}

    private final DiskArray array;
    private final DaemonOptions options;
    private final Map<String, Sample> samples = new HashMap<>();
    private final Set<String> outdated = new HashSet<>();
    private long version;

    public TitleSamples(DiskArray array, DaemonOptions options) {
        this.options = options;
        this.array = array;
    }

    /**
     * The title's kind, of which there is then a sample. Titles of one placement and block size load the disks alike, unless it gives
     * each the copies and the disks that its demand earns.
     */
    public synchronized String kindOf(StoredTitle title) {
        String kind = title.placement() + " " + title.blockBytes() + " "
                + title.content().pieceBytes() + (standsAlone(title) ? " " + title.id() : "");
        Sample known = samples.get(kind);
        if (known == null || Math.abs(totalBytes(title) - known.totalBytes()) > known.totalBytes() / 4) {
            samples.put(kind, draw(title));
            version += known == null ? 0 : 1;
        }
        return kind;
    }

    /** Forgets where blocks were, after they have moved. */
    public synchronized void forget() {
        outdated.addAll(samples.keySet());
        version++;
    }

    @Override
    public synchronized List<BlockPart> of(String kind) {
        if (outdated.remove(kind)) {
            samples.put(kind, draw(requireNonNull(samples.get(kind)).title()));
        }
        return requireNonNull(samples.get(kind)).reads();
    }

    @Override
    public synchronized long version() {
        return version;
    }

    private static boolean standsAlone(StoredTitle title) {
        return title.layout().pattern().equals(Layout.BY_DEMAND);
    }

    private List<TitleKind> kindsLike(StoredTitle title) {
        return standsAlone(title)
                ? List.of()
                : array.titles().kinds().stream()
                        .filter(kind -> kind.rated()
                                && kind.placement().equals(title.placement())
                                && !kind.layout().pattern().equals(Layout.BY_DEMAND))
                        .toList();
    }

    private long totalBytes(StoredTitle title) {
        return kindsLike(title).stream().mapToLong(TitleKind::bytes).sum();
    }

    /** All the titles of its kind, or some from all over if there are many. */
    private Collection<StoredTitle> titlesLike(StoredTitle title) {
        Map<Long, StoredTitle> found = new TreeMap<>(Map.of(title.id(), title));
        long lastId = array.catalog().lastContentId();
        for (TitleKind kind : kindsLike(title)) {
            Stream<StoredTitle> some = kind.titles() <= MAX_TITLES
                    ? array.titles().ofKind(kind).stream()
                    : IntStream.range(0, MAX_TITLES)
                            .boxed()
                            .flatMap(step -> array.titles().ofKind(kind, lastId * step / MAX_TITLES, 1).stream());
            some.filter(each -> each.blockBytes() == title.blockBytes()).forEach(each -> found.put(each.id(), each));
        }
        return found.values();
    }

    private Sample draw(StoredTitle title) {
        NavigableMap<Long, StoredTitle> byFirstBlock = new TreeMap<>();
        long total = 0;
        for (StoredTitle each : titlesLike(title)) {
            byFirstBlock.put(total, each);
            total += each.blockCount();
        }
        List<BlockPart> reads = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            long first = total * run / RUNS;
            for (long index = first; index < Math.min(first + RUN_BLOCKS, total * (run + 1) / RUNS); index++) {
                Map.Entry<Long, StoredTitle> holder = requireNonNull(byFirstBlock.floorEntry(index));
                StoredBlock block = array.blockMaps().block(holder.getValue().content(), index - holder.getKey());
                if (!block.slots().isEmpty()) {
                    addReads(title.content(), block, (int) Math.ceilDiv(RUNS * RUN_BLOCKS, total), reads);
                }
            }
        }
        return new Sample(title, totalBytes(title), reads);
    }

    /** Adds up to so many of the reads that a stream of that content would make of the block, if that were a full one. */
    private void addReads(Content content, StoredBlock block, int most, List<BlockPart> reads) {
        List<Slot> slots = block.slots().stream()
                .map(slot -> new Slot(slot.fragment(), slot.disk(), slot.offsetBytes()))
                .toList();
        StoredBlock full = new StoredBlock(
                block.title(), block.index(), content.blockBytes(), 0, block.need(), block.fragmentCount(), slots);
        int stepBytes = content.stepBytes(ReadShape.streamReadBytes(content, options));
        int steps = Math.ceilDiv(content.blockBytes(), stepBytes);
        RandomGenerator random = Placer.randomFor(options.seed(), block.title(), block.index());
        for (int drawn = 0; drawn < Math.min(most, steps); drawn++) {
            int fromByte = steps == 1 ? 0 : random.nextInt(content.blockBytes());
            int intoFragment = fromByte % full.fragmentBytes();
            reads.add(BlockPart.first(
                    full, content.pieceBytes(), fromByte - intoFragment % stepBytes, content.blockBytes(), stepBytes));
        }
    }
}
