package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.internal.engine.Reports;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.analysis.internal.series.ReportValues;
import io.undercount.analysis.ledger.Packer;
import io.undercount.analysis.ledger.Subject;
import io.undercount.analysis.ledger.Unpacker;
import io.undercount.analysis.ledger.internal.Observation;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.schemas.Keys;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Every value that has been reported, as CSV. Each row says it in words, and in its last column exactly as it is stored. */
public final class ReportsFile {
    private static final String STORED = "stored";

    private static final List<String> COLUMNS = List.of(
            "region",
            "case_id",
            "feed",
            "measure",
            "age_group",
            "destination",
            "signal",
            "pathogen",
            "period",
            "values",
            "reported_at",
            "last_reported_at",
            STORED);

    private ReportsFile() {}

    static Stream<Subject> subjectsOf(Reports reports) {
        return reports.subjects().stream().sorted(Comparator.comparing(Subject::key, Keys.ORDER));
    }

    /** It holds one subject at a time. */
    public static void write(Reports reports, Writer out) {
        Format.CSV.write(
                COLUMNS,
                subjectsOf(reports)
                        .flatMap(subject -> rowsOf(reports, subject).stream())
                        .iterator(),
                out);
    }

    private static List<JsonNode> rowsOf(Reports reports, Subject subject) {
        List<JsonNode> rows = new ArrayList<>();
        reports.of(subject).forEach((name, chunk) -> {
            ReportValues<?> values = ReportValues.of(subject, name);
            ObjectNode series = Rows.JSON.valueToTree(ReportValues.seriesOf(subject, name));
            chunk.forEachValue(
                    subject,
                    name,
                    (first, last) -> rows.add(series.deepCopy()
                            .put("period", values.label(first.period()))
                            .put(
                                    "values",
                                    new TreeMap<>(values.of(first))
                                            .entrySet().stream()
                                                    .map(String::valueOf)
                                                    .collect(Collectors.joining(" ")))
                            .put("reported_at", time(first))
                            .put("last_reported_at", time(last))
                            .put(
                                    STORED,
                                    Base64.getEncoder()
                                            .encodeToString(Packer.versioned()
                                                    .text(subject.key())
                                                    .bytes(first.toBytes())
                                                    .number(last.reportedAt())
                                                    .toBytes()))));
        });
        return rows;
    }

    private static String time(Observation observation) {
        return observation.reportedAt() == Observation.UNDATED
                ? ""
                : Instant.ofEpochMilli(observation.reportedAt()).toString();
    }

    /** Throws an {@link IOException} that names the line which cannot be read. */
    public static HeldReports read(Reader text) throws IOException {
        HeldReports reports = new HeldReports();
        long line = 1;
        try (CSVParser parser = CSVFormat.DEFAULT.builder().setHeader().get().parse(text)) {
            for (CSVRecord row : parser) {
                line = parser.getCurrentLineNumber();
                Unpacker in = Unpacker.versioned(Base64.getDecoder().decode(row.get(STORED)));
                Observation first = Observation.fromBytes(Subject.of(in.text()), in.bytes());
                // Reading it shows that it is sound.
                ReportValues.of(first.subject(), first.chunk()).of(first);
                reports.add(first);
                reports.add(
                        new Observation(first.subject(), first.chunk(), first.period(), first.value(), in.number()));
            }
        } catch (RuntimeException e) {
            throw new IOException("line " + line + " is damaged", e);
        }
        return reports;
    }
}
