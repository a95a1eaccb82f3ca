package io.undercount.analysis.internal.series;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecordBase;

/** The fields that say who a count is from. They are stored as whole numbers, and no part of the count. */
public final class WhoReported {
    public static final List<String> FIELDS =
            List.of(Fields.COVERAGE, Fields.SITES, Fields.SITES_EXPECTED, Fields.POPULATION);

    private static final double MILLIONTHS = 1e6;

    private WhoReported() {}

    /** Those that a weekly or a daily report gives, as they are stored. */
    static SortedMap<String, Long> of(SpecificRecordBase report) {
        SortedMap<String, Long> stored = new TreeMap<>();
        for (String field : FIELDS) {
            if (report.get(field) instanceof Number value) {
                stored.put(field, stored(field, value.doubleValue()));
            }
        }
        return stored;
    }

    static long stored(String field, double value) {
        return Math.round(field.equals(Fields.COVERAGE) ? value * MILLIONTHS : value);
    }

    /** The value of any stored field. */
    public static Number value(String field, long stored) {
        if (field.equals(Fields.COVERAGE)) {
            return stored / MILLIONTHS;
        }
        return stored;
    }
}
