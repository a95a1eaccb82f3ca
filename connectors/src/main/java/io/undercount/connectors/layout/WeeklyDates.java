package io.undercount.connectors.layout;

import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.infer.Meaning;
import io.undercount.connectors.internal.infer.Trait;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Notices that the dates of a daily feed stand for weeks, since all fall on one weekday. */
final class WeeklyDates {
    private static final String PERIODS = "periods";
    private static final String STARTS = "week-starts";
    private static final String ENDS = "week-ends";
    private static final int LEAST_UNNAMED = 4;
    private static final int MOST_KEPT = 1_000;

    private final Binding binding;
    private final Optional<String> found;
    private final Set<LocalDate> dates = new HashSet<>();
    private int weekdays;

    WeeklyDates(Binding binding) {
        this.binding = binding;
        found = binding.options().get(PERIODS).filter(List.of(STARTS, ENDS)::contains);
    }

    boolean areWeeks() {
        return found.isPresent();
    }

    /** Of the period that a row's date stands for. */
    LocalDate lastDay(LocalDate date) {
        weekdays |= 1 << date.getDayOfWeek().getValue();
        if (dates.size() < MOST_KEPT) {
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
        judge(name);
    }

    private void judge(Meaning name) {
        boolean named = name.has(Trait.WEEK);
        if (named && name.has(Trait.START)) {
            throw new Reread(Map.of(PERIODS, STARTS), "each count is taken to be of the week that starts on its date");
        }
        // A running total, or a count since the last one, already says which days it covers.
        if (binding.has("span")
                || binding.options().get("gaps").isPresent()
                || (!named && dates.size() < LEAST_UNNAMED)) {
            return;
        }
        if (named && !name.has(Trait.END)) {
            throw binding.question(
                    0,
                    Question.doubt(
                            "this is ambiguous: its dates could start their weeks or end them; give --periods week-starts or week-ends",
                            PERIODS,
                            List.of(STARTS, ENDS)));
        }
        if (!named && dates.stream().noneMatch(date -> dates.contains(date.plusWeeks(1)))) {
            throw new Reread(
                    Map.of("gaps", "next"),
                    "its dates are weeks apart, so each count is taken to hold the days since the last; --gaps missing says that it does not");
        }
        throw new Reread(
                Map.of(PERIODS, ENDS),
                "each count is taken to be of the week that ends on its date; --periods week-starts or --value days=1 says otherwise");
    }
}
