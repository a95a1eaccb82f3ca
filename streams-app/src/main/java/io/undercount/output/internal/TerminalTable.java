package io.undercount.output.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Rows;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** A table that fits a terminal. Long texts are wrapped, and columns for which there is no room are named below it. */
public final class TerminalTable {
    /** The launcher sets this when standard output is a terminal. */
    private static final String WIDTH = "undercount.columns";

    /** The main fields of all kinds. The others follow in their own order. */
    private static final List<String> FIRST = List.of(
            ("load_id scenario region parent outcome measure age_group feed pathogen period reported missed missed_low missed_high week date start_week"
                            + " end_week severity state rule summary quantity estimate low high total expected excess alarm nowcast cause cum_novelty cum_confirmed"
                            + " missing live_rate rate_low rate_high confirmed tested positivity estimated status")
                    .split(" "));

    private static final int GAP = 2;

    /** A column that is wider holds sentences. */
    private static final int LONGEST_WHOLE = 44;

    private static final int LEAST_WRAPPED = 24;

    private final int width;

    private record Column(String name, List<String> cells, int width, boolean numeric) {
        static Column of(String name, List<JsonNode> rows) {
            List<String> cells = Stream.concat(Stream.of(name), rows.stream().map(row -> shown(row.path(name))))
                    .toList();
            return new Column(
                    name,
                    cells,
                    cells.stream().mapToInt(TerminalTable::widthOf).max().orElseThrow(),
                    rows.stream().anyMatch(row -> row.path(name).isNumber()));
        }

        Column within(int most) {
            return new Column(name, cells, Math.min(width, most), numeric);
        }

        int least() {
            return width > LONGEST_WHOLE ? LEAST_WRAPPED : width;
        }
    }

    public TerminalTable(int width) {
        this.width = width;
    }

    /** Empty if the output goes to a file or a pipe. */
    public static Optional<TerminalTable> ofStandardOutput() {
        return Optional.of(Integer.getInteger(WIDTH, 0))
                .filter(columns -> columns > 0)
                .map(columns -> new TerminalTable(Math.max(20, columns)));
    }

    /** With the main columns first, and without those that are empty throughout. */
    public String ofMain(List<String> names, List<JsonNode> rows) {
        return of(
                names.stream()
                        .filter(name -> rows.isEmpty()
                                || rows.stream()
                                        .anyMatch(row ->
                                                !Rows.text(row.path(name)).isEmpty()))
                        .filter(name ->
                                rows.stream().noneMatch(row -> row.path(name).isContainerNode()))
                        .sorted(Comparator.comparingInt(
                                name -> FIRST.contains(name) ? FIRST.indexOf(name) : FIRST.size()))
                        .toList(),
                rows);
    }

    public String of(List<String> names, List<JsonNode> rows) {
        List<Column> columns =
                fitted(names.stream().map(name -> Column.of(name, rows)).toList());
        StringBuilder table = new StringBuilder();
        IntStream.rangeClosed(0, rows.size()).forEach(row -> append(columns, row, table));
        if (columns.size() < names.size() && !rows.isEmpty()) {
            String note = "No room for " + String.join(", ", names.subList(columns.size(), names.size()))
                    + ". Use --fields, or --format csv.";
            wrapped(note, width).forEach(line -> table.append(line).append('\n'));
        }
        return table.toString();
    }

    private List<Column> fitted(List<Column> all) {
        int count = 0;
        int spare = width + GAP;
        // Sentences are read more easily than one more column.
        while (count < all.size()
                && (count == 0 || all.get(count).least() + GAP + reserved(all.subList(0, count)) <= spare)) {
            spare -= all.get(count++).least() + GAP;
        }
        List<Column> columns = new ArrayList<>();
        for (Column column : all.subList(0, count)) {
            Column fitted = column.within(column.least() + spare);
            spare -= fitted.width() - column.least();
            columns.add(fitted);
        }
        return columns;
    }

    private static int reserved(List<Column> columns) {
        return columns.stream().anyMatch(column -> column.least() < column.width()) ? LONGEST_WHOLE - LEAST_WRAPPED : 0;
    }

    private static void append(List<Column> columns, int row, StringBuilder table) {
        List<List<String>> cells = columns.stream()
                .map(column -> wrapped(column.cells().get(row), column.width()))
                .toList();
        for (int line = 0; line < cells.stream().mapToInt(List::size).max().orElse(0); line++) {
            StringJoiner text = new StringJoiner(" ".repeat(GAP));
            for (int i = 0; i < columns.size(); i++) {
                String cell = line < cells.get(i).size() ? cells.get(i).get(line) : "";
                String padding = " ".repeat(Math.max(0, columns.get(i).width() - widthOf(cell)));
                text.add(columns.get(i).numeric() ? padding + cell : cell + padding);
            }
            table.append(text.toString().stripTrailing()).append('\n');
        }
    }

    private static List<String> wrapped(String text, int most) {
        int characters = widthOf(text) > text.length() ? most / 2 : most;
        return widthOf(text) <= most
                ? List.of(text)
                : WordUtils.wrap(text, characters, "\n", true).lines().toList();
    }

    /** East Asian characters take two cells. */
    private static int widthOf(String text) {
        return text.codePoints().map(TerminalTable::cellsOf).sum();
    }

    private static int cellsOf(int character) {
        return character < 0x1100
                ? 1
                : switch (Character.UnicodeScript.of(character)) {
                    case HAN, HIRAGANA, KATAKANA, HANGUL -> 2;
                    default -> 1;
                };
    }

    private static String shown(JsonNode cell) {
        if (!cell.isFloatingPointNumber()) {
            return Rows.text(cell).isEmpty() ? "-" : Rows.printable(Rows.text(cell));
        }
        double size = Math.abs(cell.doubleValue());
        return String.format(
                Locale.ROOT,
                size == 0 || size >= 100 ? "%.0f" : size >= 10 ? "%.1f" : size >= 0.001 ? "%.3f" : "%.1e",
                cell.doubleValue());
    }
}
