package dev.platter.devices.label;

import static dev.platter.devices.units.Units.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.ByteRange;
import dev.platter.devices.io.DeviceFile;
import dev.platter.devices.profile.Zone;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32;

/**
 * Writes a GUID partition table (UEFI specification, chapter 5) that shows a disk's layout to other tools. Platter
 * itself never reads it.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from littleEndian, which allocates it.
public final class PartitionTable {
    private static final UUID METADATA_TYPE = UUID.fromString("7c1a77e2-5d0b-4b6f-9a53-706c61747401");
    private static final UUID ZONE_TYPE = UUID.fromString("7c1a77e2-5d0b-4b6f-9a53-706c61747402");
    private static final int ENTRY_COUNT = 128;
    private static final int ENTRY_BYTES = 128;
    private static final int HEADER_BYTES = 92;

    private final Superblock superblock;
    private final int sectorBytes;
    private final long lastSector;
    private final byte[] entries;

    private PartitionTable(Superblock superblock, int sectorBytes) {
        this.superblock = superblock;
        this.sectorBytes = sectorBytes;
        this.lastSector = superblock.geometry().capacityBytes() / sectorBytes - 1;
        this.entries = entries();
    }

    /** Writes the table at both ends, and zeroes the rest of the first and last MiB with any old signatures. */
    public static void write(DeviceFile file, Superblock superblock) {
        new PartitionTable(superblock, file.sectorBytes()).writeTo(file);
    }

    private void writeTo(DeviceFile file) {
        long entrySectors = entries.length / sectorBytes;
        ByteBuffer front = littleEndian((int) MIB);
        putProtectiveRecord(front);
        front.put(sectorBytes, header(1, lastSector, 2)).put(2 * sectorBytes, entries);
        file.writeSectors(0, front.array());

        long backStartByte = superblock.geometry().dataEndByte() + MIB;
        ByteBuffer back = littleEndian((int) ((lastSector + 1) * sectorBytes - backStartByte));
        back.put(back.capacity() - sectorBytes - entries.length, entries);
        back.put(back.capacity() - sectorBytes, header(lastSector, 1, lastSector - entrySectors));
        file.writeSectors(backStartByte, back.array());
    }

    /** Makes tools that know only MBR see one partition over the whole disk. */
    private void putProtectiveRecord(ByteBuffer sector) {
        sector.put(446, HexFormat.of().parseHex("00000200eeffffff"));
        sector.putInt(454, 1)
                .putInt(458, (int) Math.min(lastSector, 0xFFFFFFFFL))
                .putShort(510, (short) 0xAA55);
    }

    private byte[] header(long ownSector, long otherSector, long entriesSector) {
        ByteBuffer header = littleEndian(HEADER_BYTES);
        header.put("EFI PART".getBytes(StandardCharsets.US_ASCII))
                .putInt(0x10000)
                .putInt(HEADER_BYTES)
                .putLong(0);
        header.putLong(ownSector).putLong(otherSector);
        header.putLong(MIB / sectorBytes).putLong(lastSector - 1 - entries.length / sectorBytes);
        putGuid(header, superblock.diskId());
        header.putLong(entriesSector).putInt(ENTRY_COUNT).putInt(ENTRY_BYTES).putInt(crc32(entries));
        return header.putInt(16, crc32(header.array())).array();
    }

    /** The metadata's partition, and then one for each zone. On a tiny disk a zone can round to nothing. */
    static List<ByteRange> partitionsOf(Superblock superblock) {
        Geometry geometry = superblock.geometry();
        List<ByteRange> partitions = new ArrayList<>(List.of(new ByteRange(MIB, geometry.dataStartByte())));
        for (Zone zone : superblock.profile().zones()) {
            long startByte = partitions.getLast().endByte();
            partitions.add(new ByteRange(
                    startByte, Math.clamp((zone.endByte() + MIB / 2) / MIB * MIB, startByte, geometry.dataEndByte())));
        }
        return partitions;
    }

    private byte[] entries() {
        ByteBuffer table = littleEndian(ENTRY_COUNT * ENTRY_BYTES);
        List<ByteRange> partitions = partitionsOf(superblock);
        for (int index = 0; index < partitions.size(); index++) {
            ByteRange partition = partitions.get(index);
            if (partition.lengthBytes() > 0) {
                putEntry(
                        table,
                        index == 0 ? METADATA_TYPE : ZONE_TYPE,
                        index == 0 ? "platter-metadata" : "platter-zone-" + index,
                        partition.startByte(),
                        partition.endByte());
            }
        }
        return table.array();
    }

    private void putEntry(ByteBuffer table, UUID type, String name, long startByte, long endByte) {
        int next = table.position() + ENTRY_BYTES;
        putGuid(table, type);
        putGuid(table, UUID.nameUUIDFromBytes((superblock.diskId() + name).getBytes(UTF_8)));
        table.putLong(startByte / sectorBytes)
                .putLong(endByte / sectorBytes - 1)
                .putLong(0);
        table.put(name.getBytes(StandardCharsets.UTF_16LE)).position(next);
    }

    /** The first three groups of a GUID are little-endian, and the rest big-endian. */
    private static void putGuid(ByteBuffer out, UUID guid) {
        long high = guid.getMostSignificantBits();
        out.putInt((int) (high >>> 32)).putShort((short) (high >>> 16)).putShort((short) high);
        out.putLong(Long.reverseBytes(guid.getLeastSignificantBits()));
    }

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static int crc32(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }
}
