package dev.platter.api;

/**
 * The basis of {@link DualSimplex}: a spanning tree whose nodes are the disks, then the ground, then the requests that
 * are split. An edge is a split request's fragment, or one of the three artificial kinds below. Each edge fixes the
 * ratio of its two prices, so the tree fixes all prices. What a subtree carries beyond the common level must flow
 * through the edge above it, so the tree fixes all shares too.
 *
 * <p>The ground keeps prices positive, which spares the solver the cycles and the ties at zero of the textbook basis.
 * The root is always a dear disk, at price 1: summing towards a cheap one would drown its share in rounding error.
 */
final class PriceTree {
    /** Holds a starting price and may carry nothing. Once it has left the tree it never returns. */
    static final int SCAFFOLD = -1;

    /** Joins the ground to a disk with time to spare. No disk is cheaper than the ground. */
    static final int FLOOR = -2;

    /** Joins the ground to a disk that is {@link #PRICE_RANGE} times as dear. What it carries is negligible. */
    static final int CEILING = -3;

    static final double PRICE_RANGE = 1e14;
    static final int NONE = -1;

    private static final double REROOT_PRICE = 1e3;

    final int ground;
    final int[] parent;
    final int[] edge;
    final int[] requestOf;

    /** A disk's price per millisecond; a request's price per fragment. */
    final double[] price;

    /** A disk's milliseconds without its split reads; how many fragments a request still needs. */
    final double[] load;

    /** Parents come before their children. After a cut it lists the root's side only. */
    final int[] order;

    /** After a cut, the nodes that are cut off, parents first. */
    final int[] loose;

    final boolean[] isLoose;
    int size;
    int looseSize;

    private final double[] gain;
    private final double[] leastFlow;
    private final double[] mostFlow;
    private final double[] subtreeValue;
    private final double[] subtreePrice;
    private double[] costMillis;
    private double levelMillis;

    PriceTree(int disks, double[] costMillis) {
        this.costMillis = costMillis;
        ground = disks;
        int nodes = 2 * disks + 1;
        parent = new int[nodes];
        edge = new int[nodes];
        requestOf = new int[nodes];
        order = new int[nodes];
        loose = new int[nodes];
        isLoose = new boolean[nodes];
        price = new double[nodes];
        load = new double[nodes];
        gain = new double[nodes];
        leastFlow = new double[nodes];
        mostFlow = new double[nodes];
        subtreeValue = new double[nodes];
        subtreePrice = new double[nodes];
    }

    /** Makes the first tree, which holds the disks' present prices with scaffolds. */
    void plant() {
        int root = 0;
        for (int disk = 1; disk < ground; disk++) {
            root = price[disk] > price[root] ? disk : root;
        }
        price[ground] = price[root] / Math.sqrt(PRICE_RANGE);
        order[size++] = root;
        parent[root] = NONE;
        for (int node = 0; node <= ground; node++) {
            if (node != root) {
                price[node] = Math.max(price[node], price[ground]);
                attach(node, root, SCAFFOLD);
            }
        }
        price[root] = 1;
        reprice(1);
    }

    boolean isRequest(int node) {
        return node > ground;
    }

    /** The request at one end of the fragment's edge above the node. */
    int requestAt(int node) {
        return isRequest(node) ? node : parent[node];
    }

    /** Works out the level, which is the price-weighted mean load, and what each subtree carries. */
    void balance() {
        for (int disk = 0; disk < ground; disk++) {
            subtreeValue[disk] = price[disk] * load[disk];
            subtreePrice[disk] = price[disk];
        }
        for (int node = ground; node < price.length; node++) {
            subtreeValue[node] = price[node] * load[node];
            subtreePrice[node] = 0;
        }
        for (int index = size - 1; index > 0; index--) {
            int node = order[index];
            subtreeValue[parent[node]] += subtreeValue[node];
            subtreePrice[parent[node]] += subtreePrice[node];
        }
        levelMillis = subtreeValue[order[0]] / subtreePrice[order[0]];
    }

    /** How far the flow out of the node's subtree is above its edge's range, or below it if negative. */
    double violation(int node) {
        double flow = flow(node);
        double above = flow - mostFlow[node] * price[node];
        double below = flow - leastFlow[node] * price[node];
        // Sums in place of branches, which would be mispredicted half of the time.
        return Math.max(above, 0) + Math.min(below, 0);
    }

