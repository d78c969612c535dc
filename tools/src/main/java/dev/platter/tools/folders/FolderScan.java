package dev.platter.tools.folders;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.store.TitleNames;
import dev.platter.devices.PlatterException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The files under a folder, with the names that they get as titles. Links are not followed.
 *
 * @param prefix stands for the folder in the names
 * @param failures a sentence for each file that should be stored, and cannot be
 * @param leftOut a sentence for each thing that is no file
 */
public record FolderScan(String prefix, List<Entry> entries, List<String> failures, List<String> leftOut) {
    /** A file, or an empty folder, whose name then ends in a slash. */
    public record Entry(Path path, String name, long sizeBytes, Instant modifiedAt) {
        boolean isFolder() {
            return name.endsWith("/");
        }
    }

    /**
     * By name.
     *
     * @param folder may also be a file, or a link to either
     *
     * @param arrayDirectory is left out, should it lie inside
     */
    public static FolderScan of(Path folder, String prefix, Path arrayDirectory) {
        FolderScan scan = new FolderScan(prefix, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        try {
            BasicFileAttributes attributes = Files.readAttributes(folder, BasicFileAttributes.class);
            scan.visit(
                    folder,
                    prefix,
                    attributes,
                    Files.readAttributes(arrayDirectory, BasicFileAttributes.class)
                            .fileKey());
        } catch (IOException e) {
            throw PlatterException.of("read " + folder, e);
        }
        scan.entries.sort(Comparator.comparing(Entry::name));
        return scan;
    }

    private void visitFolder(Path folder, String name, BasicFileAttributes attributes, Object arrayKey)
            throws IOException {
        if (arrayKey.equals(attributes.fileKey())) {
            leftOut.add(folder + " is the array itself, and was left out.");
            return;
        }
        List<Path> children;
        try (Stream<Path> listed = Files.list(folder)) {
            children = listed.toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
        if (children.isEmpty()) {
            add(new Entry(folder, name + "/", 0, attributes.lastModifiedTime().toInstant()));
        }
        children.forEach(child -> visitChild(child, name + "/" + child.getFileName(), arrayKey));
    }

    private void visitChild(Path path, String name, Object arrayKey) {
        try {
            if (FileNames.isText(requireNonNull(path.getFileName()))) {
                visit(
                        path,
                        name,
                        Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS),
                        arrayKey);
            } else {
                failures.add(FileNames.notText(path));
            }
        } catch (IOException e) {
            failures.add(String.valueOf(PlatterException.of("read " + path, e).getMessage()));
        }
    }

    private void visit(Path path, String name, BasicFileAttributes attributes, Object arrayKey) throws IOException {
        if (attributes.isDirectory()) {
            visitFolder(path, name, attributes, arrayKey);
        } else if (attributes.isRegularFile()) {
            add(new Entry(
                    path, name, attributes.size(), attributes.lastModifiedTime().toInstant()));
        } else {
            leftOut.add(
                    path + " is " + (attributes.isSymbolicLink() ? "a symbolic link" : "neither a file nor a folder")
                            + ", and was left out.");
        }
    }

    private void add(Entry entry) {
        TitleNames.problemOf(entry.name(), true)
                .ifPresentOrElse(
                        problem -> failures.add(
                                entry.path() + " cannot be stored, since a title's name " + problem + "; rename it."),
                        () -> entries.add(entry));
    }
}
