package dev.platter.tools.cli;

import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.local.LocalStore;
import dev.platter.controller.store.local.OpenOptions;
import dev.platter.devices.io.Access;
import dev.platter.devices.io.Engine;
import java.nio.file.Path;
import java.util.List;

class LocalStoreTest extends StoreContract {
    @Override
    Store open(Path array) {
        Path shipped = Path.of(System.getProperty("platter.home"), "plugins");
        return LocalStore.open(
                array,
                Access.EXCLUSIVE,
                new OpenOptions(() -> Engine.THREADS, () -> Plugins.load(List.of(shipped)), null, 1, _ -> {}));
    }
}
