package dev.platter.strategies.blockbased;

import java.util.Arrays;

/** A network with a flow on it. Every arc has a reverse, {@code arc ^ 1}, whose room is the flow on the arc. */
final class FlowNetwork {
    static final int END = -1;
    static final int UNREACHABLE = Integer.MAX_VALUE;

    private final int[] firstArc;
    private int[] nextArc = new int[64];
    private int[] target = new int[64];
    private int[] room = new int[64];
    private int arcs;

    /** Nodes are numbered from 0, and the source and the sink come after those asked for. */
    FlowNetwork(int innerNodes) {
        firstArc = new int[innerNodes + 2];
        Arrays.fill(firstArc, END);
    }

    int nodes() {
        return firstArc.length;
    }

    int source() {
        return nodes() - 2;
    }

    int sink() {
        return nodes() - 1;
    }

    int addArc(int from, int to, int capacity) {
        if (arcs == target.length) {
            nextArc = Arrays.copyOf(nextArc, 2 * arcs);
            target = Arrays.copyOf(target, 2 * arcs);
            room = Arrays.copyOf(room, 2 * arcs);
        }
        append(from, to, capacity);
        append(to, from, 0);
        return arcs - 2;
    }

    private void append(int from, int to, int capacity) {
        nextArc[arcs] = firstArc[from];
        target[arcs] = to;
        room[arcs] = capacity;
        firstArc[from] = arcs++;
    }

    int firstArc(int node) {
        return firstArc[node];
    }

    int nextArc(int arc) {
        return nextArc[arc];
    }

    int target(int arc) {
        return target[arc];
    }

    int room(int arc) {
        return room[arc];
    }

    int flow(int arc) {
        return room[arc ^ 1];
    }

    void widen(int arc, int amount) {
        room[arc] += amount;
    }

    void push(int arc, int amount) {
        room[arc] -= amount;
        room[arc ^ 1] += amount;
    }

    /** For each node, the fewest arcs with room that lead from it to the sink without passing the source. */
    int[] distancesToSink() {
        int[] distances = new int[nodes()];
        Arrays.fill(distances, UNREACHABLE);
        distances[sink()] = 0;
        int[] queue = new int[nodes()];
        queue[0] = sink();
        for (int head = 0, tail = 1; head < tail; head++) {
            for (int arc = firstArc[queue[head]]; arc != END; arc = nextArc[arc]) {
                if (flow(arc) > 0 && distances[target[arc]] == UNREACHABLE) {
                    distances[target[arc]] = distances[queue[head]] + 1;
                    queue[tail] = target[arc];
                    tail += target[arc] == source() ? 0 : 1;
                }
            }
        }
        return distances;
    }
}
