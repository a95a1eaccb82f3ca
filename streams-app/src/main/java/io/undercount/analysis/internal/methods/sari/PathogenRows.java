package io.undercount.analysis.internal.methods.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.Findings;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeekTests;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.avro.PathogenWeek;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.Catalogue;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Reasons;
import java.util.stream.IntStream;

/** The rows of {@code pathogen-weeks} for one series. Each pathogen has them from its first confirmed count on. */
record PathogenRows(Pathogens pathogens) {
    /**
     * Adds those from a label on. A series of one pathogen and no tests has only its last row, to say so. This returns that
     * row's label, and takes the one that it had before; zero stands for none.
     */
    int add(int from, int loneRow, Findings findings) {
        WeeklySeries series = pathogens.series;
        if (!pathogens.others.isEmpty() || series.blocks().has(Fields.TESTED)) {
            add(pathogens.watched, from, findings);
            pathogens.others.forEach(other -> add(other, from, findings));
            return 0;
        }
        int last = IntStream.of(series.blocks().yearsWith(Fields.CONFIRMED)).max().stream()
                .flatMap(year -> confirmedIn(pathogens.watched, year))
                .max()
                .orElse(0);
        if (loneRow != 0 && loneRow != last) {
            remove(pathogens.watched, loneRow, findings);
        }
        if (last != 0) {
            findings.add(Catalogue.PATHOGEN_WEEKS, row(pathogens.watched, last));
        }
        return last;
    }

    private IntStream confirmedIn(Pathogens.Pathogen pathogen, int year) {
        WeekBlock block = pathogens.series.blocks().block(year);
        return block.numbers()
                .filter(week -> !Double.isNaN(block.get(week, pathogen.confirmed())))
                .map(week -> Weeks.label(year, week));
    }

    private void add(Pathogens.Pathogen pathogen, int from, Findings findings) {
        int year = pathogens.series.blocks().firstYearWith(pathogen.confirmed());
        int first = year == Integer.MAX_VALUE
                ? year
                : year < Weeks.yearOf(from)
                        ? from
                        : confirmedIn(pathogen, year).min().orElseThrow();
        pathogens.series.labelsFrom(from).forEach(label -> {
            if (label >= first) {
                findings.add(Catalogue.PATHOGEN_WEEKS, row(pathogen, label));
            } else if (findings.isPartial()) {
                remove(pathogen, label, findings);
            }
        });
    }

    private void remove(Pathogens.Pathogen pathogen, int label, Findings findings) {
        findings.remove(Catalogue.PATHOGEN_WEEKS, Catalogue.PATHOGEN_WEEKS.keyOf(row(pathogen, label)));
    }

    private PathogenWeek row(Pathogens.Pathogen pathogen, int label) {
        WeekTests tests = pathogens.tests(pathogen, label);
        PathogenWeek row = new PathogenWeek();
        row.setRegion(pathogens.series.region());
        row.setMeasure(pathogens.series.measure());
        row.setAgeGroup(pathogens.series.ageGroup());
        row.setWeek(Weeks.of(label).toString());
        row.setPathogen(pathogen.name());
        row.setConfirmed(Figures.whole(tests.confirmed()));
        row.setTested(Figures.whole(tests.tested()));
        row.setPositivity(tests.confirmed() <= tests.tested() ? Figures.of(tests.confirmed() / tests.tested()) : null);
        Code whyNot = tests.whyNoEstimate();
        if (whyNot == null) {
            Estimate cases = tests.cases().orElseThrow();
            row.setEstimated(Figures.of(cases.value()));
            row.setEstimatedLow(Figures.of(cases.low()));
            row.setEstimatedHigh(Figures.of(cases.high()));
        } else {
            Reasons.set(row, whyNot.with());
        }
        return row;
    }
}
