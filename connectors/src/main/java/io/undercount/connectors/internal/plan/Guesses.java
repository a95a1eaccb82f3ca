package io.undercount.connectors.internal.plan;

import io.undercount.connectors.internal.Remark;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the rules have decided of a table. It lies under what the user has said, and over the layout.
 *
 * @param rates the name that says that all its counts are rates
 */
public record Guesses(
        Map<String, String> options,
        List<Remark> notes,
        Cumulative cumulative,
        @Nullable String rates) {
    static final Guesses NONE = new Guesses(Map.of(), List.of(), Cumulative.SETTLED, null);

    /** Whether the counts' name leaves open that they are running totals. */
    public enum Cumulative {
        SETTLED,
        POSSIBLE,
        LIKELY
    }

    Guesses with(Amendment amendment) {
        Map<String, String> all = new TreeMap<>(options);
        amendment
                .options()
                .forEach((key, value) ->
                        all.merge(key, value, (old, more) -> key.equals("sum") ? old + "|" + more : more));
        return new Guesses(
                all,
                Stream.concat(notes.stream(), Stream.ofNullable(amendment.note()))
                        .toList(),
                cumulative,
                rates);
    }
}
