package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.epi.sari.internal.Positivity;
import io.undercount.epi.stats.Estimate;
import io.undercount.text.internal.Code;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pathogens of one series, and their cases as positivity shows them. */
final class Pathogens {
    private static final Estimate NOT_KNOWN = new Estimate(Double.NaN, Double.NaN, Double.NaN);

    final WeeklySeries series;
    final Pathogen watched;
    final List<Pathogen> others;

    /** With the names of its fields. */
    record Pathogen(String name, String confirmed, String tested) {}

    /** One pathogen's counts in one week; NaN where they are not known. */
    record Tests(double total, double tested, double confirmed) {
        @Nullable
        Code whyNoEstimate() {
            if (!(tested > 0)) {
                return Double.isNaN(tested) ? Code.TESTED_NOT_REPORTED : Code.NOBODY_TESTED;
            }
            if (Double.isNaN(total + confirmed)) {
                return Double.isNaN(total) ? Code.TOTAL_NOT_KNOWN : Code.CONFIRMED_NOT_KNOWN;
            }
            return confirmed > tested ? Code.CONFIRMED_ABOVE_TESTED : null;
        }
    }

    Pathogens(WeeklySeries series, String watched) {
        this.series = series;
        this.watched = new Pathogen(watched, Fields.CONFIRMED, Fields.TESTED);
        others = series.otherPathogens().stream()
                .map(name -> new Pathogen(name, Fields.CONFIRMED_OF + name, Fields.TESTED_OF + name))
                .toList();
    }

    Tests tests(Pathogen pathogen, int label) {
        return new Tests(
                series.value(label, Fields.TOTAL),
                series.value(label, pathogen.tested()),
                series.value(label, pathogen.confirmed()));
    }

    /** By positivity if the week has tests, and else as confirmed, scaled to a total that is complete. NaN if not known. */
    Estimate cases(Pathogen pathogen, int week, double completeTotal) {
        Tests tests = tests(pathogen, series.label(week));
        if (Double.isNaN(tests.total() + tests.confirmed())) {
            return NOT_KNOWN;
        }
        if (tests.whyNoEstimate() == null) {
            return Positivity.cases(Math.max(tests.total(), completeTotal), tests.tested(), tests.confirmed());
        }
        double scaled = tests.confirmed() * completeTotal / Math.max(1, tests.total());
        return new Estimate(scaled, scaled, scaled);
    }

    /** The share of a week's cases that was tested for the watched pathogen; NaN if it has no positivity. */
    double testedShare(int week) {
        Tests tests = tests(watched, series.label(week));
        return tests.whyNoEstimate() == null ? Math.min(1, tests.tested() / tests.total()) : Double.NaN;
    }

    /** The watched pathogen's cases that positivity puts among the untested, at most. */
    double amongUntested(int week) {
        return cases(watched, week, series.totals()[week]).high() - series.confirmed(week);
    }
}
