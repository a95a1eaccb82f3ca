package io.undercount.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.undercount.avro.Rejected;
import io.undercount.schemas.BadReportException;
import io.undercount.schemas.Report;
import io.undercount.schemas.ReportRules;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a tidy CSV file in UTF-8, as a stream. A bad row is set aside with its line, and the rest goes on. */
public final class ReportReader {
    private static final char UNDECODABLE = '\uFFFD';

    private final String file;
    private final ReadOptions options;
    private final ReportSink sink;

    /** Errors name the input as {@code file}. */
    public ReportReader(String file, ReadOptions options, ReportSink sink) {
        this.file = file;
        this.options = options;
        this.sink = sink;
    }

    /**
     * Hands every row to the sink.
     *
     * @throws UnreadableInputException if the header is wrong, or the input breaks off
     */
    public void read(InputStream in) {
        long line = 0;
        try (CSVParser parser = CSVFormat.DEFAULT.parse(withoutByteOrderMark(in))) {
            Iterator<CSVRecord> records = parser.iterator();
            if (!records.hasNext()) {
                throw new UnreadableInputException(file, "it is empty");
            }
            List<String> header = records.next().toList();
            Map<String, Integer> columns = columns(header);
            TidyLayout layout = TidyLayout.of(file, options.feed(), columns.keySet());
            for (line = parser.getCurrentLineNumber(); records.hasNext(); ) {
                List<String> cells = records.next().toList();
                line = parser.getCurrentLineNumber();
                if (!cells.stream().allMatch(String::isBlank)) {
                    take(layout, header.size(), columns, cells, line);
                }
            }
        } catch (IOException e) {
            throw brokenOff(line, e);
        } catch (UncheckedIOException e) {
            throw brokenOff(line, requireNonNull(e.getCause()));
        }
    }

    private UnreadableInputException brokenOff(long lastLine, IOException failure) {
        return failure instanceof CSVException
                ? new UnreadableInputException(file + ":" + (lastLine + 1), "a quotation mark is out of place")
                : new UnreadableInputException(file, String.valueOf(failure.getMessage()));
    }

    private static Reader withoutByteOrderMark(InputStream in) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(in, UTF_8));
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    private Map<String, Integer> columns(List<String> header) {
        Map<String, Integer> columns = new HashMap<>();
        for (int i = 0; i < header.size(); i++) {
            String name = header.get(i).strip().toLowerCase(Locale.ROOT);
            if (!name.isEmpty() && columns.put(name, i) != null) {
                throw new UnreadableInputException(file, "the header has the column " + name + " twice");
            }
        }
        return columns;
    }

    private void take(TidyLayout layout, int width, Map<String, Integer> columns, List<String> cells, long line) {
        SpecificRecord report;
        try {
            checkShape(cells, width);
            report = layout.read(new Row(columns, cells), options);
            ReportRules.check(report, options.loadedAt());
        } catch (BadReportException e) {
            sink.reject(Rejected.newBuilder()
                    .setPlace(file + ":" + line)
                    .setReason(e.reason())
                    .setValue(ByteBuffer.wrap(
                            CSVFormat.DEFAULT.format(cells.toArray()).getBytes(UTF_8)))
                    .build());
            return;
        }
        sink.accept(new Report(layout.topic(), report));
    }

    private static void checkShape(List<String> cells, int width) {
        if (cells.size() < width || !cells.subList(width, cells.size()).stream().allMatch(String::isBlank)) {
            throw new BadReportException("the row has " + cells.size() + " cells, and the header " + width);
        }
        for (String cell : cells) {
            if (cell.indexOf(UNDECODABLE) >= 0) {
                throw new BadReportException("the row is not in UTF-8");
            }
        }
    }
}
