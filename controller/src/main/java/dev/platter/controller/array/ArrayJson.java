package dev.platter.controller.array;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.catalog.DiskEntry;
import dev.platter.controller.catalog.DiskState;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.devices.json.Json;
import java.util.List;

/** An array and its titles as the JSON that commands print. */
public final class ArrayJson {
    private ArrayJson() {}

    public static ObjectNode status(DiskArray array) {
        ArrayHealth health = array.health();
        List<Member> members = array.members();
        List<DiskState> states = array.diskStates();
        List<DiskUse> use = array.catalog().disks().use();
        List<Member> live = members.stream().filter(Member::isLive).toList();
        long capacityBytes = live.stream()
                .mapToLong(member -> member.entry().geometry().dataBytes())
                .sum();
        ObjectNode json = Json.object()
                .put("state", health.state().toString())
                .put("directory", array.directory().toString())
                .put("id", array.catalog().arrayId().toString())
                .put("generation", array.catalog().generation())
                .put("clock", array.clockKind().toString())
                .put("blockBytes", array.blockBytes())
                .put("titles", array.catalog().titles().all().size())
                .put("capacityBytes", capacityBytes)
                .put(
                        "freeBytes",
                        capacityBytes
                                - live.stream()
                                        .mapToLong(member ->
                                                use.get(member.entry().number()).usedBytes())
                                        .sum());
        ArrayNode disks = json.putArray("disks");
        for (Member member : members) {
            int number = member.entry().number();
            if (states.get(number) != DiskState.RETIRED) {
                disks.add(disk(member, use.get(number), states.get(number)));
            }
        }
        health.advice().forEach(json.putArray("advice")::add);
        ArrayNode casualties = json.putArray("casualties");
        health.casualties()
                .forEach(casualty -> casualties
                        .addObject()
                        .put("name", casualty.title().name())
                        .put("degradedBlocks", casualty.survival().degradedBlocks())
                        .put("lostBlocks", casualty.survival().lostBlocks()));
        return json;
    }

    public static ObjectNode titles(List<StoredTitle> titles, int blockBytes) {
        ObjectNode json = Json.object();
        json.putArray("titles")
                .addAll(titles.stream().map(title -> title(title, blockBytes)).toList());
        return json;
    }

    public static ObjectNode title(StoredTitle title, int blockBytes) {
        return Json.object()
                .put("name", title.name())
                .put("sizeBytes", title.sizeBytes())
                .put("blocks", title.blockCount(blockBytes))
                .put("bytesPerSecond", title.bytesPerSecond())
                .put("placement", title.placement())
                .put("demand", title.demand())
                .put("copies", title.layout().need() == 1 ? title.layout().minFragments() : 1)
                .put(
                        "survivesDiskLoss",
                        title.layout().minFragments() > title.layout().need())
                .put("storedAt", title.storedAt().toString());
    }

    private static ObjectNode disk(Member member, DiskUse use, DiskState state) {
        DiskEntry entry = member.entry();
        ObjectNode json = Json.object()
                .put("number", entry.number())
                .put("id", entry.id().toString())
                .put("path", entry.path().toString())
                .put(
                        "state",
                        member.isLive() && (state == DiskState.STALE || state == DiskState.LEAVING)
                                ? state.toString()
                                : member.drive().health().toString())
                .put("capacityBytes", entry.geometry().dataBytes())
                .put("usedBytes", use.usedBytes())
                .put("fragments", use.fragments())
                .put("profile", entry.profile().name())
                .put("zones", entry.profile().zones().size())
                .put("directIo", member.isLive() && member.directIoCaveat().isEmpty());
        if (state == DiskState.UNREAD) {
            // Its sizes and its profile above are only stand-ins.
            json.put("unread", true);
        }
        member.absence().ifPresent(reason -> json.put("problem", reason));
        return json;
    }
}
