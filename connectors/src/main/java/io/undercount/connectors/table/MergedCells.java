package io.undercount.connectors.table;

import io.undercount.connectors.Limits;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Blanks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Repeats a label that is merged over several rows in each of them, during one scan. A merged count is not repeated. */
final class MergedCells {
    /** The names, folded, of the columns whose numbers are labels. */
    private static final Pattern OF_LABELS = Pattern.compile("(epi|iso|mmwr|calendar|report|reporting|melde|kalender)?"
            + "(year|week|wk|month|date|day|an|ano|anno|annee|jahr|semana|semaine|settimana|woche|se|kw|mes|data|fecha|datum|tag)"
            + "(no|number|start|starting|end|ending|epidemiologica)?|.*(code|codigo)|id|fips");

    private final Deque<SheetMarkup.Merge> merges;
    private final Map<Integer, Label> open = new TreeMap<>();
    private final BitSet ofLabels = new BitSet();

    private record Label(String text, int last) {}

    /** In the order of their first rows. */
    MergedCells(List<SheetMarkup.Merge> merges) {
        this.merges = new ArrayDeque<>(merges);
    }

    /** Rows must come in order. */
    List<String> filled(int row, List<String> cells) {
        open.values().removeIf(label -> label.last < row);
        if (merges.isEmpty() && open.isEmpty()) {
            return cells;
        }
        List<String> filled = new ArrayList<>(cells);
        if (!cells.stream().allMatch(String::isBlank)) {
            open.forEach((column, label) -> {
                filled.addAll(Collections.nCopies(Math.max(0, column + 1 - filled.size()), ""));
                filled.set(column, filled.get(column).isBlank() ? label.text : filled.get(column));
            });
        }
        while (!merges.isEmpty() && merges.getFirst().first() <= row) {
            SheetMarkup.Merge merge = merges.removeFirst();
            int column = merge.column();
            if (merge.first() == row
                    && column < cells.size()
                    && (ofLabels.get(column) || !isNumber(cells.get(column)))) {
                open.put(column, new Label(cells.get(column), merge.last()));
            }
        }
        if (row <= Limits.ROWS_ABOVE_HEADER) {
            IntStream.range(0, cells.size())
                    .filter(column ->
                            OF_LABELS.matcher(Text.folded(cells.get(column))).matches())
                    .forEach(ofLabels::set);
        }
        return filled;
    }

    private static boolean isNumber(String cell) {
        return Numeral.of(Blanks.withoutMark(Text.clean(cell))).isPresent();
    }
}
