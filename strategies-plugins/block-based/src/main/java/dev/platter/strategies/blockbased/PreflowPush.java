package dev.platter.strategies.blockbased;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Goldberg and Tarjan's push and lift (Aerts, 3.2.2). Excess that cannot reach the sink stays where it is, since only
 * the flow into the sink matters. Heights never fall, so the work can go on after the source's arcs are widened, which
 * is the parametric method of 3.2.3.
 */
final class PreflowPush {
    private final FlowNetwork network;
    private final long[] excess;
    private final int[] currentArc;
    private final Deque<Integer> overflowing = new ArrayDeque<>();
    private int[] heights;
    private int liftsSinceSurvey;

    PreflowPush(FlowNetwork network) {
        this.network = network;
        excess = new long[network.nodes()];
        currentArc = new int[network.nodes()];
        heights = survey();
    }

    /** Fills the source's arcs, and pushes until no more can reach the sink. */
    void maximise() {
        for (int arc = network.firstArc(network.source()); arc != FlowNetwork.END; arc = network.nextArc(arc)) {
            if (network.room(arc) > 0) {
                push(network.source(), arc, network.room(arc));
            }
        }
        while (!overflowing.isEmpty()) {
            discharge(overflowing.remove());
            if (liftsSinceSurvey > network.nodes() / 2) {
                heights = survey();
            }
        }
    }

    /** Lifts every node to its true distance at once, which spares a stranded excess its slow climb. */
    private int[] survey() {
        int[] distances = network.distancesToSink();
        distances[network.source()] = FlowNetwork.UNREACHABLE;
        Arrays.setAll(currentArc, network::firstArc);
        liftsSinceSurvey = 0;
        return distances;
    }

    private void discharge(int node) {
        while (excess[node] > 0 && heights[node] != FlowNetwork.UNREACHABLE) {
            int arc = currentArc[node];
            if (arc == FlowNetwork.END) {
                lift(node);
            } else if (network.room(arc) > 0 && heights[network.target(arc)] == heights[node] - 1) {
                push(node, arc, (int) Math.min(excess[node], network.room(arc)));
            } else {
                currentArc[node] = network.nextArc(arc);
            }
        }
    }

    private void push(int from, int arc, int amount) {
        int to = network.target(arc);
        if (excess[to] == 0 && to != network.sink()) {
            overflowing.add(to);
        }
        network.push(arc, amount);
        excess[from] -= amount;
        excess[to] += amount;
    }

    private void lift(int node) {
        int lowest = FlowNetwork.UNREACHABLE;
        for (int arc = network.firstArc(node); arc != FlowNetwork.END; arc = network.nextArc(arc)) {
            if (network.room(arc) > 0) {
                lowest = Math.min(lowest, heights[network.target(arc)]);
            }
        }
        heights[node] = lowest < network.nodes() ? lowest + 1 : FlowNetwork.UNREACHABLE;
        currentArc[node] = network.firstArc(node);
        liftsSinceSurvey++;
    }
}
