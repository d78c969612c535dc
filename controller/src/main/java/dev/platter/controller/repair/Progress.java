package dev.platter.controller.repair;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.text.Json;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** How far a task has got, and what it has found. Any thread may look. */
public final class Progress {
    /** What is counted. */
    public enum Count {
        BLOCKS_DONE("blocksDone"),
        BLOCKS_TOTAL("blocksTotal"),
        FRAGMENTS_REPAIRED("fragmentsRepaired"),
        FRAGMENTS_MOVED("fragmentsMoved"),
        /** Fragments for which no disk had room, or that could not be written. */
        FRAGMENTS_LEFT("fragmentsLeft"),
        BLOCKS_LOST("blocksLost"),
        LABELS_HEALED("labelsHealed"),
        BYTES_READ("bytesRead"),
        BYTES_WRITTEN("bytesWritten");

        private final String field;

        Count(String field) {
            this.field = field;
        }
    }

    private final Map<Count, Long> counts = new ConcurrentHashMap<>();

    public long get(Count count) {
        return counts.getOrDefault(count, 0L);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        Arrays.stream(Count.values()).forEach(count -> json.put(count.field, get(count)));
        return json;
    }

    void add(Count count, long amount) {
        counts.merge(count, amount, Long::sum);
    }
}
