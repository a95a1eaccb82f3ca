package io.undercount.analysis.internal.series;

import static io.undercount.analysis.internal.series.Fields.CONFIRMED;
import static io.undercount.analysis.internal.series.Fields.TESTED;
import static io.undercount.analysis.internal.series.Fields.TOTAL;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.ledger.Names;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.sari.WeeklyCount;
import io.undercount.avro.SariReport;
import io.undercount.schemas.WeekCalendar;
import io.undercount.schemas.internal.Strata;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A weekly report as it is stored: its values, and which fields it speaks of.
 *
 * @param unknown the fields that it states as not known, where it says nothing of the other empty ones; null if it speaks of all
 */
public record WeeklyStatement(WeeklyCount count, @Nullable SortedSet<String> unknown)
        implements Statement, Comparable<WeeklyStatement> {

    private static final String PARENT = "parent";

    /** Stored among the details: alone it marks a report that lists its fields, and before a name, one that is not known. */
    private static final String SCOPE = "?";

    private static final Comparator<WeeklyStatement> ORDER =
            Comparator.comparing(WeeklyStatement::count).thenComparing(each -> String.valueOf(each.unknown));

    public static void packScope(SariReport report, Packer value) {
        List<String> stated = report.getStated();
        if (stated != null) {
            value.text(SCOPE).number(0);
            SortedSet<String> empty = new TreeSet<>();
            for (String field : stated) {
                if (isEmpty(report, field)) {
                    empty.add(spelt(field));
                }
            }
            empty.forEach(field -> value.text(SCOPE + field).number(0));
        }
    }

    /** Zero for a field that names no pathogen. */
    private static int pathogenAt(String field) {
        return WhoReported.FIELDS.contains(field) ? 0 : field.indexOf('_') + 1;
    }

    private static String spelt(String field) {
        int cut = pathogenAt(field);
        return cut == 0 ? field : field.substring(0, cut) + Strata.pathogen(field.substring(cut));
    }

    private static boolean isEmpty(SariReport report, String field) {
        int cut = pathogenAt(field);
        if (cut == 0) {
            return field.equals(PARENT) ? Names.of(report.getParent()).isEmpty() : report.get(field) == null;
        }
        Map<String, Long> counts =
                field.startsWith(TESTED) ? report.getTestedByPathogen() : report.getConfirmedByPathogen();
        String pathogen = field.substring(cut);
        return !counts.containsKey(pathogen) && !Strata.byPathogen(counts).containsKey(Strata.pathogen(pathogen));
    }

    /** Reads the value of an observation. */
    public static WeeklyStatement unpack(Unpacker in) {
        Long total = in.optionalNumber();
        Long confirmed = in.optionalNumber();
        WeekCalendar calendar = in.flag() ? WeekCalendar.ISO : WeekCalendar.EPI;
        String parent = in.text();
        SortedMap<String, Long> details = Collections.emptySortedMap();
        SortedSet<String> unknown = null;
        while (in.hasMore()) {
            String name = in.text();
            long count = in.number();
            if (name.equals(SCOPE)) {
                unknown = Collections.emptySortedSet();
            } else if (unknown != null) {
                unknown = new TreeSet<>(unknown);
                unknown.add(name.substring(SCOPE.length()));
            } else {
                details = details.isEmpty() ? new TreeMap<>() : details;
                details.put(name, count);
            }
        }
        return new WeeklyStatement(new WeeklyCount(total, confirmed, calendar, parent, details), unknown);
    }

    @Override
    public Map<String, Object> fields() {
        Map<String, Object> fields = Statement.fields(TOTAL, count.total(), CONFIRMED, count.confirmed());
        count.details().forEach((name, stored) -> fields.put(name, WhoReported.value(name, stored)));
        fields.putAll(Statement.fields(
                "calendar", count.calendar() == WeekCalendar.ISO ? "iso" : "", PARENT, count.parent()));
        return fields;
    }

    @Override
    public boolean states(String field) {
        return unknown == null
                || unknown.contains(field)
                || switch (field) {
                    case TOTAL -> count.total() != null;
                    case CONFIRMED -> count.confirmed() != null;
                    case PARENT -> !count.parent().isEmpty();
                    case "calendar" -> states(TOTAL);
                    default -> count.details().containsKey(field);
                };
    }

    /** The week as it stood at each time, where each field has the latest value from a report that speaks of it. */
    public static Period<WeeklyCount> joined(Period<WeeklyStatement> period) {
        List<Period.Version<WeeklyStatement>> versions = period.versions();
        List<Period.Version<WeeklyCount>> joined = new ArrayList<>(versions.size());
        if (needNoJoin(versions)) {
            versions.forEach(version ->
                    joined.add(new Period.Version<>(version.value().count, version.first(), version.last())));
            return new Period<>(period.number(), joined);
        }
        SortedMap<Long, SortedSet<WeeklyStatement>> byTime = new TreeMap<>();
        versions.forEach(version -> LongStream.of(version.first(), version.last())
                .forEach(time ->
                        byTime.computeIfAbsent(time, none -> new TreeSet<>()).add(version.value())));
        Map<WeeklyCount, Period.Version<WeeklyCount>> distinct = new LinkedHashMap<>();
        WeeklyCount standing = null;
        for (Map.Entry<Long, SortedSet<WeeklyStatement>> at : byTime.entrySet()) {
            for (WeeklyStatement statement : at.getValue()) {
                standing = standing == null ? statement.count : statement.over(standing);
            }
            WeeklyCount sound = withoutContradictions(requireNonNull(standing));
            distinct.merge(
                    sound,
                    new Period.Version<>(sound, at.getKey(), at.getKey()),
                    (old, later) -> new Period.Version<>(sound, old.first(), later.last()));
        }
        return new Period<>(period.number(), List.copyOf(distinct.values()));
    }

    private static boolean needNoJoin(List<Period.Version<WeeklyStatement>> versions) {
        WeeklyStatement first = versions.get(0).value();
        for (int i = 1; i < versions.size(); i++) {
            if (!first.hasTheScopeOf(versions.get(i).value())) {
                return false;
            }
        }
        return true;
    }

    private boolean hasTheScopeOf(WeeklyStatement other) {
        return Objects.equals(unknown, other.unknown)
                && (unknown == null
                        || (states(TOTAL) == other.states(TOTAL)
                                && states(CONFIRMED) == other.states(CONFIRMED)
                                && states(PARENT) == other.states(PARENT)
                                && count.details()
                                        .keySet()
                                        .equals(other.count.details().keySet())));
    }

    private WeeklyCount over(WeeklyCount earlier) {
        SortedMap<String, Long> details = new TreeMap<>(earlier.details());
        details.keySet().removeIf(this::states);
        details.putAll(count.details());
        WeeklyCount ofTotal = states(TOTAL) ? count : earlier;
        return new WeeklyCount(
                ofTotal.total(),
                (states(CONFIRMED) ? count : earlier).confirmed(),
                ofTotal.calendar(),
                (states(PARENT) ? count : earlier).parent(),
                details);
    }

    /** Each report was checked by itself, and a part that turns out to be above its whole is not known. */
    private static WeeklyCount withoutContradictions(WeeklyCount count) {
        long total = requireNonNullElse(count.total(), Long.MAX_VALUE);
        Long confirmed = count.confirmed() != null && count.confirmed() > total ? null : count.confirmed();
        SortedMap<String, Long> details = new TreeMap<>(count.details());
        details.entrySet().removeIf(part -> !WhoReported.FIELDS.contains(part.getKey()) && part.getValue() > total);
        Map<String, Long> parts = new TreeMap<>(details);
        if (confirmed != null && !parts.containsKey(TESTED + "_" + Strata.USUAL_PATHOGEN)) {
            parts.put(CONFIRMED, confirmed);
        }
        parts.forEach((name, part) -> {
            String own = name.replace(CONFIRMED, TESTED);
            String tests = details.containsKey(own) ? own : TESTED;
            if (name.startsWith(CONFIRMED) && part > details.getOrDefault(tests, Long.MAX_VALUE)) {
                details.remove(tests);
            }
        });
        if (!Objects.equals(confirmed, count.confirmed())
                || details.size() < count.details().size()) {
            details.put(Fields.CONTRADICTED, 1L);
        }
        return new WeeklyCount(count.total(), confirmed, count.calendar(), count.parent(), details);
    }

    @Override
    public int compareTo(WeeklyStatement other) {
        return ORDER.compare(this, other);
    }
}
