package io.undercount.connectors.table;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.Document;
import io.undercount.connectors.Limits;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.ReadAhead;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** CSV and its kin. */
record Delimited(Document document, Encoding encoding, char separator) implements Table {
    private static final String SEPARATORS = ",;\t|";
    private static final List<String> NAMES = List.of("commas", "semicolons", "tabs", "bars");

    /** Eurostat has all that describes a row in its first cell, as in "sex,unit,geo\time". */
    private static final Pattern JOINED_KEYS = Pattern.compile("(?i)\\w++,[\\w,]{1,200}+\\\\time(_period)?");

    private static List<String> withKeysApart(CSVRecord row) {
        return Stream.concat(
                        row.stream().limit(1).flatMap(keys -> Stream.of(keys.split(",", -1))),
                        row.stream().skip(1))
                .toList();
    }

    static List<Table> allOf(Document document, Encoding encoding) {
        return SEPARATORS
                .chars()
                .<Table>mapToObj(separator -> new Delimited(document, encoding, (char) separator))
                .toList();
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setIgnoreEmptyLines(false)
                .get();
        RowLimit text = new RowLimit(encoding.open(document));
        try (CSVParser parser = format.parse(text)) {
            new ReadAhead<>(new Lines(parser, text)::next, Line::bytes)
                    .forEach(line -> visitor.row(line.number(), line.cells()));
        }
    }

    private record Line(long number, List<String> cells, int bytes) {}

    private final class Lines {
        /** About what a cell takes beside its text. */
        private static final int CELL_BYTES = 40;

        private final CSVParser parser;
        private final Iterator<CSVRecord> rows;
        private final RowLimit text;
        private boolean joinedKeys;

        Lines(CSVParser parser, RowLimit text) {
            this.parser = parser;
            this.text = text;
            rows = parser.iterator();
        }

        @Nullable
        Line next() throws IOException {
            try {
                return rows.hasNext() ? lineOf(rows.next()) : null;
            } catch (UncheckedIOException e) {
                if (e.getCause() instanceof CSVException) {
                    throw new UnreadableInputException(
                            document.name() + ":" + text.line, "a quotation mark is out of place");
                }
                throw requireNonNull(e.getCause());
            }
        }

        private Line lineOf(CSVRecord row) {
            joinedKeys |= text.line == 1
                    && separator == '\t'
                    && row.size() > 0
                    && JOINED_KEYS.matcher(row.get(0)).matches();
            Line line = new Line(
                    text.line,
                    joinedKeys ? withKeysApart(row) : Arrays.asList(row.values()),
                    (int) text.chars + CELL_BYTES * (row.size() + 1));
            text.line = parser.getCurrentLineNumber() + 1;
            text.chars = 0;
            return line;
        }
    }

    @Override
    public String form() {
        return encoding.charset() + " text, separated by " + NAMES.get(SEPARATORS.indexOf(separator));
    }

    @Override
    public boolean statesEveryCell() {
        return true;
    }

    @Override
    public boolean suggestsDecimalComma() {
        return separator != ',';
    }

    @Override
    public Optional<String> encodingDoubt() {
        return encoding.doubt();
    }

    /** Stops a row that never ends, as after a quotation mark that is not closed. */
    private final class RowLimit extends ProxyReader {
        private long line = 1;
        private long chars;

        RowLimit(Reader text) {
            super(text);
        }

        @Override
        protected void afterRead(int count) {
            chars += count;
            if (chars > Limits.ROW_CHARS) {
                throw Limits.passed(document.name() + ":" + line, "the row's length", Limits.ROW_CHARS, "characters");
            }
        }
    }
}
