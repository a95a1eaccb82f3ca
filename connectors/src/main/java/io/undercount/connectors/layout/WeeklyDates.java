package io.undercount.connectors.layout;

import io.undercount.connectors.internal.infer.Meaning;
import io.undercount.connectors.internal.infer.Trait;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Notices that the dates of a daily feed stand for weeks, since all fall on one weekday. */
final class WeeklyDates {
    private static final String DATES = "dates-are";
    private static final String STARTS = "week-starts";
    private static final int LEAST_UNNAMED = 4;

    private final Binding binding;
    private final Optional<String> found;
    private final Set<LocalDate> dates = new HashSet<>();
    private int weekdays;

    WeeklyDates(Binding binding) {
        this.binding = binding;
        found = binding.options().get(DATES);
    }

    boolean areWeeks() {
        return found.isPresent();
    }

    /** Of the period that a row's date stands for. */
    LocalDate lastDay(LocalDate date) {
        weekdays |= 1 << date.getDayOfWeek().getValue();
        if (dates.size() < LEAST_UNNAMED) {
            dates.add(date);
        }
        return found.filter(STARTS::equals).isPresent() ? date.plusDays(6) : date;
    }

    /** After the last row. It throws what to read the table with, if its dates are weeks. */
    void judge() {
        if (areWeeks()
                || Integer.bitCount(weekdays) != 1
                || !binding.layout().isGeneric()
                || binding.isLineList()
                || binding.has("days")) {
            return;
        }
        Meaning name = Meaning.of(Stream.ofNullable(binding.source("date"))
                .flatMap(source -> source.columns().stream())
                .map(binding.header().cells()::get)
                .findFirst()
                .orElse(""));
        // A running total, or a count since the last one, already says which days it covers.
        boolean spanned = binding.has("span") || binding.options().get("gaps").isPresent();
        if (name.has(Trait.WEEK) && name.has(Trait.START)) {
            throw new Reread(Map.of(DATES, STARTS), "each count is taken to be of the week that starts on its date");
        }
        if (!spanned && (name.has(Trait.WEEK) || dates.size() >= LEAST_UNNAMED)) {
            throw new Reread(
                    Map.of(DATES, "week-ends"),
                    "each count is taken to be of the week that ends on its date; --value days=1 says that it is of that day alone");
        }
    }
}
