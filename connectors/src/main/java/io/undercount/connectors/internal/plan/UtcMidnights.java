package io.undercount.connectors.internal.plan;

import io.undercount.connectors.cell.Stamp;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Column;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notices dates that were local midnights before an export turned them into UTC. East of Greenwich, each is then a day early. */
final class UtcMidnights {
    private static final Pattern IN_UTC = Pattern.compile("(?i).*:.*(Z|UTC|GMT|\\+00(:?00)?)|\\d{12,13}");
    private static final Pattern WITHOUT_OFFSET = Pattern.compile(".*[T ]2[23]:00(:00(\\.0+)?)?");
    private static final int MAX_HOURS_EAST = 14;

    private UtcMidnights() {}

    static boolean hasTime(String date) {
        return date.indexOf(':') > 0 || date.matches("\\d{12,13}");
    }

    static void check(Plan plan) {
        Optional<Column> dates = plan.column("date")
                .or(() -> plan.column("week"))
                .filter(column -> plan.choices().zone() == null
                        && column.mostly(IN_UTC.asMatchPredicate().or(WITHOUT_OFFSET.asMatchPredicate())));
        SortedSet<LocalTime> times = dates.stream()
                .flatMap(column -> column.values().stream())
                .flatMap(value -> Stamp.of(value, plan.table().dayZero()).stream())
                .flatMap(stamp -> Stream.ofNullable(stamp.time()))
                .map(OffsetTime::toLocalTime)
                .collect(Collectors.toCollection(TreeSet::new));
        // Summer time makes two, and noon is what people write to be safe.
        if (times.isEmpty()
                || times.size() > 2
                || times.equals(Set.of(LocalTime.NOON))
                || times.stream()
                        .anyMatch(time -> time.getHour() < 24 - MAX_HOURS_EAST || time.toSecondOfDay() % 900 != 0)) {
            return;
        }
        String offset = ZoneOffset.ofTotalSeconds(86_400 - times.first().toSecondOfDay())
                .getId();
        throw plan.question(
                0,
                Remark.of(
                        "this is ambiguous: its dates are at %s in UTC, which is midnight of the next day at %s"
                                .formatted(times.first(), offset),
                        "name the zone whose days they are with --zone, such as Europe/Berlin",
                        "zone",
                        offset,
                        "UTC"));
    }
}
