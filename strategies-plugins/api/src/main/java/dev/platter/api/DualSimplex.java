package dev.platter.api;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Solves a {@link Program} by a dual network simplex method with long steps. Disks have prices, and each request reads
 * what is cheapest. Only the m - 1 ties in the {@link PriceTree} may be split. While one of those would need a share
 * outside 0 to 1, the tree is cut there, and the overloaded side is made dearer until enough reads have left it.
 *
 * <p>A pivot costs O(m) plus the fragments on the smaller side of the cut, and one to three pivots a disk are typical.
 *
 * <p>Equal times would tie every request, and the method could cycle. So it works on times that are nudged apart by a
 * few parts in a billion, which makes every pivot raise the bound, and then reads the true shares off the final tree.
 * Pivots are limited all the same, and a result that cannot prove itself optimal is tried again with other nudges.
 */
final class DualSimplex {
    private static final double[] NUDGES = {4e-9, 1.6e-8, 6.4e-8};

    /** A share this close to 0 or 1 is rounding error, and would cost a plan a switch. */
    private static final double SNAP = 1e-9;

    private final Program program;
    private final double[] nudgedCostMillis;
    private final double[] nudgedBaseMillis;
    private final PriceTree tree;
    private final Assignment assignment;
    private final CutSearch search;
    private final int[] nodeOfRequest;
    private final boolean[] inTree;
    private final int[] edgeCounts;
    private final int[] freeNodes;
    private int freeCount;

    private DualSimplex(Program program, int attempt) {
        this.program = program;
        RandomGenerator random = new SplittableRandom(attempt);
        nudgedCostMillis = nudged(program.costMillis, program.fragments, NUDGES[attempt], random);
        nudgedBaseMillis = nudged(program.baseMillis, program.disks, NUDGES[attempt], random);
        tree = new PriceTree(program.disks, nudgedCostMillis);
        StartingPrices.estimate(program, nudgedCostMillis, nudgedBaseMillis, tree.price);
        tree.plant();
        System.arraycopy(nudgedBaseMillis, 0, tree.load, 0, program.disks);
        assignment = new Assignment(program, nudgedCostMillis, tree.price, tree.load);
        nodeOfRequest = new int[program.requests];
        Arrays.fill(nodeOfRequest, PriceTree.NONE);
        inTree = new boolean[program.fragments];
        edgeCounts = new int[tree.price.length];
        freeNodes = new int[program.disks];
        Arrays.setAll(freeNodes, index -> tree.ground + 1 + index);
        freeCount = program.disks;
        search = new CutSearch(program, nudgedCostMillis, tree, assignment, nodeOfRequest);
    }

    /** The optimum. Should every attempt fail, the result is still complete and its bound still holds. */
    static Solution solve(Program program) {
        if (program.requests == 0) {
            return new Solution(program, new double[0], new double[0]);
        }
        Solution best = new DualSimplex(program, 0).run();
        for (int attempt = 1; attempt < NUDGES.length && !best.isOptimal(); attempt++) {
            best = tighter(best, new DualSimplex(program, attempt).run());
        }
        return best;
    }

    private static Solution tighter(Solution one, Solution other) {
        return other.gapMillis() < one.gapMillis() ? other : one;
    }

    private static double[] nudged(double[] millis, int count, double nudge, RandomGenerator random) {
        double[] nudged = new double[count];
        for (int index = 0; index < count; index++) {
            nudged[index] = millis[index] * (1 + nudge * random.nextDouble());
        }
        return nudged;
    }

    private Solution run() {
        for (long left = 100L * program.disks + 4L * program.fragments; left > 0; left--) {
            tree.balance();
            int leaving = mostViolated();
            if (leaving == PriceTree.NONE) {
                break;
            }
            pivot(leaving);
        }
        Solution exact = solution(program.costMillis, program.baseMillis);
        // Along a tree of very unequal prices, taking the nudges out can shift a share out of its range.
        return exact.isOptimal() ? exact : tighter(exact, solution(nudgedCostMillis, nudgedBaseMillis));
    }

    /** The node below the edge whose cut promises to raise the bound most. */
    private int mostViolated() {
        int worst = PriceTree.NONE;
        double worstScore = 0;
        for (int index = 1; index < tree.size; index++) {
            int node = tree.order[index];
            double violation = tree.violation(node);
            double stiffness = tree.stiffness(node);
            if (violation * violation > worstScore * stiffness && mayLeave(node, violation)) {
                worst = node;
                worstScore = violation * violation / stiffness;
            }
        }
        return worst;
    }

    /** Whether the request's other edges could still meet its need. If not, one of them is violated too. */
    private boolean mayLeave(int node, double violation) {
        if (tree.edge[node] < 0) {
            return true;
        }
        int request = tree.requestAt(node);
        return leavesRead(node, violation) ? tree.load[request] > 0 : tree.load[request] < edgeCounts[request];
    }

