package dev.platter.controller.array;

import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.disks.Member;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.devices.label.Format;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Whether every block still has all its fragments, which titles suffer if not, and what to do about it. */
public record ArrayHealth(
        ArrayStatus.State state, List<ArrayStatus.Casualty> casualties, boolean moreCasualties, List<String> advice) {
    static ArrayHealth of(DiskArray array, List<DiskState> states, boolean allCasualties) {
        List<Member> members = array.members().stream()
                // A disk may have been added since the states were read.
                .limit(states.size())
                .filter(member -> states.get(member.number()) != DiskState.RETIRED)
                .toList();
        Set<Integer> away = members.stream()
                .filter(member -> !member.isLive())
                .map(Member::number)
                .collect(Collectors.toSet());
        CasualtySearch search = new CasualtySearch(array.catalog(), away);
        boolean more = !search.run(allCasualties);
        List<ArrayStatus.Casualty> casualties = search.casualties();
        List<String> advice = new ArrayList<>();
        members.forEach(member -> adviceFor(array.directory(), member, states.get(member.number()))
                .ifPresent(advice::add));
        boolean lost = casualties.stream().anyMatch(casualty -> casualty.lostBlocks() > 0);
        if (casualties.stream().anyMatch(casualty -> casualty.degradedBlocks() > 0)) {
            advice.add("Run 'platter array rebuild' to restore redundancy on the other disks.");
        }
        if (lost) {
            advice.add(
                    away.isEmpty()
                            ? "Put the titles with lost blocks again, with --replace, or remove them."
                            : "Titles with lost blocks need their disks back; if those are gone for good, put the titles again or remove them.");
        }
        if (array.catalog().format() != Format.ONE && array.titles().anyLacksPieces()) {
            advice.add(
                    "Some titles are still read by whole blocks; run 'platter array upgrade' to finish the upgrade.");
        }
        long nameless = states.contains(DiskState.UNREAD) ? array.catalog().namelessTitles() : 0;
        if (nameless > 0) {
            advice.add(ArrayImport.describeNameless(nameless));
        }
        boolean inDoubt = states.contains(DiskState.STALE)
                || away.stream().anyMatch(disk -> states.get(disk) != DiskState.REBUILT);
        return new ArrayHealth(
                lost || nameless > 0
                        ? ArrayStatus.State.DAMAGED
                        : inDoubt || !casualties.isEmpty() ? ArrayStatus.State.DEGRADED : ArrayStatus.State.HEALTHY,
                casualties,
                more,
                advice);
    }

    private static Optional<String> adviceFor(Path directory, Member member, DiskState state) {
        String disk = "Disk " + member.number();
        String removal = "'platter array remove " + directory + " " + member.number() + "'";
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
