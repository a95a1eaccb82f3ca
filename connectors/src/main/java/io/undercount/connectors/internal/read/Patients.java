package io.undercount.connectors.internal.read;

import io.undercount.avro.Calendar;
import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.connectors.internal.plan.Places;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.EpiWeek;
import io.undercount.schemas.Report;
import io.undercount.schemas.WeekCalendar;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The SIVEP-Gripe line list, summed by state and week of first symptoms under InfoGripe's case definition. The days of
 * entry also give what each week's count was on the Saturdays after it, from which nowcasts learn the delay.
 */
final class Patients implements Shape {
    private static final WeekCalendar CALENDAR = WeekCalendar.EPI;
    private static final int VINTAGES = 26;

    /** A longer run of weeks with no patient in any state lies outside the file's period, as after a mistyped year. */
    private static final int LONGEST_GAP_WEEKS = 8;

    private final Instant now;
    private final boolean needsFever;
    private final Places states = Places.named("brazil");
    private final Map<String, Map<LocalDate, Week>> weeks = new TreeMap<>();
    private final NavigableSet<LocalDate> seen = new TreeSet<>();
    private LocalDate lastEntry = LocalDate.MIN;

    /** Totals and confirmed counts of both measures, by the weeks from onset to entry. */
    private static final class Week {
        private final long[][] cases = new long[2][VINTAGES + 1];
        private final long[][] deaths = new long[2][VINTAGES + 1];
    }

    Patients(Instant now, boolean needsFever) {
        this.needsFever = needsFever;
        this.now = now;
    }

    private static boolean is(Row row, String field, int code) {
        String text = row.text(field);
        return !text.isEmpty() && text.charAt(0) == '0' + code && (text.length() == 1 || text.matches("\\d[.,]0+"));
    }

    private static boolean any(Row row, String... signs) {
        return Stream.of(signs).anyMatch(sign -> is(row, sign, 1));
    }

    @Override
    public Optional<String> whySkipped(Row row) {
        boolean isCase = (!needsFever || any(row, "fever"))
                && any(row, "cough", "sore_throat")
                && any(row, "dyspnoea", "low_saturation", "distress")
                && (any(row, "hospitalised") || is(row, "outcome", 2));
        return isCase ? Optional.empty() : Optional.of("not a case by InfoGripe's definition");
    }

    @Override
    public void read(Row row, Consumer<Report> out) {
        String state = states.find(row.text("region")).orElseThrow(() -> row.bad("region", "a state of Brazil"));
        LocalDate onset = row.date("date");
        if (!isPossible(onset)) {
            throw new BadReportException("the day of first symptoms lies in the future, or before 2000");
        }
        LocalDate sunday = onset.with(TemporalAdjusters.previousOrSame(DayOfWeek.SUNDAY));
        boolean confirmed = any(row, "pcr", "antigen") || (is(row, "classification", 5) && is(row, "criterion", 1));
        int delay = delay(row, sunday);
        Week week = weeks.computeIfAbsent(state, name -> new HashMap<>()).computeIfAbsent(sunday, day -> new Week());
        for (long[][] counts :
                is(row, "outcome", 2) ? List.of(week.cases, week.deaths) : List.<long[][]>of(week.cases)) {
            counts[0][delay]++;
            counts[1][delay] += confirmed ? 1 : 0;
        }
        seen.add(sunday);
    }

    private boolean isPossible(LocalDate day) {
        return day.getYear() >= 2000 && !day.isAfter(LocalDate.ofInstant(now, ZoneOffset.UTC));
    }

    /** A patient counts even if the day of entry is missing or wrong; it is then taken to have been prompt. */
    private int delay(Row row, LocalDate sunday) {
        LocalDate entered;
        try {
            entered = row.date("entered");
        } catch (BadReportException e) {
            return 0;
        }
        if (!isPossible(entered) || entered.isBefore(sunday)) {
            return 0;
        }
        lastEntry = entered.isAfter(lastEntry) ? entered : lastEntry;
        return (int) Math.min(VINTAGES, ChronoUnit.WEEKS.between(sunday, entered));
    }

    @Override
    public void finish(Consumer<Report> out) {
        NavigableSet<LocalDate> period = new TreeSet<>(seen);
        for (LocalDate sunday : seen) {
            LocalDate next = seen.higher(sunday);
            if (next != null && ChronoUnit.WEEKS.between(sunday, next) <= LONGEST_GAP_WEEKS + 1) {
                sunday.datesUntil(next, java.time.Period.ofWeeks(1)).forEach(period::add);
            }
        }
        Week empty = new Week();
        weeks.forEach((state, own) -> period.forEach(sunday -> {
            Week week = own.getOrDefault(sunday, empty);
            report(state, sunday, Measure.cases, week.cases, out);
            report(state, sunday, Measure.deaths, week.deaths, out);
        }));
    }

    private void report(String state, LocalDate sunday, Measure measure, long[][] counts, Consumer<Report> out) {
        EpiWeek week = CALENDAR.weekOf(sunday);
        long total = 0;
        long confirmed = 0;
        for (int delay = 0; delay <= VINTAGES; delay++) {
            total += counts[0][delay];
            confirmed += counts[1][delay];
            LocalDate saturday = sunday.plusWeeks(delay).plusDays(6);
            // The day of entry does not tell when a death became known, so deaths get no vintages.
            boolean vintage =
                    measure == Measure.cases && saturday.isBefore(lastEntry) && (delay == 0 || counts[0][delay] > 0);
            if (vintage || delay == VINTAGES) {
                Instant reportedAt = delay == VINTAGES
                        ? null
                        : saturday.atStartOfDay(ZoneOffset.UTC).toInstant();
                out.accept(new Report(
                        Catalogue.SARI,
                        new SariReport(
                                state,
                                week.year(),
                                week.week(),
                                measure,
                                total,
                                confirmed,
                                Calendar.epi,
                                null,
                                reportedAt)));
            }
        }
    }
}
