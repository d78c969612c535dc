package dev.platter.controller.loop;

import dev.platter.api.Plan;
import java.util.ArrayList;
import java.util.List;

/** A period that has been planned, and whose sweeps have not all ended. */
final class Round {
    private final Plan plan;
    private final long solveNanos;
    private final int hiccups;
    private final long plannedAtNanos;
    private final List<Prediction.Sweep> predictions = new ArrayList<>();
    private final List<Runnable> atEnd = new ArrayList<>();
    private int sweepsOut;

    Round(Plan plan, long solveNanos, int hiccups, long plannedAtNanos) {
        this.plan = plan;
        this.solveNanos = solveNanos;
        this.hiccups = hiccups;
        this.plannedAtNanos = plannedAtNanos;
    }

    void countSweep(int change) {
        sweepsOut += change;
    }

    boolean isOver() {
        return sweepsOut == 0;
    }

    /** Notes when a sweep should end, counted from the planning. */
    void expect(Prediction.Sweep sweep) {
        predictions.add(sweep);
    }

    void doAtEnd(Runnable action) {
        atEnd.add(action);
    }

    void runEndActions() {
        atEnd.forEach(Runnable::run);
        atEnd.clear();
    }

    /** A period that was planned early counts from the end of the one before. */
    Period close(long previousEndNanos, long endNanos, Ledger ledger) {
        runEndActions();
        long startNanos = Math.max(plannedAtNanos, previousEndNanos);
        double earlyMillis = (startNanos - plannedAtNanos) / 1e6;
        Prediction prediction = new Prediction(predictions.stream()
                .map(sweep -> new Prediction.Sweep(Math.max(0, sweep.meanMillis() - earlyMillis), sweep.sigmaMillis()))
                .toList());
        return ledger.close(plan, prediction, solveNanos, plannedAtNanos, startNanos, endNanos, hiccups);
    }
}
