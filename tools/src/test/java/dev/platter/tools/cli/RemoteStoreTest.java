package dev.platter.tools.cli;

import dev.platter.controller.store.Store;
import dev.platter.frontends.remote.RemoteStore;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;

class RemoteStoreTest extends StoreContract {
    private Served served;

    @Override
    Store open(Path array) throws IOException {
        served = new Served(array, Served.DEFAULTS);
        return RemoteStore.of(array).orElseThrow();
    }

    @AfterEach
    void stop() {
        served.close();
    }
}
