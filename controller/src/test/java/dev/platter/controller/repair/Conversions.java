package dev.platter.controller.repair;

import dev.platter.api.Layout;
import dev.platter.controller.content.Content;
import dev.platter.controller.loop.Lane;
import dev.platter.controller.store.NewTitle;
import dev.platter.controller.store.Task;
import dev.platter.controller.store.TaskReport;
import dev.platter.controller.store.TaskRequest;
import dev.platter.controller.store.TitleSelection;
import dev.platter.controller.testing.SimulatedArray;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs conversions on a simulated array, with no admission and any layout. */
final class Conversions {
    private Conversions() {}

    static TaskRequest.Convert request(List<String> names, String placement, int blockBytes) {
        return new TaskRequest.Convert(
                new TitleSelection(names, Optional.empty(), Optional.empty(), Optional.empty()), placement, blockBytes);
    }

    /** The hook runs for each title once it is pinned, and before any of it is read. */
    static TaskReport.Converted run(SimulatedArray subject, TaskRequest.Convert request, Runnable hook) {
        return subject.tend(context ->
                        new Conversion(subject.array, request, terms(context, hook)).run(context, Supplier::get))
                .report(1, Task.CONVERT, false, Optional.empty(), 1)
                .conversion()
                .orElseThrow();
    }

    private static ConversionTerms terms(TaskContext context, Runnable hook) {
        return new ConversionTerms() {
            @Override
            public int blockBytesFor(NewTitle title) {
                return title.blockBytes() == 0 ? context.array().blockBytes() : title.blockBytes();
            }

            @Override
            public void requireSupport(Layout layout) {}

            @Override
            public void requireServable(Layout layout) {}

            @Override
            public Lane openLane(Content old, int blockBytes, Layout layout) {
                hook.run();
                return context.lanes().get();
            }
        };
    }
}
