package dev.platter.strategies.exact;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Batch;
import dev.platter.api.Disk;
import dev.platter.api.Fragment;
import dev.platter.api.Plan;
import dev.platter.api.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Theorem 4.4: after each block, the set of all vectors of finish times that whole reads can reach. The theorem needs
 * whole numbers, so times are counted in ticks of a billionth of the starting plan's period. A vector is dropped once it
 * cannot beat that plan.
 */
final class DynamicProgram {
    private static final int STARTING_TICKS = 1_000_000_000;

    /** Bounds the memory at about 100 MB. */
    private static final int MAX_STATES = 500_000;

    /** Equal when the finish times are, however they were reached. */
    private static final class State {
        /** For each disk that offers a choice, when it finishes; -1 while it is idle. */
        final int[] finishTicks;

        final @Nullable State previous;
        final int fragmentMask;

        State(int[] finishTicks, @Nullable State previous, int fragmentMask) {
            this.finishTicks = finishTicks;
            this.previous = previous;
            this.fragmentMask = fragmentMask;
        }

        int periodTicks() {
            return Arrays.stream(finishTicks).max().orElse(0);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof State state && Arrays.equals(finishTicks, state.finishTicks);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(finishTicks);
        }
    }

    private final Batch batch;
    private final Choices choices;
    private final Plan start;
    private final double tickMillis;

    DynamicProgram(Choices choices, Plan start) {
        this.choices = choices;
        this.start = start;
        batch = start.batch();
        tickMillis = start.periodMillis() / STARTING_TICKS;
    }

    Outcome improve(Duration timeLimit) {
        long deadlineNanos = System.nanoTime() + timeLimit.toNanos();
        Plan plan = choices.forcedReads();
        int[] startTicks = choices.disks().stream()
                .mapToInt(disk -> plan.finishMillis(disk) > 0 ? ticks(plan.finishMillis(disk)) : -1)
                .toArray();
        Set<State> states = Set.of(new State(startTicks, null, 0));
        int made = 0;
        for (int index : choices.requests()) {
            Request request = batch.requests().get(index);
            int[] masks = IntStream.range(0, 1 << request.fragments().size())
                    .filter(mask -> Integer.bitCount(mask) == request.need())
                    .toArray();
            Set<State> next = new LinkedHashSet<>();
            for (State state : states) {
                if (made + next.size() > MAX_STATES || System.nanoTime() - deadlineNanos > 0) {
                    return new Outcome(start, false);
                }
                for (int mask : masks) {
                    after(state, request, mask).ifPresent(next::add);
                }
            }
            made += next.size();
            states = next;
        }
        Optional<State> best = states.stream().min(Comparator.comparingInt(State::periodTicks));
        return new Outcome(best.map(state -> addReads(state, plan)).orElse(start), true);
    }

    private Optional<State> after(State state, Request request, int fragmentMask) {
        int[] finishTicks = state.finishTicks.clone();
        for (int rest = fragmentMask; rest != 0; rest &= rest - 1) {
            Fragment fragment = request.fragments().get(Integer.numberOfTrailingZeros(rest));
            Disk disk = batch.disks().get(fragment.disk());
            int place = choices.disks().indexOf(fragment.disk());
            long before = finishTicks[place] < 0 ? ticks(disk.switchOffsetMillis()) : finishTicks[place];
            long finish = before + ticks(fragment.transferMillis() + disk.switchSlopeMillis());
            if (finish >= STARTING_TICKS) {
                return Optional.empty();
            }
            finishTicks[place] = (int) finish;
        }
        return Optional.of(new State(finishTicks, state, fragmentMask));
    }

    private Plan addReads(State last, Plan plan) {
        State state = last;
        for (int request : choices.requests().reversed()) {
            for (int rest = state.fragmentMask; rest != 0; rest &= rest - 1) {
                plan.read(request, Integer.numberOfTrailingZeros(rest));
            }
            state = requireNonNull(state.previous);
        }
        return plan;
    }

    private int ticks(double millis) {
        return (int) Math.min(Math.round(millis / tickMillis), STARTING_TICKS);
    }
}
