package dev.platter.strategies.blockbased;

import dev.platter.api.Batch;
import java.util.Arrays;

/**
 * The graph of Aerts' Figure 3.2, reversed as in 3.2.2. The source gives each disk as many reads as a limit on its load
 * allows, a disk gives one to each request that it holds a fragment of, and a request passes its need to the sink.
 */
final class SupplyNetwork {
    private final Selection selection;
    private final FlowNetwork network;
    private final int[] diskArcs;
    private final int[] requestArcs;
    private final int[][] fragmentArcs;
    private int limit;

    /** Starts with the limit at the load that cannot be avoided. */
    SupplyNetwork(Batch batch) {
        selection = new Selection(batch);
        network = new FlowNetwork(selection.disks() + selection.requests());
        limit = selection.unavoidableLoad();
        diskArcs = new int[selection.disks()];
        Arrays.setAll(diskArcs, disk -> network.addArc(network.source(), disk, limit - selection.load(disk)));
        requestArcs = new int[selection.requests()];
        fragmentArcs = new int[selection.requests()][];
        for (int request = 0; request < selection.requests(); request++) {
            int node = selection.disks() + request;
            fragmentArcs[request] = new int[selection.fragments(request)];
            for (int fragment = 0; fragment < selection.fragments(request); fragment++) {
                fragmentArcs[request][fragment] = network.addArc(selection.disk(request, fragment), node, 1);
            }
            requestArcs[request] = network.addArc(node, network.sink(), selection.need(request));
        }
    }

    FlowNetwork flows() {
        return network;
    }

    void raiseLimitTo(int newLimit) {
        for (int arc : diskArcs) {
            network.widen(arc, newLimit - limit);
        }
        limit = newLimit;
    }

    /**
     * Raises the limit to the least that serves every request. Only the disks that can still reach the sink could take
     * the missing reads, so sharing those among them never overshoots (Theorem 3.4).
     */
    void raiseUntilSupplied(Runnable maximiseFlow) {
        maximiseFlow.run();
        while (missingReads() > 0) {
            long bottleneck = Arrays.stream(network.distancesToSink(), 0, selection.disks())
                    .filter(distance -> distance != FlowNetwork.UNREACHABLE)
                    .count();
            raiseLimitTo(limit + Math.ceilDiv(missingReads(), (int) bottleneck));
            maximiseFlow.run();
        }
    }

    int missingReads() {
        return Arrays.stream(requestArcs).map(network::room).sum();
    }

    /** The reads that the flow stands for. A preflow may leave a request with more than it needs. */
    Selection selection() {
        for (int request = 0; request < selection.requests(); request++) {
            int wanted = selection.need(request);
            for (int fragment = 0; wanted > 0; fragment++) {
                if (network.flow(fragmentArcs[request][fragment]) > 0) {
                    selection.set(request, fragment, true);
                    wanted--;
                }
            }
        }
        return selection;
    }
}
