package io.undercount.connectors.internal.read;

import io.undercount.avro.Measure;
import io.undercount.avro.SariReport;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Choices;
import io.undercount.connectors.internal.plan.Guesses;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells running totals from counts by period, which their names often do not: a running total hardly ever falls. */
final class CumulativeCountDetector {
    private static final int MAX_REPORTS = 100_000;
    private static final int RISES_TO_DOUBT = 8;
    private static final int STILLS_TO_DOUBT = 14;
    private static final int RISES_TO_BE_SURE = 20;
    private static final double FALLS_OF_A_TOTAL = 0.03;
    private static final double SMALL_CORRECTION = 0.05;
    private static final int SMALL_COUNT = 3;
    private static final String SPAN = "value.span";

    private final Plan plan;
    private final Steps main = new Steps();
    private final Steps deaths = new Steps();
    private int reports;

    /** Whether the weekly feed's rows are days, which are judged before they are added up. */
    private final boolean ofDays;

    /** How often some series rise and fall from one period to the next. */
    private final class Steps {
        private final Map<String, NavigableMap<LocalDate, Double>> series = new HashMap<>();
        private int rises;
        private int falls;
        private int stills;
        private boolean fallsFar;

        void add(Report report, @Nullable LocalDate day, double count) {
            if (!Double.isNaN(count) && day != null) {
                series.computeIfAbsent(report.series(), none -> new TreeMap<>())
                        .merge(day, count, ofDays ? Double::sum : (earlier, later) -> later);
            }
        }

        void count() {
            for (NavigableMap<LocalDate, Double> counts : series.values()) {
                List<Double> values = List.copyOf(counts.values());
                IntStream.range(1, values.size()).forEach(i -> {
                    int step = Double.compare(values.get(i), values.get(i - 1));
                    fallsFar |= values.get(i) < (1 - SMALL_CORRECTION) * values.get(i - 1);
                    stills += step == 0 && values.get(i) > 0 ? 1 : 0;
                    rises += Math.max(0, step);
                    falls -= Math.min(0, step);
                });
            }
        }

        /** Some systems store no zeros. A series with small counts then has fewer rows than the table has periods. */
        boolean lacksZeros() {
            long periods = series.values().stream()
                    .flatMap(counts -> counts.keySet().stream())
                    .distinct()
                    .count();
            return series.values().stream().noneMatch(counts -> counts.containsValue(0.0))
                    && series.values().stream()
                            .anyMatch(counts -> periods >= 4
                                    && counts.size() < periods
                                    && Collections.min(counts.values()) <= SMALL_COUNT);
        }

        boolean areSurelyRunning() {
            return rises >= RISES_TO_BE_SURE && falls <= FALLS_OF_A_TOTAL * rises;
        }

        /** A total may have a few small corrections, and a small place's may stand still for weeks. */
        boolean couldBeRunning(boolean namedTotal) {
            return falls == 0
                    ? rises
                            >= (namedTotal
                                    ? 1
                                    : stills >= STILLS_TO_DOUBT ? 2 : isUneven() ? RISES_TO_DOUBT / 2 : RISES_TO_DOUBT)
                    : !fallsFar && rises >= 2 * RISES_TO_DOUBT && RISES_TO_DOUBT * falls <= rises;
        }

        /** Only a running total can be published on any day, and leave the others out. */
        private boolean isUneven() {
            return series.values().stream()
                    .anyMatch(counts -> counts.headMap(counts.lastKey()).keySet().stream()
                                    .map(day -> day.until(counts.higherKey(day), ChronoUnit.DAYS))
                                    .distinct()
                                    .count()
                            > 2);
        }

        boolean areSurelyNot() {
            return falls >= RISES_TO_DOUBT && 3 * falls > rises;
        }
    }

    CumulativeCountDetector(Plan plan) {
        this.plan = plan;
        ofDays = plan.feed() == Feed.SARI && plan.choices().periods() == Choices.PeriodKind.DAYS;
    }

    /** Of a row that will be added up with others. */
    void addRow(Report report, Row row) {
        if (ofDays) {
            add(report, Periods.dayInWeek(plan, row).orElse(null));
        }
    }

    void add(Report report) {
        if (!ofDays) {
            add(report, report.firstDay());
        }
    }

