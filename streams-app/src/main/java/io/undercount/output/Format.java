package io.undercount.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.commons.csv.CSVFormat;

/** The ways to print rows. */
public enum Format {
    TABLE,
    CSV,
    JSON;

    /** A spreadsheet would run a cell that starts like this. */
    private static final Pattern FORMULA = Pattern.compile("^[=+\\-@\t\r]");

    /** CSV and JSON are written as the rows come. */
    public void write(List<String> columns, Iterator<? extends JsonNode> rows, Writer out) {
        try {
            switch (this) {
                case TABLE -> TextTable.write(columns, rows, out);
                case CSV -> writeCsv(columns, rows, out);
                case JSON -> writeJson(rows, out);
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
        write(Rows.columns(schema), rows.stream().map(Rows::of).iterator(), out);
    }

    private static void writeCsv(List<String> columns, Iterator<? extends JsonNode> rows, Writer out)
            throws IOException {
        CSVFormat csv = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
        csv.printRecord(out, columns.toArray());
        StringBuilder line = new StringBuilder();
        while (rows.hasNext()) {
            JsonNode row = rows.next();
            line.setLength(0);
            for (int i = 0; i < columns.size(); i++) {
                csv.print(defused(row.path(columns.get(i))), line, i == 0);
            }
            out.append(line).append('\n');
        }
    }

    private static String defused(JsonNode cell) {
        String text = Rows.text(cell);
        return cell.isTextual() && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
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
