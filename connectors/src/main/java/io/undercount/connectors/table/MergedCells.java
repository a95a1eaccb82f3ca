package io.undercount.connectors.table;

import io.undercount.connectors.cell.Numeral;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Repeats a label that is merged over several rows in each of them, during one scan. A merged count is not repeated. */
final class MergedCells {
    private final SheetMarkup markup;
    private final Map<Integer, Long> mergedRows;
    private final Map<Integer, Label> open = new TreeMap<>();
    private int next;

    private record Label(String text, int last) {}

    MergedCells(SheetMarkup markup) {
        this.markup = markup;
        mergedRows = markup.merges().stream()
                .collect(Collectors.groupingBy(
                        SheetMarkup.Merge::column, Collectors.summingLong(merge -> merge.last() - merge.first() + 1L)));
    }

    /** Rows must come in order. */
    List<String> filled(int row, List<String> cells) {
        open.values().removeIf(label -> label.last < row);
        List<String> filled = new ArrayList<>(cells);
        if (!cells.stream().allMatch(String::isBlank)) {
            open.forEach((column, label) -> {
                filled.addAll(Collections.nCopies(Math.max(0, column + 1 - filled.size()), ""));
                filled.set(column, filled.get(column).isBlank() ? label.text : filled.get(column));
            });
        }
        List<SheetMarkup.Merge> starting = new ArrayList<>();
        for (; next < markup.merges().size() && markup.merges().get(next).first() <= row; next++) {
            starting.add(markup.merges().get(next));
        }
        starting.stream()
                .filter(merge ->
                        merge.first() == row && merge.column() < cells.size() && isLabel(merge.column(), cells))
                .forEach(merge -> open.put(merge.column(), new Label(cells.get(merge.column()), merge.last())));
        return filled;
    }

    /** A number is a year, a week or a date if its column is mostly merged, and counts stand only to its right. */
    private boolean isLabel(int column, List<String> cells) {
        IntPredicate isNumber = each -> Numeral.of(cells.get(each)).isPresent();
        IntPredicate mostlyMerged = each -> 2 * mergedRows.getOrDefault(each, 0L) >= markup.rows();
        return !isNumber.test(column)
                || (mostlyMerged.test(column)
                        && IntStream.range(0, column).noneMatch(isNumber.and(mostlyMerged.negate()))
                        && IntStream.range(column + 1, cells.size()).anyMatch(isNumber.and(mostlyMerged.negate())));
    }
}
