package dev.platter.controller.write;

import dev.platter.api.ArrayState;
import dev.platter.api.Peer;
import dev.platter.api.Title;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the array holds beside a new title. Most placements never ask, so nothing is listed until one does. */
final class ArrayHoldings implements ArrayState.Holdings {
    private final DiskArray array;
    private final String placement;
    private final Title subject;
    private @Nullable List<StoredTitle> others;
    private @Nullable List<Title> titles;
    private @Nullable List<Peer> peers;
    private long titleBytes = -1;

    ArrayHoldings(DiskArray array, String placement, Title subject) {
        this.array = array;
        this.placement = placement;
        this.subject = subject;
    }

    @Override
    public synchronized List<Title> titles() {
        if (titles == null) {
            titles = Stream.concat(others().stream().map(StoredTitle::asTitle), Stream.of(subject))
                    .toList();
        }
        return titles;
    }

    @Override
    public synchronized List<Peer> peers() {
        if (peers == null) {
            List<Peer> sharing = new ArrayList<>(new Peers(array).placedBy(placement, others()));
            sharing.add(new Peer(subject, List.of()));
            array.settings()
                    .forecast()
                    .without(titles().stream().map(Title::name).toList())
                    .demands()
                    .forEach((name, expected) -> sharing.add(
                            new Peer(new Title(-sharing.size(), name, Title.UNKNOWN_SIZE, expected), List.of())));
            peers = List.copyOf(sharing);
        }
        return peers;
    }

    @Override
    public synchronized long titleBytes() {
        if (titleBytes < 0) {
            double storedBytes = array.titles().kinds().stream()
                    .mapToDouble(TitleKind::bytes)
                    .sum();
            long replacedBytes = array.titles()
                    .find(subject.name())
                    .map(StoredTitle::sizeBytes)
                    .orElse(0L);
            titleBytes = (long) Math.max(0, storedBytes - replacedBytes + Math.max(0, subject.sizeBytes()));
        }
        return titleBytes;
    }

    private synchronized List<StoredTitle> others() {
        if (others == null) {
            others = array.titles().all().stream()
                    .filter(other -> !other.name().equals(subject.name()))
                    .toList();
        }
        return others;
    }
}
