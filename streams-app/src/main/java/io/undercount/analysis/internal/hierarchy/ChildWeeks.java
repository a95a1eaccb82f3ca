package io.undercount.analysis.internal.hierarchy;

import static java.util.Objects.requireNonNull;

import io.undercount.analysis.findings.Timeliness;
import io.undercount.analysis.internal.series.Columns;
import io.undercount.analysis.internal.series.Completeness;
import io.undercount.analysis.internal.series.Fields;
import io.undercount.analysis.internal.series.WeekTests;
import io.undercount.analysis.internal.series.WeeklySeries;
import io.undercount.analysis.internal.series.Weeks;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.epi.stats.Estimate;
import io.undercount.epi.stats.Samples;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some weeks of one series, as a region passes them to its parent. They are counted from 1970. The newest are in the series'
 * <em>head</em>, and the others in blocks of 52 that seldom change.
 *
 * @param size in a head, the sum of all the series' totals
 * @param gaps in a head, all its gaps with the counts of their reference weeks
 * @param counts by the names of their {@link Fields}
 */
record ChildWeeks(long size, SortedMap<Gap, Double> gaps, Columns values, Columns counts) {
    static final ChildWeeks NONE = new ChildWeeks(0, Collections.emptySortedMap(), new Columns(), new Columns());

    /** As reported. Only weeks that are judged have this; in those, a value that is left out is zero. */
    static final String TOTAL = "total";

    /** What the complete total is expected to add to that, and the arms of its interval. */
    static final List<String> TO_COME = List.of("to-come", "below", "above");

    static final List<String> CONFIRMED_TO_COME = List.of("confirmed-to-come", "confirmed-below", "confirmed-above");

    /** What its silent sites would add to that. */
    static final List<String> SILENT = List.of("silent", "silent-below", "silent-above");

    /** What its whole source, as that is now, would add instead. Gaps and changes are measured on that scale. */
    static final String ABSENT = "absent";

    /** One more than the total, if the week is still filling up by an unknown amount. */
    static final String UNSETTLED = "unsettled";

    /** The part of what is to come that stands for late regions. */
    static final String FILLED_IN = "filled-in";

    static final String PROVISIONAL = "provisional";

    /** The day of the first report, unless it had no date. */
    static final String REPORTED_ON = "reported-on";

    /** The complete total of the week before, unless it has none. */
    static final String WEEK_BEFORE = "week-before";

    private static final int BLOCK_WEEKS = 52;

    /** A head has at least the weeks that are usually revised. */
    private static final int HEAD_WEEKS = 13;

    static int blockOf(int week) {
        return Math.floorDiv(week, BLOCK_WEEKS);
    }

    /** The counts that a parent sums, of those that a series has. */
    static List<String> countsOf(WeeklySeries series) {
        return Stream.concat(
                        Stream.of(Fields.CONFIRMED, Fields.TESTED, Fields.POPULATION),
                        series.otherPathogens().stream()
                                .flatMap(other -> Stream.of(Fields.CONFIRMED_OF + other, Fields.TESTED_OF + other)))
                .filter(series.blocks()::has)
                .flatMap(name -> name.startsWith(Fields.CONFIRMED)
                                && series.blocks().has(Fields.testedOf(name))
                        ? Stream.concat(
                                Stream.of(name), Fields.BY_POSITIVITY.stream().map(prefix -> prefix + name))
                        : Stream.of(name))
                .sorted()
                .toList();
    }

    /** Hands over the head, under no number, and the blocks that may have changed from an index on. The series needs a week that can be summed. */
    static void cut(WeeklySeries series, int firstChanged, BiConsumer<OptionalInt, ChildWeeks> out) {
        IntUnaryOperator weekOf = index -> Weeks.countTo(series.week(index), series.calendar());
        int first = weekOf.applyAsInt(0);
        int last = weekOf.applyAsInt(series.last());
        // After a change of calendar, a week 53 can fall on the next year's first.
        IntUnaryOperator place = index -> last - first == series.last() ? first + index : weekOf.applyAsInt(index);
        double[] complete = Samples.unknown(last - first + 1);
        for (int index = 0; index <= series.last(); index++) {
            double count = series.completeness().atPresentSource(index);
            if (!Double.isNaN(count)) {
                complete[place.applyAsInt(index) - first] = count;
            }
        }
        ChildWeeks head = new ChildWeeks(
                (long) series.blocks().sum(Fields.TOTAL), Gap.allOf(first, complete), new Columns(), new Columns());
        int from = blockOf(weekOf.applyAsInt(Math.min(firstChanged, series.last())) - HEAD_WEEKS - 1);
        int headBlock = blockOf(last - HEAD_WEEKS);
        SortedMap<Integer, ChildWeeks> blocks = new TreeMap<>();
        IntStream.range(Math.max(from, blockOf(first)), headBlock)
                .forEach(block -> blocks.put(block, new ChildWeeks(0, NONE.gaps, new Columns(), new Columns())));
        List<String> counts = countsOf(series);
        for (int index = Math.max(0, from * BLOCK_WEEKS - first); index <= series.last(); index++) {
            int week = place.applyAsInt(index);
            if (!Double.isNaN(series.completeness().atPresentSource(index)) && blockOf(week) >= from) {
                ChildWeeks part = blocks.getOrDefault(blockOf(week), head);
                part.set(week, series, index, counts);
                part.values.set(WEEK_BEFORE, week, week == first ? Double.NaN : complete[week - first - 1]);
            }
        }
        blocks.forEach((block, part) -> out.accept(OptionalInt.of(block), part));
        out.accept(OptionalInt.empty(), head);
    }

