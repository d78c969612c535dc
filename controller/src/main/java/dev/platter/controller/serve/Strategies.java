package dev.platter.controller.serve;

import dev.platter.devices.UserText;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.controller.array.ArrayStrategies;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.plugin.StrategyJson;
import dev.platter.devices.PlatterException;
import dev.platter.devices.WrongCallException;
import dev.platter.devices.text.TextFile;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes the daemon's strategies, on request or because a JAR has changed. */
public final class Strategies implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Strategies.class);

    private final Plugins plugins;
    private final ArrayStrategies defaults;
    private final ActiveRetrieval activeRetrieval;
    private final Admission admission;
    private final PluginWatch watch;

    Strategies(Plugins plugins, ArrayStrategies defaults, ActiveRetrieval activeRetrieval, Admission admission) {
        this.plugins = plugins;
        this.defaults = defaults;
        this.activeRetrieval = activeRetrieval;
        this.admission = admission;
        this.watch = new PluginWatch(plugins.folders(), this::refresh);
    }

    /**
     * Makes the strategy the array's own, from the next period or the next title on.
     *
     * @param asPlacement for a name that is both a retrieval and a placement
     * @param force whether to switch although the admitted streams would no longer fit
     */
    public synchronized Choice<?> use(String text, boolean asPlacement, boolean force) {
        refresh();
        Choice<?> choice = explained(
                () -> asPlacement || plugins.isPlacementOnly(text) ? plugins.placement(text) : swapTo(text, force));
        defaults.remember(choice);
        LOG.info("The {} is now {}", choice.kind(), choice.text());
        return choice;
    }

    public synchronized void shadow(String text, Duration duration) {
        refresh();
        try (Plugins.Lease<Retrieval> lease = explained(() -> plugins.leaseRetrieval(text))) {
            defaults.requireSupport(lease.choice());
            activeRetrieval.startShadow(lease.share(), duration);
        }
    }

    public synchronized ObjectNode list() {
        refresh();
        return StrategyJson.list(plugins, defaults.catalog().titles().all());
    }

    @Override
    public void close() {
        watch.close();
    }

    Plugins.Lease<Placement> leasePlacement(@Nullable String text) {
        return plugins.leasePlacement(defaults.placement(text, plugins));
    }

    void describe(ObjectNode status) {
        activeRetrieval.describe(status);
        status.put("placement", defaults.placement());
        plugins.refusals().forEach(status.putArray("refusedPlugins")::add);
        try {
            defaults.retrieval(null, plugins);
            defaults.placement(null, plugins);
        } catch (PlatterException e) {
            status.withArray("advice").add(e.getMessage());
        }
    }

    private Choice<Retrieval> swapTo(String text, boolean force) {
        try (Plugins.Lease<Retrieval> lease = plugins.leaseRetrieval(text)) {
            defaults.requireSupport(lease.choice());
            if (force) {
                activeRetrieval.swap(lease.share());
            } else if (!admission.ifCarriedBy(lease, () -> activeRetrieval.swap(lease.share()))) {
                throw new ConflictException(
                        "The " + admission.guaranteedCount() + " guaranteed streams would hiccup under '"
                                + lease.choice().text() + "'; wait for some to end, or pass --force.");
            }
            return lease.choice();
        }
    }

    /** Picks up changed JARs, and moves to the new version of the active retrieval if there is one. */
    private synchronized void refresh() {
        List<String> news = plugins.refresh();
        news.forEach(line -> LOG.info("{}", UserText.printable(line)));
        Choice<Retrieval> active = activeRetrieval.choice();
        try {
            if (!news.isEmpty() && !plugins.retrieval(active.text()).strategy().equals(active.strategy())) {
                swapTo(active.text(), false);
                LOG.info("The retrieval {} now runs from its new JAR", active.text());
            }
        } catch (PlatterException e) {
            LOG.warn("The retrieval {} goes on from its old JAR. {}", active.text(), e.getMessage());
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
