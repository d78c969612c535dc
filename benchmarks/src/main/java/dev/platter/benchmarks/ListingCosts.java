package dev.platter.benchmarks;

import dev.platter.controller.store.ListRequest;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.SmallTitle;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.LocalStore;
import dev.platter.devices.io.Access;
import dev.platter.frontends.remote.RemoteStore;
import dev.platter.tools.demo.ScratchFolder;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Opening and listing an array of a thousand titles and one of a million, in turn. All titles are really stored. */
@Command(name = "listing", description = "Show that opening an array and listing a page do not grow with its titles.")
final class ListingCosts implements Callable<Integer> {
    private static final int FOLDERS = 100;
    private static final int FEW_TITLES = 1000;
    private static final int COMMANDS = 7;
    private static final int PAGES = 400;
    private static final String MIDDLE = "library/5";

    @Option(
            names = "--titles",
            defaultValue = "1000000",
            description = "The large array's titles, of one byte each (default: ${DEFAULT-VALUE}).")
    int titles;

    @Override
    public Integer call() {
        SideBySide table = new SideBySide();
        try (ScratchFolder folder = new ScratchFolder(ScratchFolder.defaultParent(), "platter-listing-")) {
            List<Path> arrays = List.of(
                    filled(folder.path().resolve("few"), FEW_TITLES),
                    filled(folder.path().resolve("many"), titles));
            Map<String, String> commands = new LinkedHashMap<>();
            commands.put("ls", "--limit 500 --after " + MIDDLE);
            commands.put("get", "library/7/title-7 /dev/null");
            commands.put("array status", "--json");
            commands.forEach((command, rest) -> table.compare(
                    command + " " + rest,
                    arrays,
                    COMMANDS,
                    (array, _) -> Programs.millis(() -> Programs.run(Programs.platter(command, array, rest)))));
            table.compare(
                    "the daemon's start and stop",
                    arrays,
                    COMMANDS,
                    (array, _) -> Programs.millis(() -> Programs.stop(Programs.serve(array))));
            List<Process> daemons = arrays.stream().map(Programs::serve).toList();
            List<Store> stores = arrays.stream()
                    .map(array -> RemoteStore.of(array).orElseThrow())
                    .toList();
            try {
                table.compare(
                        "a page of 500 over HTTP",
                        stores,
                        PAGES,
                        (store, _) -> Programs.millis(() -> store.list(new ListRequest("", MIDDLE, 500, false, ""))));
                table.compare(
                        "100 folders over HTTP",
                        stores,
                        PAGES,
                        (store, _) ->
                                Programs.millis(() -> store.list(new ListRequest("library/", "", FOLDERS, true, ""))));
            } finally {
                stores.forEach(Store::close);
                daemons.forEach(Programs::stop);
            }
        }
        System.out.println(table);
        return 0;
    }

    private static Path filled(Path array, int count) {
        Programs.run(Programs.platter("array create", array, "--images 4 --size 8GiB --profile flash"));
        try (Store store = LocalStore.open(array, Access.EXCLUSIVE, Programs.opening())) {
            for (int first = 0; first < count; first += SmallTitle.MAX_BATCH_TITLES) {
                store.putAll(
                        IntStream.range(first, Math.min(count, first + SmallTitle.MAX_BATCH_TITLES))
                                .mapToObj(number -> new SmallTitle(
                                        new NewTitle("library/" + number % FOLDERS + "/title-" + number, 1, 0, false),
                                        ByteBuffer.allocate(1)))
                                .toList(),
                        null,
                        1);
            }
        }
        return array;
    }
}
