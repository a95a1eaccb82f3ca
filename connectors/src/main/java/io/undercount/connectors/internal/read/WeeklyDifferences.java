package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import io.undercount.schemas.Report;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns one series of weekly running totals into the counts of its weeks. */
final class WeeklyDifferences {
    private static final int LONGEST_DIP_WEEKS = 3;
    private static final int LONGEST_GAP_WEEKS = 8;

    /** A first total that is this many times the following weeks' counts holds weeks before the file. */
    private static final int TIMES_A_WEEK = 10;

    /** The same for a series that starts just after another has ended, as a place does under a new name. */
    private static final int TIMES_A_WEEK_IF_RENAMED = 2;

    private final boolean followsAnother;
    private final List<Report> weeks = new ArrayList<>();
    private final Set<Report> reported = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Consumer<String> notes;

    private WeeklyDifferences(List<Report> series, boolean followsAnother, Consumer<String> notes) {
        this.followsAnother = followsAnother;
        this.notes = notes;
        reported.addAll(series);
        for (Report report :
                series.stream().sorted(Comparator.comparing(Report::period)).toList()) {
            if (!weeks.isEmpty()) {
                fillUpTo(report);
            }
            weeks.add(report);
        }
    }

    private void fillUpTo(Report next) {
        Report last = weeks.get(weeks.size() - 1);
        long gap = ChronoUnit.WEEKS.between(requireNonNull(last.firstDay()), requireNonNull(next.firstDay()));
        for (int i = 1; i < Math.min(gap, LONGEST_GAP_WEEKS + 1); i++) {
            weeks.add(Gaps.later(last, i, Double.NaN));
        }
    }

    /** Of a file's series. The reports are changed in place, and weeks without a row may be added. */
    static List<List<Report>> ofAll(Collection<List<Report>> all, List<String> fields, Consumer<String> notes) {
        Set<LocalDate> ends = all.stream().map(series -> weeksOf(series).last()).collect(Collectors.toSet());
        return all.stream()
                .map(series ->
                        of(series, fields, ends.contains(weeksOf(series).first().minusWeeks(1)), notes))
                .toList();
    }

    private static SortedSet<LocalDate> weeksOf(List<Report> series) {
        return series.stream()
                .map(week -> requireNonNull(week.firstDay()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static List<Report> of(
            List<Report> series, List<String> fields, boolean followsAnother, Consumer<String> notes) {
        WeeklyDifferences differences = new WeeklyDifferences(series, followsAnother, notes);
        fields.forEach(differences::subtract);
        return differences.weeks.stream()
                .filter(week -> differences.reported.contains(week)
                        || fields.stream().anyMatch(field -> !Double.isNaN(ReportCounts.get(week, field))))
                .toList();
    }

    private void subtract(String field) {
        double[] totals = weeks.stream()
                .mapToDouble(week -> ReportCounts.get(week, field))
                .toArray();
        double[] counts = new double[totals.length];
        Arrays.fill(counts, Double.NaN);
        int previous = -1;
        for (int week = 0; week < totals.length; week++) {
            double before = previous < 0 ? 0 : totals[previous];
            boolean halved = totals[week] <= before / 2 && before > 0;
            if (Double.isNaN(totals[week]) || (halved && isDip(totals, week, before))) {
                continue;
            }
            if (halved) {
                notes.accept(
                        "a running total that falls by over half, and stays there, is taken to start again; if that is odd, check --cumulative");
            }
            spread(counts, previous < 0 || halved ? week : previous + 1, week, totals[week] - (halved ? 0 : before));
            previous = week;
        }
        forgetBacklog(counts);
        IntStream.range(0, counts.length).forEach(week -> ReportCounts.set(weeks.get(week), field, counts[week]));
    }

    private static boolean isDip(double[] totals, int week, double before) {
        return (totals[week] == 0 && week == totals.length - 1)
                || Arrays.stream(totals, week, Math.min(totals.length, week + LONGEST_DIP_WEEKS + 1))
                        .anyMatch(later -> later >= before);
    }

    /** A fall is taken back from the weeks before. */
    private void spread(double[] counts, int first, int last, double rise) {
        if (last - first > LONGEST_GAP_WEEKS - 1) {
            return;
        }
        if (last > first) {
            notes.accept("where a week has no running total, it shares the rise with the next");
        }
        long shares = last - first + 1L;
        long count = (long) Math.max(0, rise);
        IntStream.rangeClosed(first, last)
                .forEach(week -> counts[week] = (double) Math.floorDiv(count + week - first, shares));
        double owed = Math.max(0, -rise);
        for (int week = first - 1; week >= 0 && owed > 0; week--) {
            double taken = Double.isNaN(counts[week]) ? 0 : Math.min(owed, counts[week]);
            counts[week] -= taken;
            owed -= taken;
        }
    }

    private void forgetBacklog(double[] counts) {
        int[] known = IntStream.range(0, counts.length)
                .filter(week -> !Double.isNaN(counts[week]))
                .limit(5)
                .toArray();
        double next = IntStream.of(known)
                .skip(1)
                .mapToDouble(week -> counts[week])
                .max()
                .orElse(Double.POSITIVE_INFINITY);
        if (known.length > 1
                && counts[known[0]]
                        > (followsAnother ? TIMES_A_WEEK_IF_RENAMED : TIMES_A_WEEK) * Math.max(next, TIMES_A_WEEK)) {
            counts[known[0]] = Double.NaN;
            notes.accept("a first running total that holds many earlier weeks leaves its own week not known");
        }
    }
}
