package io.undercount.analysis.internal.series;

import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.sari.WeeklyCount;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Brings a series' counts into one form, however they were stated: {@code confirmed} and {@code tested} are the watched
 * pathogen's, and each other pathogen has both its own.
 *
 * @param confirmedIsAnother whether the watched pathogen has a column of its own that differs from {@code confirmed} in any week
 */
record WatchedPathogen(String name, boolean confirmedIsAnother) {
    /** What {@code confirmed} is then called. */
    private static final String UNNAMED = "unnamed";

    static boolean confirmsAnother(String watched, WeeklyCount count) {
        Long named = count.details().isEmpty() ? null : count.details().get(Fields.CONFIRMED_OF + watched);
        return named != null && count.confirmed() != null && !named.equals(count.confirmed());
    }

    Period<WeeklyCount> singledOut(Period<WeeklyCount> period) {
        if (!confirmedIsAnother && isInForm(period)) {
            return period;
        }
        return new Period<>(
                period.number(),
                period.versions().stream()
                        .map(version ->
                                new Period.Version<>(singledOut(version.value()), version.first(), version.last()))
                        .toList());
    }

    private boolean isInForm(Period<WeeklyCount> period) {
        for (Period.Version<WeeklyCount> version : period.versions()) {
            for (String field : version.value().details().keySet()) {
                if (field.equals(Fields.TESTED) || field.endsWith(name)) {
                    return false;
                }
            }
        }
        return true;
    }

    private WeeklyCount singledOut(WeeklyCount count) {
        SortedMap<String, Long> details = new TreeMap<>(count.details());
        Long confirmed = details.remove(Fields.CONFIRMED_OF + name);
        if (confirmedIsAnother) {
            details.compute(Fields.CONFIRMED_OF + UNNAMED, (field, none) -> count.confirmed());
        } else if (confirmed == null) {
            confirmed = count.confirmed();
        }
        for (String field : List.copyOf(details.keySet())) {
            if (field.startsWith(Fields.CONFIRMED_OF)) {
                details.computeIfAbsent(
                        Fields.TESTED_OF + field.substring(Fields.CONFIRMED_OF.length()),
                        own -> count.details().get(Fields.TESTED));
            }
        }
        Long tested = details.remove(Fields.TESTED_OF + name);
        if (tested != null) {
            details.put(Fields.TESTED, tested);
        }
        return new WeeklyCount(count.total(), confirmed, count.calendar(), count.parent(), details);
    }
}
