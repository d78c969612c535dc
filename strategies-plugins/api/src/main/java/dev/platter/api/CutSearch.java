package dev.platter.api;

/**
 * Finds how far the prices on one side of a cut {@link PriceTree} must rise against the other side's, and which reads
 * cross over on the way. It looks only at the fragments of the smaller side.
 *
 * <p>A move goes from a read fragment on the rising side to an unread one on the other. In the two other kinds the
 * {@code to} is negative: {@link #JOIN}, or the artificial edge between the ground and the disk in {@code from}.
 */
final class CutSearch {
    /** The fragment in {@code from} becomes one more part of a request that is already split. */
    static final int JOIN = -4;

    private final Program program;
    private final double[] costMillis;
    private final PriceTree tree;
    private final Assignment assignment;
    private final int[] nodeOfRequest;
    private final Breakpoints moves = new Breakpoints();

    /** For each request, the last search that looked at it. */
    private final int[] lastSearch;

    private int searches;
    private boolean looseRises;
    private double risingShare;

    CutSearch(Program program, double[] costMillis, PriceTree tree, Assignment assignment, int[] nodeOfRequest) {
        this.program = program;
        this.costMillis = costMillis;
        this.tree = tree;
        this.assignment = assignment;
        this.nodeOfRequest = nodeOfRequest;
        lastSearch = new int[program.allPairs ? 0 : program.requests];
    }

    /**
     * The moves that remove the violation; valid until the next search.
     *
     * @param violation positive if the loose side carries too much
     * @param looseShare the loose side's part of the sum of all disks' prices
     */
    Breakpoints search(double violation, double looseShare) {
        searches++;
        looseRises = violation > 0;
        risingShare = looseRises ? looseShare : 1 - looseShare;
        moves.reset(Math.abs(violation));
        boolean scanLoose = tree.looseSize <= tree.size;
        int[] nodes = scanLoose ? tree.loose : tree.order;
        for (int index = 0; index < (scanLoose ? tree.looseSize : tree.size); index++) {
            if (nodes[index] < tree.ground) {
                scanDisk(nodes[index], scanLoose == looseRises);
            }
        }
        if (!program.allPairs) {
            scanSplitRequests(tree.loose, tree.looseSize);
            scanSplitRequests(tree.order, tree.size);
        }
        if (tree.isLoose[tree.ground]) {
            scanGround(tree.order, tree.size);
        } else {
            scanGround(tree.loose, tree.looseSize);
        }
        return moves;
    }

    private void scanDisk(int disk, boolean rises) {
        int start = rises ? assignment.firstSlot[disk] : assignment.firstUnreadSlot[disk];
        int end = rises ? assignment.firstUnreadSlot[disk] : assignment.firstSlot[disk + 1];
        for (int slot = start; slot < end; slot++) {
            int fragment = assignment.slots[slot];
            if (program.allPairs) {
                offerTwin(rises ? fragment : fragment ^ 1, rises ? fragment ^ 1 : fragment);
            } else if (lastSearch[program.requestOf[fragment]] != searches) {
                offerFirstSwap(program.requestOf[fragment]);
            }
        }
    }

    private void offerTwin(int from, int to) {
        double fromValue = value(from);
        double toValue = value(to);
        if (toValue < moves.cutoff() * fromValue
                && tree.isLoose[program.diskOf[from]] != tree.isLoose[program.diskOf[to]]) {
            moves.offer(toValue / fromValue, relief(fromValue, toValue), from, to);
        }
    }

    private void offerFirstSwap(int request) {
        lastSearch[request] = searches;
        if (nodeOfRequest[request] != PriceTree.NONE) {
            return;
        }
        int first = program.firstFragment[request];
        int end = program.firstFragment[request + 1];
        int from = -1;
        int to = -1;
        double fromValue = 0;
        double toValue = Double.POSITIVE_INFINITY;
        for (int fragment = first; fragment < end; fragment++) {
            boolean read = assignment.read[fragment];
            if (read == rises(program.diskOf[fragment])) {
                double value = value(fragment);
                if (read && value > fromValue) {
                    from = fragment;
                    fromValue = value;
                } else if (!read && value < toValue) {
                    to = fragment;
                    toValue = value;
                }
            }
        }
        if (toValue < moves.cutoff() * fromValue) {
            boolean onlySwap = program.need[request] == 1 || program.need[request] == end - first - 1;
            double relief = onlySwap ? relief(fromValue, toValue) : Double.POSITIVE_INFINITY;
            moves.offer(toValue / fromValue, relief, from, to);
        }
    }

    private void scanSplitRequests(int[] nodes, int count) {
        for (int index = 0; index < count; index++) {
            int node = nodes[index];
            if (tree.isRequest(node)) {
                scanSplitRequest(node);
            }
        }
    }

    private void scanSplitRequest(int node) {
        int request = tree.requestOf[node];
        boolean rises = rises(node);
        for (int fragment = program.firstFragment[request]; fragment < program.firstFragment[request + 1]; fragment++) {
            if (rises(program.diskOf[fragment]) != rises && assignment.read[fragment] != rises) {
                double ratio = rises ? value(fragment) / tree.price[node] : tree.price[node] / value(fragment);
                moves.offerStop(ratio, fragment, JOIN);
            }
        }
    }

    /** Keeps the disks across the cut from the ground within their range of prices. */
    private void scanGround(int[] nodes, int count) {
        boolean rises = rises(tree.ground);
        double groundPrice = tree.price[tree.ground];
        int nearest = -1;
        for (int index = 0; index < count; index++) {
            int node = nodes[index];
            if (node < tree.ground && (nearest < 0 || rises == (tree.price[node] < tree.price[nearest]))) {
                nearest = node;
            }
        }
        if (rises) {
            moves.offerStop(tree.price[nearest] / groundPrice, nearest, PriceTree.FLOOR);
        } else {
            moves.offerStop(groundPrice * PriceTree.PRICE_RANGE / tree.price[nearest], nearest, PriceTree.CEILING);
        }
    }

    private boolean rises(int node) {
        return tree.isLoose[node] == looseRises;
    }

    private double value(int fragment) {
        return costMillis[fragment] * tree.price[program.diskOf[fragment]];
    }

    /** How much of the violation a move removes, given that the common level shifts with it. */
    private double relief(double fromValue, double toValue) {
        return fromValue * (1 - risingShare) + toValue * risingShare;
    }
}
