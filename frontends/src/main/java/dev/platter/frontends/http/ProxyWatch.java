package dev.platter.frontends.http;

import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns, once for each matter, when requests come through a proxy that the daemon has not been told about. */
final class ProxyWatch {
    private static final Logger LOG = LoggerFactory.getLogger(ProxyWatch.class);

    private final AtomicBoolean mustWarnOfOpenReads;
    private final AtomicBoolean mustWarnOfAddress;

    ProxyWatch(Exposure exposure, boolean loopback) {
        mustWarnOfOpenReads = new AtomicBoolean(loopback && !exposure.requireToken() && !exposure.publicRead());
        mustWarnOfAddress = new AtomicBoolean(exposure.publicUrl().isEmpty());
        if (exposure.publicUrl().isPresent()) {
            warnOfOpenReads();
        }
    }

    void note(Exchange exchange) {
        if ((mustWarnOfOpenReads.get() || mustWarnOfAddress.get()) && exchange.isProxied()) {
            warnOfOpenReads();
            if (mustWarnOfAddress.getAndSet(false)) {
                LOG.warn(
                        "Requests seem to come through a proxy; give its address with --public-url, or the dashboard will not load there");
            }
        }
    }

    private void warnOfOpenReads() {
        if (mustWarnOfOpenReads.getAndSet(false)) {
            LOG.warn(
                    "Anyone who reaches a proxy on this machine can read every title without the token; pass --require-token, or --public-read if that is meant");
        }
    }
}
