package io.undercount.analysis.internal.totals;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.Outcome;
import io.undercount.avro.Undercount;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.internal.ErrorBudget;
import io.undercount.schemas.Keys;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The rows of {@code undercounts} for one series. Months and all other periods are added up here, and nowhere else. */
public final class UndercountRows {
    /** The longest breakdown. */
    private static final int WEEK = 7;

    private final Undercount series;
    private final List<Breakdown> breakdowns;
    private final SumOverTime earlier;
    private int added;

    /** The empty pathogen and age group stand for all. The breakdowns are in order, and there is at least one. They follow those of {@code before}. */
    public UndercountRows(
            String region,
            Outcome outcome,
            String pathogen,
            String ageGroup,
            RunningTotals before,
            List<Breakdown> breakdowns) {
        earlier = before.of(pathogen);
        this.breakdowns = breakdowns;
        series = new Undercount();
        series.setRegion(region);
        series.setOutcome(outcome);
        series.setPathogen(pathogen.isEmpty() ? null : pathogen);
        series.setAgeGroup(ageGroup.isEmpty() ? null : ageGroup);
    }

    /** What the keys of all rows of a row's series start with. */
    public static String seriesOf(Undercount row) {
        return Keys.of(row.getRegion(), row.getOutcome(), row.getPathogen(), row.getAgeGroup()) + "/";
    }

