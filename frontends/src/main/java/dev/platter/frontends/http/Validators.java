package dev.platter.frontends.http;

import dev.platter.controller.store.TitleInfo;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Optional;
import org.eclipse.jetty.http.HttpDateTime;

/** A title's entity tag and date, and the conditional requests of RFC 9110, section 13. */
record Validators(String entityTag, Instant modified, boolean mayGoBack) {
    /** Ids are never reused, so the tag is strong. A conversion changes no byte, and keeps it. */
    static Validators of(TitleInfo title) {
        return new Validators(
                "\"" + Long.toHexString(title.firstId()) + "-"
                        + Long.toHexString(title.storedAt().toEpochMilli()) + "\"",
                title.modifiedAt().orElse(title.storedAt()).truncatedTo(ChronoUnit.SECONDS),
                title.modifiedAt().isPresent());
    }

    /** Refuses a request whose If-Match or If-Unmodified-Since fails; the validators are empty if there is no title. */
    static void requireMatch(Exchange exchange, Optional<Validators> current) {
        boolean holds = exchange.header("If-Match")
                .map(tags -> current.filter(each -> each.isAmong(tags, false)).isPresent())
                .or(() -> date(exchange, "If-Unmodified-Since")
                        .flatMap(date -> current.map(each -> !each.modified.isAfter(date))))
                .orElse(true);
        if (!holds) {
            throw new HttpProblem(412, "The title has changed since you last saw it; fetch it again.");
        }
    }

    /** Whether If-None-Match or If-Modified-Since says that the client has this title. */
    boolean isKnownTo(Exchange exchange) {
        return exchange.header("If-None-Match")
                .map(tags -> isAmong(tags, true))
                .or(() -> date(exchange, "If-Modified-Since")
                        .filter(_ -> exchange.isRead())
                        .map(this::isUnchangedSince))
                .orElse(false);
    }

    /** Whether a Range is to be honoured. */
    boolean allowsRange(Exchange exchange) {
        return exchange.header("If-Range")
                .map(String::strip)
                .map(value ->
                        value.equals(entityTag) || date(exchange, "If-Range").equals(Optional.of(modified)))
                .orElse(true);
    }

    String modifiedText() {
        return HttpDateTime.format(modified.atZone(ZoneOffset.UTC));
    }

    /** A title can be replaced by a file with an earlier time of its own. */
    private boolean isUnchangedSince(Instant date) {
        return mayGoBack ? modified.equals(date) : !modified.isAfter(date);
    }

    private boolean isAmong(String tags, boolean weakly) {
        return Arrays.stream(tags.split(",", -1))
                .map(String::strip)
                .anyMatch(tag -> tag.equals("*") || tag.equals(entityTag) || (weakly && tag.equals("W/" + entityTag)));
    }

    private static Optional<Instant> date(Exchange exchange, String header) {
        return exchange.header(header)
                .filter(text -> !text.contains("\""))
                .map(HttpDateTime::parseToEpoch)
                .filter(millis -> millis >= 0)
                .map(Instant::ofEpochMilli);
    }
}
