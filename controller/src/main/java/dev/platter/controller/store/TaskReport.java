package dev.platter.controller.store;

import dev.platter.devices.json.RecordJson;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * How far a task has got, and what it has found.
 *
 * @param fragmentsDropped copies that were given up without a successor
 * @param fragmentsLeft fragments for which no disk had room, or that could not be written
 */
public record TaskReport(
        long id,
        Task task,
        boolean running,
        Optional<String> error,
        long blocksDone,
        long blocksTotal,
        long fragmentsRepaired,
        long fragmentsMoved,
        long fragmentsDropped,
        long fragmentsLeft,
        long blocksLost,
        long labelsHealed,
        long bytesRead,
        long bytesWritten,
        List<DiskDamage> damage,
        @RecordJson.Inline Optional<CopyChanges> copyChanges) {
    /** How many fragments of one disk were wrong or unreadable. */
    public record DiskDamage(int disk, long fragments) {
        /** Such as "3 on disk 1, 1 on disk 2". */
        public static String describe(List<DiskDamage> damage) {
            return damage.stream()
                    .map(each -> each.fragments() + " on disk " + each.disk())
                    .collect(Collectors.joining(", "));
        }
    }

    /** What following the demand changed, or would change. The titles are in order of demand. */
    public record CopyChanges(boolean dryRun, List<TitleChange> titles, List<String> notes) {}

    /** One title's copies. */
    public record TitleChange(
            String name,
            double demand,
            int copiesBefore,
            int copies,
            int newCopies,
            long bytesToWrite,
            long bytesToFree,
            String remark) {}
}