    private void add(Report report, @Nullable LocalDate day) {
        if (reports++ >= MAX_REPORTS || !plan.layout().isGeneric() || plan.isLineList()) {
            return;
        }
        if (report.value() instanceof SariReport weekly) {
            boolean beside =
                    weekly.getMeasure() == Measure.deaths && (plan.has("deaths") || plan.has("deaths_confirmed"));
            (beside ? deaths : main)
                    .add(
                            report,
                            day,
                            ReportCounts.get(
                                    report,
                                    weekly.getTotal() == null && !plan.has(beside ? "deaths" : "total")
                                            ? "confirmed"
                                            : "total"));
        } else if (plan.has("new_cases") || plan.has("indicator")) {
            main.add(report, day, ReportCounts.get(report, "new_cases"));
            deaths.add(report, day, ReportCounts.get(report, "new_deaths"));
        } else {
            main.add(report, day, ReportCounts.get(report, "new_deaths"));
        }
    }

    /** After the last row. */
    Optional<Amendment> judge(Consumer<Remark> notes) {
        main.count();
        deaths.count();
        if (plan.choices().gaps() == null && !plan.choices().cumulative() && main.lacksZeros()) {
            notes.accept(Remark.of(
                    "no count is 0 though some are small, and some periods or age groups have no row; those are taken as not known",
                    "--gaps zero says that they had none",
                    "gaps",
                    "zero"));
        }
        return judgeMain(notes).or(() -> judgeDeaths(notes));
    }

    private Optional<Amendment> judgeDeaths(Consumer<Remark> notes) {
        boolean running = plan.choices().cumulative();
        if (running
                ? !deaths.areSurelyNot()
                : !(deaths.areSurelyRunning() || (isDaily() && deaths.couldBeRunning(false)))
                        || main.couldBeRunning(false)) {
            return Optional.empty();
        }
        String unlike = running
                ? "they fall too often to be running totals, as the cases are"
                : "they hardly ever fall, and so seem to be running totals, unlike the cases";
        Map<String, String> without = Stream.of("new_deaths", "deaths", "deaths_confirmed")
                .filter(field -> plan.column(field).isPresent())
                .collect(Collectors.toMap(field -> "column." + field, field -> ""));
        if (plan.layout().isInferred()
                && !without.isEmpty()
                && without.keySet().stream().noneMatch(plan::isGiven)) {
            return Optional.of(new Amendment(
                    without,
                    Remark.of("its deaths are not read, since " + unlike
                            + "; load the file again for the deaths alone")));
        }
        notes.accept(
                Remark.of("check its deaths: " + unlike + "; if so, load the cases and the deaths each by themselves"));
        return Optional.empty();
    }

    private boolean isDaily() {
        return ofDays || plan.feed() != Feed.SARI;
    }

    private Optional<Amendment> judgeMain(Consumer<Remark> notes) {
        boolean daily = isDaily();
        boolean open = plan.cumulativeByName() != Guesses.Cumulative.SETTLED;
        boolean sure = main.areSurelyRunning();
        if (plan.has("span")) {
            if (plan.choices().cumulative() && daily && main.areSurelyNot()) {
                Remark doubt = Remark.of(
                        "its counts fall too often to be running totals",
                        "check --cumulative",
                        SPAN,
                        "days",
                        "cumulative");
                // Only the sample had made them look so.
                if (open) {
                    throw plan.question(0, doubt);
                }
                notes.accept(doubt);
            }
        } else if (open && sure && daily) {
            return Optional.of(Amendment.of(
                    SPAN,
                    "cumulative",
                    Remark.of(
                            "its counts hardly ever fall, and are taken as running totals",
                            "--value span=days says that they are not",
                            SPAN,
                            "days")));
        } else if (open
                && (sure
                        || ((daily || plan.cumulativeByName() == Guesses.Cumulative.LIKELY)
                                && main.couldBeRunning(plan.cumulativeByName() == Guesses.Cumulative.LIKELY)))) {
            throw plan.question(
                    0,
                    Remark.of(
                            "this is ambiguous: its counts hardly ever fall, so they could be running totals",
                            "give --cumulative if they are, and --value span=days if not",
                            SPAN,
                            "cumulative",
                            "days"));
        } else if (sure) {
            notes.accept(Remark.of(
                    "its counts hardly ever fall",
                    "if they are running totals, give --cumulative",
                    SPAN,
                    "cumulative"));
        }
        return Optional.empty();
    }
}
