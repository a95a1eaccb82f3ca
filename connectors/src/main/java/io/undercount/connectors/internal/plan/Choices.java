package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNullElse;

import io.undercount.avro.DateBasis;
import io.undercount.connectors.ReadOptions;
import io.undercount.schemas.WeekCalendar;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options that have a fixed set of values. Null is an option that nobody has chosen. */
public record Choices(
        @Nullable WeekCalendar calendar,
        DateBasis basis,
        @Nullable GapRule gaps,
        @Nullable Duplicates duplicates,
        SameName sameName,
        @Nullable PeriodKind periods,
        Places places,
        @Nullable ZoneId zone,
        boolean needsFever,
        boolean cumulative,
        boolean totalIsTests) {
    /** What a period without a row has. */
    public enum GapRule {
        MISSING,
        NEXT,
        ZERO
    }

    /** What a name under two parents is. */
    public enum SameName {
        APART,
        MOVED,
        ALWAYS
    }

    /** What a table's periods are, where they could be something else. */
    public enum PeriodKind {
        DAYS,
        WEEKS,
        WEEK_STARTS,
        WEEK_ENDS
    }

    static Choices of(ReadOptions options) {
        return new Choices(
                options.choice("calendar", io.undercount.avro.Calendar.class)
                        .map(WeekCalendar::of)
                        .orElse(null),
                options.choice("basis", DateBasis.class).orElse(DateBasis.report),
                options.choice("gaps", GapRule.class).orElse(null),
                options.choice("duplicates", Duplicates.class).orElse(null),
                options.choice("same-name", SameName.class).orElse(SameName.APART),
                options.choice("periods", PeriodKind.class).orElse(null),
                Places.named(options.get("places").orElse("none")),
                options.get("zone").map(ZoneId::of).orElse(null),
                !options.get("fever").equals(Optional.of("optional")),
                options.get("value.span").equals(Optional.of("cumulative")),
                options.get("total-is").isPresent());
    }

    public WeekCalendar calendarOrUsual() {
        return requireNonNullElse(calendar, WeekCalendar.EPI);
    }

    /** How many days the middle of a week lies after the date that stands for it. */
    public int daysToMidweek() {
        return periods == PeriodKind.WEEK_STARTS ? 3 : periods == PeriodKind.WEEK_ENDS ? -3 : 0;
    }
}
