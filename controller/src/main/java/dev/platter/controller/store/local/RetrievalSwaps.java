package dev.platter.controller.store.local;

import dev.platter.api.Layout;
import dev.platter.api.Retrieval;
import dev.platter.controller.admission.Admission;
import dev.platter.controller.array.ArraySettings;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.plugin.ActiveRetrieval;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.PlannerSource;
import dev.platter.controller.plugin.PluginWatch;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.ShadowReport;
import dev.platter.devices.PlatterException;
import dev.platter.devices.UserText;
import dev.platter.devices.WrongCallException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes the daemon's retrieval, on request or because a JAR has changed. */
final class RetrievalSwaps implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RetrievalSwaps.class);

    private final DiskArray array;
    private final Plugins plugins;
    private final ActiveRetrieval active;
    private final Admission admission;
    private final long seed;
    private final PluginWatch watch;
    /** The one that is being checked. A title that is committed meanwhile must suit it too. */
    private volatile @Nullable Choice<Retrieval> incoming;

    RetrievalSwaps(DiskArray array, Plugins plugins, ActiveRetrieval active, Admission admission, long seed) {
        this.array = array;
        this.plugins = plugins;
        this.active = active;
        this.admission = admission;
        this.seed = seed;
        this.watch = new PluginWatch(plugins.folders(), this::refresh);
    }

    synchronized Choice<?> choose(String text, boolean asPlacement, boolean force) {
        refresh();
        Choice<?> choice = explained(
                () -> asPlacement || plugins.isPlacementOnly(text) ? plugins.placement(text) : swapTo(text, force));
        LOG.info("The {} is now {}", choice.kind(), choice.text());
        return choice;
    }

    synchronized ShadowReport startShadow(String text, Duration duration) {
        refresh();
        try (Plugins.Lease<Retrieval> lease = explained(() -> plugins.leaseRetrieval(text))) {
            array.settings().requireSupport(lease.choice());
            return active.startShadow(lease.share(), duration);
        }
    }

    void requireServable(Layout layout, String placement) {
        Optional.ofNullable(incoming).ifPresent(next -> next.requireSupport(layout, placement));
        active.choice().requireSupport(layout, placement);
    }

    /** Picks up changed JARs, and moves to the new version of the active retrieval if there is one. */
    synchronized void refresh() {
        List<String> news = plugins.refresh();
        news.forEach(line -> LOG.info("{}", UserText.printable(line)));
        Choice<Retrieval> current = active.choice();
        try {
            if (!news.isEmpty() && !plugins.retrieval(current.text()).strategy().equals(current.strategy())) {
                swapTo(current.text(), false);
                LOG.info("The retrieval {} now runs from its new JAR", current.text());
            }
        } catch (PlatterException e) {
            LOG.warn("The retrieval {} goes on from its old JAR. {}", current.text(), e.getMessage());
        }
    }

    @Override
    public void close() {
        watch.close();
    }

    private Choice<Retrieval> swapTo(String text, boolean force) {
        try (Plugins.Lease<Retrieval> lease = plugins.leaseRetrieval(text)) {
            incoming = lease.choice();
            // On the commit thread, so that it sees every title that was let in before.
            array.commits().runLazily(catalog -> new ArraySettings(catalog).requireSupport(lease.choice()));
            if (force) {
                active.swap(lease.share());
            } else if (!admission.ifCarriedBy(PlannerSource.guarded(lease, seed), () -> active.swap(lease.share()))) {
                throw new ConflictException(
                        "The " + admission.streams().guaranteed() + " guaranteed streams would hiccup under '"
                                + lease.choice().text() + "'; wait for some to end, or pass --force.");
            }
            return lease.choice();
        } finally {
            incoming = null;
        }
    }

    /** A name that is unknown may well be in a JAR that was refused. */
    private <T> T explained(Supplier<T> lookUp) {
        try {
            return lookUp.get();
        } catch (WrongCallException e) {
            throw plugins.refusals().isEmpty()
                    ? e
                    : new WrongCallException(e.getMessage() + " " + String.join(" ", plugins.refusals()), e);
        }
    }
}
