package io.undercount.connectors.internal.profile;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A row that may be a table's header. Names match whatever their case, accents, spaces and punctuation. */
public final class Header {
    private final long line;
    private final List<String> cells;
    private final Map<String, List<Integer>> positions = new HashMap<>();

    public Header(long line, List<String> row) {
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
        // ArcGIS and GeoJSON keep a row's cells in an object of their own.
        cells.stream()
                .filter(name -> name.matches("(attributes|properties)\\..+"))
                .forEach(name ->
                        positions.putIfAbsent(Text.folded(name.substring(name.indexOf('.'))), positionsOf(name)));
    }

    public long line() {
        return line;
    }

    public List<String> cells() {
        return cells;
    }

    /** Every column of that name. "#3" is the third. */
    public List<Integer> positionsOf(String name) {
        if (name.startsWith("#")
                && name.matches("#[1-9]\\d{0,4}")
                && Integer.parseInt(name.substring(1)) <= cells.size()) {
            return List.of(Integer.parseInt(name.substring(1)) - 1);
        }
        return positions.getOrDefault(Text.folded(name), List.of());
    }

    public boolean hasAny(Set<String> foldedNames) {
        return foldedNames.stream().anyMatch(positions::containsKey);
    }

    /** As an option would give them. */
    public String namesOf(List<Integer> columns) {
        return String.join("|", columns.stream().map(cells()::get).toList());
    }

    /** The columns that an option such as {@code a|b} names. */
    public List<Integer> positionsOfAll(String names) {
        return ReadOptions.alternatives(names).stream()
                .flatMap(name -> positionsOf(name).stream())
                .distinct()
                .toList();
    }
}
