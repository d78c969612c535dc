package dev.platter.tools.folders;

import static java.util.Objects.requireNonNull;

import dev.platter.controller.store.ListRequest;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitleNames;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.output.WholeFile;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Writes the titles under a prefix into a folder, with their times. Nothing is written outside it, whatever they are called. */
public final class FolderDownload {
    /** Small files wait for a seek each, and drives sort their queues. */
    private static final int THREADS = 32;

    private final Store store;
    private final Path root;
    private final List<Path> protectedFiles;
    private final Consumer<String> onFailure;
    private final Set<Path> knownFolders = ConcurrentHashMap.newKeySet();
    private final AtomicLong files = new AtomicLong();
    private final AtomicLong doneBytes = new AtomicLong();

    /** A title that cannot be read or written is a failure that does not stop the others. */
    public FolderDownload(Store store, Path root, List<Path> protectedFiles, Consumer<String> onFailure) {
        this.store = store;
        this.root = root.toAbsolutePath();
        this.protectedFiles = protectedFiles;
        this.onFailure = onFailure;
    }

    /** The prefix is empty, or ends in a slash. The progress is in bytes, and comes from several threads. */
    public void run(String prefix, LongConsumer progress) {
        try {
            Files.createDirectories(root);
        } catch (IOException e) {
            throw PlatterException.of("make the folder " + root, e);
        }
        Iterator<Runnable> jobs = store.pages(ListRequest.under(prefix))
                .flatMap(page -> page.titles().stream()
                        .<Runnable>map(title -> () -> fetch(
                                title, title.name().substring(page.prefix().length()), progress)))
                .iterator();
        Workers.run(THREADS, jobs);
    }

    public long files() {
        return files.get();
    }

    public long bytes() {
        return doneBytes.get();
    }

    private void fetch(TitleInfo title, String relative, LongConsumer progress) {
        try {
            if (!relative.isEmpty()
                    && TitleNames.problemOf(relative, title.sizeBytes() == 0).isPresent()) {
                throw new PlatterException("The name '" + UserText.excerpt(title.name())
                        + "' is no path inside a folder; get it alone, to a file that you name.");
            }
            Path target = root.resolve(relative);
            if (title.name().endsWith("/")) {
                makeFolder(target);
                title.modifiedAt().ifPresent(time -> WholeFile.setModified(target, time));
            } else {
                makeFolder(requireNonNull(target.getParent()));
                write(title, target, progress);
            }
        } catch (IOException e) {
            onFailure.accept(String.valueOf(PlatterException.of("write '" + title.name() + "' under " + root, e)
                    .getMessage()));
        } catch (InvalidPathException e) {
            onFailure.accept("The name '" + title.name() + "' cannot be written in this locale; set LANG to C.UTF-8.");
        } catch (PlatterException e) {
            onFailure.accept(String.valueOf(e.getMessage()));
        }
    }

    private void write(TitleInfo title, Path file, LongConsumer progress) throws IOException {
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new PlatterException(file + " is a folder, so the title '" + title.name()
                    + "' cannot go there; get it alone, under another name.");
        }
        if (Files.exists(file)) {
            WholeFile.checkWritable(file, protectedFiles);
        }
        AtomicLong writtenBytes = new AtomicLong();
        WholeFile.replaceUnflushed(
                file,
                title.modifiedAt(),
                out -> store.get(
                        title.name(),
                        out,
                        bytes -> progress.accept(doneBytes.addAndGet(bytes - writtenBytes.getAndSet(bytes)))));
        files.incrementAndGet();
    }

    /** A link that is already there could lead anywhere, so none is followed. */
    private void makeFolder(Path folder) throws IOException {
        if (folder.equals(root) || knownFolders.contains(folder)) {
            return;
        }
        makeFolder(requireNonNull(folder.getParent()));
        try {
            Files.createDirectory(folder);
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                throw new PlatterException(
                        folder + " is " + (Files.isSymbolicLink(folder) ? "a symbolic link" : "a file")
                                + ", where titles need a folder; move it away.",
                        e);
            }
        }
        knownFolders.add(folder);
    }
}
