package dev.platter.tools.cli;

import static java.util.Objects.requireNonNull;

import dev.platter.devices.text.WholeFile;
import dev.platter.tools.demo.ScratchFolder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.sqlite.util.LibraryLoaderUtil;

/** Goes through the quick commands once, so that the launcher can archive the classes that they load. */
final class Rehearsal {
    private Rehearsal() {}

    /** The argument is the folder for SQLite's native library, which every start would otherwise unpack. */
    static void main(String[] arguments) throws IOException {
        String library = LibraryLoaderUtil.getNativeLibName();
        try (InputStream in = requireNonNull(LibraryLoaderUtil.class.getResourceAsStream(
                LibraryLoaderUtil.getNativeLibResourcePath() + "/" + library))) {
            WholeFile.write(Path.of(arguments[0], library), out -> in.transferTo(Channels.newOutputStream(out)));
        }
        Terminal quiet = new Terminal(
                new ByteArrayInputStream(new byte[1]),
                OutputStream.nullOutputStream(),
                new PrintWriter(Writer.nullWriter()),
                false);
        try (ScratchFolder folder = new ScratchFolder(Path.of(arguments[0]), "rehearsal-")) {
            for (String call : List.of(
                    "--help",
                    "array create ARRAY --images 2 --size 8MiB --profile thesis",
                    "put ARRAY - --name a",
                    "ls ARRAY",
                    "get ARRAY a -",
                    "array status ARRAY --json",
                    "strategy list",
                    "rm ARRAY a")) {
                Main.run(
                        quiet,
                        Arrays.stream(call.split(" ", -1))
                                .map(word ->
                                        word.equals("ARRAY") ? folder.path().toString() : word)
                                .toArray(String[]::new));
            }
        }
    }
}
