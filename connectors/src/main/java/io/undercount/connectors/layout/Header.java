package io.undercount.connectors.layout;

import io.undercount.connectors.cell.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A row that may be a table's header. Names match whatever their case, accents, spaces and punctuation. */
final class Header {
    private final long line;
    private final List<String> cells;
    private final Map<String, List<Integer>> positions = new HashMap<>();

    Header(long line, List<String> row) {
        this.line = line;
        int width = row.size();
        while (width > 0 && row.get(width - 1).isBlank()) {
            width--;
        }
        cells = row.subList(0, width).stream().map(Text::clean).toList();
        for (int i = 0; i < width; i++) {
            positions
                    .computeIfAbsent(Text.folded(cells.get(i)), name -> new ArrayList<>())
                    .add(i);
        }
        positions.remove("");
    }

    long line() {
        return line;
    }

    List<String> cells() {
        return cells;
    }

    /** Every column of that name. "#3" is the third. */
    List<Integer> positionsOf(String name) {
        if (name.startsWith("#")
                && name.matches("#[1-9]\\d{0,4}")
                && Integer.parseInt(name.substring(1)) <= cells.size()) {
            return List.of(Integer.parseInt(name.substring(1)) - 1);
        }
        return positions.getOrDefault(Text.folded(name), List.of());
    }

    boolean hasAny(Set<String> foldedNames) {
        return foldedNames.stream().anyMatch(positions::containsKey);
    }

    /** As an option would give them. */
    String namesOf(List<Integer> columns) {
        return String.join("|", columns.stream().map(cells()::get).toList());
    }
}
