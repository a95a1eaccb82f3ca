package io.undercount.connectors;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes reports as a tidy file that {@link ReportReader} reads back unchanged. */
public final class TidyWriter {
    private TidyWriter() {}

    /** The reports must be of one type, and there must be at least one. */
    public static String write(List<? extends SpecificRecord> reports) {
        StringBuilder text = new StringBuilder();
        List<Schema.Field> fields = reports.get(0).getSchema().getFields();
        try (CSVPrinter printer = new CSVPrinter(text, CSVFormat.DEFAULT)) {
            printer.printRecord(fields.stream().map(Schema.Field::name).toList());
            for (SpecificRecord report : reports) {
                for (Schema.Field field : fields) {
                    printer.print(report.get(field.pos()));
                }
                printer.println();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
