package dev.platter.strategies.blockbased;

import dev.platter.api.Batch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Korst's MFS: starts from {@link Reselection}, and bisects on whether a flow from the disks above a limit to those
 * below it can carry off the surplus. The arc between two disks counts the blocks that could move along it. A request
 * with more than two fragments gets a node of its own, since on two arcs it could be moved twice.
 */
final class KorstFlow {
    /** A fragment, and the arc along which a flow would change whether it is read. */
    private record Change(int request, int fragment, int arc) {}

    private final Selection selection;
    private final FlowNetwork network;
    private final Map<Integer, List<Integer>> movableByArc = new TreeMap<>();
    private final List<Change> changes = new ArrayList<>();

    private KorstFlow(Selection selection) {
        this.selection = selection;
        int wide = (int) IntStream.range(0, selection.requests())
                .filter(request -> selection.fragments(request) > 2)
                .count();
        network = new FlowNetwork(selection.disks() + wide);
        Map<Long, Integer> arcByPair = new HashMap<>();
        int nextNode = selection.disks();
        for (int request = 0; request < selection.requests(); request++) {
            if (selection.fragments(request) > 2) {
                addWide(request, nextNode++);
            } else if (selection.need(request) < selection.fragments(request)) {
                int read = selection.isChosen(request, 0) ? 0 : 1;
                int from = selection.disk(request, read);
                int to = selection.disk(request, 1 - read);
                int arc = arcByPair.computeIfAbsent(
                        (long) from * selection.disks() + to, _ -> network.addArc(from, to, 0));
                network.widen(arc, 1);
                movableByArc.computeIfAbsent(arc, _ -> new ArrayList<>()).add(request);
            }
        }
    }

    static Selection select(Batch batch) {
        Selection selection = Reselection.select(batch);
        int low = new Selection(batch).unavoidableLoad();
        while (low < selection.highestLoad()) {
            int limit = (low + selection.highestLoad()) / 2;
            if (!new KorstFlow(selection).lowerTo(limit)) {
                low = limit + 1;
            }
        }
        return selection;
    }

    private void addWide(int request, int node) {
        for (int fragment = 0; fragment < selection.fragments(request); fragment++) {
            int disk = selection.disk(request, fragment);
            int arc = selection.isChosen(request, fragment)
                    ? network.addArc(disk, node, 1)
                    : network.addArc(node, disk, 1);
            changes.add(new Change(request, fragment, arc));
        }
    }

    /** Changes the selection so that no load is above the limit, if that can be done. */
    private boolean lowerTo(int limit) {
        for (int disk = 0; disk < selection.disks(); disk++) {
            network.addArc(network.source(), disk, Math.max(0, selection.load(disk) - limit));
            network.addArc(disk, network.sink(), Math.max(0, limit - selection.load(disk)));
        }
        new Dinic(network).maximise();
        for (int arc = network.firstArc(network.source()); arc != FlowNetwork.END; arc = network.nextArc(arc)) {
            if (network.room(arc) > 0) {
                return false;
            }
        }
        movableByArc.forEach(
                (arc, requests) -> requests.subList(0, network.flow(arc)).forEach(request -> {
                    flip(request, 0);
                    flip(request, 1);
                }));
        for (Change change : changes) {
            if (network.flow(change.arc()) > 0) {
                flip(change.request(), change.fragment());
            }
        }
        return true;
    }

    private void flip(int request, int fragment) {
        selection.set(request, fragment, !selection.isChosen(request, fragment));
    }
}
