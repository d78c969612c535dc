package dev.platter.controller.store.local;

import dev.platter.controller.array.ArrayHealth;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.disks.Member;
import dev.platter.controller.namespace.TitleKind;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.ServingStatus;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Describes an open array. It costs what the disks and the listed titles do, not what the array holds. */
record StatusReport(DiskArray array, boolean allCasualties) {
    ArrayStatus plain() {
        return describe(Optional.empty(), List.of(), List.of());
    }

    ArrayStatus served(ServingStatus serving, List<Double> busySeconds, List<String> moreAdvice) {
        return describe(Optional.of(serving), busySeconds, moreAdvice);
    }

    private ArrayStatus describe(Optional<ServingStatus> serving, List<Double> busySeconds, List<String> moreAdvice) {
        List<Member> members = array.members();
        List<DiskState> states = array.diskStates();
        ArrayHealth health = array.health(states, allCasualties);
        Catalog catalog = array.catalog();
        List<DiskUse> use = catalog.disks().use();
        List<Member> live = members.stream().filter(Member::isLive).toList();
        long capacityBytes = live.stream()
                .mapToLong(member -> member.entry().geometry().dataBytes())
                .sum();
        return new ArrayStatus(
                health.state(),
                array.directory().toString(),
                catalog.arrayId().toString(),
                catalog.format().version(),
                catalog.generation(),
                array.clockKind(),
                array.blockBytes(),
                array.titles().kinds().stream().mapToLong(TitleKind::titles).sum(),
                capacityBytes,
                capacityBytes
                        - live.stream()
                                .mapToLong(member -> use.get(member.number()).usedBytes())
                                .sum(),
                members.stream()
                        .filter(member -> states.get(member.number()) != DiskState.RETIRED)
                        .map(member -> describe(
                                member,
                                use.get(member.number()),
                                states.get(member.number()),
                                serving.map(_ ->
                                        member.number() < busySeconds.size() ? busySeconds.get(member.number()) : 0)))
                        .toList(),
                Stream.concat(health.advice().stream(), moreAdvice.stream()).toList(),
                health.casualties(),
                health.moreCasualties(),
                serving);
    }

    private static ArrayStatus.DiskStatus describe(
            Member member, DiskUse use, DiskState state, Optional<Double> busySeconds) {
        DiskEntry entry = member.entry();
        return new ArrayStatus.DiskStatus(
                entry.number(),
                entry.id().toString(),
                entry.path().toString(),
                member.isLive() && (state == DiskState.STALE || state == DiskState.LEAVING)
                        ? state.toString()
                        : member.drive().health().toString(),
                entry.geometry().dataBytes(),
                use.usedBytes(),
                use.fragments(),
                entry.profile().name(),
                entry.profile().zones().size(),
                member.isLive() && member.directIoCaveat().isEmpty(),
                Optional.of(true).filter(_ -> state == DiskState.UNREAD),
                member.absence(),
                busySeconds);
    }
}
