package dev.platter.devices.label;

import dev.platter.devices.Device;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * The wrapping of everything that Platter stores outside the slots. It is the same in every format version, so that
 * damage and a newer format can be told apart. Numbers are big-endian.
 *
 * <pre>
 * 0      8         12       16       20
 * | magic | CRC32C  | version | length | payload ...     the checksum covers all that follows it
 * </pre>
 */
public final class Envelope {

    public static final int HEADER_BYTES = 20;

    private static final int CHECKSUM_AT = 8;
    private static final int VERSION_AT = 12;
    private static final int LENGTH_AT = 16;

    /** What was found where an envelope should be. */
    public sealed interface Found {}

    /** Something else, or nothing. */
    public record Absent() implements Found {}

    /** The magic, but not the bytes that were written. */
    public record Corrupt() implements Found {}

    /** Whole, but written by a later Platter. */
    public record TooNew(int version) implements Found {}

    /** Whole and readable. */
    public record Sound(ByteBuffer payload, int checksum, Format format) implements Found {}

    private final byte[] magic;
    private final int maxPayloadBytes;

    /** A kind of envelope, whose magic is eight ASCII characters. */
    public Envelope(String magic, int maxPayloadBytes) {
        this.magic = magic.getBytes(StandardCharsets.US_ASCII);
        this.maxPayloadBytes = maxPayloadBytes;
    }

    /** The room that an envelope with this much payload takes on a disk. */
    public static long storedBytes(long payloadBytes) {
        return Device.alignUp(HEADER_BYTES + payloadBytes);
    }

    /** Writes the payload's remaining bytes, and returns the checksum. */
    public int write(Device device, long offsetBytes, Format format, ByteBuffer payload) {
        if (payload.remaining() > maxPayloadBytes) {
            throw new IllegalArgumentException(
                    "a payload of " + payload.remaining() + " bytes does not fit its envelope");
        }
        ByteBuffer sealed = ByteBuffer.allocate(HEADER_BYTES + payload.remaining());
        sealed.put(magic)
                .putInt(0)
                .putInt(format.version())
                .putInt(payload.remaining())
                .put(payload.duplicate());
        int checksum = checksum(sealed.array(), sealed.capacity());
        device.writeBytes(offsetBytes, sealed.putInt(CHECKSUM_AT, checksum).array());
        return checksum;
    }

    public Found read(Device device, long offsetBytes) {
        byte[] bytes = device.readBytes(offsetBytes, Device.ALIGNMENT_BYTES);
        if (!Arrays.equals(bytes, 0, magic.length, magic, 0, magic.length)) {
            return new Absent();
        }
        int payloadBytes = ByteBuffer.wrap(bytes).getInt(LENGTH_AT);
        if (payloadBytes < 0 || payloadBytes > maxPayloadBytes) {
            return new Corrupt();
        }
        if (HEADER_BYTES + payloadBytes > bytes.length) {
            bytes = device.readBytes(offsetBytes, HEADER_BYTES + payloadBytes);
        }
        ByteBuffer sealed = ByteBuffer.wrap(bytes);
        if (sealed.getInt(CHECKSUM_AT) != checksum(bytes, HEADER_BYTES + payloadBytes)) {
            return new Corrupt();
        }
        int version = sealed.getInt(VERSION_AT);
        return version > Format.NEWEST.version()
                ? new TooNew(version)
                : new Sound(sealed.slice(HEADER_BYTES, payloadBytes), sealed.getInt(CHECKSUM_AT), Format.of(version));
    }

    private static int checksum(byte[] sealed, int lengthBytes) {
        CRC32C crc = new CRC32C();
        crc.update(sealed, VERSION_AT, lengthBytes - VERSION_AT);
        return (int) crc.getValue();
    }
}
