package io.undercount.connectors.table;

import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** Rows of text cells, header and titles included. */
public interface Table {
    /** Takes rows one by one. */
    @FunctionalInterface
    interface Visitor {
        /** Returns whether to go on. */
        boolean row(long line, List<String> cells);
    }

    /** From the first row. It can be called again, even from within a scan. */
    void scan(Visitor visitor) throws IOException;

    /** In words, such as "UTF-8 text, separated by semicolons". */
    String form();

    /** Its name, if it is a sheet of a workbook. */
    default Optional<String> sheet() {
        return Optional.empty();
    }

    /** Whether a row that is shorter than the header has lost cells, rather than left empty ones out. */
    default boolean statesEveryCell() {
        return false;
    }

    /** Whether a comma may well be the decimal mark. */
    default boolean suggestsDecimalComma() {
        return false;
    }

    /** The day that a spreadsheet's serial number 0 stands for. */
    default LocalDate dayZero() {
        return LocalDate.of(1899, 12, 30);
    }

    /** What to tell the user if the text's encoding is not known. */
    default Optional<String> encodingDoubt() {
        return Optional.empty();
    }

    /** A number that was stored as one, spelt so that no mark in it can be misread. */
    static String spelt(BigDecimal number) {
        if (Math.abs((long) number.scale()) > 400) {
            return number.toString();
        }
        BigDecimal plain = number.stripTrailingZeros();
        return plain.scale() <= 0 ? plain.toPlainString() : plain.toPlainString() + "e0";
    }

    /** The tables that a document may be, by its first bytes. Their headers tell which it is. */
    static List<Table> candidates(Document document, ReadOptions options) throws IOException {
        String start;
        try (InputStream in = document.open()) {
            start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        }
        return switch (start) {
            case "" -> throw new UnreadableInputException(document.name(), "it is empty");
            case "PK\3\4" -> Sheet.allOf(document, options.get("sheet"));
            case "Obj\1" -> List.of(new AvroFile(document));
            case "\320\317\21\340" ->
                throw new UnreadableInputException(
                        document.name(),
                        "it is an old or a password-protected Excel file; save it as plain xlsx or as CSV");
            case "PAR1", "%PDF" ->
                throw new UnreadableInputException(
                        document.name(), "Parquet and PDF cannot be read; export the table as CSV");
            default -> {
                Encoding encoding = Encoding.of(document, options.get("encoding"));
                yield JsonRows.holdsJson(document, encoding)
                        ? List.of(json(document, encoding, options))
                        : Delimited.allOf(document, encoding);
            }
        };
    }

    private static Table json(Document document, Encoding encoding, ReadOptions options) throws IOException {
        Optional<Envelope> envelope = JsonRows.envelopeOf(document, encoding);
        Optional<String> fault = envelope.flatMap(reply -> reply.error()
                .or(() -> Optional.of(
                                "it is one page of a longer reply, so rows are missing; save all its pages in one file, or load it by its URL from the terminal or a source")
                        .filter(same -> reply.isPart()))
                .or(() -> Optional.of("the reply has no rows").filter(same -> reply.isEmpty())));
        if (fault.isPresent()) {
            throw new UnreadableInputException(document.name(), fault.get());
        }
        Optional<Table> headed =
                HeadedRows.of(document, encoding, options.get("gaps").equals(Optional.of("zero")));
        return headed.isPresent() ? headed.get() : new JsonRows(document, encoding, envelope.orElse(null));
    }
}
