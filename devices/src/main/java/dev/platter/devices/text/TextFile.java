package dev.platter.devices.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.devices.PlatterException;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A user's text file, line by line, however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
 * with any line ending, plain or compressed. Bytes that are not UTF-8 are read as Windows-1252.
 */
public final class TextFile implements AutoCloseable {
    /** The limit on a file that is read whole, such as a profile. */
    public static final int MAX_WHOLE_CHARS = 4 << 20;

    private static final Charset LEGACY = Charset.forName("windows-1252");

    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char END_OF_FILE_MARK = 0x1A;

    private final String name;
    private final int maxLineChars;
    private final Reader reader;
    /** Whether the reader gives raw bytes, to be decoded a line at a time. */
    private final boolean bytewise;

    private final char[] buffer = new char[1 << 16];
    private final StringBuilder line = new StringBuilder();
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private long lineNumber;
    private boolean lineWasEnded;

    /** Takes over the stream, and closes it. */
    public TextFile(InputStream stream, String name, int maxLineChars) {
        this.name = name;
        this.maxLineChars = maxLineChars;
        try {
            PushbackInputStream input = new PushbackInputStream(Unpacked.of(stream, name), 4);
            byte[] start = input.readNBytes(4);
            input.unread(start);
            Charset charset = detect(Arrays.copyOf(start, 4), start.length);
            bytewise = charset.equals(StandardCharsets.ISO_8859_1);
            reader = new InputStreamReader(input, charset);
        } catch (IOException e) {
            throw PlatterException.of("read " + name, e);
        }
    }

    public static TextFile open(Path file, int maxLineChars) {
        if (Files.isDirectory(file)) {
            throw new PlatterException(file + " is a directory; name a file.");
        }
        try {
            return new TextFile(Files.newInputStream(file), file.toString(), maxLineChars);
        } catch (IOException e) {
            throw PlatterException.of("read " + file, e);
        }
    }

    /** A small file, with its lines joined by line feeds. */
    public static String readAll(Path file) {
        try (TextFile text = open(file, MAX_WHOLE_CHARS)) {
            StringBuilder all = new StringBuilder();
            for (String line = text.nextLine(); line != null; line = text.nextLine()) {
                if (all.append(line).append('\n').length() > MAX_WHOLE_CHARS) {
                    throw new PlatterException(file + " is larger than the limit of "
                            + Units.formatBytes(MAX_WHOLE_CHARS) + "; check that it is the right file.");
                }
            }
            return all.toString();
        }
    }

    public String name() {
        return name;
    }

    /** The number of the line last read, from 1. */
    public long lineNumber() {
        return lineNumber;
    }

    /** Whether the line last read had its line ending. One that has none may have been cut off. */
    public boolean lineWasEnded() {
        return lineWasEnded;
    }

    /** The next line without its ending, or null at the end of the file. */
    public @Nullable String nextLine() {
        line.setLength(0);
        lineWasEnded = false;
        while (position < limit || refill()) {
            if (afterCarriageReturn && buffer[position] == '\n') {
                position++;
            }
            afterCarriageReturn = false;
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            if (line.append(buffer, start, position - start).length() > maxLineChars) {
                throw new PlatterException("Line " + (lineNumber + 1) + " of " + name + " is longer than the limit of "
                        + maxLineChars + " characters; check that it is the right file.");
            }
            if (position < limit) {
                afterCarriageReturn = buffer[position++] == '\r';
                lineWasEnded = true;
                return finishLine();
            }
        }
        return line.isEmpty() ? null : finishLine();
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw PlatterException.of("close " + name, e);
        }
    }

    private boolean refill() {
        try {
            position = 0;
            limit = Math.max(0, reader.read(buffer));
            return limit > 0;
        } catch (IOException e) {
            throw PlatterException.of("read " + name, e);
        }
    }

    private String finishLine() {
        lineNumber++;
        String text = line.toString();
        for (int index = 0; index < text.length(); index++) {
            if (text.charAt(index) > 0x7F || text.charAt(index) == END_OF_FILE_MARK) {
                // Files that were joined have a mark in the middle; no-break spaces come from web pages.
                return (bytewise ? decode(text) : text)
                        .replace(String.valueOf(BYTE_ORDER_MARK), "")
                        .replace(String.valueOf(END_OF_FILE_MARK), "")
                        .replaceAll("[\\xA0\\x{202F}]", " ");
            }
        }
        return text;
    }

    private static String decode(String raw) {
        ByteBuffer bytes = ByteBuffer.wrap(raw.getBytes(StandardCharsets.ISO_8859_1));
        CharBuffer text = CharBuffer.allocate(raw.length());
        CharsetDecoder decoder = UTF_8.newDecoder();
        while (decoder.decode(bytes, text, true).isError()) {
            text.put(new String(new byte[] {bytes.get()}, LEGACY));
        }
        return text.flip().toString();
    }

    /** Without a mark, the zero bytes of a first ASCII character give a wide encoding away. */
    private static Charset detect(byte[] start, int length) {
        String hex = HexFormat.of().formatHex(start, 0, length);
        if (hex.matches("fffe0000|(?!00)..000000")) {
            return StandardCharsets.UTF_32LE;
        }
        if (hex.matches("0000feff|000000(?!00)..")) {
            return StandardCharsets.UTF_32BE;
        }
        if (hex.matches("fffe.*|(?!00)..00.*")) {
            return StandardCharsets.UTF_16LE;
        }
        return hex.matches("feff.*|00(?!00)..+") ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
    }
}
