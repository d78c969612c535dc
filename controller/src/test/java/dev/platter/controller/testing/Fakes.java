package dev.platter.controller.testing;

import dev.platter.api.ArrayState;
import dev.platter.api.BlockPlacement;
import dev.platter.api.Layout;
import dev.platter.api.Peer;
import dev.platter.api.Placement;
import dev.platter.api.Request;
import dev.platter.api.Retrieval;
import dev.platter.api.Revision;
import dev.platter.api.Strategy;
import dev.platter.api.Target;
import dev.platter.api.Title;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Placer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Hand-written strategies, since the controller never sees the real ones. */
public final class Fakes {
    /** Reads the first fragments. */
    public static final Retrieval FIRST = (batch, plan) -> {
        for (int request = 0; request < batch.requests().size(); request++) {
            for (int fragment = 0; fragment < batch.requests().get(request).need(); fragment++) {
                plan.read(request, fragment);
            }
        }
    };

    private Fakes() {}

    /** Picks fragments at random, and splits one read wherever there is a spare fragment. */
    public static Retrieval splitting(long seed) {
        Random random = new Random(seed);
        return (batch, plan) -> {
            for (int index = 0; index < batch.requests().size(); index++) {
                Request request = batch.requests().get(index);
                List<Integer> order = new ArrayList<>(
                        IntStream.range(0, request.fragments().size()).boxed().toList());
                Collections.shuffle(order, random);
                for (int fragment : order.subList(0, request.need())) {
                    plan.read(index, fragment);
                }
                if (order.size() > request.need()) {
                    double share = random.nextDouble();
                    plan.read(index, order.getFirst(), share);
                    plan.read(index, order.getLast(), 1 - share);
                }
            }
        };
    }

    /** Any {@code need} of this many fragments, on random disks at random positions. */
    public static Strategy<Placement> coded(int need, int fragments) {
        return Strategy.of("coded", "for tests", _ -> new Placement() {
            @Override
            public Layout layout(Title title, ArrayState array) {
                return new Layout(need, fragments, fragments, Layout.ANY_DISKS);
            }

            @Override
            public BlockPlacement place(Title title, long block, ArrayState array, RandomGenerator random) {
                return new BlockPlacement(
                        need,
                        Arrays.stream(array.drawDisks(fragments, random))
                                .mapToObj(disk -> new Target(disk, random.nextDouble()))
                                .toList());
            }
        });
    }

    /** Two copies at first. A revision gives a title as many as its demand says, and moves some, on their disk or off it. */
    public static Placer followingDemand() {
        Placement first = coded(1, 2).create(Map.of(), 1);
        Placement following = new Placement() {
            @Override
            public Layout layout(Title title, ArrayState array) {
                return first.layout(title, array);
            }

            @Override
            public BlockPlacement place(Title title, long block, ArrayState array, RandomGenerator random) {
                return first.place(title, block, array, random);
            }

            @Override
            public List<Revision> revise(ArrayState array, int maxNewCopies) {
                return array.peers().stream()
                        .map(Peer::title)
                        .map(title -> revision(title, Math.max(1, (int) title.expectedDemand())))
                        .toList();
            }
        };
        return new Placer(
                Choice.parse("placement", "following", List.of(Strategy.of("following", "for tests", _ -> following))),
                1);
    }

    private static Revision revision(Title title, int copies) {
        return new Revision(
                title,
                copies,
                "",
                (_, current, array, random) -> Arrays.stream(array.drawDisks(copies, random))
                        .mapToObj(disk -> current.stream()
                                .filter(target -> target.disk() == disk && random.nextInt(4) > 0)
                                .findFirst()
                                .orElseGet(() -> new Target(disk, random.nextDouble())))
                        .toList());
    }

    /** Under a name of its own. */
    public static Placer placer(String name, int need, int fragments) {
        Strategy<Placement> named =
                Strategy.of(name, "for tests", _ -> coded(need, fragments).create(Map.of(), 1));
        return new Placer(Choice.parse("placement", name, List.of(named)), 1);
    }

    public static Placer placer(int need, int fragments) {
        return placer("coded", need, fragments);
    }
}
