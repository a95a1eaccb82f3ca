package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Interpolated;
import io.undercount.analysis.internal.series.WeekTests;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.epi.reporting.internal.Coverage;
import io.undercount.epi.reporting.internal.RecentLevel;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.sari.internal.Positivity;
import io.undercount.epi.sari.internal.Shortfall;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One week's whole count in parts: those reported, late and silent, and for each pathogen the untested. */
final class WeekBreakdown {
    /** Publishers suppress counts up to this. */
    private static final double MOST_SUPPRESSED = 9;

    private final SeriesAnalysis analysis;
    private final WeeklySeries series;
    private final Completeness completeness;
    private final int week;

    /** Empty if the week has a count, or the nearest counts are too far. */
    private final Optional<Interpolated> gap;

    private final Optional<PartialWeek> partial;

    /** What the week lacks beyond its nowcast and its coverage, because it has fallen short. */
    private double lacking;

    /** Whether that is in the estimate, and not only in its interval. */
    private boolean estimated = true;

    private final ErrorBudget errorOfLacking = new ErrorBudget();

    WeekBreakdown(SeriesAnalysis analysis, int week) {
        this.analysis = analysis;
        this.week = week;
        series = analysis.series;
        completeness = series.completeness();
        partial = PartialWeek.of(series, week);
        gap = completeness.hasCount(week) ? Optional.empty() : Interpolated.of(series, week);
        if (completeness.hasCount(week)) {
            analysis.detections.shortfalls().stream()
                    .filter(low -> low.holds(week) && !completeness.coverage().hasFallen(low.start()))
                    .forEach(this::addShortfall);
        }
    }

    /** A true fall would look the same, so the interval reaches down to none. Faults are sudden, so a slow slide is only in the interval. */
    private void addShortfall(Shortfall low) {
        long weeks = IntStream.rangeClosed(low.start(), low.end())
                .filter(each -> completeness.hasCount(each))
                .count();
        lacking = Math.max(0, low.lacking() - low.cameLate()) / weeks / completeness.reportedShare(week);
        IntToDoubleFunction scaled = each -> series.completed()[each] / completeness.exposure(each);
        boolean slide = scaled.applyAsDouble(low.start())
                > (1 - Coverage.LEAST_FALL)
                        * RecentLevel.before(low.start(), scaled).count();
        errorOfLacking
                .add(ErrorSource.DOUBT, slide ? 0 : lacking, slide ? lacking : 0)
                .add(ErrorSource.SEASON, 0, lacking > 0 ? Interpolated.WEEKLY_DRIFT * low.usual() / weeks : 0);
        estimated = !slide;
    }

    /** Whether anything can be said of it. */
    boolean isKnown() {
        return gap.isPresent() || partial.isPresent() || completeness.hasCount(week);
    }

    private Breakdown reported(double count) {
        int lastDay = (int) series.lastDay(week).toEpochDay();
        double people = series.population(series.label(week));
        boolean whole = completeness.reportedShare(week) == 1
                || series.blocks().has(Fields.COVERAGE)
                || series.blocks().has(Fields.SITES);
        return Breakdown.ofPlace(
                        lastDay - 6, lastDay, count, series.totals()[week] > people || !whole ? Double.NaN : people)
                .note(Note.LOWER_BOUND, completeness.isLowerBound(week));
    }

    /** Adds a share of what is lacking. */
    private void addLacking(Breakdown breakdown, double share, double untestedShare) {
        if (lacking > 0) {
            breakdown
                    .add(completeness.isLowerBound(week) ? Part.LATE : Part.SILENT, estimated ? share * lacking : 0)
                    .add(Part.UNTESTED, estimated ? untestedShare * lacking : 0)
                    .addError(new ErrorBudget().add(errorOfLacking, share + untestedShare, share + untestedShare))
                    .note(Note.SHORTFALL);
        }
    }

    /** Of a week without a count, by its neighbours' shares that were reported in a field, and those with the untested. */
    private Breakdown interpolated(String field, IntToDoubleFunction share, IntToDoubleFunction withUntested) {
        Interpolated around = gap.orElseThrow();
        Breakdown breakdown = reported(series.value(series.label(week), field));
        return around.count(withUntested) == 0
                ? breakdown
                : breakdown
                        .add(Part.SILENT, around.count(share))
                        .add(Part.UNTESTED, around.count(withUntested) - around.count(share))
                        .addError(around.error(withUntested))
                        .note(Note.INTERPOLATION);
    }

    /** Adds the late and the silent, given a count with its late ones, and those with the untested too. */
    private void complete(Breakdown breakdown, double withLate, Estimate withUntested) {
        double share = completeness.reportedShare(week);
        breakdown
                .add(Part.LATE, withLate - breakdown.get(Part.REPORTED))
                .add(Part.SILENT, withLate * (1 / share - 1))
                .add(Part.UNTESTED, (withUntested.value() - withLate) / share)
                .addError(completeness
                        .coverage()
                        .errorOfWhole(withUntested.value(), week, share)
                        .add(ErrorSource.DELAY, withUntested, 1 / share))
                .note(Note.NOWCAST, completeness.nowcast(week).isPresent())
                .note(Note.COVERAGE, !Double.isNaN(completeness.coverage().share(week)));
    }

