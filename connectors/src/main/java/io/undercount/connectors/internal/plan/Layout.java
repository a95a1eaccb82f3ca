package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.internal.Resources;
import io.undercount.connectors.internal.profile.Header;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A known table, described in the keys of {@link ReadOptions} by a file in {@code layouts/}. */
public record Layout(String name, ReadOptions mapping) {
    /** The first that fits a header is taken. */
    static final List<Layout> ALL = Stream.of(
                    "tidy-signals",
                    "tidy-weekly",
                    "tidy-weekly-dated",
                    "tidy-hcw-cases",
                    "hcw-line-list",
                    "tidy-daily",
                    "tidy-travel",
                    "infogripe-extract",
                    "infogripe",
                    "sivep",
                    "cdc",
                    "hist-painel",
                    "jhu",
                    "who",
                    "ecdc",
                    "owid",
                    "nyt")
            .map(Layout::load)
            .toList();

    /** For a table that is read by its shape alone. */
    static final Layout BY_SHAPE =
            new Layout("by-shape", ReadOptions.trusted(Map.of("feeds", "sari, cases, hcw", "signature", "")));

    /** These add only what cannot be seen to what the shape shows. Each is known by the columns of its signature. */
    static final List<Layout> INFERRED = Stream.concat(
                    Stream.of("erviss", "eurostat", "world-mortality", "dhis2", "flunet", "infogripe-ages")
                            .map(Layout::load),
                    Stream.of(BY_SHAPE))
            .toList();

    private static Layout load(String name) {
        Map<String, String> values = new HashMap<>();
        Resources.lines(Layout.class, "layouts/" + name + ".properties").forEach(line -> {
            String[] parts = line.split("=", 2);
            values.put(parts[0].strip(), parts[1].strip());
        });
        list(values.getOrDefault("columns", "")).forEach(field -> values.put("column." + field, field));
        return new Layout(name, ReadOptions.trusted(values));
    }

    private static List<String> list(String text) {
        return text.isEmpty() ? List.of() : List.of(text.replace(", ", ",").split(",", -1));
    }

    List<String> list(String key, String fallback) {
        return list(mapping.get(key).orElse(fallback));
    }

    List<String> feeds() {
        return list("feeds", "");
    }

    /** The fields that a header must supply. */
    List<String> needs() {
        return list("needs", "");
    }

    boolean isTidy() {
        return name.startsWith("tidy");
    }

    public boolean isInferred() {
        return mapping.get("signature").isPresent();
    }

    /** Whether anyone's file may have it, so that its other columns could mean anything. */
    public boolean isGeneric() {
        return isTidy() || isInferred() || mapping.get("generic").isPresent();
    }

    /** What its rows are. */
    public enum Rows {
        COUNTS,
        PATIENTS,
        WORKERS
    }

    public Rows rows() {
        return mapping.choice("shape", Rows.class).orElse(Rows.COUNTS);
    }

    /** What only some publishers do. Each is a key of the layout's file. */
    public enum Habit {
        /** Rows are people. */
        PRIVATE,
        /** Names have underscores for spaces. */
        UNDERSCORES,
        /** A locality is no part of its region's count. */
        LOCALITIES_APART,
        /** Its other columns of counts are parts of those that it names. */
        ONLY_NAMED_COUNTS,
        /** Its file of deaths has the same columns. */
        SAME_FOR_DEATHS
    }

    public boolean has(Habit habit) {
        return mapping.get(habit.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .isPresent();
    }

    /** What to say of rows that give one period twice, if the publisher is known for that. */
    public Optional<String> duplicatesAdvice() {
        return mapping.get("duplicates-advice");
    }

    /** The options that read its aggregate rows, for a file that has no others. */
    public Map<String, String> aggregates() {
        Map<String, String> keep = new HashMap<>();
        mapping.family("else-keep").forEach((name, wanted) -> keep.put("keep." + name, wanted));
        return keep;
    }

    boolean signs(Header header) {
        return list("signature", "").stream()
                .noneMatch(names -> header.positionsOfAll(names).isEmpty());
    }
}
