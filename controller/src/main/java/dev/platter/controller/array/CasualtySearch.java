package dev.platter.controller.array;

import dev.platter.controller.catalog.Catalog;
import dev.platter.controller.catalog.DiskUse;
import dev.platter.controller.content.Damage;
import dev.platter.controller.content.FragmentTable;
import dev.platter.controller.content.Survival;
import dev.platter.controller.namespace.StoredTitle;
import dev.platter.controller.namespace.TitleTable;
import dev.platter.controller.store.ArrayStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the titles that lack fragments. It looks only at those that can have lost a block, and at a few others. */
final class CasualtySearch {
    /** With a disk away, nearly every title of a large array is at risk. */
    private static final int LISTED_AT_RISK = 100;

    private final Catalog catalog;
    private final TitleTable titles;
    private final Damage damage;
    private final int lacking;
    /** The disks that are away and hold something. */
    private final Set<Integer> holders;

    private final Set<Long> seen = new HashSet<>();
    private final List<ArrayStatus.Casualty> casualties = new ArrayList<>();
    private int atRisk;

    CasualtySearch(Catalog catalog, Set<Integer> away) {
        this.catalog = catalog;
        titles = new TitleTable(catalog);
        damage = new Damage(catalog);
        lacking = catalog.lackingFragments();
        List<DiskUse> use = catalog.disks().use();
        holders = away.stream()
                .filter(disk -> use.get(disk).fragments() > 0)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** Tells whether it has found them all. */
    boolean run(boolean all) {
        damage.contentWithLostBlocks().forEach(id -> titles.findById(id).ifPresent(this::examine));
        titles.kinds().stream()
                .filter(kind -> kind.spareFragments() < holders.size() + lacking)
                .forEach(kind -> titles.ofKind(kind).forEach(this::examine));
        Iterator<StoredTitle> suspects = lacking > 0 ? titles.oldestFirst().iterator() : onAwayDisks();
        while (suspects.hasNext()) {
            StoredTitle title = suspects.next();
            if (!all && atRisk >= LISTED_AT_RISK && !seen.contains(title.id())) {
                return false;
            }
            examine(title);
        }
        return true;
    }

    /** By name. */
    List<ArrayStatus.Casualty> casualties() {
        return casualties.stream()
                .sorted(Comparator.comparing(ArrayStatus.Casualty::name))
                .toList();
    }

    private Iterator<StoredTitle> onAwayDisks() {
        return Stream.iterate(nextOnAwayDisk(-1), Optional::isPresent, id -> nextOnAwayDisk(id.orElseThrow()))
                .flatMap(id -> id.flatMap(titles::findById).stream())
                .iterator();
    }

    private Optional<Long> nextOnAwayDisk(long afterId) {
        FragmentTable fragments = new FragmentTable(catalog);
        return holders.stream()
                .flatMap(disk -> fragments.nextContentOn(disk, afterId).stream())
                .min(Long::compare);
    }

    private void examine(StoredTitle title) {
        if (seen.add(title.id())) {
            Survival survival = damage.survivalWithout(title.content(), holders, 0, lacking > 0);
            if (!survival.isWhole()) {
                casualties.add(
                        new ArrayStatus.Casualty(title.name(), survival.degradedBlocks(), survival.lostBlocks()));
                atRisk += survival.lostBlocks() == 0 ? 1 : 0;
            }
        }
    }
}
