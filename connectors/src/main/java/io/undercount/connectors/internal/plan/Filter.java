package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.profile.Header;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Only rows with one of these values in a column are kept. */
public record Filter(int column, Set<String> values, String reason) {
    /** The user's replaces the layout's for the same column. */
    static List<Filter> allOf(Header header, ReadOptions layout, ReadOptions given) {
        Map<Integer, Filter> byColumn = new TreeMap<>();
        Stream.of(layout, given)
                .forEach(source -> source.family("keep").forEach((name, wanted) -> {
                    List<String> values = ReadOptions.alternatives(wanted);
                    header.positionsOf(name)
                            .forEach(column -> byColumn.put(
                                    column,
                                    new Filter(
                                            column,
                                            values.stream().map(Text::folded).collect(Collectors.toSet()),
                                            header.cells().get(column) + " is not " + String.join(" or ", values))));
                }));
        return List.copyOf(byColumn.values());
    }

    boolean keeps(List<String> cells) {
        return values.contains(Text.folded(column < cells.size() ? Text.clean(cells.get(column)) : ""));
    }
}
