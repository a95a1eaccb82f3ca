package io.undercount.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.commons.csv.CSVFormat;

/** The ways to print rows. */
public enum Format {
    TABLE,
    CSV,
    JSON,
    /** A workbook is no text, so it cannot be written to a {@link Writer}. */
    XLSX,
    /** A forecast hub's model output. It is CSV, with columns of its own that only forecasts can fill. */
    HUBVERSE;

    /** A spreadsheet would run a cell that starts like this. */
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private static final CSVFormat QUOTING =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    private static final int BATCH = 5_000;

    /** CSV and JSON are written as the rows come, CSV in batches. */
    public void write(List<String> columns, Iterator<? extends JsonNode> rows, Writer out) {
        try {
            switch (this) {
                case TABLE -> TextTable.write(columns, rows, out);
                case CSV, HUBVERSE ->
                    Format.<JsonNode>writeCsv(columns, rows, (row, column) -> row.path(columns.get(column)), out);
                case JSON -> writeJson(rows, out);
                case XLSX -> throw new UnsupportedOperationException("a workbook is no text");
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String text(List<String> columns, Iterator<? extends JsonNode> rows) {
        StringWriter text = new StringWriter();
        write(columns, rows, text);
        return text.toString();
    }

    public void write(Schema schema, List<? extends IndexedRecord> rows, Writer out) {
        writeRecords(Rows.columns(schema), rows, out);
    }

    public void writeRecords(List<String> columns, List<? extends IndexedRecord> rows, Writer out) {
        if (this == CSV && !rows.isEmpty()) {
            Schema schema = rows.get(0).getSchema();
            int[] positions = columns.stream()
                    .map(schema::getField)
                    .mapToInt(field -> field == null ? -1 : field.pos())
                    .toArray();
            Format.<IndexedRecord>writeCsv(
                    columns,
                    rows.iterator(),
                    (row, column) -> Rows.node(positions[column] < 0 ? null : row.get(positions[column])),
                    out);
        } else {
            write(columns, rows.stream().map(Rows::of).iterator(), out);
        }
    }

    /** For a country, making the text takes longer than the analysis, so all cores share each batch. */
    private static <R> void writeCsv(
            List<String> columns, Iterator<? extends R> rows, BiFunction<R, Integer, JsonNode> cells, Writer out) {
        try {
            QUOTING.printRecord(out, columns.toArray());
            while (rows.hasNext()) {
                List<R> batch = new ArrayList<>();
                while (batch.size() < BATCH && rows.hasNext()) {
                    batch.add(rows.next());
                }
                out.write(batch.parallelStream()
                        .map(row -> csvLine(columns.size(), column -> cells.apply(row, column)))
                        .collect(Collectors.joining()));
            }
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One row, with its line's end. */
    public static String csvLine(List<String> columns, JsonNode row) {
        return csvLine(columns.size(), column -> row.path(columns.get(column)));
    }

    private static String csvLine(int columns, IntFunction<JsonNode> cells) {
        StringBuilder line = new StringBuilder(128);
        for (int i = 0; i < columns; i++) {
            JsonNode cell = cells.apply(i);
            if (i > 0) {
                line.append(',');
            }
            if (!cell.isNull() && !cell.isMissingNode()) {
                line.append(cell.isTextual() || cell.isContainerNode() ? quoted(defused(cell)) : Rows.text(cell));
            }
        }
        return line.append('\n').toString();
    }

    private static String quoted(String text) {
        return isPlain(text) ? text : QUOTING.format(text);
    }

    /** What surely needs no quotes. The library takes a lock, which would keep the cores from sharing the work. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            boolean inside = i > 0 && i < text.length() - 1;
            if (!Character.isLetterOrDigit(text.charAt(i)) && !(inside && " .-".indexOf(text.charAt(i)) >= 0)) {
                return false;
            }
        }
        return true;
    }

    private static String defused(JsonNode cell) {
        String text = Rows.text(cell);
        return cell.isTextual() && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }

    private static void writeJson(Iterator<? extends JsonNode> rows, Writer out) throws IOException {
        out.write("[");
        String separator = "\n";
        while (rows.hasNext()) {
            out.append(separator).append(rows.next().toString());
            separator = ",\n";
        }
        out.write(separator.equals("\n") ? "]\n" : "\n]\n");
    }
}
