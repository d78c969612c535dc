package dev.platter.frontends.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.regex.Pattern;

/** Decides who may ask what. */
record Gate(String token, boolean loopback, Exposure exposure) {
    private static final Pattern LOCAL_HOST =
            Pattern.compile("(?i)(localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)])(:\\d*)?");

    void check(Exchange exchange) {
        // A page from elsewhere can point its own name at 127.0.0.1, but cannot change the name that it sends.
        String host = exchange.header("Host").orElse("localhost");
        if (loopback && !LOCAL_HOST.matcher(host).matches() && !exposure.isPublicHost(host)) {
            throw new HttpProblem(
                    403,
                    "This daemon answers only to localhost, loopback addresses and its --public-url; use one of those.");
        }
        if (admits(exchange.isRead(), exchange.header("Authorization").orElse(""))) {
            return;
        }
        exchange.set("WWW-Authenticate", "Bearer realm=\"platter\"");
        if (exchange.isRead()) {
            exchange.response().getHeaders().add("WWW-Authenticate", "Basic realm=\"platter\"");
        }
        throw new HttpProblem(
                401,
                "This needs the array's token; send the contents of ARRAY/token as 'Authorization: Bearer TOKEN'.");
    }

    boolean admits(boolean isRead, String authorization) {
        return (isRead && ((loopback && !exposure.requireToken()) || exposure.publicRead()))
                || isToken(offered(isRead, authorization));
    }

    /** Browsers and players can send a password. They do so unasked, also for other sites, so it counts for reads only. */
    private static String offered(boolean isRead, String authorization) {
        String[] parts = authorization.strip().split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
            return parts[1];
        }
        try {
            return parts.length == 2 && parts[0].equalsIgnoreCase("Basic") && isRead
                    ? new String(Base64.getDecoder().decode(parts[1]), UTF_8).replaceFirst("^[^:]*:", "")
                    : "";
        } catch (IllegalArgumentException _) {
            return "";
        }
    }

    private boolean isToken(String offered) {
        return MessageDigest.isEqual(offered.getBytes(UTF_8), token.getBytes(UTF_8));
    }
}
