package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.profile.Header;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Where each field of a report comes from, when some options are laid over a header. */
public final class Fields {
    private final Map<String, Source> sources = new TreeMap<>();

    /** A field is the first of its columns that is not empty, translated; or else its fixed value. */
    public record Source(List<Integer> columns, String value, Map<String, String> translations) {}

    Fields(Header header, ReadOptions options) {
        Map<String, String> named = options.family("column");
        Map<String, String> values = options.family("value");
        List<Integer> ignored = header.positionsOfAll(options.get("ignore").orElse(""));
        Stream.concat(named.keySet().stream(), values.keySet().stream()).forEach(field -> {
            List<Integer> columns = header.positionsOfAll(named.getOrDefault(field, "")).stream()
                    .filter(column -> !ignored.contains(column))
                    .toList();
            String value = values.getOrDefault(field, "");
            if (!columns.isEmpty() || !value.isEmpty()) {
                Map<String, String> translations = new HashMap<>();
                options.family("translate." + field).forEach((from, to) -> translations.put(Text.folded(from), to));
                sources.put(field, new Source(columns, value, translations));
            }
        });
        options.family("across")
                .forEach((axis, field) ->
                        Stream.of(axis, field).forEach(each -> sources.put(each, new Source(List.of(), "", Map.of()))));
    }

    /** Returns whether the field had no source before. */
    boolean put(String field, int column) {
        return sources.put(field, new Source(List.of(column), "", Map.of())) == null;
    }

    Map<String, Source> sources() {
        return sources;
    }

    List<String> lacking(Layout layout) {
        return layout.needs().stream()
                .filter(field -> !sources.containsKey(field))
                .toList();
    }
}