    private boolean leavesRead(int node, double violation) {
        return (violation > 0) == tree.isRequest(node);
    }

    private void pivot(int leaving) {
        double violation = tree.violation(leaving);
        int dropped = PriceTree.NONE;
        if (tree.edge[leaving] >= 0) {
            int node = tree.requestAt(leaving);
            release(node, tree.edge[leaving], leavesRead(leaving, violation));
            if (edgeCounts[node] == 1) {
                dissolve(node);
                dropped = node;
            }
        }
        tree.cut(leaving, dropped);
        Breakpoints moves = search.search(violation, tree.priceShare(leaving));
        for (int passed = 1; passed < moves.size(); passed++) {
            assignment.flip(moves.from(passed));
            assignment.flip(moves.to(passed));
        }
        enter(moves.from(0), moves.to(0));
    }

    private void enter(int from, int to) {
        if (to == PriceTree.FLOOR || to == PriceTree.CEILING) {
            tree.graft(tree.ground, from, to);
            return;
        }
        int request = program.requestOf[from];
        int last = from;
        if (to != CutSearch.JOIN) {
            int node = freeNodes[--freeCount];
            nodeOfRequest[request] = node;
            tree.requestOf[node] = request;
            last = tree.isLoose[program.diskOf[from]] ? from : to;
            int first = last == from ? to : from;
            take(node, first);
            tree.attach(node, program.diskOf[first], first);
            tree.price[node] = tree.price[program.diskOf[first]] * nudgedCostMillis[first];
        }
        take(nodeOfRequest[request], last);
        tree.graft(nodeOfRequest[request], program.diskOf[last], last);
    }

    /** Makes the fragment an edge of the request's node. An edge counts as unread, and the node needs what it read. */
    private void take(int node, int fragment) {
        inTree[fragment] = true;
        edgeCounts[node]++;
        if (assignment.read[fragment]) {
            assignment.flip(fragment);
            tree.load[node]++;
        }
    }

    private void release(int node, int fragment, boolean read) {
        inTree[fragment] = false;
        edgeCounts[node]--;
        if (read) {
            assignment.flip(fragment);
            tree.load[node]--;
        }
    }

    /** A request with one edge left is no longer split. */
    private void dissolve(int node) {
        int request = tree.requestOf[node];
        int last = program.firstFragment[request];
        while (!inTree[last]) {
            last++;
        }
        release(node, last, tree.load[node] > 0);
        nodeOfRequest[request] = PriceTree.NONE;
        freeNodes[freeCount++] = node;
    }

    /** What the present tree means for these times. */
    private Solution solution(double[] costMillis, double[] baseMillis) {
        double[] shares = new double[program.fragments];
        System.arraycopy(baseMillis, 0, tree.load, 0, program.disks);
        for (int disk = 0; disk < program.disks; disk++) {
            for (int slot = assignment.firstSlot[disk]; slot < assignment.firstUnreadSlot[disk]; slot++) {
                shares[assignment.slots[slot]] = 1;
                tree.load[disk] += costMillis[assignment.slots[slot]];
            }
        }
        tree.recost(costMillis);
        tree.balance();
        for (int index = 1; index < tree.size; index++) {
            int node = tree.order[index];
            if (tree.edge[node] >= 0) {
                shares[tree.edge[node]] = tree.share(node);
            }
        }
        for (int index = 1; index < tree.size; index++) {
            if (tree.isRequest(tree.order[index])) {
                fitToNeed(tree.order[index], shares);
            }
        }
        return new Solution(program, shares, tree.price);
    }

    /** Makes the shares add up whatever rounding did to them. The cheapest edge comes last and takes the error. */
    private void fitToNeed(int node, double[] shares) {
        int request = tree.requestOf[node];
        double wanted = tree.load[node];
        int later = edgeCounts[node];
        int cheapest = -1;
        for (int fragment = program.firstFragment[request]; later > 1; fragment++) {
            if (inTree[fragment] && cheapest < 0) {
                cheapest = fragment;
            } else if (inTree[fragment]) {
                int dearer = program.costMillis[fragment] < program.costMillis[cheapest] ? cheapest : fragment;
                cheapest = dearer == fragment ? cheapest : fragment;
                later--;
                shares[dearer] = snapped(Math.min(Math.max(snapped(shares[dearer]), wanted - later), wanted));
                wanted -= shares[dearer];
            }
        }
        shares[cheapest] = snapped(wanted);
    }

    private static double snapped(double share) {
        if (share > 1 - SNAP) {
            return 1;
        }
        return share >= SNAP ? share : 0;
    }
}