    private void set(int week, WeeklySeries series, int index, List<String> names) {
        int label = series.label(index);
        for (String name : names) {
            if (!Fields.isByPositivity(name)) {
                setCount(name, week, series, label);
            }
        }
        double total = series.value(label, Fields.TOTAL);
        double filledIn = series.value(label, Fields.FILLED_IN);
        double judged = Double.isNaN(filledIn) ? total : total + filledIn;
        double confirmed = series.value(label, Fields.CONFIRMED);
        long reported = requireNonNull(series.reported(label)).firstReported();
        values.set(TOTAL, week, total);
        values.set(FILLED_IN, week, filledIn);
        Completeness completeness = series.completeness();
        double completed = series.completed()[index];
        double absent = completeness.atPresentSource(index) - completed;
        values.set(ABSENT, week, absent == 0 ? Double.NaN : absent);
        values.set(UNSETTLED, week, completeness.isLowerBound(index) ? total + 1 : Double.NaN);
        completeness
                .whole(index)
                .filter(whole -> whole.value() > completed)
                .ifPresent(whole -> set(SILENT, week, whole.value() - completed, whole));
        values.set(PROVISIONAL, week, series.nowcasts().isProvisional(index) ? 1 : Double.NaN);
        values.set(
                REPORTED_ON,
                week,
                reported == Observation.UNDATED
                        ? Double.NaN
                        : (double) Timeliness.dayOf(reported).toEpochDay());
        series.nowcasts().total(index).ifPresent(complete -> set(TO_COME, week, complete.value() - total, complete));
        // The parent fills in confirmed counts by its own share.
        series.nowcasts()
                .confirmed(index)
                .filter(complete -> !Double.isNaN(confirmed))
                .ifPresent(complete -> set(
                        CONFIRMED_TO_COME,
                        week,
                        complete.value() * (judged == 0 ? 1 : total / judged) - confirmed,
                        complete));
    }

    private void setCount(String name, int week, WeeklySeries series, int label) {
        counts.set(name, week, name.equals(Fields.POPULATION) ? series.population(label) : series.value(label, name));
        if (name.startsWith(Fields.CONFIRMED)) {
            WeekTests.of(series, label, name, Fields.testedOf(name)).cases().ifPresent(cases -> {
                counts.set(Fields.BY_POSITIVITY.get(0) + name, week, cases.value());
                counts.set(Fields.BY_POSITIVITY.get(1) + name, week, Math.pow(cases.value() - cases.low(), 2));
                counts.set(Fields.BY_POSITIVITY.get(2) + name, week, Math.pow(cases.high() - cases.value(), 2));
            });
        }
    }

    private void set(List<String> names, int week, double toCome, Estimate complete) {
        values.set(names.get(0), week, toCome);
        values.set(names.get(1), week, complete.value() - complete.low());
        values.set(names.get(2), week, complete.high() - complete.value());
    }

    IntStream weeks() {
        return IntStream.of(values.known(TOTAL));
    }

    /** The first week in which it differs from another; above all weeks if there is none. */
    int firstDifference(ChildWeeks other) {
        return Math.min(values.firstDifference(other.values), counts.firstDifference(other.counts));
    }

    byte[] toBytes() {
        Packer out = Packer.versioned().number(size);
        out.list(gaps.entrySet(), gap -> gap.getKey().packInto(out.real(gap.getValue())));
        values.packInto(out);
        counts.packInto(out);
        return out.toBytes();
    }

    static long sizeOf(byte @Nullable [] head) {
        return head == null ? 0 : Unpacker.versioned(head).number();
    }

    static ChildWeeks of(byte @Nullable [] bytes) {
        if (bytes == null) {
            return NONE;
        }
        Unpacker in = Unpacker.versioned(bytes);
        long size = in.number();
        SortedMap<Gap, Double> gaps = new TreeMap<>();
        in.list(() -> Map.entry(in.real(), Gap.unpack(in))).forEach(gap -> gaps.put(gap.getValue(), gap.getKey()));
        return new ChildWeeks(size, gaps, Columns.unpack(in), Columns.unpack(in));
    }
}
