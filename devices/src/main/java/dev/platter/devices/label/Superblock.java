package dev.platter.devices.label;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.Device;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import dev.platter.devices.profile.Profile;
import dev.platter.devices.profile.ProfileJson;
import dev.platter.devices.units.Units;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The authority on what a disk is. It is JSON in an {@link Envelope}, with a copy at each end of the disk.
 *
 * @param generation rises whenever the array's superblocks are rewritten
 * @param blockBytes the block size of titles that are not given their own
 * @param paced whether transfers are held to the profile's pace
 * @param members the ids of all the array's disks, in order
 * @param profile holds the zone map, in this disk's own offsets
 */
public record Superblock(
        Format format,
        UUID arrayId,
        UUID diskId,
        long generation,
        int blockBytes,
        boolean paced,
        List<UUID> members,
        Geometry geometry,
        Profile profile) {
    public static final int MAX_DISKS = 4096;

    /** Stands among the members for a disk that has been removed, so that the others keep their numbers. */
    public static final UUID VACANT = new UUID(0, 0);

    /** The generation of a disk that has been labelled for an array, but not yet taken in. */
    public static final long NOT_YET_A_MEMBER = 0;

    static final String MAGIC = "PLATTERS";

    private static final Envelope ENVELOPE = new Envelope(MAGIC, (int) Units.MIB - Envelope.HEADER_BYTES);

    public Superblock {
        members = List.copyOf(members);
    }

    /** Reads the newer of the two copies. A foreign disk, a corrupt label and a newer format are different errors. */
    public static Superblock read(Device device) {
        if (device.capacityBytes() == 0) {
            throw new PlatterException(
                    device.name()
                            + " has a size of zero, as a detached loop device or a drive that has dropped out has; attach it again.");
        }
        List<Superblock> sound = new ArrayList<>();
        PlatterException failure = null;
        for (long offsetBytes : copiesOn(device)) {
            try {
                switch (ENVELOPE.read(device, offsetBytes)) {
                    case Envelope.Sound(ByteBuffer payload, int _, Format format) ->
                        sound.add(decode(format, payload, device));
                    case Envelope.TooNew(int version) -> throw new FormatTooNewException(device.name(), version);
                    case Envelope.Corrupt _ ->
                        failure = new PlatterException(device.name()
                                + " has a corrupt Platter label, and no sound copy of it; replace the disk.");
                    case Envelope.Absent _ -> {}
                }
            } catch (FormatTooNewException e) {
                throw e;
            } catch (PlatterException e) {
                failure = e;
            }
        }
        if (sound.isEmpty()) {
            throw failure != null
                    ? failure
                    : new PlatterException(device.name() + " is not a Platter disk; check the path.");
        }
        // After an interrupted relabelling, the back may still belong to an earlier array.
        return sound.stream()
                .filter(copy -> copy.diskId.equals(sound.getFirst().diskId))
                .max(Comparator.comparingLong(Superblock::generation))
                .orElseThrow();
    }

    /** Writes one copy at a time, so that a crash always leaves a sound one. */
    public void write(Device device) {
        for (long offsetBytes : List.of(Geometry.FRONT_SUPERBLOCK_BYTE, geometry.dataEndByte())) {
            ENVELOPE.write(device, offsetBytes, format, encode());
            device.sync();
        }
    }

    /** Rewrites the copies that are not this superblock, and tells whether one was damaged rather than just old. */
    public boolean heal(Device device) {
        List<Long> damaged = new ArrayList<>();
        List<Long> outdated = new ArrayList<>();
        for (long offsetBytes : List.of(Geometry.FRONT_SUPERBLOCK_BYTE, geometry.dataEndByte())) {
            try {
                if (!(ENVELOPE.read(device, offsetBytes) instanceof Envelope.Sound sound)) {
                    damaged.add(offsetBytes);
                } else if (sound.format() != format || !sound.payload().equals(encode())) {
                    outdated.add(offsetBytes);
                }
            } catch (PlatterException _) {
                damaged.add(offsetBytes);
            }
        }
        // The damaged copy goes first, so that the only sound one is never the one being written.
        Stream.concat(damaged.stream(), outdated.stream()).forEach(offsetBytes -> {
            ENVELOPE.write(device, offsetBytes, format, encode());
            device.sync();
        });
        return !damaged.isEmpty();
    }

    /** The same disk with another profile, fitted to it. */
    public Superblock renewed(long nextGeneration, Profile other) {
        return new Superblock(
                format, arrayId, diskId, nextGeneration, blockBytes, paced, members, geometry, geometry.fit(other));
    }

    /** This disk's place among the members. */
    public int number() {
        return members.indexOf(diskId);
    }

    private static List<Long> copiesOn(Device device) {
        return device.capacityBytes() < Geometry.minimumBytes(1)
                ? List.of()
                : List.of(Geometry.FRONT_SUPERBLOCK_BYTE, Geometry.backSuperblockByte(device.capacityBytes()));
    }

    /** Refuses a label that would not fit, which only a profile with enormous texts can cause. */
    public void checkSize() {
        if (encode().remaining() > Units.MIB - Envelope.HEADER_BYTES) {
            throw new PlatterException("The profile '" + UserText.excerpt(profile.name())
                    + "' does not fit a disk's label; shorten its name and notes.");
        }
    }

    private ByteBuffer encode() {
        ObjectNode json = Json.object()
                .put("arrayId", arrayId.toString())
                .put("diskId", diskId.toString())
                .put("generation", generation)
                .put("blockBytes", blockBytes)
                .put("paced", paced)
                .put("capacityBytes", geometry.capacityBytes())
                .put("journalBytes", geometry.journalBytes());
        ArrayNode ids = json.putArray("members");
        members.forEach(member -> ids.addObject().put("diskId", member.toString()));
        json.set("profile", ProfileJson.toJson(profile));
        return UTF_8.encode(Json.compact(json));
    }

    private static Superblock decode(Format format, ByteBuffer payload, Device device) {
        JsonObject json = JsonObject.parse(UTF_8.decode(payload).toString(), "The label of " + device.name());
        return new Superblock(
                format,
                UUID.fromString(json.text("arrayId")),
                UUID.fromString(json.text("diskId")),
                json.integer("generation", 0, Long.MAX_VALUE),
                (int) json.integer("blockBytes", Device.ALIGNMENT_BYTES, Integer.MAX_VALUE),
                json.flag("paced"),
                json.objects("members", 1, MAX_DISKS).stream()
                        .map(member -> UUID.fromString(member.text("diskId")))
                        .toList(),
                new Geometry(
                        json.integer("capacityBytes", 1, Long.MAX_VALUE),
                        json.integer("journalBytes", 1, Long.MAX_VALUE)),
                ProfileJson.fromJson(json.object("profile"), "unnamed"));
    }
}