    /** What silent sites add to the error of an excess, beyond that of the expectation and of a count whose error is known. */
    static ErrorBudget errorOfSilent(SeriesAnalysis analysis, int week, double known) {
        Completeness completeness = analysis.series.completeness();
        double rest = Math.pow(analysis.series.completed()[week], 2)
                - Math.pow(analysis.reference.usual(week), 2)
                - known * known;
        return completeness
                .coverage()
                .errorOfWhole(rest > 0 ? Math.sqrt(rest) : 0, week, completeness.reportedShare(week));
    }

    private Estimate total() {
        double total = series.totals()[week];
        return completeness.nowcast(week).orElse(new Estimate(total, total, total));
    }

    Breakdown ofAllCauses() {
        if (partial.isPresent()) {
            return partial.get().ofAllCauses();
        }
        Expectation expectation = analysis.detections.expectation(week);
        if (gap.isPresent()) {
            return interpolated(Fields.TOTAL, Interpolated.ALL, Interpolated.ALL)
                    .note(Note.ESTIMATED)
                    .note(expectation == null ? Note.NO_EXPECTATION : Note.EXCESS_LEFT_OUT);
        }
        Breakdown breakdown = reported(series.totals()[week]).note(Note.ESTIMATED);
        addLacking(breakdown, 1, 0);
        complete(breakdown, total().value(), total());
        breakdown.note(Note.NEEDS_COVERAGE, !breakdown.has(Note.COVERAGE));
        double excess = LiveReference.count(series, analysis.detections, week) - analysis.detections.expected(week);
        if (expectation == null || Double.isNaN(excess)) {
            return breakdown.note(expectation == null ? Note.NO_EXPECTATION : Note.EXCESS_LEFT_OUT);
        }
        double factor = 1 / completeness.reportedShare(week);
        ErrorBudget error = expectation.errorOfExcess(week).add(ErrorSource.DELAY, total(), 1);
        return breakdown
                .addExcess(factor * excess, errorOfSilent(analysis, week, 0).add(error, factor, factor))
                .note(Note.EXCESS);
    }

    /** Without the unconfirmed, and so without saying whether it is an estimate. Empty if the confirmed count is not known. */
    Optional<Breakdown> of(Pathogens pathogens, Pathogens.Pathogen pathogen) {
        if (partial.isPresent()) {
            return partial.get().of(pathogen);
        }
        IntFunction<WeekTests> testsIn = other -> pathogens.tests(pathogen, series.label(other));
        WeekTests tests = testsIn.apply(gap.map(Interpolated::before).orElse(week));
        if (Double.isNaN(tests.confirmed())) {
            return Optional.empty();
        }
        boolean tested = tests.whyNoEstimate() == null;
        double confirmed = series.value(series.label(week), pathogen.confirmed());
        Breakdown breakdown = gap.isPresent() && !(confirmed > 0)
                ? interpolated(
                        pathogen.confirmed(),
                        other -> testsIn.apply(other).confirmedShare(),
                        other -> testsIn.apply(other).share())
                : reported(confirmed);
        if (gap.isEmpty()) {
            addLacking(breakdown, tests.confirmedShare(), tests.share() - tests.confirmedShare());
            complete(
                    breakdown,
                    tests,
                    pathogen.equals(pathogens.watched) ? series.nowcasts().confirmed(week) : Optional.empty());
        }
        return Optional.of(
                breakdown.note(Note.POSITIVITY, tested).note(Note.NEEDS_TESTS, !tested && tests.confirmed() > 0));
    }

    /** For a pathogen, whose confirmed count may have a nowcast of its own. */
    private void complete(Breakdown breakdown, WeekTests tests, Optional<Estimate> nowcast) {
        boolean tested = tests.whyNoEstimate() == null;
        Estimate withLate = nowcast.orElseGet(() -> times(total(), tests.confirmedShare()));
        Estimate byPositivity = times(total(), tests.share());
        complete(
                breakdown,
                withLate.value(),
                tested && byPositivity.value() >= withLate.value() ? byPositivity : withLate);
        if (tested) {
            double factor = total().value() / Math.max(1, tests.total()) / completeness.reportedShare(week);
            breakdown.addError(new ErrorBudget()
                    .add(
                            ErrorSource.SAMPLING,
                            Positivity.forSums(tests.total(), tests.tested(), tests.confirmed()),
                            factor));
        }
    }

    /** For a week whose confirmed count is blank, as a suppressed one is. Empty unless an earlier week has one. */
    Optional<Breakdown> ofUnknown(Pathogens pathogens, Pathogens.Pathogen pathogen) {
        double excess = analysis.reference.count(week) - analysis.reference.usual(week);
        return IntStream.rangeClosed(1, Math.min(week, Interpolated.LONGEST_GAP))
                .mapToDouble(back ->
                        pathogens.tests(pathogen, series.label(week - back)).confirmed())
                .filter(count -> !Double.isNaN(count))
                .boxed()
                .findFirst()
                .filter(last -> completeness.hasCount(week))
                .map(last -> Math.min(
                        series.totals()[week], Math.max(Math.max(MOST_SUPPRESSED, 2 * last), excess > 0 ? excess : 0)))
                .map(most -> reported(0)
                        .addError(new ErrorBudget().add(ErrorSource.DOUBT, 0, most))
                        .note(Note.NOT_ESTIMATED)
                        .note(Note.LACKS_CONFIRMED));
    }

    private static Estimate times(Estimate estimate, double factor) {
        return new Estimate(factor * estimate.value(), factor * estimate.low(), factor * estimate.high());
    }
}
