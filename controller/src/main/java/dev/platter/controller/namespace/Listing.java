package dev.platter.controller.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.platter.controller.store.ListRequest;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitlePage;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Pages of names. A page costs what it holds, however many titles lie before it or inside its folders. */
public final class Listing {
    /** A search looks at this many names for one page. */
    private static final int SEARCHED_NAMES = 50_000;

    private static final int NAMES_AT_A_TIME = 2048;

    /** No name has this character, so a name with it added sorts straight after that name. */
    private static final String LEAST_CHARACTER = "\1";

    private final TitleTable table;
    private final ListRequest request;
    private final Function<StoredTitle, TitleInfo> describe;
    private final String prefix;
    private final List<TitleInfo> titles = new ArrayList<>();
    private final List<String> folders = new ArrayList<>();
    private String last = "";

    private Listing(TitleTable table, ListRequest request, Function<StoredTitle, TitleInfo> describe) {
        this.describe = describe;
        this.table = table;
        this.request = request;
        this.prefix = !request.after().isEmpty() && request.after().startsWith(request.prefix())
                ? request.prefix()
                : storedSpelling(request.prefix());
    }

    public static TitlePage page(TitleTable table, ListRequest request, Function<StoredTitle, TitleInfo> describe) {
        Listing listing = new Listing(table, request, describe);
        boolean more = request.search().isEmpty() ? listing.list() : listing.search();
        return new TitlePage(
                listing.prefix,
                listing.titles,
                listing.folders,
                Optional.of(listing.last).filter(_ -> more));
    }

    /** Tells whether more follow. */
    private boolean list() {
        String from = start();
        // Each folder throws the rest of what was fetched away, so fetches start short.
        for (int most = request.folding() ? 1 : request.limit() + 1; ; ) {
            List<StoredTitle> fetched = table.fromName(from, most);
            most = Math.min(2 * most, request.limit() + 1);
            if (fetched.isEmpty()) {
                return false;
            }
            for (StoredTitle title : fetched) {
                if (!title.name().startsWith(prefix) || isFull()) {
                    return title.name().startsWith(prefix);
                }
                Optional<String> folder = folderOf(title.name());
                last = folder.orElse(title.name());
                from = after(last);
                if (folder.isPresent()) {
                    folders.add(folder.get());
                    most = 1;
                    break;
                }
                titles.add(describe.apply(title));
            }
        }
    }

    private boolean search() {
        String wanted = comparable(request.search());
        String from = start();
        for (int seen = 0; seen < SEARCHED_NAMES; seen += NAMES_AT_A_TIME) {
            List<String> names = table.namesFrom(from, NAMES_AT_A_TIME);
            for (String name : names) {
                if (!name.startsWith(prefix) || isFull()) {
                    return name.startsWith(prefix);
                }
                last = name;
                if (comparable(name.substring(prefix.length())).contains(wanted)) {
                    table.find(name).ifPresent(title -> titles.add(describe.apply(title)));
                }
            }
            if (names.size() < NAMES_AT_A_TIME) {
                return false;
            }
            from = last + LEAST_CHARACTER;
        }
        return true;
    }

    private boolean isFull() {
        return titles.size() + folders.size() == request.limit();
    }

    private String start() {
        String from = request.after().isEmpty() ? prefix : after(request.after());
        return Arrays.compareUnsigned(from.getBytes(UTF_8), prefix.getBytes(UTF_8)) < 0 ? prefix : from;
    }

    /** The least name that follows this one, and all in its folder if folders are given once. A zero follows a slash. */
    private String after(String name) {
        return folderOf(name)
                .map(folder -> folder.substring(0, folder.length() - 1) + "0")
                .orElse(name + LEAST_CHARACTER);
    }

    private Optional<String> folderOf(String name) {
        int slash = request.folding() && request.search().isEmpty() && name.startsWith(prefix)
                ? name.indexOf('/', prefix.length())
                : -1;
        return slash < 0 ? Optional.empty() : Optional.of(name.substring(0, slash + 1));
    }

    private String storedSpelling(String typed) {
        String composed = Normalizer.normalize(typed, Normalizer.Form.NFC);
        return Stream.of(typed, composed, Normalizer.normalize(typed, Normalizer.Form.NFD))
                .distinct()
                .filter(spelling -> table.namesFrom(spelling, 1).stream().anyMatch(name -> name.startsWith(spelling)))
                .findFirst()
                .or(() -> table.firstDecomposedFrom(composed).stream()
                        .flatMap(name ->
                                IntStream.rangeClosed(1, name.length()).mapToObj(length -> name.substring(0, length)))
                        .filter(start ->
                                Normalizer.normalize(start, Normalizer.Form.NFC).equals(composed))
                        .findFirst())
                .orElse(typed);
    }

    private static String comparable(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
