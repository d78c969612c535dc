package dev.platter.controller.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.api.Layout;
import dev.platter.api.Scheme;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.Content;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.namespace.IdRange;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.Attributes;
import dev.platter.devices.ByteRange;
import dev.platter.devices.PlatterException;
import dev.platter.devices.label.Format;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An entry's bytes: a tag, the length of the body, and the body. The length has two bytes in format 1, and four in
 * format 2, whose bodies start as those of format 1 do and go on.
 */
public record EntryCodec(Format format) {
    private static final int FRAGMENT_BODY_BYTES = 32;
    private static final int TITLE_BODY_BYTES = 5 * Long.BYTES + 6 * Character.BYTES;
    private static final int TITLE_MORE_BYTES = 2 * Integer.BYTES + 2 + Long.BYTES + Character.BYTES;

    /** Copies, or subblocks with their XOR. */
    private static final byte PLAIN_CODE = 0;

    private static final byte CAUCHY_CODE = 1;

    /** A fragment's entry, without its runs and its checksums by piece. */
    public int fragmentBytes() {
        return headBytes() + FRAGMENT_BODY_BYTES + (format == Format.ONE ? 0 : Character.BYTES);
    }

    /** A title's entry, without its texts. */
    public int titleBytes() {
        return headBytes() + TITLE_BODY_BYTES + (format == Format.ONE ? 0 : TITLE_MORE_BYTES);
    }

    public int bytesOf(StoredTitle title) {
        return titleBytes()
                + (title.layout().pattern() + title.name() + title.placement()).getBytes(UTF_8).length
                + (format == Format.ONE ? 0 : title.attributes().encodedTexts().length);
    }

    public byte[] encode(Entry entry) {
        byte[] bytes = new byte[bytesOf(entry)];
        ByteBuffer out = ByteBuffer.wrap(bytes).position(headBytes());
        out.put(0, (byte) putBody(out, entry));
        int bodyBytes = bytes.length - headBytes();
        var _ = format == Format.ONE ? out.putChar(1, (char) bodyBytes) : out.putInt(1, bodyBytes);
        return bytes;
    }

    /**
     * Takes the next entry from the journal of this disk.
     *
     * @param arrayBlockBytes the block size of titles of format 1
     */
    Entry decode(ByteBuffer in, int disk, int arrayBlockBytes) {
        byte tag = in.get();
        int lengthBytes = format == Format.ONE ? in.getChar() : in.getInt();
        ByteBuffer body = in.slice(in.position(), lengthBytes);
        in.position(in.position() + lengthBytes);
        return switch (tag) {
            case 'T' -> new Entry.TitleStored(title(body, disk, arrayBlockBytes));
            case 'R' -> new Entry.TitleRemoved(body.getLong());
            case 'F' ->
                new Entry.FragmentStored(
                        fragment(body, disk), format == Format.ONE ? ByteBuffer.allocate(0) : body.slice());
            case 'D' -> new Entry.FragmentDropped(fragment(body, disk));
            case 'S' ->
                new Entry.IdsStored(Stream.generate(() -> new IdRange(body.getLong(), body.getLong()))
                        .limit(lengthBytes / IdRange.STORED_BYTES)
                        .toList());
            case 'X' -> new Entry.Extents(Slot.decode(0, disk, 0, body).runs());
            default -> throw unknown(disk, "an entry");
        };
    }

    private int headBytes() {
        return 1 + (format == Format.ONE ? Character.BYTES : Integer.BYTES);
    }

    private int bytesOf(Entry entry) {
        return switch (entry) {
            case Entry.TitleStored(StoredTitle title) -> bytesOf(title);
            case Entry.TitleRemoved _ -> headBytes() + Long.BYTES;
            case Entry.FragmentStored(FragmentEntry fragment, ByteBuffer sums) ->
                fragmentBytes() + fragment.slot().runs().size() * Slot.RUN_BYTES + sums.remaining();
            case Entry.FragmentDropped(FragmentEntry fragment) ->
                fragmentBytes() + fragment.slot().runs().size() * Slot.RUN_BYTES;
            case Entry.IdsStored(List<IdRange> ranges) -> headBytes() + ranges.size() * IdRange.STORED_BYTES;
            case Entry.Extents(List<ByteRange> extents) -> headBytes() + extents.size() * Slot.RUN_BYTES;
        };
    }

