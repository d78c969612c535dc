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
 * @param labelLeft whether a disk that was removed still has its label, since it could not be written to
 * @param disksLacking if fragments are left, how many more working disks the widest title needs
 * @param fragmentsUnchecked those that a scrub had to pass over, since their disks were out
 * @param unchecked the same by disk, since the scrub was last resumed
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
        boolean labelLeft,
        long disksLacking,
        long bytesRead,
        long bytesWritten,
        List<DiskDamage> damage,
        long fragmentsUnchecked,
        List<DiskDamage> unchecked,
        Optional<Double> secondsLeft,
        @RecordJson.Inline Optional<CopyChanges> copyChanges,
        Optional<Converted> conversion) {
    /** How many fragments of one disk were wrong, unreadable or passed over. */
    public record DiskDamage(int disk, long fragments, String path, Optional<String> model, Optional<String> serial) {
        public DiskDamage(DiskName disk, long fragments) {
            this(disk.number(), fragments, disk.path(), disk.model(), disk.serial());
        }

        /** Such as "3 on disk 1 (/dev/sdb), 1 on disk 2 (/dev/sdc)". */
        public static String describe(List<DiskDamage> damage) {
            return damage.stream()
                    .map(each ->
                            each.fragments + " on disk " + new DiskName(each.disk, each.path, each.model, each.serial))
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

    /**
     * What has become of the titles that were chosen for a conversion.
     *
     * @param unprotected those of the converted that would not survive the loss of a disk
     * @param already those that had the placement before
     * @param superseded those that were removed or replaced meanwhile
     * @param failed those that stay as they were, since they could not be read or found no room
     * @param failures the first few of these
     */
    public record Converted(
            String placement,
            long converted,
            long unprotected,
            long already,
            long superseded,
            long failed,
            List<TitleFailure> failures) {}

    /** Why a title was not converted. */
    public record TitleFailure(String name, String reason) {}
}
