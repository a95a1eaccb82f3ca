package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.Digests;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.plan.Choices;
import io.undercount.connectors.internal.plan.Duplicates;
import io.undercount.connectors.internal.plan.Layout;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.plan.Row;
import io.undercount.connectors.internal.profile.CoverageNames;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import io.undercount.schemas.Report;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Puts together the rows that give one report: indicators, strata, days of a week, or the cases of a line list. Strata are
 * added up, unless a row gives their total.
 */
final class Sums {
    private static final int BYTES_A_REPORT = 900;
    private static final int BYTES_A_CELL = 100;
    private static final int MAX_COLUMNS = 60;

    /** A stratum that is missing for more periods has ended. */
    private static final int LONGEST_WAIT = 7;

    private final Plan plan;
    private final MemoryBudget.Lease memory;
    private final Duplicates repeats;
    private final List<Integer> strata;
    private final List<Predicate<String>> totals = new ArrayList<>();
    private final boolean days;
    private final boolean running;
    private final Map<String, Whole> wholes = new LinkedHashMap<>();
    private final Map<Long, Seen> seen = new HashMap<>();
    private final Collisions collisions = new Collisions();

    private record Seen(double value, long line) {}

    /** One report, and for each field the sums of its rows, apart by which of their strata are totals. */
    static final class Whole {
        final Report report;
        final long line;
        final NavigableSet<LocalDate> days = new TreeSet<>();

        /** The days that its rows say they cover, by the first day of each part. */
        final Map<Optional<LocalDate>, Integer> parts = new HashMap<>(0);

        private final Map<String, Map<Long, Sum>> sums = new HashMap<>(4);

        /** Every stratum and day repeats these, so they are averaged. */
        private final Map<String, Sum> whoReported = new HashMap<>(0);

        Whole(Report report, long line) {
            this.report = report;
            this.line = line;
        }
    }

    private static final class Sum {
        private double known;
        private int unknown;
        private int parts;
        private double greatest;

        /** How many later periods have lacked one of its parts. */
        private int awaited;

        void add(double value, int times) {
            known += Double.isNaN(value) ? 0 : times * value;
            unknown += Double.isNaN(value) ? times : 0;
            parts += times;
            greatest = value > greatest ? value : greatest;
        }

        double value() {
            return unknown > 0 ? Double.NaN : known;
        }
    }

    Sums(Plan plan, MemoryBudget.Lease memory) {
        this.plan = plan;
        this.memory = memory;
        Duplicates rule = requireNonNullElse(plan.choices().duplicates(), Duplicates.REFUSE);
        repeats = plan.isLineList() && rule != Duplicates.FIRST && rule != Duplicates.LAST ? Duplicates.SUM : rule;
        Set<Integer> taken = plan.taken();
        List<Integer> named = plan.summed();
        boolean anyColumn = repeats == Duplicates.SUM && !plan.isLineList();
        strata = IntStream.range(0, plan.header().cells().size())
                .filter(column -> !taken.contains(column) && (anyColumn || named.contains(column)))
                .limit(MAX_COLUMNS)
                .boxed()
                .toList();
        strata.forEach(column -> totals.add(totalsOf(column)));
        days = plan.feed() == Feed.SARI
                && (plan.choices().periods() == Choices.PeriodKind.DAYS
                        || named.stream().anyMatch(taken::contains));
        running = plan.choices().cumulative();
    }

    /** Whether a table's rows have to wait for one another. */
    static boolean areNeeded(Plan plan) {
        Choices choices = plan.choices();
        boolean ofWeeks = plan.feed() == Feed.SARI
                && (choices.cumulative() || choices.periods() == Choices.PeriodKind.DAYS || plan.has("days"));
        boolean ofRows = plan.has("indicator")
                || plan.has("pathogen")
                || plan.isLineList()
                || !plan.summed().isEmpty()
                || choices.duplicates() == Duplicates.SUM;
        return plan.layout().rows() == Layout.Rows.COUNTS
                && plan.feed() != Feed.SIGNALS
                && !plan.has("case_id")
                && (ofWeeks || ofRows || choices.gaps() == Choices.GapRule.ZERO);
    }

    private Predicate<String> totalsOf(int column) {
        String name = plan.header().cells().get(column);
        List<String> given = plan.totalsOf(column);
        Predicate<String> labelled = Meaning.of(name).has(Trait.SEX) ? Labels::isBothSexes : Labels::isTotal;
        Map<String, Boolean> known = new HashMap<>();
        return label -> known.size() < 1_000
                ? known.computeIfAbsent(label, same -> given.contains(label) || labelled.test(label))
                : known.getOrDefault(label, false);
    }

