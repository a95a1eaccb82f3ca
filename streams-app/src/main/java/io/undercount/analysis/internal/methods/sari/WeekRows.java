package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of {@code sari-weeks} for one series.
 *
 * @param caveat what a reader must know of every total
 */
record WeekRows(
        SeriesAnalysis analysis,
        BitSet changePoints,
        BitSet anomalies,
        @Nullable Message caveat) {
    SariWeek of(int label) {
        WeeklySeries series = analysis.series;
        EpiWeek week = Weeks.of(label);
        WeekBlock block = series.blocks().block(week.year());
        double total = block.get(week.week(), WeekBlock.TOTAL);
        SariWeek row = new SariWeek();
        row.setRegion(series.region());
        row.setMeasure(series.measure());
        row.setAgeGroup(series.ageGroup());
        row.setWeek(week.toString());
        row.setTotal(Figures.whole(total));
        row.setConfirmed(Figures.whole(block.get(week.week(), WeekBlock.CONFIRMED)));
        int index = series.indexOf(week);
        if (series.has(index)) {
            row.setBaseline(Figures.of(analysis.seasons.baseline(index)));
            row.setAnomaly(anomalies.get(index));
            row.setChangePoint(changePoints.get(index));
            addExpectation(row, index);
            row.setProvisional(series.nowcasts().isProvisional(index));
            series.nowcasts().total(index).ifPresent(nowcast -> setNowcast(row, nowcast));
            series.nowcasts()
                    .confirmed(index)
                    .ifPresent(nowcast -> row.setNowcastConfirmed(Figures.of(nowcast.value())));
        }
        double population = series.population(label);
        row.setPer100k(total > population ? null : Figures.of(1e5 * total / population));
        List<Message> reasons = requireNonNull(block.week(week.week())).reasons();
        if (!reasons.isEmpty()) {
            Reasons.set(row, reasons);
        } else if (total > population || (caveat != null && !Double.isNaN(total))) {
            Reasons.set(row, total > population ? Code.TOTAL_ABOVE_POPULATION.with() : caveat);
        }
        if (block.get(week.week(), Fields.SUMMED) > 0) {
            double missing = block.get(week.week(), Fields.CHILDREN_MISSING);
            row.setChildrenMissing(Double.isNaN(missing) ? null : (int) missing);
            row.setProvisional(block.get(week.week(), Fields.PROVISIONAL) > 0);
            series.estimate(label, Fields.NOWCAST).ifPresent(nowcast -> setNowcast(row, nowcast));
        }
        return row;
    }

    private void addExpectation(SariWeek row, int index) {
        Expectation expectation = analysis.detections.expectation(index);
        if (expectation != null) {
            Estimate expected = expectation.at(index);
            row.setExpected(Figures.of(expected.value()));
            row.setExpectedLow(Figures.of(expected.low()));
            row.setExpectedHigh(Figures.of(expected.high()));
            row.setExcess(Figures.of(analysis.series.totals()[index] - expected.value()));
            row.setHistoryWeeks(expectation.weeks());
            row.setAlarm(analysis.detections.alarm(index));
            row.setAlarmScore(Figures.of(analysis.detections.score(index)));
        }
    }

    private static void setNowcast(SariWeek row, Estimate nowcast) {
        row.setNowcast(Figures.of(nowcast.value()));
        row.setNowcastLow(Figures.of(nowcast.low()));
        row.setNowcastHigh(Figures.of(nowcast.high()));
    }
}
