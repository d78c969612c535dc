package dev.platter.frontends.http;

import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Who may read from a daemon, and how they reach it.
 *
 * @param publicRead whether anyone may read, on any address
 * @param requireToken whether reads need the token on loopback too
 * @param publicUrl where a proxy offers the daemon. It ends in a slash
 */
public record Exposure(boolean publicRead, boolean requireToken, Optional<URI> publicUrl, Cors cors) {
    public static final Exposure USUAL = new Exposure(false, false, Optional.empty(), Cors.NONE);

    private static final Pattern URL =
            Pattern.compile("(?i)https?://([a-z0-9]([a-z0-9.-]*[a-z0-9])?|\\[[0-9a-f:.]+])(:\\d{1,5})?(/[\\w.~/-]*)?");

    public Exposure {
        if (publicRead && requireToken) {
            throw new WrongCallException("--public-read and --require-token contradict each other; choose one.");
        }
    }

    public static URI parseUrl(String text) {
        String url = text.strip();
        try {
            URI parsed = new URI(url.endsWith("/") ? url : url + "/");
            if (URL.matcher(url).matches() && parsed.getHost() != null) {
                return parsed;
            }
        } catch (URISyntaxException _) {
            // It gets the same advice as any other that will not do.
        }
        throw new WrongCallException(
                "--public-url takes an address such as https://media.example/, not '" + UserText.excerpt(text) + "'.");
    }

    /** Whether a Host header names the public address. Proxies differ on whether they pass the port on. */
    boolean isPublicHost(String host) {
        return publicUrl
                .filter(url -> host.replaceFirst("\\.?(:\\d*)?$", "").equalsIgnoreCase(url.getHost()))
                .isPresent();
    }
}
