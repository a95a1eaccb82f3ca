package io.undercount.analysis.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.internal.DeferredRows;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.PathogenWeek;
import io.undercount.epi.sari.internal.Positivity;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.internal.Strata;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pathogens of one series, and their cases as positivity shows them. */
final class Pathogens {
    final String watched;

    /** Those with the most confirmed cases, up to the limit, by name. */
    final List<String> others;

    private final int reportedOthers;
    private final WeeklySeries series;
    private final Map<String, String> confirmedFields = new HashMap<>();
    private final Map<String, String> testedFields = new HashMap<>();

    Pathogens(WeeklySeries series, String watched) {
        this.series = series;
        this.watched = watched;
        Map<String, long[]> byField = new HashMap<>();
        for (Period<WeeklyCount> period : series.periods) {
            period.standing()
                    .details()
                    .forEach((field, value) -> byField.computeIfAbsent(field, unused -> new long[1])[0] += value);
        }
        Map<String, Long> sums = new TreeMap<>();
        byField.forEach((field, sum) -> {
            if (field.startsWith(WeeklyCount.CONFIRMED_OF)) {
                sums.put(field.substring(WeeklyCount.CONFIRMED_OF.length()), sum[0]);
            }
        });
        reportedOthers = sums.size();
        others = sums.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(Strata.MOST_PATHOGENS)
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    /** Those that have a confirmed count. */
    static List<String> namedIn(SortedMap<String, Long> details) {
        return details.isEmpty()
                ? List.of()
                : details.keySet().stream()
                        .filter(name -> name.startsWith(WeeklyCount.CONFIRMED_OF))
                        .map(name -> name.substring(WeeklyCount.CONFIRMED_OF.length()))
                        .toList();
    }

    int leftOut() {
        return reportedOthers - others.size();
    }

    private @Nullable Long confirmed(String pathogen, WeeklyCount count) {
        return pathogen.equals(watched)
                ? count.confirmed()
                : count.details().get(confirmedFields.computeIfAbsent(pathogen, WeeklyCount.CONFIRMED_OF::concat));
    }

    private @Nullable Long tested(String pathogen, WeeklyCount count) {
        return count.details()
                .get(
                        pathogen.equals(watched)
                                ? WeeklyCount.TESTED
                                : testedFields.computeIfAbsent(pathogen, WeeklyCount.TESTED_OF::concat));
    }

    /** By positivity if the week has tests, and else as confirmed, scaled to a total that is complete. NaN if not known. */
    Estimate cases(String pathogen, int week, double completeTotal) {
        WeeklyCount count = series.standing(week);
        Long confirmed = count == null ? null : confirmed(pathogen, count);
        if (count == null || confirmed == null || count.total() == null) {
            return new Estimate(Double.NaN, Double.NaN, Double.NaN);
        }
        Long tested = tested(pathogen, count);
        if (whyNoEstimate(count.total(), tested, confirmed) == null) {
            return Positivity.cases(Math.max(count.total(), completeTotal), requireNonNull(tested), confirmed);
        }
        double scaled = confirmed * completeTotal / Math.max(1, count.total());
        return new Estimate(scaled, scaled, scaled);
    }

    /** Whether a week's cases of the watched pathogen follow from positivity. */
    boolean hasPositivity(int week) {
        WeeklyCount count = series.standing(week);
        return count != null && whyNoEstimate(count.total(), tested(watched, count), count.confirmed()) == null;
    }

    /** The share of a week's cases that was tested for the watched pathogen; NaN if it has no positivity. */
    double testedShare(int week) {
        WeeklyCount count = series.standing(week);
        return count != null && hasPositivity(week)
                ? Math.min(1, (double) requireNonNull(tested(watched, count)) / requireNonNull(count.total()))
                : Double.NaN;
    }

    /** The watched pathogen's cases that positivity puts among the untested, at most. */
    double amongUntested(int week) {
        return cases(watched, week, series.totals[week]).high() - series.confirmed[week];
    }

    private static @Nullable String whyNoEstimate(
            @Nullable Long total, @Nullable Long tested, @Nullable Long confirmed) {
        if (tested == null || tested == 0) {
            return tested == null ? "the number tested is not reported" : "nobody was tested";
        }
        if (total == null || confirmed == null) {
            return total == null ? "the total is not known" : "the confirmed count is not known";
        }
        return confirmed > tested ? "more are confirmed than were tested" : null;
    }

    /** The rows of {@code pathogen-weeks}. A series of one pathogen and no tests has only its last, to say so. */
    List<DeferredRows<PathogenWeek>> rows() {
        List<DeferredRows<PathogenWeek>> rows = new ArrayList<>();
        if (others.isEmpty()
                && series.periods.stream().allMatch(period -> tested(watched, period.standing()) == null)) {
            series.periods.stream()
                    .filter(period -> period.standing().confirmed() != null)
                    .reduce((earlier, later) -> later)
                    .ifPresent(last -> rows.add(rows(watched, List.of(last))));
        } else {
            Stream.concat(Stream.of(watched), others.stream())
                    .forEach(pathogen ->
                            Years.of(fromFirstConfirmed(pathogen)).forEach(year -> rows.add(rows(pathogen, year))));
        }
        return rows;
    }

    private List<Period<WeeklyCount>> fromFirstConfirmed(String pathogen) {
        int first = 0;
        while (first < series.periods.size()
                && confirmed(pathogen, series.periods.get(first).standing()) == null) {
            first++;
        }
        return series.periods.subList(first, series.periods.size());
    }

    private DeferredRows<PathogenWeek> rows(String pathogen, List<Period<WeeklyCount>> year) {
        return new DeferredRows<>(year.size(), i -> row(pathogen, year.get(i)), out -> {
            for (Period<WeeklyCount> period : year) {
                WeeklyCount count = period.standing();
                out.number(period.number())
                        .optionalNumber(count.total())
                        .optionalNumber(confirmed(pathogen, count))
                        .optionalNumber(tested(pathogen, count));
            }
        });
    }

    private PathogenWeek row(String pathogen, Period<WeeklyCount> period) {
        WeeklyCount count = period.standing();
        Long confirmed = confirmed(pathogen, count);
        Long tested = tested(pathogen, count);
        PathogenWeek row = new PathogenWeek();
        row.setRegion(series.region);
        row.setMeasure(series.measure);
        row.setAgeGroup(series.ageGroup);
        row.setWeek(WeeklyCount.weekOf(period).toString());
        row.setPathogen(pathogen);
        row.setConfirmed(confirmed);
        row.setTested(tested);
        row.setReason(whyNoEstimate(count.total(), tested, confirmed));
        if (confirmed != null && tested != null && confirmed <= tested) {
            row.setPositivity(Figures.of((double) confirmed / tested));
            if (count.total() != null && tested > 0) {
                Estimate cases = Positivity.cases(count.total(), tested, confirmed);
                row.setEstimated(Figures.of(cases.value()));
                row.setEstimatedLow(Figures.of(cases.low()));
                row.setEstimatedHigh(Figures.of(cases.high()));
            }
        }
        return row;
    }
}
