package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.controller.catalog.Survival;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Whether every block still has all its fragments, which titles suffer if not, and what to do about it. */
public record ArrayHealth(State state, List<Casualty> casualties, List<String> advice) {
    /** From best to worst. */
    public enum State {
        /** Every fragment is there, on a working disk. */
        HEALTHY,
        /** Some redundancy is gone or in doubt, but every title can be read. */
        DEGRADED,
        /** Some blocks cannot be read. */
        DAMAGED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A title that lacks fragments. */
    public record Casualty(StoredTitle title, Survival survival) {}

    static ArrayHealth of(DiskArray array, List<DiskState> states) {
        Catalog catalog = array.catalog();
        List<Member> members = array.members().stream()
                // A disk may have been added since the states were read.
                .limit(states.size())
                .filter(member -> states.get(member.entry().number()) != DiskState.RETIRED)
                .toList();
        Set<Integer> away = members.stream()
                .filter(member -> !member.isLive())
                .map(member -> member.entry().number())
                .collect(Collectors.toSet());
        List<Casualty> casualties = away.isEmpty()
                        && !catalog.mayLackFragments()
                        && catalog.fragments().lostBlockCount() == 0
                ? List.of()
                : catalog.titles().all().stream()
                        .map(title -> new Casualty(title, catalog.fragments().survival(title, away)))
                        .filter(casualty -> !casualty.survival().isWhole())
                        .toList();
        List<String> advice = new ArrayList<>();
        members.forEach(member -> adviceFor(
                        array.directory(), member, states.get(member.entry().number()))
                .ifPresent(advice::add));
        boolean lost =
                casualties.stream().anyMatch(casualty -> casualty.survival().lostBlocks() > 0);
        if (casualties.stream().anyMatch(casualty -> casualty.survival().degradedBlocks() > 0)) {
            advice.add("Run 'platter array rebuild' to restore redundancy on the other disks.");
        }
        if (lost) {
            advice.add(
                    away.isEmpty()
                            ? "Put the titles with lost blocks again, with --replace, or remove them."
                            : "Titles with lost blocks need their disks back; if those are gone for good, put the titles again or remove them.");
        }
        boolean inDoubt = states.contains(DiskState.STALE)
                || away.stream().anyMatch(disk -> states.get(disk) != DiskState.REBUILT);
        return new ArrayHealth(
                lost ? State.DAMAGED : inDoubt || !casualties.isEmpty() ? State.DEGRADED : State.HEALTHY,
                casualties,
                advice);
    }

    private static Optional<String> adviceFor(Path directory, Member member, DiskState state) {
        String disk = "Disk " + member.entry().number();
        String removal =
                "'platter array remove " + directory + " " + member.entry().number() + "'";
        return Optional.ofNullable(
                switch (state) {
                    case STALE ->
                        disk
                                + " came back older than it left; run 'platter array rebuild' to check and mend what it holds.";
                    case LEAVING -> disk + " is being emptied; " + removal + " finishes that.";
                    case UNREAD ->
                        disk
                                + " was away at the import; if it turns up, import again with all the disks, or else drop it with "
                                + removal + ".";
                    case REBUILT ->
                        member.isLive() ? null : disk + " holds nothing any more; drop it with " + removal + ".";
                    case ACTIVE ->
                        member.isLive()
                                ? null
                                : disk + " is " + member.drive().health()
                                        + "; if it is under another path now, name that to 'platter array add'.";
                    case RETIRED -> null;
                });
    }
}
