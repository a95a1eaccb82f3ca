package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undercount.avro.Rejected;
import io.undercount.schemas.Feed;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** What the reader makes of a file. */
record Read(List<SpecificRecord> reports, List<Rejected> rejects, Summary summary) {
    static final Instant NOW = Instant.parse("2026-01-15T00:00:00Z");

    /** Options are given as {@code key=value}. */
    static Read of(Feed feed, byte[] file, String... options) {
        Map<String, String> given = Stream.of(options)
                .map(text -> text.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        try (Reading reading = ReportReader.read(Document.of("f", file), feed, ReadOptions.of(given), NOW)) {
            Read read = new Read(new ArrayList<>(), new ArrayList<>(), reading.summary());
            reading.replay(ReportSink.of(report -> read.reports.add(report.value()), read.rejects::add));
            return read;
        }
    }

    static Read of(Feed feed, String text, String... options) {
        return of(feed, text.getBytes(UTF_8), options);
    }

    /** Some fields of each report, with spaces between. */
    List<String> show(String... fields) {
        return reports.stream()
                .map(report -> Stream.of(fields)
                        .map(field -> String.valueOf(
                                report.get(report.getSchema().getField(field).pos())))
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    List<String> reasons() {
        return rejects.stream()
                .map(row -> row.getPlace() + " " + row.getReason())
                .toList();
    }
}
