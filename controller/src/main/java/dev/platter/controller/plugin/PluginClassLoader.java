package dev.platter.controller.plugin;

import dev.platter.api.Plugin;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads one plugin, which sees the JDK, the API and its own JAR. It reads a private copy that has no name on disk, so
 * the original may be replaced at any time and nothing is left behind.
 */
final class PluginClassLoader extends ClassLoader implements AutoCloseable {
    private static final String API_PREFIX = Plugin.class.getPackageName() + ".";

    private final JarFile jar;

    PluginClassLoader(Path original) throws IOException {
        super(String.valueOf(original.getFileName()), getPlatformClassLoader());
        Path copy = Files.createTempFile("platter-plugin-", ".jar");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                Files.copy(original, out);
            }
            jar = new JarFile(copy.toFile(), false, JarFile.OPEN_READ, Runtime.version());
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    /** A value from the main section of the manifest. */
    Optional<String> manifestValue(String name) throws IOException {
        return Optional.ofNullable(jar.getManifest())
                .map(manifest -> manifest.getMainAttributes().getValue(name));
    }

    @Override
    public void close() {
        try {
            jar.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (name.startsWith(API_PREFIX)) {
            return Plugin.class.getClassLoader().loadClass(name);
        }
        JarEntry entry = jar.getJarEntry(name.replace('.', '/') + ".class");
        if (entry == null) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream in = jar.getInputStream(entry)) {
            byte[] bytes = in.readAllBytes();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    @Override
    protected @Nullable URL findResource(String name) {
        JarEntry entry = jar.getJarEntry(name);
        if (entry == null) {
            return null;
        }
        try {
            return URL.of(new URI("platter-plugin", null, "/" + name, null), new EntryHandler(entry));
        } catch (IOException | URISyntaxException _) {
            return null;
        }
    }

    @Override
    protected Enumeration<URL> findResources(String name) {
        return Collections.enumeration(
                Optional.ofNullable(findResource(name)).stream().toList());
    }

    /** The JDK's own handler for JARs would reopen the file by name, and cache the handle for ever. */
    private final class EntryHandler extends URLStreamHandler {
        private final JarEntry entry;

        EntryHandler(JarEntry entry) {
            this.entry = entry;
        }

        @Override
        protected URLConnection openConnection(URL resource) {
            return new URLConnection(resource) {
                @Override
                public void connect() {}

                @Override
                public InputStream getInputStream() throws IOException {
                    return jar.getInputStream(entry);
                }
            };
        }
    }
}
