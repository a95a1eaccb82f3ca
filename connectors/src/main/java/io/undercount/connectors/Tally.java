package io.undercount.connectors;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.Rejected;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.connectors.internal.plan.Duplicates;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.schemas.Report;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Holds and counts the rows of one reading. */
final class Tally implements RowOutcomes {
    private final Plan plan;
    private final Summary summary;
    private final HeldRows held;
    private String firstReason = "";

    /** If repeats are {@code settled}, none will come. */
    Tally(Plan plan, boolean settled) {
        this.plan = plan;
        summary = new Summary(plan.file(), plan.layout().name(), plan.table().form(), plan.describe());
        held = new HeldRows(
                plan.file(),
                settled ? Duplicates.GREATER : requireNonNullElse(plan.choices().duplicates(), Duplicates.REFUSE));
    }

    @Override
    public void accepted() {
        summary.countAccepted();
    }

    @Override
    public void skipped(String reason) {
        summary.countSkipped(reason);
    }

    @Override
    public void rejected(Rejected row) {
        firstReason = firstReason.isEmpty() ? row.getReason() : firstReason;
        summary.countRejected();
        held.reject(row);
    }

    @Override
    public void report(Report report, long line) {
        summary.saw(report);
        held.add(report, line);
    }

    @Override
    public void note(Remark note) {
        summary.note(note);
    }

    @Override
    public boolean hasRepeats() {
        return held.hasRepeats();
    }

    @Override
    public Collisions collisions() {
        return held.collisions();
    }

    @Override
    public void finish(UnaryOperator<Report> completion) {
        summary.noteStrayDates();
        held.finish(completion);
    }

    Plan plan() {
        return plan;
    }

    /** Advice that loses most rows is no advice. */
    void requireReports() {
        if (summary.accepted() < Math.max(1, summary.rejected())
                || (held.reports() == 0 && plan.profile().isHeld())) {
            throw plan.refusal(
                    summary.rejected() == 0
                            ? "none of its rows can be read"
                            : "most of its rows cannot be read, as " + firstReason);
        }
    }

    Reading reading(Optional<String> planKey) {
        summary.setPlan(plan.mapping(), planKey.orElse(null));
        return new Reading(summary, held);
    }

    @Override
    public void close() {
        held.close();
    }
}
