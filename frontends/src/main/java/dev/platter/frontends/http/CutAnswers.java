package dev.platter.frontends.http;

import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;

/** Why the latest answers were cut short, for clients that gave their requests an id. A cut connection itself says nothing. */
public final class CutAnswers {
    public static final String ID_HEADER = "Platter-Request";

    private static final int KEPT = 256;

    private final SequencedMap<String, String> reasons = new LinkedHashMap<>();

    CutAnswers() {}

    synchronized void note(Exchange exchange, String reason) {
        exchange.header(ID_HEADER).ifPresent(id -> reasons.put(id, reason));
        if (reasons.size() > KEPT) {
            reasons.pollFirstEntry();
        }
    }

    synchronized Optional<String> reasonFor(String id) {
        return Optional.ofNullable(reasons.get(id));
    }
}
