package io.undercount.connectors.internal.read;

import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.plan.Amendment;
import io.undercount.connectors.internal.plan.Choices;
import io.undercount.connectors.internal.plan.Plan;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Trait;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Notices that the dates of a daily feed stand for weeks, since all fall on one weekday. */
final class WeeklyDates {
    private static final String PERIODS = "periods";
    private static final String STARTS = "week-starts";
    private static final String ENDS = "week-ends";
    private static final int MIN_UNNAMED = 4;
    private static final int MAX_KEPT = 1_000;

    private final Plan plan;

    private final Set<LocalDate> dates = new HashSet<>();
    private int weekdays;

    WeeklyDates(Plan plan) {
        this.plan = plan;
    }

    boolean areWeeks() {
        return plan.choices().daysToMidweek() != 0;
    }

    /** Of the period that a row's date stands for. */
    LocalDate lastDay(LocalDate date) {
        weekdays |= 1 << date.getDayOfWeek().getValue();
        if (dates.size() < MAX_KEPT) {
            dates.add(date);
        }
        return plan.choices().periods() == Choices.PeriodKind.WEEK_STARTS ? date.plusDays(6) : date;
    }

    /** After the last row. */
    Optional<Amendment> judge() {
        return areWeeks()
                        || Integer.bitCount(weekdays) != 1
                        || !plan.layout().isGeneric()
                        || plan.isLineList()
                        || plan.has("days")
                        || plan.isGiven(PERIODS)
                ? Optional.empty()
                : judge(plan.column("date").map(Column::meaning).orElse(Meaning.of("")));
    }

    private Optional<Amendment> judge(Meaning name) {
        boolean named = name.has(Trait.WEEK);
        if (named && name.has(Trait.START)) {
            return Optional.of(Amendment.of(
                    PERIODS, STARTS, Remark.of("each count is taken to be of the week that starts on its date")));
        }
        // A running total, or a count since the last one, already says which days it covers.
        if (plan.has("span")
                || (plan.choices().gaps() != null && plan.choices().gaps() != Choices.GapRule.ZERO)
                || (!named && dates.size() < MIN_UNNAMED)) {
            return Optional.empty();
        }
        if (named && !name.has(Trait.END)) {
            throw plan.question(
                    0,
                    Remark.of(
                            "this is ambiguous: its dates could start their weeks or end them",
                            "give --periods week-starts or week-ends",
                            PERIODS,
                            STARTS,
                            ENDS));
        }
        if (!named && !plan.isGiven("gaps") && dates.stream().noneMatch(date -> dates.contains(date.plusWeeks(1)))) {
            return Optional.of(Amendment.of(
                    "gaps",
                    "next",
                    Remark.of(
                            "its dates are weeks apart, so each count is taken to hold the days since the last",
                            "--gaps missing says that it does not",
                            "gaps",
                            "missing")));
        }
        return Optional.of(Amendment.of(
                PERIODS,
                ENDS,
                Remark.of(
                        "each count is taken to be of the week that ends on its date",
                        "--periods week-starts or --value days=1 says otherwise",
                        PERIODS,
                        STARTS,
                        "days")));
    }
}
