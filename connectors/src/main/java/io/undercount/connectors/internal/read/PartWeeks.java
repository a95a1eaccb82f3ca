package io.undercount.connectors.internal.read;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A table of days seldom begins and ends with a week, and part of a week must not pass for all of it. */
final class PartWeeks {
    private static final int DAYS = 7;

    private PartWeeks() {}

    static List<Sums.Whole> without(List<Sums.Whole> weeks, Consumer<String> notes) {
        NavigableSet<LocalDate> days =
                weeks.stream().flatMap(week -> week.days.stream()).collect(Collectors.toCollection(TreeSet::new));
        // Some weekly tables only cut the week at the year's end in two.
        if (weeks.stream().allMatch(week -> week.days.size() <= 2)
                && weeks.stream().anyMatch(week -> week.days.size() < 2)) {
            return weeks;
        }
        List<Sums.Whole> whole = weeks.stream()
                .filter(week -> {
                    LocalDate first = requireNonNull(week.report.firstDay());
                    return !first.isBefore(days.first())
                            && !first.plusDays(DAYS - 1).isAfter(days.last());
                })
                .toList();
        if (whole.size() < weeks.size()) {
            notes.accept("a first or last week that it covers only in part is left out");
        }
        if (whole.stream().anyMatch(week -> week.days.size() < DAYS)) {
            notes.accept("some weeks lack days, which count as none");
        }
        return whole;
    }

    /** The same for a table whose rows say how many days they cover. */
    static List<Sums.Whole> withoutShort(List<Sums.Whole> weeks, Consumer<String> notes) {
        List<Sums.Whole> whole = weeks.stream()
                .filter(week -> week.parts.isEmpty()
                        || week.parts.values().stream().mapToInt(days -> days).sum() == DAYS)
                .toList();
        if (whole.stream().anyMatch(week -> week.parts.size() > 1)) {
            notes.accept("the two parts of a week that is cut at New Year are joined");
        }
        if (whole.size() < weeks.size()) {
            notes.accept("a week whose rows do not cover seven days is left out");
        }
        return whole;
    }

    /** For daily running totals, of which a week's is that of its last day. */
    static List<Sums.Whole> withoutLast(List<Sums.Whole> weeks, Consumer<String> notes) {
        LocalDate last = weeks.stream()
                .flatMap(week -> week.days.stream())
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.MAX);
        List<Sums.Whole> whole = weeks.stream()
                .filter(week -> !requireNonNull(week.report.firstDay())
                        .plusDays(DAYS - 1)
                        .isAfter(last))
                .toList();
        if (whole.size() < weeks.size()) {
            notes.accept("a last week that it covers only in part is left out");
        }
        return whole;
    }
}
