package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.content.Damage;
import dev.platter.controller.content.Survival;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.store.TitleInfo;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Describes titles as they are with the disks that the array has now. While all is well, a title costs no query. */
public final class TitleConditions implements Function<StoredTitle, TitleInfo> {
    private final Damage damage;
    private final Set<Integer> away;
    private final Set<Integer> doubtful;
    private final boolean disksShareDrive;
    private final boolean incomplete;
    private final Set<Long> withLostBlocks;

    /** Without the disks' standing, it goes by what the catalog knows. */
    public TitleConditions(Catalog catalog, Optional<DiskStanding> disks) {
        damage = new Damage(catalog);
        away = disks.map(DiskStanding::away).orElse(Set.of());
        doubtful = disks.map(DiskStanding::doubtful).orElse(Set.of());
        disksShareDrive = disks.filter(each -> !each.sharing().isEmpty()).isPresent();
        incomplete = catalog.lackingFragments() > 0;
        withLostBlocks = Set.copyOf(damage.contentWithLostBlocks());
    }

    @Override
    public TitleInfo apply(StoredTitle title) {
        TitleInfo whole = title.info();
        boolean maySurvive = whole.survivesDiskLoss() && !disksShareDrive;
        if (doubtful.isEmpty() && !incomplete && !withLostBlocks.contains(title.id())) {
            return whole.withCondition(maySurvive, 0, 0);
        }
        Survival now = damage.survivalWithout(title.content(), away, 0, incomplete);
        return whole.withCondition(
                maySurvive
                        && damage.survivalWithout(title.content(), doubtful, 1, incomplete)
                                        .lostBlocks()
                                == 0,
                now.degradedBlocks(),
                now.lostBlocks());
    }
}
