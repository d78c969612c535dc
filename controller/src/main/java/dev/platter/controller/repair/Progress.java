package dev.platter.controller.repair;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.devices.json.Json;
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
        /** Copies that were given up without a successor. */
        FRAGMENTS_DROPPED("fragmentsDropped"),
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
    private volatile ObjectNode conclusion = Json.object();

    public long get(Count count) {
        return counts.getOrDefault(count, 0L);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object();
        Arrays.stream(Count.values()).forEach(count -> json.put(count.field, get(count)));
        return json.setAll(conclusion);
    }

    void add(Count count, long amount) {
        counts.merge(count, amount, Long::sum);
    }

    /** The blocks that were found lost, and the fragments that could not be dealt with. */
    long troubles() {
        return get(Count.FRAGMENTS_LEFT) + get(Count.BLOCKS_LOST);
    }

    /** Adds what a task has to say besides its counts. */
    void conclude(ObjectNode fields) {
        conclusion = fields;
    }
}
