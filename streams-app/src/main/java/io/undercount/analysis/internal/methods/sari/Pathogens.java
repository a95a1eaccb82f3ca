package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekTests;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.epi.stats.Estimate;
import java.util.List;

/** The pathogens of one series, and their cases as positivity shows them. */
final class Pathogens {
    private static final Estimate NOT_KNOWN = new Estimate(Double.NaN, Double.NaN, Double.NaN);

    final WeeklySeries series;
    final Pathogen watched;
    final List<Pathogen> others;

    /** With the names of its fields. */
    record Pathogen(String name, String confirmed, String tested) {}

    Pathogens(WeeklySeries series, String watched) {
        this.series = series;
        this.watched = new Pathogen(watched, Fields.CONFIRMED, Fields.TESTED);
        others = series.otherPathogens().stream()
                .map(name -> new Pathogen(name, Fields.CONFIRMED_OF + name, Fields.TESTED_OF + name))
                .toList();
    }

    WeekTests tests(Pathogen pathogen, int label) {
        return WeekTests.of(series, label, pathogen.confirmed(), pathogen.tested());
    }

    /** By positivity if the week has tests, and else as confirmed, scaled to a total that is complete. NaN if not known. */
    Estimate cases(Pathogen pathogen, int week, double completeTotal) {
        WeekTests tests = tests(pathogen, series.label(week));
        if (Double.isNaN(tests.total() + tests.confirmed())) {
            return NOT_KNOWN;
        }
        double scaled = tests.confirmed() * completeTotal / Math.max(1, tests.total());
        return tests.casesAmong(completeTotal).orElseGet(() -> new Estimate(scaled, scaled, scaled));
    }

    /** The share of a week's cases that was tested for the watched pathogen; NaN if it has no positivity. */
    double testedShare(int week) {
        WeekTests tests = tests(watched, series.label(week));
        return tests.whyNoEstimate() == null ? Math.min(1, tests.tested() / tests.total()) : Double.NaN;
    }

    /** The watched pathogen's cases that positivity puts among the untested, at most. */
    double amongUntested(int week) {
        return cases(watched, week, series.totals()[week]).high() - series.confirmed(week);
    }
}