    /** The subtree's part of the sum of all disks' prices. */
    double priceShare(int node) {
        return subtreePrice[node] / subtreePrice[order[0]];
    }

    /** Grows with the number of reads that cross the edge above the node, weighed by their value. */
    double stiffness(int node) {
        return subtreePrice[node] * (subtreePrice[order[0]] - subtreePrice[node]);
    }

    /** The share that is read of the fragment above the node. */
    double share(int node) {
        return (isRequest(node) ? flow(node) : -flow(node)) / price[requestAt(node)];
    }

    private double flow(int node) {
        return subtreeValue[node] - levelMillis * subtreePrice[node];
    }

    /** Cuts off the node's subtree, and takes the node {@code dropped} out of the tree unless it is {@link #NONE}. */
    void cut(int top, int dropped) {
        int kept = 1;
        int cutOff = 0;
        isLoose[top] = true;
        for (int index = 1; index < size; index++) {
            int node = order[index];
            boolean below = isLoose[node] || isLoose[parent[node]];
            isLoose[node] = below;
            order[kept] = node;
            loose[cutOff] = node;
            if (node != dropped) {
                kept += below ? 0 : 1;
                cutOff += below ? 1 : 0;
            }
        }
        size = kept;
        looseSize = cutOff;
        if (dropped != NONE) {
            isLoose[dropped] = false;
        }
    }

    /** Adds a leaf on the root's side. */
    void attach(int node, int above, int through) {
        link(node, above, through);
        order[size++] = node;
    }

    /** Mends the cut with an edge between a node on each side. */
    void graft(int one, int other, int through) {
        int from = size;
        if (isLoose[one]) {
            hang(one, other, through);
        } else {
            hang(other, one, through);
        }
        int dearest = reprice(from);
        if (price[dearest] > REROOT_PRICE) {
            reroot(dearest);
        }
    }

    /** Gives the same tree other costs, and the prices that follow from them. */
    void recost(double[] newCostMillis) {
        costMillis = newCostMillis;
        for (int index = 1; index < size; index++) {
            link(order[index], parent[order[index]], edge[order[index]]);
        }
        reprice(1);
    }

    private void reroot(int root) {
        System.arraycopy(order, 0, loose, 0, size);
        looseSize = size;
        size = 0;
        for (int index = 0; index < looseSize; index++) {
            isLoose[loose[index]] = true;
        }
        hang(root, NONE, SCAFFOLD);
        price[root] = 1;
        reprice(1);
    }

    /** Turns the path from the node to the top of the loose part around, and lists that part again. */
    private void hang(int start, int above, int through) {
        int node = start;
        int newParent = above;
        int newEdge = through;
        while (newParent != loose[0]) {
            int oldParent = parent[node];
            int oldEdge = edge[node];
            attach(node, newParent, newEdge);
            isLoose[node] = false;
            newParent = node;
            newEdge = oldEdge;
            node = oldParent;
        }
        for (int index = 0; index < looseSize; index++) {
            if (isLoose[loose[index]]) {
                isLoose[loose[index]] = false;
                order[size++] = loose[index];
            }
        }
    }

    private void link(int node, int above, int through) {
        parent[node] = above;
        edge[node] = through;
        if (above == NONE) {
            return;
        }
        if (through == SCAFFOLD) {
            describe(node, price[node] / price[above], 0, 0);
        } else if (through == FLOOR || through == CEILING) {
            double ratio = through == FLOOR ? 1 : PRICE_RANGE;
            boolean sheds = (node == ground) == (through == FLOOR);
            describe(
                    node,
                    node == ground ? 1 / ratio : ratio,
                    sheds ? 0 : Double.NEGATIVE_INFINITY,
                    sheds ? Double.POSITIVE_INFINITY : 0);
        } else if (isRequest(node)) {
            describe(node, costMillis[through], 0, 1);
        } else {
            describe(node, 1 / costMillis[through], -costMillis[through], 0);
        }
    }

    private void describe(int node, double priceRatio, double least, double most) {
        gain[node] = priceRatio;
        leastFlow[node] = least;
        mostFlow[node] = most;
    }

    /** Prices the nodes from this place in the order on, and returns the dearest disk among them and the root. */
    private int reprice(int from) {
        int dearest = order[0];
        for (int index = from; index < size; index++) {
            int node = order[index];
            price[node] = price[parent[node]] * gain[node];
            if (node < ground && price[node] > price[dearest]) {
                dearest = node;
            }
        }
        return dearest;
    }
}
