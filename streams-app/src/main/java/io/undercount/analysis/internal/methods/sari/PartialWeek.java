package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekTests;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.epi.sari.internal.Positivity;
import io.undercount.epi.stats.RootScale;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Optional;
import java.util.stream.Stream;

/** The breakdown of a week that some age groups or merged places lack. The others' counts are the reported, and theirs the silent. */
record PartialWeek(WeeklySeries series, int week) {
    /** The factor by which an estimate between two counts may err, as in the middle of a gap of ten weeks. */
    private static final double DRIFT = 1.4;

    static Optional<PartialWeek> of(WeeklySeries series, int week) {
        return Optional.of(new PartialWeek(series, week))
                .filter(partial ->
                        Double.isNaN(series.totals()[week]) && partial.value(Fields.IN_HAND + Fields.TOTAL) >= 0);
    }

    private double value(String field) {
        return series.value(series.label(week), field);
    }

    private double lacking(String field) {
        return Double.isNaN(value(Fields.LACKING + field)) ? 0 : value(Fields.LACKING + field);
    }

    Breakdown ofAllCauses() {
        return of(Fields.TOTAL).note(Note.ESTIMATED).note(Note.EXCESS_LEFT_OUT);
    }

    private Breakdown of(String field) {
        int lastDay = (int) series.lastDay(week).toEpochDay();
        double lacking = lacking(field);
        return Breakdown.ofPlace(
                        lastDay - 6, lastDay, value(Fields.IN_HAND + field), series.population(series.label(week)))
                .add(Part.SILENT, lacking)
                .addError(new ErrorBudget()
                        .add(ErrorSource.SEASON, lacking * (1 - 1 / DRIFT), lacking * (DRIFT - 1))
                        .add(
                                ErrorSource.SAMPLING,
                                RootScale.around(lacking, 1.96 * Math.sqrt(2 * RootScale.POISSON_VARIANCE)),
                                lacking > 0 ? 1 : 0))
                .note(Note.INTERPOLATION, lacking > 0)
                .note(Note.LACKS_PARTS, value(Fields.LACKS_MORE) > 0);
    }

    /** Empty if its confirmed count is not known. Merged places may give the watched one under its name. */
    Optional<Breakdown> of(Pathogens.Pathogen pathogen) {
        return Stream.of(Fields.CONFIRMED_OF + pathogen.name(), pathogen.confirmed())
                .filter(field -> value(Fields.IN_HAND + field) >= 0)
                .findFirst()
                .map(this::withUntested);
    }

    private Breakdown withUntested(String field) {
        Breakdown breakdown = of(field);
        WeekTests tests = new WeekTests(
                value(Fields.IN_HAND + Fields.TOTAL),
                value(Fields.IN_HAND + Fields.testedOf(field)),
                value(Fields.IN_HAND + field),
                null);
        if (tests.whyNoEstimate() != null) {
            return breakdown.note(Note.NEEDS_TESTS, tests.confirmed() > 0);
        }
        double all = tests.total() + lacking(Fields.TOTAL);
        return breakdown
                .add(Part.UNTESTED, Math.max(0, all * tests.share() - breakdown.estimated()))
                .addError(new ErrorBudget()
                        .add(
                                ErrorSource.SAMPLING,
                                Positivity.forSums(tests.total(), tests.tested(), tests.confirmed()),
                                all / Math.max(1, tests.total())))
                .note(Note.POSITIVITY);
    }
}
