package dev.platter.controller.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.api.Layout;
import dev.platter.controller.coding.Slot;
import dev.platter.controller.content.FragmentEntry;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.devices.PlatterException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * One fact in a journal: a tag byte, the length of the body in two bytes, and the body. A reader ignores the end of a
 * body that is longer than it expects.
 */
public sealed interface Entry {
    int FRAGMENT_BYTES = 3 + 32;

    /** A title's entry, without its three texts. */
    int TITLE_BYTES = 3 + 5 * 8 + 6 * 2;

    /** The title is in the array. A later entry for it revises its demand or its number of copies. */
    record TitleStored(StoredTitle title) implements Entry {}

    /** The title and all its fragments are gone. */
    record TitleRemoved(long title) implements Entry {}

    /** This disk holds the fragment. */
    record FragmentStored(FragmentEntry fragment) implements Entry {}

    /** The fragment has left that slot of this disk. */
    record FragmentDropped(FragmentEntry fragment) implements Entry {}

    default byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(
                        this instanceof TitleStored(StoredTitle title)
                                ? TITLE_BYTES
                                        + 3
                                                * (title.name()
                                                                + title.placement()
                                                                + title.layout().pattern())
                                                        .length()
                                : FRAGMENT_BYTES)
                .position(3);
        char tag = switch (this) {
            case TitleStored(StoredTitle title) -> {
                Layout layout = title.layout();
                out.putLong(title.id())
                        .putLong(title.sizeBytes())
                        .putLong(title.bytesPerSecond())
                        .putDouble(title.demand())
                        .putLong(title.storedAt().toEpochMilli());
                out.putChar((char) layout.need())
                        .putChar((char) layout.minFragments())
                        .putChar((char) layout.maxFragments());
                for (String text : List.of(layout.pattern(), title.name(), title.placement())) {
                    byte[] bytes = text.getBytes(UTF_8);
                    out.putChar((char) bytes.length).put(bytes);
                }
                yield 'T';
            }
            case TitleRemoved(long title) -> {
                out.putLong(title);
                yield 'R';
            }
            case FragmentStored(FragmentEntry entry) -> {
                put(out, entry);
                yield 'F';
            }
            case FragmentDropped(FragmentEntry entry) -> {
                put(out, entry);
                yield 'D';
            }
        };
        out.put(0, (byte) tag).putChar(1, (char) (out.position() - 3));
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Takes the next entry from the journal of this disk. */
    static Entry decode(ByteBuffer in, int disk) {
        byte tag = in.get();
        int lengthBytes = in.getChar();
        ByteBuffer body = in.slice(in.position(), lengthBytes);
        in.position(in.position() + lengthBytes);
        long title = body.getLong();
        return switch (tag) {
            case 'T' -> new TitleStored(decodeTitle(title, body));
            case 'R' -> new TitleRemoved(title);
            case 'F' -> new FragmentStored(decodeFragment(title, body, disk));
            case 'D' -> new FragmentDropped(decodeFragment(title, body, disk));
            default ->
                throw new PlatterException(
                        "The journal of disk " + disk + " has an entry of an unknown kind; upgrade Platter.");
        };
    }

    private static void put(ByteBuffer out, FragmentEntry entry) {
        out.putLong(entry.title())
                .putLong(entry.block())
                .putChar((char) entry.slot().fragment())
                .putChar((char) entry.fragmentCount());
        out.putInt(entry.checksum()).putLong(entry.slot().offsetBytes());
    }

    private static FragmentEntry decodeFragment(long title, ByteBuffer body, int disk) {
        long block = body.getLong();
        int fragment = body.getChar();
        return new FragmentEntry(title, block, body.getChar(), body.getInt(), new Slot(fragment, disk, body.getLong()));
    }

    private static StoredTitle decodeTitle(long id, ByteBuffer body) {
        long sizeBytes = body.getLong();
        long bytesPerSecond = body.getLong();
        double demand = body.getDouble();
        Instant storedAt = Instant.ofEpochMilli(body.getLong());
        Layout layout = new Layout(body.getChar(), body.getChar(), body.getChar(), text(body));
        return new StoredTitle(id, text(body), sizeBytes, bytesPerSecond, demand, storedAt, text(body), layout);
    }

    private static String text(ByteBuffer body) {
        byte[] bytes = new byte[body.getChar()];
        body.get(bytes);
        return new String(bytes, UTF_8);
    }
}
