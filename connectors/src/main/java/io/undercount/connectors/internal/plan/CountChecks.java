package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.schemas.Feed;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Refuses a plan that reads no count, or takes something for a count that cannot be one. */
final class CountChecks {
    private static final List<String> COUNTS = List.of(
            "total",
            "confirmed",
            "tested",
            "deaths",
            "deaths_confirmed",
            "new_cases",
            "new_deaths",
            "new_recovered",
            "count");

    private CountChecks() {}

    static void check(Plan plan) {
        if (plan.feed() == Feed.TRAVEL
                || plan.feed() == Feed.SIGNALS
                || plan.has("case_id")
                || plan.layout().rows() != Layout.Rows.COUNTS) {
            return;
        }
        List<String> counts = Stream.concat(COUNTS.stream(), plan.pathogenFields().stream())
                .filter(plan::has)
                .toList();
        if (plan.has("indicator") ? !plan.has("count") : counts.stream().allMatch("count"::equals)) {
            throw new Refusal(
                    plan.file(),
                    "no count would be read from it",
                    "name the column of counts with --column "
                            + (plan.has("indicator") ? "count" : plan.feed() == Feed.SARI ? "total" : "new_cases")
                            + "=COLUMN");
        }
        counts.forEach(field -> plan.column(field).ifPresent(column -> check(plan, column)));
        if (plan.layout().isInferred() && !plan.isGiven("column.new_cases")) {
            plan.column("new_cases").ifPresent(column -> refuseEstimates(plan, column));
        }
    }

    private static void check(Plan plan, Column count) {
        if (count.isCompactDates()
                || Stream.of("date", "week", "epi_week", "epi_year")
                        .anyMatch(field -> plan.column(field).equals(Optional.of(count)))) {
            throw plan.refusal(count.describe() + " holds periods, and no counts");
        }
        // A day's mean is close to a day's count, but it is a seventh of a week's.
        if (count.has(Trait.MEAN)
                && plan.feed() == Feed.SARI
                && !count.meaning().isRate()
                && count.name().matches("(?is).*(7|seven|da[iy]).*")) {
            throw plan.refusal(Text.quoted(count.name()) + " holds daily means, and counts are needed");
        }
    }

    /** A survey's estimates look like daily counts, but for the interval beside each. */
    private static void refuseEstimates(Plan plan, Column count) {
        List<String> header = plan.header().cells().stream().map(Text::folded).toList();
        if (!header.get(count.index()).contains("case")
                && Stream.of("low(er)?|lo|l", "high(er)?|upper|hi|u")
                        .allMatch(end -> header.stream()
                                .anyMatch(name ->
                                        name.matches("(ci)?(95)?(" + end + ")(bound|limit|ci|cl)?(95)?(ci)?")))) {
            throw new Refusal(
                    plan.file(),
                    count.name() + " has an interval beside it, so it holds estimates and no counts",
                    "a survey goes to --signals, with the columns region,date,signal,value,low,high,population. If these are new cases, give --column new_cases="
                            + count.name());
        }
    }
}
