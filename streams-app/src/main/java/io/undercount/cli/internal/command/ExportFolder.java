package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.AlertRule;
import io.undercount.avro.AlertState;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.Provenance;
import io.undercount.output.internal.ReportsFile;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The files of an export: its tables, the reports and the settings that they follow from, and a manifest of all. */
record ExportFolder(Path path) {
    static final String MANIFEST = "manifest.json";
    static final String REPORTS = "reports.csv";
    static final String SETTINGS = "settings.json";

    /** Rejected rows do not follow from the reports. */
    static final List<ResultKind<?>> TABLES = Catalogue.KINDS.stream()
            .filter(kind -> !kind.equals(Catalogue.REJECTED))
            .toList();

    /** All but the manifest. */
    static final List<String> FILES = Stream.concat(
                    Stream.of(REPORTS, SETTINGS), TABLES.stream().map(ExportFolder::fileOf))
            .toList();

    static String fileOf(ResultKind<?> kind) {
        return kind + ".csv";
    }

    /** Without what depends on the clock, or on what was known along the way. */
    static void writeTable(ResultKind<?> kind, Iterator<? extends JsonNode> rows, Writer out) {
        Format.CSV.write(
                Rows.columns(kind).stream()
                        .filter(column -> !column.equals("sequence"))
                        .toList(),
                StreamSupport.stream(Spliterators.<JsonNode>spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                        .filter(row -> !row.path("state").asText().equals(AlertState.RETRACTED.name())
                                && !row.path("rule").asText().equals(AlertRule.SILENT_FEED.name()))
                        .iterator(),
                out);
    }

    static Iterator<ObjectNode> rowsOf(BatchAnalysis batch, ResultKind<?> kind) {
        return batch.rows(kind).stream().map(Rows::of).iterator();
    }

    void write(String file, Consumer<Writer> content) throws IOException {
        try (Writer out = Files.newBufferedWriter(path.resolve(file))) {
            content.accept(out);
        }
    }

    String sha256(String file) throws IOException {
        try (InputStream in = Files.newInputStream(path.resolve(file))) {
            return org.apache.commons.codec.digest.DigestUtils.sha256Hex(in);
        }
    }

    HeldReports reports() throws IOException {
        try (Reader in = Files.newBufferedReader(path.resolve(REPORTS))) {
            return ReportsFile.read(in);
        }
    }

    /** The manifest comes last, so a folder without one is no export. {@code inputs} are names with their SHA-256. */
    void finish(Provenance provenance, @Nullable LocalDate asOf, List<Map.Entry<String, String>> inputs)
            throws IOException {
        Files.writeString(
                path.resolve(SETTINGS),
                Rows.JSON.valueToTree(provenance.settings()).toPrettyString() + "\n");
        ObjectNode manifest = Rows.JSON.valueToTree(provenance);
        manifest.put(
                        "exported_at",
                        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString())
                .put("as_of", Objects.toString(asOf, null));
        ArrayNode sources = manifest.putArray("inputs");
        inputs.forEach(
                input -> sources.addObject().put("source", input.getKey()).put("sha256", input.getValue()));
        ObjectNode files = manifest.putObject("files");
        for (String file : FILES) {
            files.put(file, sha256(file));
        }
        Files.writeString(path.resolve(MANIFEST), manifest.toPrettyString() + "\n");
    }
}
