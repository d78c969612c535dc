package dev.platter.frontends.remote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.ChosenStrategy;
import dev.platter.controller.store.Forecast;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.NoSuchTitleException;
import dev.platter.controller.store.ServingStatus;
import dev.platter.controller.store.ShadowReport;
import dev.platter.controller.store.Store;
import dev.platter.controller.store.StrategyList;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleInfo;
import dev.platter.controller.store.TitleList;
import dev.platter.controller.store.TitleNames;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.json.Json;
import dev.platter.devices.json.RecordJson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The store of an array that a daemon holds. */
public final class RemoteStore implements Store {
    private final DaemonClient daemon;

    private RemoteStore(DaemonClient daemon) {
        this.daemon = daemon;
    }

    /** Nothing if no daemon holds the array. */
    public static Optional<Store> of(Path directory) {
        return DaemonClient.of(directory).map(RemoteStore::new);
    }

    @Override
    public boolean isRemote() {
        return true;
    }

    @Override
    public ArrayStatus status(boolean allCasualties) {
        return RecordJson.read(daemon.get(allCasualties ? "status?casualties=all" : "status"), ArrayStatus.class);
    }

    @Override
    public List<TitleInfo> titles() {
        return titlesIn(daemon.get("titles"));
    }

    @Override
    public Optional<TitleInfo> find(String name) {
        return couldBeStored(name)
                ? titlesIn(daemon.get("titles?name=" + DaemonClient.encode(name))).stream()
                        .filter(title -> title.name().equals(name))
                        .findFirst()
                : Optional.empty();
    }

    @Override
    public TitleInfo put(
            NewTitle title, @Nullable String placement, long seed, InputStream contents, LongConsumer progress) {
        return titlesIn(daemon.put(title, placement, seed, contents, progress)).getFirst();
    }

    @Override
    public void get(String name, WritableByteChannel out, LongConsumer progress) throws IOException {
        daemon.copy(storable(name), out, progress);
    }

    @Override
    public void remove(String name) {
        daemon.remove(storable(name));
    }

    @Override
    public void rememberForecast(Forecast forecast) {
        daemon.post("forecast", forecast.toJson());
    }

    @Override
    public TaskReport startTask(TaskRequest request) {
        ObjectNode body = switch (request) {
            case TaskRequest.Plain _ -> Json.object();
            case TaskRequest.RemoveDisk(String disk) -> Json.object().put("disk", disk);
            case TaskRequest.FollowDemand(Optional<Forecast> forecast, int maxNewCopies, boolean dryRun) ->
                forecast.map(Forecast::toJson)
                        .orElseGet(() -> Json.object().put("observed", true))
                        .put("newCopies", maxNewCopies)
                        .put("dryRun", dryRun);
        };
        return RecordJson.read(
                daemon.post("task", body.put("task", request.task().toString())), TaskReport.class);
    }

    @Override
    public Optional<TaskReport> task() {
        return RecordJson.read(daemon.get("task"), ServingStatus.LatestTask.class)
                .report();
    }

    @Override
    public ArrayStatus addDisk(Path device) {
        return RecordJson.read(
                daemon.post(
                        "disks",
                        Json.object().put("path", device.toAbsolutePath().toString())),
                ArrayStatus.class);
    }

    @Override
    public StrategyList strategies() {
        return RecordJson.read(daemon.get("strategies"), StrategyList.class);
    }

    @Override
    public ChosenStrategy useStrategy(String text, boolean asPlacement, boolean force) {
        ObjectNode body = Json.object()
                .put("strategy", text)
                .put("placement", asPlacement)
                .put("force", force);
        return RecordJson.read(daemon.post("strategy", body), ChosenStrategy.class);
    }

    @Override
    public ShadowReport startShadow(String retrieval, Duration duration) {
        ObjectNode body = Json.object().put("strategy", retrieval).put("seconds", duration.toNanos() / 1e9);
        return RecordJson.read(daemon.post("shadow", body), ShadowReport.class);
    }

    @Override
    public void close() {
        daemon.close();
    }

    private static List<TitleInfo> titlesIn(JsonNode json) {
        return RecordJson.read(json, TitleList.class).titles();
    }

    private static String storable(String name) {
        if (!couldBeStored(name)) {
            throw new NoSuchTitleException(name);
        }
        return name;
    }

    /** Any other name might not fit a URL. */
    private static boolean couldBeStored(String name) {
        try {
            TitleNames.check(name);
            return true;
        } catch (WrongCallException _) {
            return false;
        }
    }
}
