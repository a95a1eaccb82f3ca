package io.undercount.connectors;

import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.plan.KeptPlan;
import io.undercount.connectors.internal.plan.OptionChecks;
import io.undercount.connectors.internal.plan.Planner;
import io.undercount.connectors.internal.read.Advice;
import io.undercount.connectors.internal.read.Passes;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Reads a file of any known form and layout. A bad row is set aside with its line; an ambiguous file is refused whole. */
public final class ReportReader {

    private ReportReader() {}

    /**
     * Reads all of a document, in memory that hardly grows with it.
     *
     * @param now no period may lie after this
     * @throws UnreadableInputException if it cannot be read, or can be read in two ways
     */
    public static Reading read(Document document, Feed feed, ReadOptions options, Instant now) {
        try (Planner planner = new Planner(document, feed)) {
            return read(planner, options, List.of(), now);
        }
    }

    /** The same, by the first of some kept plans that fits. Those classes are internal, and may change. */
    public static Reading read(Planner planner, ReadOptions own, List<KeptPlan> plans, Instant now) {
        String file = planner.document().name();
        try {
            Optional<KeptPlan> kept =
                    KeptPlan.find(plans, planner, own).filter(plan -> plan.own() || !isReadable(planner, own, now));
            ReadOptions options =
                    own.over(kept.map(plan -> plan.optionsFor(file)).orElse(ReadOptions.NONE));
            Tally tally = read(planner, options, now);
            kept.map(plan -> plan.note(file)).ifPresent(tally::note);
            OptionChecks.withoutEffect(tally.plan(), own).forEach(tally::note);
            Reading reading = tally.reading(planner.keyOf(tally.plan(), options));
            Summary summary = reading.summary();
            if (reading.reports() + summary.rejected() == 0
                    && summary.skipped() + summary.accepted() > 0
                    && tally.plan().layout().isInferred()) {
                reading.close();
                throw new UnreadableInputException(
                        file, "none of its rows can be read: " + String.join("; ", summary.notes()));
            }
            return reading;
        } catch (IOException e) {
            throw new UnreadableInputException(file, e);
        } finally {
            planner.document().release();
        }
    }

    private static Tally read(Planner planner, ReadOptions options, Instant now) throws IOException {
        try {
            return new Passes<>(now, (plan, settled) -> {
                        planner.follow(plan);
                        return new Tally(plan, settled);
                    })
                    .read(planner.plan(options));
        } catch (Question first) {
            throw Advice.tried(first, more -> trySample(planner, more.over(options), now));
        }
    }

    /** Another sender's plan is only for a file that could not be read without it. */
    private static boolean isReadable(Planner planner, ReadOptions options, Instant now) {
        try {
            trySample(planner, options, now);
            return true;
        } catch (UnreadableInputException e) {
            return false;
        }
    }

    private static void trySample(Planner planner, ReadOptions options, Instant now) {
        try (Tally tally = new Passes<>(now, Tally::new).tryOnSample(planner.trial(options), plan -> {})) {
            tally.requireReports();
        } catch (IOException e) {
            throw new UnreadableInputException(planner.document().name(), e);
        }
    }
}
