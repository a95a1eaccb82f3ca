package io.undercount.analysis.sari;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.findings.internal.DeferredRows;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.avro.SariWeek;
import io.undercount.epi.sari.Seasons;
import io.undercount.epi.sari.internal.Expectation;
import io.undercount.epi.sari.internal.Judgements;
import io.undercount.epi.stats.Estimate;
import io.undercount.schemas.EpiWeek;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of {@code sari-weeks} for one series. */
record WeekRows(
        WeeklySeries series,
        Seasons seasons,
        Judgements judgements,
        Completion completion,
        BitSet changePoints,
        BitSet anomalies) {

    DeferredRows<SariWeek> of(List<Period<WeeklyCount>> year) {
        return new DeferredRows<>(year.size(), i -> row(year.get(i)), out -> {
            out.text(Objects.toString(series.caveat, ""));
            year.forEach(period -> packInputs(period, out));
        });
    }

    /** Whatever {@link #row} reads must be packed here, or a change of it would not be sent. */
    private void packInputs(Period<WeeklyCount> period, Packer out) {
        WeeklyCount count = period.standing();
        int index = series.indexOf(WeeklyCount.weekOf(period));
        SummedWeek sum = series.summed(period);
        out.number(period.number())
                .optionalNumber(count.total())
                .optionalNumber(count.confirmed())
                .optionalNumber(series.population(period))
                .flag(series.has(index))
                .flag(sum != null);
        if (series.has(index)) {
            out.real(seasons.baseline(index))
                    .flag(anomalies.get(index))
                    .flag(changePoints.get(index))
                    .number(judgements.digestThrough(index))
                    .flag(completion.isProvisional(index));
            pack(completion.total(index).orElse(null), out);
            pack(completion.confirmed(index).orElse(null), out);
        }
        if (sum != null) {
            out.number(Objects.requireNonNullElse(sum.childrenMissing(), -1))
                    .text(Objects.toString(sum.reason(), ""))
                    .flag(sum.provisional());
            pack(sum.nowcast(), out);
        }
    }

    private static void pack(@Nullable Estimate nowcast, Packer out) {
        out.flag(nowcast != null);
        if (nowcast != null) {
            out.real(nowcast.value()).real(nowcast.low()).real(nowcast.high());
        }
    }

    private SariWeek row(Period<WeeklyCount> period) {
        EpiWeek week = WeeklyCount.weekOf(period);
        WeeklyCount count = period.standing();
        SariWeek row = new SariWeek();
        row.setRegion(series.region);
        row.setMeasure(series.measure);
        row.setAgeGroup(series.ageGroup);
        row.setWeek(week.toString());
        row.setTotal(count.total());
        row.setConfirmed(count.confirmed());
        int index = series.indexOf(week);
        if (series.has(index)) {
            row.setBaseline(Figures.of(seasons.baseline(index)));
            row.setAnomaly(anomalies.get(index));
            row.setChangePoint(changePoints.get(index));
            addExpectation(row, index);
            addNowcasts(row, index);
        }
        Long population = series.population(period);
        row.setReason(count.total() == null ? null : series.caveat);
        if (population != null && count.total() != null) {
            if (count.total() > population) {
                row.setReason("there is no rate, as the total is above the population, which must be given in people");
            } else {
                row.setPer100k(Figures.of(1e5 * count.total() / population));
            }
        }
        SummedWeek sum = series.summed(period);
        if (sum != null) {
            row.setChildrenMissing(sum.childrenMissing());
            row.setReason(sum.reason() == null ? row.getReason() : sum.reason());
            row.setProvisional(sum.provisional());
            Optional.ofNullable(sum.nowcast()).ifPresent(nowcast -> setNowcast(row, nowcast));
        }
        return row;
    }

    private void addExpectation(SariWeek row, int index) {
        Expectation expectation = judgements.expectation(index);
        if (expectation != null) {
            Estimate expected = expectation.at(index);
            row.setExpected(Figures.of(expected.value()));
            row.setExpectedLow(Figures.of(expected.low()));
            row.setExpectedHigh(Figures.of(expected.high()));
            row.setExcess(Figures.of(series.totals[index] - expected.value()));
            row.setHistoryWeeks(expectation.weeks());
            row.setAlarm(judgements.alarm(index));
            row.setAlarmScore(Figures.of(judgements.score(index)));
        }
    }

    private void addNowcasts(SariWeek row, int index) {
        row.setProvisional(completion.isProvisional(index));
        completion.total(index).ifPresent(nowcast -> setNowcast(row, nowcast));
        completion.confirmed(index).ifPresent(nowcast -> row.setNowcastConfirmed(Figures.of(nowcast.value())));
    }

    private static void setNowcast(SariWeek row, Estimate nowcast) {
        row.setNowcast(Figures.of(nowcast.value()));
        row.setNowcastLow(Figures.of(nowcast.low()));
        row.setNowcastHigh(Figures.of(nowcast.high()));
    }
}
