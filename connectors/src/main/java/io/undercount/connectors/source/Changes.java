package io.undercount.connectors.source;

import io.undercount.avro.Rejected;
import io.undercount.connectors.Digests;
import io.undercount.connectors.Reading;
import io.undercount.connectors.ReportSink;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.serde.AvroBinary;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * Sends the rows of a document that are news. Rows without a date of their own get the document's, and a document that
 * has been seen before keeps its first date, so that no old value passes for a revision.
 */
final class Changes {
    private static final int PAGES_OF_CASES = 4096;

    private final Outlet outlet;
    private final Map<String, String> pages = new HashMap<>();

    Changes(Outlet outlet) {
        this.outlet = outlet;
    }

    /** Returns how many records it sent. A document that was {@code rewritten} in place is news, whatever it once said. */
    int send(Reading reading, Instant published, boolean rewritten) {
        Set<String> names = new HashSet<>();
        LongAdder digest = new LongAdder();
        reading.replay(ReportSink.of(
                report -> {
                    names.add(pageOf(report));
                    digest.add(digestOf(report));
                },
                row -> names.add(pageOf(row))));
        recall(names);
        long document = digest.sum();
        Map<String, Page> earlier = new HashMap<>();
        outlet.recallEarlier(names).forEach((name, content) -> earlier.put(name, new Page(content)));
        long time = names.stream()
                .filter(name -> !rewritten)
                .flatMap(name -> page(name).timeOf(document).stream())
                .findAny()
                .orElse(published.toEpochMilli());
        AtomicInteger sent = new AtomicInteger();
        reading.replay(ReportSink.of(
                report -> sent.addAndGet(send(report, document, time, earlier)), row -> sent.addAndGet(send(row))));
        return sent.get();
    }

    private int send(Report report, long document, long published, Map<String, Page> earlier) {
        String name = pageOf(report);
        Page page = page(name);
        long row = Digests.of(report.series() + report.period() + scopeOf(report));
        long value = digestOf(report);
        // A row that is sent again must not outrank what has corrected it since.
        long time = Optional.ofNullable(earlier.get(name))
                .flatMap(before -> before.timeOf(row, value))
                .filter(first -> first < published && !page.outranks(row, value, first))
                .orElse(published);
        if ((earlier.containsKey(name) && outlet.isErasedSince(report, Instant.ofEpochMilli(time)))
                || !page.take(row, value, document, time)) {
            return 0;
        }
        Report dated = report.reportedAt() == null ? report.datedAt(Instant.ofEpochMilli(time)) : report;
        outlet.send(report.topic(), report.key(), dated.value(), name, remember(name, page));
        return 1;
    }

    /** A row that leaves the main count to another office's file does not revise that file's row. */
    private static String scopeOf(Report report) {
        Schema.Field field = report.value().getSchema().getField("stated");
        return field != null
                        && report.value().get(field.pos()) instanceof List<?> stated
                        && !stated.contains("total")
                        && !stated.contains("new_cases")
                ? stated.stream().map(String::valueOf).sorted().collect(Collectors.joining(" ", " ", ""))
                : "";
    }

    /** Stored digests must outlast a release, so the fields that a report has gained count only if it uses one for a value. */
    private static long digestOf(Report report) {
        List<Schema.Field> fields = report.value().getSchema().getFields();
        Schema.Field stated = report.value().getSchema().getField("stated");
        SpecificRecord value =
                stated == null ? report.value() : report.datedAt(Instant.EPOCH).value();
        if (stated != null) {
            value.put(stated.pos(), null);
            value.put(value.getSchema().getField("reported_at").pos(), report.reportedAt());
        }
        byte[] bytes = AvroBinary.encode(value);
        List<Schema.Field> gained =
                fields.subList(value.getSchema().getField("reported_at").pos() + 1, fields.size());
        boolean unused = gained.stream()
                .map(field -> value.get(field.pos()))
                .allMatch(each -> each == null || each.equals(Map.of()));
        return Digests.of(unused ? Arrays.copyOf(bytes, bytes.length - gained.size()) : bytes);
    }

    /** Sends a reject once. Returns how many records it sent. */
    int send(Rejected row) {
        String name = pageOf(row);
        recall(Set.of(name));
        Page page = page(name);
        if (!page.take(Digests.of(row.getPlace()), Digests.of(AvroBinary.encode(row)), 0, 0)) {
            return 0;
        }
        outlet.send(Catalogue.REJECTED.topic(), Catalogue.REJECTED.keyOf(row), row, name, remember(name, page));
        return 1;
    }

    /** A year of weeks or a month of days. A row with a date of its own is a fact apart from the same row of another date. */
    private static String pageOf(Report report) {
        String period = report.period();
        String part = period.isEmpty()
                ? String.valueOf(Math.floorMod(Digests.of(report.series()), PAGES_OF_CASES))
                : report.series() + period.substring(0, period.contains("W") ? 4 : 7);
        return report.topic().name() + "/" + part + (report.reportedAt() == null ? "" : "@" + report.reportedAt());
    }

    /** A hundred lines of one file. */
    private static String pageOf(Rejected row) {
        return "rejected/" + row.getPlace().replaceFirst("\\d{1,2}$", "");
    }

    private void recall(Set<String> names) {
        Set<String> unknown =
                names.stream().filter(Predicate.not(pages::containsKey)).collect(Collectors.toSet());
        if (!unknown.isEmpty()) {
            Map<String, String> stored = outlet.recall(unknown);
            unknown.forEach(name -> pages.put(name, stored.getOrDefault(name, "")));
        }
    }

    private Page page(String name) {
        return new Page(pages.getOrDefault(name, ""));
    }

    private String remember(String name, Page page) {
        String content = page.content();
        pages.put(name, content);
        return content;
    }
}
