package io.undercount.connectors.table;

import static java.util.Objects.requireNonNullElse;

import io.undercount.connectors.Document;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.internal.MemoryBudget;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook. */
final class Sheet implements Table {
    private static final int MOST_SHEETS = 200;

    /** How Excel stores a control character. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final String file;
    private final byte[] workbook;
    private final int index;
    private final String name;
    private final LocalDate dayZero;
    private @Nullable SheetMarkup markup;

    private Sheet(String file, byte[] workbook, int index, String name, LocalDate dayZero) {
        this.file = file;
        this.workbook = workbook;
        this.index = index;
        this.name = name;
        this.dayZero = dayZero;
    }

    /** The visible sheets, or the one that is wanted. */
    static List<Table> allOf(Document document, Optional<String> wanted) throws IOException {
        byte[] bytes = WorkbookParts.read(document);
        List<Table> sheets = new ArrayList<>();
        try (ReadableWorkbook workbook = open(WorkbookParts.checked(document, bytes))) {
            LocalDate dayZero = workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
            if (workbook.getSheets().anyMatch(sheet -> sheet.getId() == null)) {
                throw new UnreadableInputException(
                        document.name(), "it is a Strict Open XML workbook; " + SheetMarkup.SAVE_AGAIN);
            }
            workbook.getSheets()
                    .filter(sheet -> wanted.map(sheet.getName()::equalsIgnoreCase)
                            .orElseGet(
                                    () -> !String.valueOf(sheet.getVisibility()).contains("HIDDEN")))
                    .limit(MOST_SHEETS)
                    .forEach(sheet ->
                            sheets.add(new Sheet(document.name(), bytes, sheet.getIndex(), sheet.getName(), dayZero)));
        } catch (UnreadableInputException | MemoryBudget.BusyException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new UnreadableInputException(
                    document.name(),
                    "it is a zip file, but no whole xlsx workbook; if it holds a table, unpack it first");
        }
        if (sheets.isEmpty()) {
            throw new UnreadableInputException(document.name(), "it has no sheet " + wanted.orElse("that is visible"));
        }
        return sheets;
    }

    private static ReadableWorkbook open(byte[] bytes) throws IOException {
        return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(false, true));
    }

    @Override
    public void scan(Visitor visitor) throws IOException {
        try (ReadableWorkbook book = open(workbook);
                Stream<Row> stream =
                        guarded(() -> book.getSheet(index).orElseThrow().openStream())) {
            if (markup == null) {
                markup = guarded(() -> SheetMarkup.of(
                        file, workbook, book.getSheet(index).orElseThrow().getId()));
            }
            SheetMarkup shown = markup;
            MergedCells merged = new MergedCells(shown.merges());
            Iterator<Row> rows = stream.iterator();
            int number = 0;
            while (guarded(rows::hasNext)) {
                Row row = guarded(rows::next);
                // The library counts from 0 where a row does not state its number.
                number = Math.max(number + 1, row.getRowNum());
                int line = number;
                if (!visitor.row(
                        line,
                        merged.filled(
                                line,
                                guarded(() -> row.stream()
                                        .map(cell -> text(cell, line, shown))
                                        .toList())))) {
                    return;
                }
            }
        }
    }

    /** The library has no one exception for a damaged sheet. */
    private <T> T guarded(Callable<T> step) {
        try {
            return step.call();
        } catch (UnreadableInputException e) {
            throw e;
        } catch (Exception e) {
            throw new UnreadableInputException(file, "the sheet " + name + " is damaged");
        }
    }

    private String text(@Nullable Cell cell, int line, SheetMarkup markup) {
        if (cell != null && cell.getFormula() != null && cell.getValue() == null) {
            throw new UnreadableInputException(
                    file + ":" + line,
                    "a formula of the sheet " + name
                            + " has no value, as when a program has written it; open the workbook in a spreadsheet, and save it");
        }
        if (cell == null || cell.getType() == CellType.EMPTY) {
            return "";
        }
        Object value = cell.getValue();
        return value instanceof BigDecimal number
                ? Table.spelt(number)
                : ESCAPE.matcher(markup.withoutFootnote(
                                String.valueOf(requireNonNullElse(value, requireNonNullElse(cell.getRawValue(), "")))))
                        .replaceAll(escape ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }

    @Override
    public String form() {
        return "xlsx, sheet " + name;
    }

    @Override
    public LocalDate dayZero() {
        return dayZero;
    }

    @Override
    public Optional<String> sheet() {
        return Optional.of(name);
    }
}
