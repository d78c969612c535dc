package dev.platter.controller.namespace;

import dev.platter.api.Layout;

/**
 * The stored titles that are placed alike, summed up. An array has few kinds, however many titles it has.
 *
 * @param rated whether they have a rate
 * @param nameBytes the length of all their names together
 */
public record TitleKind(String placement, Layout layout, boolean rated, long titles, long bytes, long nameBytes) {
    /** How many fragments each of their blocks can do without. */
    public int spareFragments() {
        return layout.minFragments() - layout.need();
    }
}
