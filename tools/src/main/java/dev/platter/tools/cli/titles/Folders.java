package dev.platter.tools.cli.titles;

import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.TitleInfo;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;

/** Names that a user gives for a folder of titles. */
final class Folders {
    private Folders() {}

    /** Empty for the top, and else with one slash at its end, so that "lib" never takes in "library". */
    static String prefixOf(String folder) {
        String bare = folder.replaceFirst("/+$", "");
        return bare.isEmpty() ? "" : bare + "/";
    }

    static boolean has(Store store, String folder) {
        return store.hasTitlesUnder(prefixOf(folder));
    }

    static String requirePrefix(Store store, String folder) {
        if (!has(store, folder)) {
            throw new PlatterException("There is no folder '" + UserText.excerpt(folder)
                    + "' in the array; 'platter ls' lists what is there.");
        }
        return prefixOf(folder);
    }

    /** Refuses the name of a folder with the remedy. */
    static TitleInfo requireTitle(Store store, String name) {
        return store.find(name)
                .orElseThrow(() -> !name.isEmpty() && has(store, name)
                        ? new PlatterException("'" + UserText.excerpt(name)
                                + "' is a folder; pass --recursive to take all that is in it.")
                        : new NoSuchTitleException(name));
    }
}
