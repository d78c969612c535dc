package dev.platter.controller.write;

import dev.platter.api.Peer;
import dev.platter.api.Target;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.devices.label.Geometry;
import java.util.List;

/** Describes the stored titles to a placement that shares out room among them. */
public record Peers(DiskArray array) {
    /** Those of these titles that have the placement, with where their first blocks lie. An empty title takes no room. */
    public List<Peer> placedBy(String placement, List<StoredTitle> titles) {
        FragmentTable fragments = new FragmentTable(array.catalog());
        return titles.stream()
                .filter(title -> title.placement().equals(placement))
                .map(title -> new Peer(
                        title.asTitle(),
                        fragments.of(title.id(), 0).stream()
                                .map(entry -> targetOf(
                                        entry.slot(),
                                        array.catalog()
                                                .slotBytes(
                                                        title.content().lengthOfBlock(0),
                                                        title.layout().need())))
                                .toList()))
                .filter(peer -> !peer.firstBlock().isEmpty())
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
