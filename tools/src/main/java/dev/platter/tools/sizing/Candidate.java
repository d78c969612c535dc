package dev.platter.tools.sizing;

import dev.platter.api.Placement;
import dev.platter.api.Retrieval;
import dev.platter.controller.plugin.Choice;
import dev.platter.devices.PlatterException;
import dev.platter.tools.simulate.MonteCarlo;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A pair of strategies to size a server for.
 *
 * @param blockBytes nothing, to have the best chosen
 */
public record Candidate(Choice<Placement> placement, Choice<Retrieval> retrieval, OptionalInt blockBytes) {
    /** The best server for this candidate, and what it carries with one disk failed, if that was asked. */
    public static final class Answer {
        final Candidate candidate;
        final Trial server;
        final Optional<Trial> degraded;

        private Answer(Candidate candidate, Trial server, Optional<Trial> degraded) {
            this.candidate = candidate;
            this.server = server;
            this.degraded = degraded;
        }
    }

    /** A strategy that fails leaves this candidate undecided, and the others keep their answers. */
    public Answer answer(Question question, Requirements wanted, boolean withFailure, MonteCarlo monteCarlo) {
        Search search = new Search(
                wanted, new Examiner(wanted, placement, retrieval, monteCarlo), blockBytes, question.maxDisks());
        try {
            Trial server = search.answer(question);
            return new Answer(
                    this,
                    server,
                    withFailure && server instanceof Trial.Fit fit
                            ? Optional.of(search.mostStreams(fit.disks(), fit.blockBytes(), 1, 1))
                            : Optional.empty());
        } catch (PlatterException e) {
            return new Answer(this, new Trial.Undecided(Examiner.clause(e)), Optional.empty());
        }
    }

    String name() {
        return placement.text() + " + " + retrieval.text();
    }
}