    void add(Report report, Row row) {
        String key = report.series() + report.period() + report.reportedAt();
        Whole whole = wholes.computeIfAbsent(key, none -> new Whole(report, row.line()));
        memory.growTo((long) BYTES_A_REPORT * wholes.size() + (long) BYTES_A_CELL * seen.size());
        Optional<LocalDate> day = days ? Periods.dayInWeek(plan, row) : Optional.empty();
        if (day.isPresent() && !takes(whole, day.get())) {
            return;
        }
        if (plan.feed() == Feed.SARI && plan.has("days") && !row.isUnknown("days")) {
            day = Periods.firstDayOfPart(plan, row);
            whole.parts.put(day, row.integer("days"));
        }
        long mask = 0;
        StringBuilder stratum = new StringBuilder(key).append(day);
        for (int i = 0; i < strata.size(); i++) {
            String label = row.cell(strata.get(i));
            mask |= totals.get(i).test(label) ? 1L << i : 0;
            stratum.append('\0').append(label);
        }
        for (String field : row.countFields()) {
            Sum sum = whole.sums
                    .computeIfAbsent(field, none -> new HashMap<>(2))
                    .computeIfAbsent(mask, none -> new Sum());
            add(sum, field, Digests.of(stratum + field), new Seen(ReportCounts.get(report, field), row.line()), report);
        }
        for (String field : CoverageNames.FIELDS) {
            if (plan.has(field)) {
                whole.whoReported.computeIfAbsent(field, none -> new Sum()).add(ReportCounts.get(report, field), 1);
            }
        }
    }

    /** A week's running total is that of its last day. */
    private boolean takes(Whole whole, LocalDate day) {
        if (running && !whole.days.isEmpty() && day.isAfter(whole.days.last())) {
            whole.sums.clear();
        }
        whole.days.add(day);
        return !running || day.equals(whole.days.last());
    }

    private void add(Sum sum, String field, long cell, Seen now, Report report) {
        // Each pathogen's row repeats the total and the population. Where tests stand in for the total, the most count.
        boolean repeated = plan.has("pathogen")
                && repeats == Duplicates.REFUSE
                && (field.equals("total") || field.equals("population"));
        Duplicates rule =
                repeated && field.equals("total") && plan.choices().totalIsTests() ? Duplicates.GREATER : repeats;
        Seen before = rule == Duplicates.SUM ? null : seen.putIfAbsent(cell, now);
        if (before == null) {
            sum.add(now.value(), 1);
            return;
        }
        boolean differ = Double.compare(before.value(), now.value()) != 0;
        if (rule == Duplicates.LAST || (rule == Duplicates.GREATER && now.value() > before.value())) {
            sum.add(before.value(), -1);
            sum.add(now.value(), 1);
            seen.put(cell, now);
        } else if (rule == Duplicates.REFUSE && (differ || !repeated)) {
            collisions.add(cell, before.line(), now.line(), differ, report);
        }
    }

    Collisions collisions() {
        return collisions;
    }

    boolean sumsDays() {
        return days && !running;
    }

    /** After the last row. */
    List<Whole> finish() {
        seen.clear();
        Map<String, Sum> before = new HashMap<>();
        Stream<Whole> inOrder = running
                ? wholes.values().stream().sorted(Comparator.comparing(whole -> whole.report.period()))
                : wholes.values().stream();
        for (Whole whole : inOrder.toList()) {
            whole.sums.forEach((field, byMask) -> {
                Sum sum = byMask.entrySet().stream()
                        .max(Comparator.<Map.Entry<Long, Sum>, Boolean>comparing(
                                        each -> each.getValue().unknown == 0 && each.getKey() != 0)
                                .thenComparingInt(each -> Long.bitCount(each.getKey()))
                                .thenComparingDouble(each -> each.getValue().known))
                        .orElseThrow()
                        .getValue();
                if (running && lacksAPart(whole.report.series() + field, sum, before)) {
                    ReportCounts.set(whole.report, field, Double.NaN);
                    return;
                }
                // Equal populations may be the region's, repeated in each row, so their sum is not known.
                boolean repeated = field.equals("population") && sum.parts > 1 && sum.known == sum.parts * sum.greatest;
                ReportCounts.set(
                        whole.report,
                        field,
                        !repeated
                                ? sum.value()
                                : sum.parts == Math.max(whole.days.size(), whole.parts.size())
                                        ? sum.greatest
                                        : Double.NaN);
            });
            whole.whoReported.forEach(
                    (field, sum) -> ReportCounts.set(whole.report, field, sum.known / (sum.parts - sum.unknown)));
            whole.sums.clear();
        }
        return List.copyOf(wholes.values());
    }

    /** A running total that falls when it has fewer rows than before has corrected nothing: a stratum is late. */
    private static boolean lacksAPart(String series, Sum sum, Map<String, Sum> before) {
        Sum last = before.get(series);
        boolean lacks =
                last != null && sum.parts < last.parts && sum.known < last.known && last.awaited++ < LONGEST_WAIT;
        if (!lacks && sum.unknown == 0) {
            before.put(series, sum);
        }
        return lacks;
    }
}