    /** Returns the tag. */
    private char putBody(ByteBuffer out, Entry entry) {
        switch (entry) {
            case Entry.TitleStored(StoredTitle title) -> {
                put(out, title);
                return 'T';
            }
            case Entry.TitleRemoved(long title) -> {
                out.putLong(title);
                return 'R';
            }
            case Entry.FragmentStored(FragmentEntry fragment, ByteBuffer sums) -> {
                put(out, fragment).put(sums.duplicate());
                return 'F';
            }
            case Entry.FragmentDropped(FragmentEntry fragment) -> {
                put(out, fragment);
                return 'D';
            }
            case Entry.IdsStored(List<IdRange> ranges) -> {
                ranges.forEach(range -> out.putLong(range.first()).putLong(range.last()));
                return 'S';
            }
            case Entry.Extents(List<ByteRange> extents) -> {
                out.put(new Slot(0, 0, 0, extents).encodedRuns());
                return 'X';
            }
        }
    }

    private ByteBuffer put(ByteBuffer out, FragmentEntry entry) {
        Slot slot = entry.slot();
        out.putLong(entry.title())
                .putLong(entry.block())
                .putChar((char) slot.fragment())
                .putChar((char) entry.fragmentCount());
        out.putInt(entry.checksum()).putLong(slot.offsetBytes());
        return format == Format.ONE
                ? out
                : out.putChar((char) slot.runs().size()).put(slot.encodedRuns());
    }

    private void put(ByteBuffer out, StoredTitle title) {
        Layout layout = title.layout();
        out.putLong(title.id())
                .putLong(title.sizeBytes())
                .putLong(title.bytesPerSecond())
                .putDouble(title.demand())
                .putLong(title.storedAt().toEpochMilli());
        out.putChar((char) layout.need()).putChar((char) layout.minFragments()).putChar((char) layout.maxFragments());
        for (String text : List.of(layout.pattern(), title.name(), title.placement())) {
            putCounted(out, text.getBytes(UTF_8));
        }
        if (format != Format.ONE) {
            Optional<Long> modifiedNanos = title.attributes().modifiedNanos();
            out.putInt(title.blockBytes()).putInt(title.content().pieceBytes()).put(codeOf(layout));
            out.put((byte) (modifiedNanos.isPresent() ? 1 : 0)).putLong(modifiedNanos.orElse(0L));
            putCounted(out, title.attributes().encodedTexts());
        }
    }

    private FragmentEntry fragment(ByteBuffer body, int disk) {
        long title = body.getLong();
        long block = body.getLong();
        int fragment = body.getChar();
        int fragmentCount = body.getChar();
        int checksum = body.getInt();
        long offsetBytes = body.getLong();
        ByteBuffer runs = next(body, format == Format.ONE ? 0 : body.getChar() * Slot.RUN_BYTES);
        return new FragmentEntry(title, block, fragmentCount, checksum, Slot.decode(fragment, disk, offsetBytes, runs));
    }

    private StoredTitle title(ByteBuffer body, int disk, int arrayBlockBytes) {
        long id = body.getLong();
        long sizeBytes = body.getLong();
        long bytesPerSecond = body.getLong();
        double demand = body.getDouble();
        Instant storedAt = Instant.ofEpochMilli(body.getLong());
        Layout layout = new Layout(body.getChar(), body.getChar(), body.getChar(), text(body));
        String name = text(body);
        String placement = text(body);
        if (format == Format.ONE) {
            return new StoredTitle(
                    name,
                    new Content(id, sizeBytes, layout, arrayBlockBytes, 0),
                    bytesPerSecond,
                    demand,
                    storedAt,
                    placement,
                    Attributes.NONE);
        }
        Content content = new Content(id, sizeBytes, layout, body.getInt(), body.getInt());
        if (body.get() != codeOf(layout)) {
            throw unknown(disk, "a title with a code");
        }
        boolean hasTime = body.get() != 0;
        Attributes attributes =
                Attributes.decode(Optional.of(body.getLong()).filter(_ -> hasTime), next(body, body.getChar()));
        return new StoredTitle(name, content, bytesPerSecond, demand, storedAt, placement, attributes);
    }

    private static byte codeOf(Layout layout) {
        return layout.scheme() == Scheme.ERASURE ? CAUCHY_CODE : PLAIN_CODE;
    }

    private static void putCounted(ByteBuffer out, byte[] bytes) {
        out.putChar((char) bytes.length).put(bytes);
    }

    private static String text(ByteBuffer body) {
        return UTF_8.decode(next(body, body.getChar())).toString();
    }

    private static ByteBuffer next(ByteBuffer body, int lengthBytes) {
        ByteBuffer taken = body.slice(body.position(), lengthBytes);
        body.position(body.position() + lengthBytes);
        return taken;
    }

    private static PlatterException unknown(int disk, String what) {
        return new PlatterException(
                "The journal of disk " + disk + " has " + what + " of an unknown kind; upgrade Platter.");
    }
}
