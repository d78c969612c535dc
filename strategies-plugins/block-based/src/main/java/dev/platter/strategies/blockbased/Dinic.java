package dev.platter.strategies.blockbased;

import java.util.Arrays;

/**
 * Dinic's maximum flow: each stage fills all shortest paths to the sink (Aerts, 3.2.1). A depth-first search finds the
 * blocking flow, which on arcs of one unit is as quick as Karzanov's method.
 */
final class Dinic {
    private final FlowNetwork network;
    private final int[] currentArc;
    private final int[] path;

    Dinic(FlowNetwork network) {
        this.network = network;
        currentArc = new int[network.nodes()];
        path = new int[network.nodes()];
    }

    /** Adds to the flow that is there until it is a maximum. */
    void maximise() {
        int[] distances = network.distancesToSink();
        while (distances[network.source()] != FlowNetwork.UNREACHABLE) {
            block(distances);
            distances = network.distancesToSink();
        }
    }

    private void block(int[] distances) {
        Arrays.setAll(currentArc, network::firstArc);
        int length = 0;
        while (currentArc[network.source()] != FlowNetwork.END) {
            int node = length == 0 ? network.source() : network.target(path[length - 1]);
            int arc = currentArc[node];
            if (node == network.sink()) {
                augment(length);
                length = 0;
            } else if (arc == FlowNetwork.END) {
                distances[node] = FlowNetwork.UNREACHABLE;
                length--;
            } else if (network.room(arc) > 0 && distances[network.target(arc)] == distances[node] - 1) {
                path[length++] = arc;
            } else {
                currentArc[node] = network.nextArc(arc);
            }
        }
    }

    private void augment(int length) {
        int amount = Integer.MAX_VALUE;
        for (int step = 0; step < length; step++) {
            amount = Math.min(amount, network.room(path[step]));
        }
        for (int step = 0; step < length; step++) {
            network.push(path[step], amount);
        }
    }
}
