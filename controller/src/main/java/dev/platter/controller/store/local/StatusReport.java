package dev.platter.controller.store.local;

import dev.platter.controller.array.Advice;
import dev.platter.controller.array.ArrayHealth;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.array.DiskStanding;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.disks.Member;
import dev.platter.controller.loop.DriveCondition;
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

    /** Any more advice is about something that needs an operator. */
    ArrayStatus served(ServingStatus serving, List<Double> busySeconds, List<String> moreAdvice) {
        return describe(Optional.of(serving), busySeconds, moreAdvice);
    }

    private ArrayStatus describe(Optional<ServingStatus> serving, List<Double> busySeconds, List<String> moreAdvice) {
        DiskStanding disks = array.standing();
        ArrayHealth health = array.health(disks, allCasualties);
        Advice advice = new Advice(array, disks, health);
        Catalog catalog = array.catalog();
        List<DiskUse> use = catalog.disks().use();
        List<Member> present = disks.members().stream()
                .filter(member -> !disks.away().contains(member.number()))
                .toList();
        return new ArrayStatus(
                advice.isCatalogOutdated() && health.state() == ArrayStatus.State.HEALTHY
                        ? ArrayStatus.State.DEGRADED
                        : health.state(),
                array.directory().toString(),
                catalog.arrayId().toString(),
                catalog.format().version(),
                catalog.generation(),
                array.clockKind(),
                array.blockBytes(),
                array.titles().kinds().stream().mapToLong(TitleKind::titles).sum(),
                present.stream()
                        .mapToLong(member -> member.entry().geometry().dataBytes())
                        .sum(),
                present.stream()
                        .filter(member -> !disks.readOnly().contains(member.number()))
                        .mapToLong(member -> member.entry().geometry().dataBytes()
                                - use.get(member.number()).usedBytes())
                        .sum(),
                disks.members().stream()
                        .map(member -> describe(
                                member,
                                use.get(member.number()),
                                disks.stateOf(member),
                                serving.map(_ ->
                                        member.number() < busySeconds.size() ? busySeconds.get(member.number()) : 0)))
                        .toList(),
                Stream.concat(advice.lines().stream(), moreAdvice.stream()).toList(),
                health.casualties(),
                health.moreCasualties(),
                !advice.needsOperator() && moreAdvice.isEmpty(),
                health.blocksAtRisk(),
                health.blocksLost(),
                catalog.scrubbedAt(),
                serving);
    }

    private static ArrayStatus.DiskStatus describe(
            Member member, DiskUse use, DiskState state, Optional<Double> busySeconds) {
        DiskEntry entry = member.entry();
        DriveCondition condition = member.drive().condition();
        return new ArrayStatus.DiskStatus(
                entry.number(),
                entry.id().toString(),
                entry.path().toString(),
                stateOf(member, state),
                entry.geometry().dataBytes(),
                use.usedBytes(),
                use.fragments(),
                entry.profile().name(),
                entry.profile().zones().size(),
                member.isLive() && member.directIoCaveat().isEmpty(),
                Optional.of(true).filter(_ -> state == DiskState.UNREAD),
                member.absence(),
                busySeconds,
                member.name().model(),
                member.name().serial(),
                condition.writeProblem().filter(_ -> member.isLive()),
                member.drive().slowness(),
                condition.errors().get());
    }

    private static String stateOf(Member member, DiskState state) {
        if (member.drive().condition().isWaking()) {
            return ArrayStatus.DiskStatus.WAKING;
        }
        if (member.isLive() && (state == DiskState.STALE || state == DiskState.LEAVING)) {
            return state.toString();
        }
        return member.isLive() && !member.isWritable()
                ? "read-only"
                : member.drive().health().toString();
    }
}
