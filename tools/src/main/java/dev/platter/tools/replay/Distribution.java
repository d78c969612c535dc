package dev.platter.tools.replay;

import java.util.DoubleSummaryStatistics;
import org.HdrHistogram.Histogram;

/** Times, summed up in constant memory. The mean and the maximum are exact, and percentiles good to four digits. */
public final class Distribution {
    private final Histogram nanos = new Histogram(4);
    private final DoubleSummaryStatistics millis = new DoubleSummaryStatistics();

    public void add(double valueMillis) {
        nanos.recordValue(Math.round(Math.max(0, valueMillis) * 1e6));
        millis.accept(valueMillis);
    }

    public long count() {
        return millis.getCount();
    }

    public double totalMillis() {
        return millis.getSum();
    }

    public double meanMillis() {
        return millis.getAverage();
    }

    public double maxMillis() {
        return count() == 0 ? 0 : millis.getMax();
    }

    /** The time that this percentage of all stayed within. */
    public double percentileMillis(double percent) {
        return Math.min(maxMillis(), nanos.getValueAtPercentile(percent) / 1e6);
    }
}
