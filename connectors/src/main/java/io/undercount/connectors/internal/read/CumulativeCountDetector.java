package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Guesses;
import io.undercount.connectors.internal.plan.Plan;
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
import java.util.stream.IntStream;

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

    /** How often some series rise and fall from one period to the next. */
    private static final class Steps {
        private final Map<String, NavigableMap<LocalDate, Double>> series = new HashMap<>();
        private int rises;
        private int falls;
        private int stills;
        private boolean fallsFar;

        void add(Report report, double count) {
            if (!Double.isNaN(count) && report.firstDay() != null) {
                series.computeIfAbsent(report.series(), none -> new TreeMap<>())
                        .put(requireNonNull(report.firstDay()), count);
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
    }

    void add(Report report) {
        if (reports++ < MAX_REPORTS && plan.layout().isGeneric() && !plan.isLineList()) {
            boolean cases = plan.has("new_cases") || plan.has("indicator");
            main.add(
                    report,
                    ReportCounts.get(
                            report,
                            plan.feed() == Feed.SARI
                                    ? plan.has("confirmed") && !plan.has("total") ? "confirmed" : "total"
                                    : cases ? "new_cases" : "new_deaths"));
            if (cases && plan.feed() != Feed.SARI) {
                deaths.add(report, ReportCounts.get(report, "new_deaths"));
            }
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
        if (!(plan.choices().cumulative() ? deaths.areSurelyNot() : deaths.areSurelyRunning() && main.areSurelyNot())) {
            return Optional.empty();
        }
        String unlike = "one of its cases and its deaths seems to be a running total, and the other not";
        if (plan.layout().isInferred() && plan.column("new_deaths").isPresent() && !plan.isGiven("column.new_deaths")) {
            return Optional.of(
                    Amendment.of("column.new_deaths", "", Remark.of("its deaths are not read, since " + unlike)));
        }
        notes.accept(Remark.of(unlike + "; load each by itself"));
        return Optional.empty();
    }

    private Optional<Amendment> judgeMain(Consumer<Remark> notes) {
        boolean daily = plan.feed() != Feed.SARI;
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
                && (sure || (daily && main.couldBeRunning(plan.cumulativeByName() == Guesses.Cumulative.LIKELY)))) {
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
