package dev.platter.controller.store.local;

import dev.platter.api.Layout;
import dev.platter.api.Retrieval;
import dev.platter.controller.admission.Admission;
import dev.platter.controller.admission.TitleSamples;
import dev.platter.controller.array.DiskArray;
import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.coding.StoredBlock;
import dev.platter.controller.demand.ObservedDemand;
import dev.platter.controller.loop.DriveWarnings;
import dev.platter.controller.loop.LoopOptions;
import dev.platter.controller.loop.LoopThread;
import dev.platter.controller.loop.PeriodLoop;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.plugin.Choice;
import dev.platter.controller.plugin.Defaults;
import dev.platter.controller.plugin.Planner;
import dev.platter.controller.plugin.Plugins;
import dev.platter.controller.repair.Upkeep;
import dev.platter.controller.store.ArrayStatus;
import dev.platter.controller.store.ConflictException;
import dev.platter.controller.store.DaemonOptions;
import dev.platter.controller.store.ShadowReport;
import dev.platter.controller.store.TaskReport;
import dev.platter.devices.PlatterException;
import dev.platter.devices.Resources;
import dev.platter.devices.io.Access;
import dev.platter.devices.units.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** An array that one command has to itself. Each part is opened when it is first needed, so a listing opens no disk. */
final class CommandMode implements Mode {
    private static final DaemonOptions NO_LIMITS = new DaemonOptions(Long.MAX_VALUE, 0, 99, 1000, true, 0);

    private final Path directory;
    private final Access access;
    private final OpenOptions options;
    private final Resources resources = new Resources();
    private final Set<StoredBlock> damaged = ConcurrentHashMap.newKeySet();
    private final Resources.Lazy<Catalog> catalog;
    private final Resources.Lazy<DiskArray> array;
    private final Resources.Lazy<Plugins> plugins;
    private final Resources.Lazy<Traffic> traffic;
    private final Resources.Lazy<Upkeep> upkeep;

    CommandMode(Path directory, Access access, OpenOptions options) {
        this.directory = directory;
        this.access = access;
        this.options = options;
        catalog = resources.lazy(() -> Catalog.open(directory), Catalog::close);
        array = resources.lazy(() -> options.open(directory, access), open -> {
            DriveWarnings.ofLag(open.drives()).ifPresent(options.warnings());
            open.close();
        });
        plugins = resources.lazy(options.plugins(), Plugins::close);
        traffic = resources.lazy(this::startTraffic, Traffic::close);
        upkeep = resources.lazy(
                () -> new Upkeep(array(), plugins(), traffic()::upkeepLane, () -> {}, options.seed()), Upkeep::close);
    }

    @Override
    public Catalog catalog() {
        return access == Access.EXCLUSIVE ? array().catalog() : catalog.get();
    }

    @Override
    public DiskArray array() {
        return array.get();
    }

    @Override
    public Plugins plugins() {
        return plugins.get();
    }

    @Override
    public void refreshPlugins() {}

    @Override
    public Traffic traffic() {
        return traffic.get();
    }

    @Override
    public Upkeep upkeep() {
        return upkeep.get();
    }

    @Override
    public ObservedDemand demand() {
        return new ObservedDemand(catalog(), array().commits(), Instant::now);
    }

    @Override
    public void read(StoredTitle title, Reading reading) throws IOException {
        retrieval().requireSupport(title.layout(), title.placement());
        try {
            reading.run();
        } finally {
            List<StoredBlock> found = List.copyOf(damaged);
            found.forEach(damaged::remove);
            if (!found.isEmpty()) {
                repair(found);
            }
        }
    }

    @Override
    public void requireServable(Layout layout, String placement) {}

    @Override
    public Choice<?> choose(String text, boolean asPlacement, boolean force) {
        if (asPlacement || plugins().isPlacementOnly(text)) {
            return plugins().placement(text);
        }
        Choice<Retrieval> retrieval = plugins().retrieval(text);
        array().settings().requireSupport(retrieval);
        return retrieval;
    }

    @Override
    public ShadowReport startShadow(String retrieval, Duration duration) {
        throw new ConflictException("No daemon serves " + directory
                + ", so there are no live batches; start 'platter serve', or compare with 'platter replay'.");
    }

    @Override
    public ArrayStatus status(boolean allCasualties) {
        return new StatusReport(array(), allCasualties).plain();
    }

    @Override
    public void close() {
        resources.close();
    }

    /** Writing and repair must not depend on the array's own plugin, which may be gone. */
    private Choice<Retrieval> retrieval() {
        return plugins()
                .retrieval(
                        access == Access.EXCLUSIVE && options.retrieval() == null
                                ? Defaults.RETRIEVAL
                                : array().settings().retrieval(options.retrieval(), plugins()));
    }

    private Traffic startTraffic() {
        DiskArray open = array();
        Choice<Retrieval> retrieval = retrieval();
        Supplier<Planner> planners = () -> new Planner(retrieval.text(), retrieval.create(options.seed()));
        Admission.Server server = Admission.Server.repeatable(
                open::drives,
                new TitleSamples(open, NO_LIMITS),
                trial -> trial.test(planners.get()),
                open.clock()::nowNanos);
        PeriodLoop loop = open.newLoop(
                planners.get(), LoopOptions.THESIS.withOverlap(true).withDamageListener(damaged::add));
        return new Traffic(
                open, new LoopThread(loop, _ -> {}), new Admission(server, NO_LIMITS), open.bulkBlocksPerPeriod());
    }

    /** Reading takes no lock, so mending may have to open the array again, and may find that it cannot. */
    private synchronized void repair(List<StoredBlock> blocks) {
        String found = Units.count(blocks.size(), "block") + " had a fragment with an error or a wrong checksum";
        try (CommandMode other = access == Access.EXCLUSIVE
                ? null
                : new CommandMode(
                        directory,
                        Access.EXCLUSIVE,
                        new OpenOptions(options.engine(), options.plugins(), null, options.seed(), _ -> {}))) {
            Upkeep mender = Objects.requireNonNullElse(other, this).upkeep();
            long before = mender.fragmentsRepaired();
            blocks.forEach(mender::repair);
            long repaired = mender.fragmentsRepaired() - before;
            options.warnings()
                    .accept(found + ", and " + (repaired == 1 ? "1 fragment was" : repaired + " fragments were")
                            + " repaired"
                            + (mender.damage().isEmpty()
                                    ? ""
                                    : " (" + TaskReport.DiskDamage.describe(mender.damage()) + ")")
                            + "; run 'platter array scrub' to look for more.");
        } catch (PlatterException e) {
            options.warnings().accept(found + "; run 'platter array scrub' to repair them. " + e.getMessage());
        }
    }
}
