package dev.platter.controller.catalog;

import dev.platter.devices.label.Geometry;
import dev.platter.devices.profile.Profile;
import java.nio.file.Path;
import java.util.UUID;

/**
 * What the catalog knows of a disk.
 *
 * @param path where it was last seen, relative to the array's directory if it is inside it; only a hint
 * @param profile a copy of the superblock's, for when the disk is away
 */
public record DiskEntry(int number, UUID id, Path path, Geometry geometry, Profile profile) {
    public DiskEntry withPath(Path other) {
        return new DiskEntry(number, id, other, geometry, profile);
    }
}
