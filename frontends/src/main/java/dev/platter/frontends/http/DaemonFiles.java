package dev.platter.frontends.http;

import dev.platter.devices.PlatterException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.JsonObject;
import dev.platter.devices.output.WholeFile;
import dev.platter.devices.text.TextFile;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;

/** The files through which commands find an array's daemon: its address, and its token. */
public record DaemonFiles(Path directory) {
    private static final int TOKEN_BYTES = 32;

    /** Where the daemon that holds the array listens. A file left by one that was killed does not count. */
    public Optional<URI> address() {
        if (!Files.isReadable(addressFile())) {
            return Optional.empty();
        }
        try {
            JsonObject json = JsonObject.parse(
                    TextFile.readAll(addressFile()), addressFile().toString());
            boolean sameArray = directory.toRealPath().toString().equals(json.text("directory"));
            return sameArray
                            && startOf(json.integer("pid", 1, Long.MAX_VALUE)).equals(Optional.of(json.text("started")))
                    ? Optional.of(URI.create(json.text("url")))
                    : Optional.empty();
        } catch (PlatterException | IOException _) {
            return Optional.empty();
        }
    }

    /** The token, if this user may read it. */
    public Optional<String> token() {
        return Files.isReadable(tokenFile())
                ? Optional.of(TextFile.readAll(tokenFile()).strip()).filter(token -> !token.isEmpty())
                : Optional.empty();
    }

    /** The array's token, made now if it has none. Only its owner can read the file. */
    String ensureToken() {
        Set<PosixFilePermission> ownerOnly = PosixFilePermissions.fromString("rw-------");
        try {
            if (!Files.exists(tokenFile())) {
                Files.createFile(tokenFile(), PosixFilePermissions.asFileAttribute(ownerOnly));
            }
            Files.setPosixFilePermissions(tokenFile(), ownerOnly);
            if (token().isEmpty()) {
                byte[] secret = new byte[TOKEN_BYTES];
                new SecureRandom().nextBytes(secret);
                Files.writeString(tokenFile(), HexFormat.of().formatHex(secret) + "\n");
            }
            return token().orElseThrow();
        } catch (IOException e) {
            throw PlatterException.of("write " + tokenFile(), e);
        }
    }

    void announce(URI url) throws IOException {
        long pid = ProcessHandle.current().pid();
        WholeFile.write(
                addressFile(),
                Json.pretty(Json.object()
                                .put("url", url.toString())
                                .put("directory", directory.toRealPath().toString())
                                .put("pid", pid)
                                .put("started", startOf(pid).orElseThrow()))
                        + "\n");
    }

    void withdraw() {
        addressFile().toFile().delete();
    }

    private Path tokenFile() {
        return directory.resolve("token");
    }

    private Path addressFile() {
        return directory.resolve("daemon.json");
    }

    /** Tells a process from a later one with the same id. Ticks since boot, unlike dates, survive a change of clock. */
    private static Optional<String> startOf(long pid) {
        try {
            String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), StandardCharsets.ISO_8859_1);
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return fields[0].equals("Z") ? Optional.empty() : Optional.of(fields[19]);
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
