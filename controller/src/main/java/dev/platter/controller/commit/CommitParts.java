package dev.platter.controller.commit;

import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.content.BlockMaps;
import dev.platter.controller.disks.Member;
import dev.platter.controller.disks.Membership;
import java.util.Collection;
import java.util.List;

/** What the kinds of change work with. */
record CommitParts(
        CommitThread thread,
        ChangeLog log,
        JournalRoom room,
        OpenClaims claims,
        Journals journals,
        Reclaimer reclaimer,
        Membership membership,
        BlockMaps blockMaps) {
    List<Member> members(Collection<Integer> numbers) {
        return numbers.stream().map(membership.members()::get).toList();
    }

    DiskEntry disk(int number) {
        return membership.members().get(number).entry();
    }
}
