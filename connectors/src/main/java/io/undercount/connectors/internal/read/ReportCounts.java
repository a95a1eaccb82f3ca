package io.undercount.connectors.internal.read;

import io.undercount.avro.SariReport;
import io.undercount.avro.TravelReport;
import io.undercount.connectors.internal.profile.CoverageNames;
import io.undercount.schemas.Report;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** A report's counts by the names of their tidy columns. */
final class ReportCounts {
    private ReportCounts() {}

    /** NaN if it is not known, or the report has no such field. */
    static double get(Report report, String field) {
        Schema.Field known = report.value().getSchema().getField(field);
        Object value = known != null
                ? report.value().get(known.pos())
                : report.value() instanceof SariReport weekly
                        ? mapOf(weekly, field).get(pathogenOf(field))
                        : null;
        return value instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    static void set(Report report, String field, double value) {
        Long count = Double.isNaN(value) ? null : Math.round(value);
        Schema.Field known = report.value().getSchema().getField(field);
        if (report.value() instanceof TravelReport travel && field.equals("index")) {
            travel.setIndex(Double.isNaN(value) ? null : value);
        } else if (known != null && field.equals(CoverageNames.COVERAGE)) {
            report.value().put(known.pos(), Double.isNaN(value) ? null : value);
        } else if (known != null) {
            report.value().put(known.pos(), count);
        } else if (report.value() instanceof SariReport weekly && field.matches("(confirmed|tested)_.+")) {
            Map<String, Long> counts = new TreeMap<>(mapOf(weekly, field));
            counts.compute(pathogenOf(field), (same, old) -> count);
            weekly.put(field.substring(0, field.indexOf('_')) + "_by_pathogen", counts);
        }
    }

    private static Map<String, Long> mapOf(SariReport report, String field) {
        return field.startsWith("tested") ? report.getTestedByPathogen() : report.getConfirmedByPathogen();
    }

    private static String pathogenOf(String field) {
        return field.substring(field.indexOf('_') + 1);
    }

    static Report copyOf(Report report) {
        Report copy = report.datedAt(Instant.EPOCH);
        copy.value().put(copy.value().getSchema().getField("reported_at").pos(), report.reportedAt());
        return copy;
    }

    /** Where the total is one pathogen's tests, more may have been tested for another, whose counts are then of other patients. */
    static void keepWithinTotal(Report report) {
        if (report.value() instanceof SariReport weekly && weekly.getTotal() != null) {
            long total = weekly.getTotal();
            Map.copyOf(weekly.getTestedByPathogen()).forEach((pathogen, tested) -> {
                if (tested > total) {
                    Stream.of("tested_", "confirmed_").forEach(prefix -> set(report, prefix + pathogen, Double.NaN));
                }
            });
        }
    }
}
