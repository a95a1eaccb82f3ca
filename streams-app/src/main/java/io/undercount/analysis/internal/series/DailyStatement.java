package io.undercount.analysis.internal.series;

import io.undercount.analysis.daily.DailyCount;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Period;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.avro.DailyReport;
import io.undercount.avro.DateBasis;
import io.undercount.avro.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A daily report as it is stored: its values, and which fields it speaks of.
 *
 * @param silent a bit for each of {@link #FIELDS} of which it says nothing
 * @param whoReported those of the {@link WhoReported} fields that it speaks of, with -1 for one that is not known
 */
public record DailyStatement(DailyCount count, int silent, SortedMap<String, Long> whoReported)
        implements Statement, Comparable<DailyStatement> {
    public static final String CASES = "new_cases";
    public static final String DEATHS = "new_deaths";
    public static final String RECOVERED = "new_recovered";
    public static final String PARENT = "parent";

    /** Their places are stored. */
    private static final List<String> FIELDS = List.of(CASES, DEATHS, RECOVERED, PARENT);

    private static final Comparator<DailyStatement> ORDER = Comparator.comparing(DailyStatement::count)
            .thenComparingInt(DailyStatement::silent)
            .thenComparing(each -> each.whoReported.toString());

    /** Format 1 ended before this, and so does a report that speaks of all counts and not of who reported. */
    public static Packer packScope(DailyReport report, Packer value) {
        List<String> stated = report.getStated();
        int silent = stated == null
                ? 0
                : FIELDS.stream()
                        .filter(field -> !stated.contains(field) && report.get(field) == null)
                        .mapToInt(field -> 1 << FIELDS.indexOf(field))
                        .sum();
        SortedMap<String, Long> whoReported = WhoReported.of(report);
        WhoReported.FIELDS.stream()
                .filter(field -> stated != null && stated.contains(field))
                .forEach(field -> whoReported.putIfAbsent(field, -1L));
        if (silent != 0 || !whoReported.isEmpty()) {
            value.number(silent);
            whoReported.forEach((field, stored) -> value.text(field).number(stored));
        }
        return value;
    }

    /** Reads the value of an observation. */
    @SuppressWarnings("EnumOrdinal") // Avro symbols keep their places, as its own encoding needs too.
    public static DailyStatement unpack(Unpacker in) {
        DailyCount count = new DailyCount(
                in.optionalNumber(),
                in.optionalNumber(),
                in.optionalNumber(),
                in.integer(),
                Span.values()[in.integer()],
                DateBasis.values()[in.integer()],
                in.text());
        int silent = in.hasMore() ? in.integer() : 0;
        SortedMap<String, Long> whoReported = in.hasMore() ? new TreeMap<>() : Collections.emptySortedMap();
        while (in.hasMore()) {
            whoReported.put(in.text(), in.number());
        }
        return new DailyStatement(count, silent, whoReported);
    }

    /** The days that have a report which speaks of a field, with only those reports. A field of no count keeps all. */
    public static List<Period<DailyCount>> about(String field, List<Period<DailyStatement>> periods) {
        List<Period<DailyCount>> days = new ArrayList<>(periods.size());
        for (Period<DailyStatement> period : periods) {
            List<Period.Version<DailyCount>> versions =
                    new ArrayList<>(period.versions().size());
            for (Period.Version<DailyStatement> version : period.versions()) {
                if (version.value().states(field)) {
                    versions.add(new Period.Version<>(version.value().count, version.first(), version.last()));
                }
            }
            if (!versions.isEmpty()) {
                days.add(new Period<>(period.number(), versions));
            }
        }
        return days;
    }

    @Override
    public Map<String, Object> fields() {
        Map<String, Object> fields = Statement.fields(
                CASES,
                count.cases(),
                DEATHS,
                count.deaths(),
                RECOVERED,
                count.recovered(),
                "days",
                count.days() == 1 ? "" : count.days(),
                "span",
                count.span() == Span.days ? "" : count.span(),
                "date_basis",
                count.basis() == DateBasis.report ? "" : count.basis(),
                PARENT,
                count.parent());
        whoReported.forEach((field, stored) -> {
            if (stored >= 0) {
                fields.put(field, WhoReported.value(field, stored));
            }
        });
        return fields;
    }

    @Override
    public boolean states(String field) {
        return WhoReported.FIELDS.contains(field)
                ? whoReported.containsKey(field)
                : silent == 0 || !FIELDS.contains(field) || (silent & (1 << FIELDS.indexOf(field))) == 0;
    }

    @Override
    public int compareTo(DailyStatement other) {
        return ORDER.compare(this, other);
    }
}