    /** Other periods from the months of any series, which are in the order of their keys. */
    public static List<Undercount> regrouped(List<Undercount> months, Periods periods) {
        if (periods.equals(Periods.MONTHS)) {
            return months;
        }
        return months.stream()
                .collect(Collectors.groupingBy(UndercountRows::seriesOf, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> ofMonths(own).rows(periods, Integer.MIN_VALUE).stream())
                .toList();
    }

    /** One series' rows for some spans of days, from its months. The spans are in the order of their ends. */
    public static List<Undercount> within(List<Undercount> months, List<Periods> spans) {
        if (months.isEmpty()) {
            return List.of();
        }
        UndercountRows series = ofMonths(months);
        return spans.stream()
                .flatMap(span -> series.rows(span, Integer.MIN_VALUE).stream())
                .toList();
    }

    private static UndercountRows ofMonths(List<Undercount> months) {
        Undercount first = months.get(0);
        // A week at a month's edge is in both months.
        NavigableSet<Breakdown> all = new TreeSet<>(Breakdown.ORDER);
        for (Undercount month : months) {
            ByteBuffer packed = requireNonNull(month.getSummands()).duplicate();
            byte[] bytes = new byte[packed.remaining()];
            packed.get(bytes);
            Unpacker in = Unpacker.versioned(bytes);
            all.addAll(in.list(() -> Breakdown.unpack(in)));
        }
        return new UndercountRows(
                first.getRegion(),
                first.getOutcome(),
                requireNonNullElse(first.getPathogen(), ""),
                requireNonNullElse(first.getAgeGroup(), ""),
                RunningTotals.NONE,
                List.copyOf(all));
    }

    /** Those that end on a day or later. Ask again only for periods that end no earlier. */
    public List<Undercount> rows(Periods periods, int firstDay) {
        List<Undercount> rows = new ArrayList<>();
        int first = breakdowns.stream()
                .limit(WEEK * WEEK)
                .mapToInt(Breakdown::from)
                .min()
                .orElseThrow();
        int start = 0;
        for (Periods.Span span : periods.within(
                date(first), date(breakdowns.get(breakdowns.size() - 1).to()))) {
            while (start < breakdowns.size() && breakdowns.get(start).to() < span.from()) {
                start++;
            }
            List<Breakdown> within = span.to() < firstDay ? List.of() : startingBy(start, span.to());
            if (!within.isEmpty()) {
                Undercount row = row(span, within);
                if (periods.equals(Periods.MONTHS)) {
                    Packer out = Packer.versioned();
                    row.setSummands(ByteBuffer.wrap(
                            out.list(within, each -> each.packInto(out)).toBytes()));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    /** Those from a place on that start by a day. */
    private List<Breakdown> startingBy(int start, int day) {
        return breakdowns.subList(start, breakdowns.size()).stream()
                .takeWhile(each -> each.to() < day + WEEK)
                .filter(each -> each.from() <= day)
                .toList();
    }

    private static LocalDate date(int day) {
        return LocalDate.ofEpochDay(day);
    }

    private Undercount row(Periods.Span span, List<Breakdown> within) {
        SumOverTime sum = new SumOverTime();
        within.forEach(each -> sum.add(each, each.shareWithin(span.from(), span.to())));
        DaysCovered days = new DaysCovered(span, within);
        Undercount row = new Undercount();
        row.setRegion(series.getRegion());
        row.setOutcome(series.getOutcome());
        row.setPathogen(series.getPathogen());
        row.setAgeGroup(series.getAgeGroup());
        row.setPeriod(span.label());
        row.setFrom(date(days.first()));
        row.setTo(date(days.last()));
        row.setReported(sum.get(Part.REPORTED));
        long notes = sum.notes() | days.notes();
        if (sum.has(Note.ESTIMATED)) {
            addEstimate(row, sum, days.population());
            notes |= sum.has(Note.NOT_ESTIMATED) ? Note.PARTLY_ESTIMATED.bit() : 0;
        }
        if (sum.has(Note.HAS_EXCESS)) {
            ErrorBudget.Sum error = new ErrorBudget.Sum();
            for (Breakdown each : within) {
                double share = each.shareWithin(span.from(), span.to());
                error.add(each.to(), arm -> share * each.arm(ErrorBudget.ARMS + arm));
            }
            Estimate excess = sum.excess(error);
            row.setExcess(excess.value());
            row.setExcessLow(excess.low());
            row.setExcessHigh(excess.high());
        }
        notes |= addCumulative(row, span.to(), within.get(within.size() - 1).has(Note.HAS_SCENARIO));
        notes |= series.getOutcome() == Outcome.infections
                        && requireNonNullElse(row.getCumulative(), 0.0) > days.population()
                ? Note.ABOVE_POPULATION.bit()
                : 0;
        addRelativeShare(row, span, within);
        within.stream()
                .filter(each -> each.has(Note.HAS_LAG))
                .forEach(each -> row.setHcwLagDays((int) each.get(Part.LAG)));
        Remarks remarks = Remarks.of(notes);
        row.setMethods(remarks.methods());
        row.setReason(remarks.reason());
        row.setReasonCode(remarks.code());
        return row;
    }

    private void addEstimate(Undercount row, SumOverTime sum, double population) {
        Estimate estimated = sum.estimated();
        Estimate missed = sum.missed();
        row.setEstimated(estimated.value());
        row.setEstimatedLow(estimated.low());
        row.setEstimatedHigh(estimated.high());
        row.setMissed(missed.value());
        row.setMissedLow(missed.low());
        row.setMissedHigh(missed.high());
        row.setShareReported(Figures.of(row.getReported() / estimated.value()));
        row.setPer100k(row.getReported() > population ? null : Figures.of(1e5 * estimated.value() / population));
        if (series.getOutcome() != Outcome.infections) {
            row.setLate(sum.get(Part.LATE));
            row.setSilent(sum.get(Part.SILENT));
            row.setUntested(sum.get(Part.UNTESTED));
            row.setUnconfirmed(sum.get(Part.UNCONFIRMED));
        }
    }

    /** Returns the notes that it has to add. */
    private long addCumulative(Undercount row, int day, boolean hasScenario) {
        for (; added < breakdowns.size() && breakdowns.get(added).to() <= day; added++) {
            earlier.add(breakdowns.get(added), 1);
        }
        SumOverTime soFar = new SumOverTime(earlier);
        startingBy(added, day).forEach(each -> soFar.add(each, each.shareWithin(each.from(), day)));
        if (hasScenario) {
            row.setScenarioLow(soFar.get(Part.SCENARIO_LOW));
            row.setScenarioHigh(soFar.get(Part.SCENARIO_HIGH));
        }
        if (!soFar.has(Note.ESTIMATED)) {
            return 0;
        }
        Estimate cumulative = soFar.estimated();
        row.setCumulative(cumulative.value());
        row.setCumulativeLow(cumulative.low());
        row.setCumulativeHigh(cumulative.high());
        return hasScenario
                        && (cumulative.low() > soFar.get(Part.SCENARIO_HIGH)
                                || cumulative.high() < soFar.get(Part.SCENARIO_LOW))
                ? Note.OUTSIDE_SCENARIO.bit()
                : 0;
    }

    private static void addRelativeShare(Undercount row, Periods.Span span, List<Breakdown> within) {
        double reported = 0;
        double atFirstShare = 0;
        for (Breakdown each : within) {
            if (each.get(Part.AT_FIRST_SHARE) > 0) {
                reported += each.shareWithin(span.from(), span.to()) * each.get(Part.REPORTED);
                atFirstShare += each.shareWithin(span.from(), span.to()) * each.get(Part.AT_FIRST_SHARE);
                row.setRelativeTo(
                        YearMonth.from(date((int) each.get(Part.FIRST_MONTH))).toString());
            }
        }
        row.setRelativeShare(Figures.of(reported / atFirstShare));
    }
}
