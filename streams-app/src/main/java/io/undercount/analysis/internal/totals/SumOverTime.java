package io.undercount.analysis.internal.totals;

import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.ErrorBudget;
import java.util.List;

/** Breakdowns, or shares of them, added up in order of time. */
@SuppressWarnings("EnumOrdinal") // The sums are in the order of the parts.
final class SumOverTime {
    private static final List<Part> PARTS = List.of(Part.values());

    private final double[] parts;
    private final ErrorBudget.Sum error;

    private long notes;

    SumOverTime() {
        parts = new double[PARTS.size()];
        error = new ErrorBudget.Sum();
    }

    /** A copy that can go on by itself. */
    SumOverTime(SumOverTime other) {
        parts = other.parts.clone();
        error = other.error.copy();
        notes = other.notes;
    }

    SumOverTime(Unpacker in) {
        parts = in.reals();
        error = ErrorBudget.Sum.of(in.reals());
        notes = in.number();
    }

    void packInto(Packer out) {
        out.reals(parts).reals(error.toArray()).number(notes);
    }

    void add(Breakdown breakdown, double share) {
        for (int part = 0; part < parts.length; part++) {
            parts[part] += share * breakdown.get(PARTS.get(part));
        }
        error.add(breakdown.to(), arm -> share * breakdown.arm(arm));

        notes |= breakdown.notes;
    }

    long notes() {
        return notes;
    }

    boolean has(Note note) {
        return note.isIn(notes);
    }

    /** To a hundredth, which hides what the weeks have lost by rounding. */
    double get(Part part) {
        return rounded(parts[part.ordinal()]);
    }

    static double rounded(double value) {
        return Math.rint(100 * value) / 100 + 0.0;
    }

    /** Fewer than none are missed only where revisions go down. */
    Estimate missed() {
        Estimate missed =
                error.around(Part.MISSED.stream().mapToDouble(this::get).sum());
        return rounded(missed, get(Part.LATE) < 0 ? -get(Part.REPORTED) : 0);
    }

    Estimate estimated() {
        Estimate missed = missed();
        return rounded(missed.centredOn(get(Part.REPORTED) + missed.value()), 0);
    }

    Estimate excess(ErrorBudget.Sum errorOfExcess) {
        return rounded(errorOfExcess.around(get(Part.EXCESS)), Double.NEGATIVE_INFINITY);
    }

    private static Estimate rounded(Estimate estimate, double least) {
        return new Estimate(
                rounded(estimate.value()), rounded(Math.max(least, estimate.low())), rounded(estimate.high()));
    }
}
