package dev.platter.tools.replay;

import dev.platter.api.Layout;
import dev.platter.controller.store.Forecast;
import java.util.List;
import java.util.Map;

/**
 * The titles that a workload offers, all of one length.
 *
 * @param forecast the demand that placements are told to expect, which need not come true
 */
public record Programme(Forecast forecast, int blocksEach) {
    /**
     * How a stage holds a programme.
     *
     * @param singleCopyTitles those that would not survive the loss of a disk
     * @param roomPerTitle the room that they take, in multiples of their size
     * @param newCopies the copies of titles already there that were written for it
     */
    public record Stock(int titles, int singleCopyTitles, double roomPerTitle, int newCopies) {
        static Stock of(List<Layout> layouts, double roomPerTitle, int newCopies) {
            return new Stock(
                    layouts.size(),
                    (int) layouts.stream()
                            .filter(layout -> layout.minFragments() == layout.need())
                            .count(),
                    roomPerTitle,
                    newCopies);
        }
    }

    /** The most wanted first. */
    List<String> ranked() {
        return forecast.demands().entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
