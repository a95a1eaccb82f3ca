package io.undercount.output;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.internal.TerminalTable;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Rows in aligned columns, for a terminal. Numbers are rounded; nested values are left to CSV and JSON. */
final class TextTable {
    private TextTable() {}

    static void write(List<String> allColumns, Iterator<? extends JsonNode> source, Writer out) throws IOException {
        List<JsonNode> rows = new ArrayList<>();
        source.forEachRemaining(rows::add);
        Optional<TerminalTable> terminal = TerminalTable.ofStandardOutput();
        if (terminal.isPresent()) {
            out.write(terminal.get().ofMain(allColumns, rows));
            return;
        }
        List<Column> columns = allColumns.stream()
                .filter(name -> rows.stream().noneMatch(row -> row.path(name).isContainerNode()))
                .map(name -> Column.of(name, rows))
                .toList();
        for (int line = 0; line <= rows.size(); line++) {
            StringJoiner text = new StringJoiner("  ");
            for (Column column : columns) {
                text.add(column.padded(line));
            }
            out.append(text.toString().stripTrailing()).append('\n');
        }
    }

    /** The first cell is the heading. */
    private record Column(List<String> cells, int width, boolean numeric) {
        static Column of(String name, List<JsonNode> rows) {
            List<String> cells = new ArrayList<>(List.of(name));
            boolean whole = rows.stream().allMatch(row -> row.path(name).doubleValue() % 1 == 0);
            rows.forEach(row -> cells.add(shown(row.path(name), whole)));
            return new Column(
                    cells,
                    cells.stream().mapToInt(String::length).max().orElseThrow(),
                    rows.stream().anyMatch(row -> row.path(name).isNumber()));
        }

        private static String shown(JsonNode cell, boolean whole) {
            if (!cell.isFloatingPointNumber()) {
                return cell.isNull() ? "-" : Rows.printable(Rows.text(cell));
            }
            double number = cell.doubleValue();
            return String.format(
                    Locale.ROOT,
                    number != 0 && Math.abs(number) < 0.001
                            ? "%.2e"
                            : Math.abs(number) < 10_000 && !whole ? "%.3f" : "%.0f",
                    number);
        }

        String padded(int line) {
            String cell = cells.get(line);
            String padding = " ".repeat(width - cell.length());
            return numeric ? padding + cell : cell + padding;
        }
    }
}
