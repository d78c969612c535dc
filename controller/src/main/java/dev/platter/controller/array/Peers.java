package dev.platter.controller.array;

import static java.util.Objects.requireNonNull;

import dev.platter.api.Peer;
import dev.platter.api.Target;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.catalog.StoredTitle;
import dev.platter.devices.label.Geometry;
import java.util.List;
import java.util.Map;

/** Describes the stored titles to a placement that shares out room among them. */
public record Peers(DiskArray array) {
    /** Those of these titles that have the placement, with where their first blocks lie. An empty title takes no room. */
    public List<Peer> placedBy(String placement, List<StoredTitle> titles) {
        Map<Long, List<Slot>> firstBlocks = array.catalog().fragments().firstBlocks(placement);
        return titles.stream()
                .filter(title -> firstBlocks.containsKey(title.id()))
                .map(title -> new Peer(
                        title.asTitle(),
                        requireNonNull(firstBlocks.get(title.id())).stream()
                                .map(slot -> targetOf(slot, title.slotBytes(array.blockBytes())))
                                .toList()))
                .toList();
    }

    /** Where a fragment of this length lies, in a placement's terms. */
    public Target targetOf(Slot slot, int lengthBytes) {
        Geometry geometry = array.members().get(slot.disk()).entry().geometry();
        return new Target(
                slot.disk(),
                Math.clamp(
                        (slot.offsetBytes() + lengthBytes / 2.0 - geometry.dataStartByte()) / geometry.dataBytes(),
                        0,
                        1));
    }
}
