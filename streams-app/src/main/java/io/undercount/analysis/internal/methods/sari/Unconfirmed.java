package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.totals.Breakdown;
import io.undercount.analysis.internal.totals.Note;
import io.undercount.analysis.internal.totals.Part;
import io.undercount.epi.sari.Episode;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.epi.stats.internal.ErrorSource;
import io.undercount.epi.stats.internal.EstimateSum;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Shares out among an episode's weeks the rest of the excess that the watched pathogen is blamed for. Without tests, the
 * weeks then add up to the episode's {@code missing}, with its interval.
 */
final class Unconfirmed {
    private static final double MOST_UNSEEN = 3;

    private final SeriesAnalysis analysis;
    private final WeeklySeries series;
    private final Pathogens pathogens;

    /** The watched pathogen's, by their weeks. */
    private final NavigableMap<Integer, Breakdown> weeks;

    Unconfirmed(SeriesAnalysis analysis, Pathogens pathogens, NavigableMap<Integer, Breakdown> weeks) {
        this.pathogens = pathogens;
        this.analysis = analysis;
        this.weeks = weeks;
        series = analysis.series;
    }

    /** Each episode that reaches into the weeks must lie wholly within them. */
    void addAll(int first) {
        BitSet judged = new BitSet();
        for (Episode whole : analysis.seasons.episodes()) {
            for (Episode episode : whole.end() < first ? List.<Episode>of() : analysis.reference.byCause(whole)) {
                analysis.alerts.verdictOn(episode).ifPresent(live -> {
                    judged.set(episode.start(), live.episode.end() + 1);
                    add(live);
                });
            }
        }
        weeks.forEach((week, breakdown) -> {
            boolean compared = judged.get(week) || analysis.detections.expectation(week) != null;
            breakdown
                    .note(Note.EXCESS, compared)
                    .note(Note.NO_EXPECTATION, !compared && breakdown.get(Part.REPORTED) > 0);
            if (compared && !judged.get(week) && !breakdown.has(Note.POSITIVITY)) {
                addUnseen(week, breakdown);
            }
        });
    }

    private double excess(int week) {
        return analysis.reference.count(week) - analysis.reference.usual(week);
    }

    /** The pathogen's cases that are accounted for, among those who reported. */
    private double accounted(int week) {
        return requireNonNull(weeks.get(week)).estimated()
                * series.completeness().reportedShare(week);
    }

    private ErrorBudget errorOf(int week) {
        Expectation expectation = analysis.detections.expectation(week);
        return expectation == null ? new ErrorBudget().add(ErrorSource.SEASON, 1, 1) : expectation.errorOfExcess(week);
    }

    private Estimate errorOf(int[] some) {
        ErrorBudget.Sum sum = new ErrorBudget.Sum();
        IntStream.of(some).forEach(week -> sum.add(7 * week, errorOf(week)::arm));
        return sum.around(0);
    }

    /** Outside an episode, an excess may be too small to see. It is taken to hide at most so many for each one confirmed. */
    private void addUnseen(int week, Breakdown breakdown) {
        if (breakdown.get(Part.REPORTED) > 0 && series.completeness().hasCount(week)) {
            // The excess cannot pass the count.
            double arm = Math.min(errorOf(new int[] {week}).high(), analysis.reference.usual(week));
            double room = Math.min(MOST_UNSEEN * accounted(week), excess(week) + arm - accounted(week));
            breakdown.addError(new ErrorBudget()
                    .add(ErrorSource.DOUBT, 0, room / series.completeness().reportedShare(week)));
        }
    }

    private void add(LiveEstimates.Live live) {
        int[] compared = live.episode
                .weeks()
                .filter(week -> weeks.containsKey(week) && !Double.isNaN(excess(week)))
                .toArray();
        if (!live.hasMissing() || compared.length == 0) {
            boolean open = live.hasExcess() && !live.isMostlyOthers();
            weeks.subMap(live.episode.start(), true, live.episode.end(), true)
                    .values()
                    .forEach(week -> week.note(Note.NOT_BLAMED, open));
            return;
        }
        weeks.subMap(live.episode.start(), true, live.episode.end(), true)
                .forEach((week, breakdown) -> breakdown.note(
                        Note.EXCESS_LEFT_OUT, !series.completeness().hasCount(week)));
        double untested = IntStream.of(compared)
                .mapToDouble(week -> requireNonNull(weeks.get(week)).get(Part.UNTESTED)
                        * series.completeness().reportedShare(week))
                .sum();
        Estimate rest = live.missing().centredOn(live.missing().value() - untested);
        IntToDoubleFunction gaps =
                week -> excess(week) - live.explainedByWeek()[week - live.episode.start()] - accounted(week);
        if (!IntStream.of(compared)
                .allMatch(week -> requireNonNull(weeks.get(week)).has(Note.POSITIVITY))) {
            shareOut(rest, compared, gaps);
        } else if (rest.plus(errorOfPositivity(compared).negated()).low() > 0) {
            // Tests tell the pathogen's cases better than an excess does. A clear rest is of tests that failed, or of
            // another cause.
            shareOut(new Estimate(rest.value(), 0, rest.high()), compared, this::accounted);
        }
    }

    private Estimate errorOfPositivity(int[] compared) {
        EstimateSum sum = EstimateSum.ZERO;
        for (int week : compared) {
            sum = sum.plus(pathogens.cases(pathogens.watched, week, series.completed()[week]));
        }
        return sum.around(0, EstimateSum.INDEPENDENT);
    }

    private void shareOut(Estimate rest, int[] compared, IntToDoubleFunction gaps) {
        double value = Math.max(0, rest.value());
        Estimate error = errorOf(compared);
        double below = rest.low() > 0 ? (value - rest.low()) / -error.low() : 0;
        double above = (rest.high() - value) / error.high();
        IntToDoubleFunction weight = week -> Math.max(1e-9, gaps.applyAsDouble(week));
        double weights = IntStream.of(compared).mapToDouble(weight).sum();
        for (int week : compared) {
            double factor = 1 / series.completeness().reportedShare(week);
            double own = factor * value * weight.applyAsDouble(week) / weights;
            requireNonNull(weeks.get(week))
                    .addError(WeekBreakdown.errorOfSilent(analysis, week, accounted(week)))
                    .add(Part.UNCONFIRMED, own)
                    .addError(new ErrorBudget()
                            .add(errorOf(week), factor * below, factor * above)
                            .add(ErrorSource.DOUBT, rest.low() > 0 ? 0 : own, 0));
        }
    }
}
