package io.undercount.analysis.internal.outlook;

import io.undercount.analysis.internal.engine.SubjectState;
import io.undercount.analysis.ledger.Subject;
import io.undercount.avro.Measure;
import io.undercount.schemas.Keys;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The contributions to a region's {@linkplain Subject.Kind#OUTLOOK outlook} and to its siblings. Their names are stored, and may not change. */
public final class OutlookInput {
    /** It is followed by the measure, the region, the age group and the year, and holds a year of a {@link WeeklyTable}. */
    private static final String WEEKS = "weeks";

    /** It is followed by the measure, the region and the age group, and holds the series' size. */
    private static final String SIZE = "size";

    /** It is followed by the measure, the siblings' name and the pathogen, and holds what they have learnt. */
    private static final String LEARNT = "learnt";

    /** Stands for all ages among the age groups. */
    public static final String ALL_AGES = "";

    private static final Pattern SUBDIVISION = Pattern.compile("[A-Z]{2}-[A-Z0-9]{1,3}");

    private OutlookInput() {}

    public static Subject of(String region) {
        return new Subject(Subject.Kind.OUTLOOK, region);
    }

    /** Without a parent, a region that is named by its ISO 3166-2 code learns with its country's, and any other with its own children. */
    public static Subject siblingsOf(String region, String parent) {
        return new Subject(
                Subject.Kind.SIBLINGS,
                !parent.isEmpty() ? parent : SUBDIVISION.matcher(region).matches() ? region.substring(0, 2) : region);
    }

    /** The prefix of those of a measure, or also of a region, or also of an age group. */
    public static String weeks(Object... series) {
        return Keys.prefix(WEEKS) + Keys.prefix(series);
    }

    public static String sizes(Measure measure) {
        return Keys.prefix(SIZE, measure);
    }

    public static String learnt(Measure measure) {
        return Keys.prefix(LEARNT, measure);
    }

    /** A region's series of one measure, by age group. */
    public static SortedMap<String, WeeklyTable> tables(SubjectState outlook, Measure measure) {
        return outlook.shared(Tables.class, () -> new Tables(new EnumMap<>(Measure.class)))
                .all()
                .computeIfAbsent(measure, unused -> {
                    Map<String, List<byte[]>> years = new HashMap<>();
                    outlook.contributions()
                            .under(weeks(measure))
                            .forEach((name, year) -> years.computeIfAbsent(
                                            Keys.parts(name).get(3), group -> new ArrayList<>())
                                    .add(year));
                    SortedMap<String, WeeklyTable> tables = new TreeMap<>();
                    years.forEach((group, packed) -> tables.put(group, WeeklyTable.of(packed)));
                    return tables;
                });
    }

    private record Tables(Map<Measure, SortedMap<String, WeeklyTable>> all) {}

    /** One of the siblings' series. */
    public static Optional<WeeklyTable> table(SubjectState siblings, Measure measure, String region, String ageGroup) {
        return Optional.of(siblings.contributions()
                        .under(weeks(measure, region, ageGroup))
                        .values())
                .filter(years -> !years.isEmpty())
                .map(WeeklyTable::of);
    }
}
