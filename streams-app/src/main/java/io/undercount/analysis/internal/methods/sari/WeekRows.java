package io.undercount.analysis.internal.methods.sari;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.Nowcasts;
import io.undercount.analysis.internal.series.Week;
import io.undercount.analysis.internal.series.WeekBlock;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.internal.Alarm;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import io.undercount.text.internal.Code;
import io.undercount.text.internal.Message;
import io.undercount.text.internal.Reasons;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
        Week reported = requireNonNull(block.week(week.week()));
        double total = block.get(week.week(), WeekBlock.TOTAL);
        SariWeek row = new SariWeek();
        row.setRegion(series.region());
        row.setMeasure(series.measure());
        row.setAgeGroup(series.ageGroup());
        row.setWeek(week.toString());
        row.setWeekEnd(reported.calendar().lastDayOf(week).toString());
        row.setTotal(Figures.whole(total));
        row.setConfirmed(Figures.whole(block.get(week.week(), WeekBlock.CONFIRMED)));
        double population = series.population(label);
        row.setPer100k(total > population ? null : Figures.of(1e5 * total / population));
        List<Message> reasons = new ArrayList<>(reported.reasons());
        if (reasons.isEmpty() && (total > population || (caveat != null && !Double.isNaN(total)))) {
            reasons.add(total > population ? Code.TOTAL_ABOVE_POPULATION.with() : requireNonNull(caveat));
        }
        if (block.get(week.week(), Fields.SUMMED) > 0) {
            double missing = block.get(week.week(), Fields.CHILDREN_MISSING);
            row.setChildrenMissing(Double.isNaN(missing) ? null : (int) missing);
            row.setProvisional(block.get(week.week(), Fields.PROVISIONAL) > 0);
        }
        int index = series.indexOf(week);
        // With its late children filled in, a sum of lower bounds is still only a lower bound.
        if (!(block.get(week.week(), Fields.LOWER_BOUND) > 0)) {
            addNowcast(row, label, index);
        }
        if (series.has(index)) {
            row.setBaseline(Figures.of(analysis.seasons.baseline(index)));
            row.setAnomaly(anomalies.get(index));
            row.setIntensity(analysis.outlook.intensityOf(index));
            row.setChangePoint(changePoints.get(index));
            addCompleteness(row, index, reasons);
            addExpectation(row, index, reasons);
        }
        Reasons.set(row, reasons);
        return row;
    }

    private void addCompleteness(SariWeek row, int index, List<Message> reasons) {
        WeeklySeries series = analysis.series;
        Completeness completeness = series.completeness();
        row.setProvisional(row.getProvisional() || completeness.isProvisional(index));
        if (row.getTotal() == null) {
            return;
        }
        row.setCoverage(Figures.of(completeness.coverage().share(index)));
        Optional<Estimate> whole = completeness.whole(index);
        double catchUp = series.completed()[index] - analysis.detections.count(index);
        if (completeness.isLowerBound(index)) {
            reasons.add((completeness.isSuspect(index) ? Code.LOOKS_INCOMPLETE : Code.DELAYS_NOT_LEARNT).with());
        } else if (whole.isEmpty() || Double.isNaN(catchUp)) {
            reasons.add((whole.isEmpty() ? Code.NOBODY_REPORTED : Code.WEEK_FELL_SHORT).with());
        } else {
            row.setComplete(Figures.of(whole.get().value()));
            row.setCompleteLow(Figures.of(whole.get().low()));
            row.setCompleteHigh(Figures.of(whole.get().high()));
        }
        if (catchUp > 0) {
            reasons.add(Code.WEEK_CATCHES_UP.with(Math.round(catchUp)));
        }
    }

    private void addExpectation(SariWeek row, int index, List<Message> reasons) {
        Expectation expectation = analysis.detections.expectation(index);
        if (expectation != null) {
            Estimate expected = expectation.at(index);
            row.setExpected(Figures.of(expected.value()));
            row.setExpectedLow(Figures.of(expected.low()));
            row.setExpectedHigh(Figures.of(expected.high()));
            row.setExcess(
                    Figures.of(LiveReference.count(analysis.series, analysis.detections, index) - expected.value()));
            row.setHistoryWeeks(expectation.weeks());
            Alarm alarm = analysis.detections.tests(index);
            row.setAlarm(alarm.isRaised());
            row.setAlarmReason(alarm.isRaised() ? alarm.name().toLowerCase(Locale.ROOT) : null);
            if (alarm == Alarm.NOT_HIGH || alarm == Alarm.NOT_RISING) {
                reasons.add((alarm == Alarm.NOT_HIGH ? Code.SCORED_BUT_NOT_HIGH : Code.SCORED_BUT_NOT_RISING).with());
            }
            row.setAlarmScore(Figures.of(analysis.detections.score(index)));
            if (Expectation.isTooWide(expected.value(), expected.high())
                    && analysis.series.completed()[index] <= expected.high()) {
                reasons.add(Code.RANGE_TOO_WIDE.with());
            }
        }
    }

    /** A sum has one even in a week that has no total yet. */
    private void addNowcast(SariWeek row, int label, int index) {
        WeeklySeries series = analysis.series;
        Nowcasts nowcasts = series.has(index) ? series.nowcasts() : Nowcasts.NONE;
        nowcasts.total(index).or(() -> series.estimate(label, Fields.NOWCAST)).ifPresent(nowcast -> {
            row.setNowcast(Figures.of(nowcast.value()));
            row.setNowcastLow(Figures.of(nowcast.low()));
            row.setNowcastHigh(Figures.of(nowcast.high()));
        });
        nowcasts.confirmed(index).ifPresent(nowcast -> row.setNowcastConfirmed(Figures.of(nowcast.value())));
    }
}
