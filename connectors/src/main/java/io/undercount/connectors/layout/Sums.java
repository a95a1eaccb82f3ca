package io.undercount.connectors.layout;

import io.undercount.connectors.Digests;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.internal.Collisions;
import io.undercount.connectors.internal.Labels;
import io.undercount.connectors.internal.MemoryBudget;
import io.undercount.connectors.internal.infer.CoverageNames;
import io.undercount.connectors.internal.infer.Meaning;
import io.undercount.connectors.internal.infer.Trait;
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
    private static final int MOST_COLUMNS = 60;

    /** A stratum that is missing for more periods has ended. */
    private static final int LONGEST_WAIT = 7;

    private final Binding binding;
    private final MemoryBudget.Lease memory;
    private final String repeats;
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

    Sums(Binding binding, MemoryBudget.Lease memory) {
        this.binding = binding;
        this.memory = memory;
        ReadOptions options = binding.options();
        repeats = binding.isLineList()
                ? options.get("duplicates")
                        .filter(rule -> rule.matches("first|last"))
                        .orElse("sum")
                : options.get("duplicates").orElse("refuse");
        Set<Integer> taken = binding.taken();
        List<Integer> named = Stream.concat(options.get("sum").stream(), options.get("also-sum").stream())
                .flatMap(names -> ReadOptions.alternatives(names).stream())
                .flatMap(name -> binding.header().positionsOf(name).stream())
                .toList();
        boolean anyColumn = repeats.equals("sum") && !binding.isLineList();
        strata = IntStream.range(0, binding.header().cells().size())
                .filter(column -> !taken.contains(column) && (anyColumn || named.contains(column)))
                .limit(MOST_COLUMNS)
                .boxed()
                .toList();
        strata.forEach(column -> totals.add(totalsOf(column)));
        days = binding.feed() == Feed.SARI
                && (options.get("days-summed").isPresent() || named.stream().anyMatch(taken::contains));
        running = options.get("value.span").equals(Optional.of("cumulative"));
    }

    /** Whether a table's rows have to wait for one another. */
    static boolean areNeeded(Binding binding) {
        ReadOptions options = binding.options();
        return options.get("shape").isEmpty()
                && binding.feed() != Feed.SIGNALS
                && !binding.has("case_id")
                && (binding.has("indicator")
                        || binding.has("pathogen")
                        || binding.isLineList()
                        || options.get("sum").isPresent()
                        || options.get("also-sum").isPresent()
                        || options.get("days-summed").isPresent()
                        || options.get("duplicates").equals(Optional.of("sum"))
                        || (binding.feed() == Feed.SARI
                                && options.get("value.span").equals(Optional.of("cumulative"))));
    }

    private Predicate<String> totalsOf(int column) {
        String name = binding.header().cells().get(column);
        List<String> given = binding.options().family("total").entrySet().stream()
                .filter(entry -> binding.header().positionsOf(entry.getKey()).contains(column))
                .map(Map.Entry::getValue)
                .toList();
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
        Optional<LocalDate> day = days ? Periods.dayInWeek(binding, row) : Optional.empty();
        if (day.isPresent() && !takes(whole, day.get())) {
            return;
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
            add(
                    sum,
                    ruleFor(field),
                    Digests.of(stratum + field),
                    new Seen(ReportCounts.get(report, field), row.line()),
                    report);
        }
        for (String field : CoverageNames.FIELDS) {
            if (binding.has(field)) {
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

    /** Each pathogen's row repeats the total and the population. Where tests stand in for the total, the most count. */
    private String ruleFor(String field) {
        if (!binding.has("pathogen")
                || !repeats.equals("refuse")
                || !(field.equals("total") || field.equals("population"))) {
            return repeats;
        }
        return field.equals("total") && binding.options().get("total-is").isPresent() ? "greater" : "same";
    }

    private void add(Sum sum, String rule, long cell, Seen now, Report report) {
        Seen before = rule.equals("sum") ? null : seen.putIfAbsent(cell, now);
        if (before == null) {
            sum.add(now.value(), 1);
        } else if (rule.equals("last") || (rule.equals("greater") && now.value() > before.value())) {
            sum.add(before.value(), -1);
            sum.add(now.value(), 1);
            seen.put(cell, now);
        } else if (rule.equals("refuse") || (rule.equals("same") && Double.compare(before.value(), now.value()) != 0)) {
            collisions.add(cell, before.line(), now.line(), Double.compare(before.value(), now.value()) != 0, report);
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
                        !repeated ? sum.value() : sum.parts == whole.days.size() ? sum.greatest : Double.NaN);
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
