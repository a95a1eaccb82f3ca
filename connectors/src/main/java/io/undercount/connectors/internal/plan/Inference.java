package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.BlockTable;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.CoverageNames;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.schemas.Feed;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the options that read a table, from its columns. What the user or a publisher's layout has said holds. */
final class Inference {
    private static final int MAX_NAMED = 8;

    /** These are ours, and need no guess. */
    private static final List<String> TIDY =
            List.of("parent", "reported_at", "calendar", "days", "span", "date_basis", "stated");

    final String file;
    final Feed feed;
    final LocalDate dayZero;
    final Profile profile;
    final Layout layout;

    private final ReadOptions known;
    private final List<Column> columns;
    private final Set<Column> taken = new HashSet<>();
    private final Map<String, Column> bound = new TreeMap<>();
    private final Map<Column, List<String>> kept = new HashMap<>();
    private final Map<String, String> mapping = new TreeMap<>();
    private final List<Remark> notes = new ArrayList<>();
    private final List<Remark> doubts = new ArrayList<>();
    private @Nullable Axis axis;
    private Guesses.Cumulative cumulative = Guesses.Cumulative.SETTLED;
    private @Nullable String rates;

    Inference(Profile profile, Feed feed, Layout layout, ReadOptions given) {
        this.profile = profile;
        this.feed = feed;
        this.layout = layout;
        file = profile.file();
        dayZero = profile.table().dayZero();
        columns = profile.columns();
        known = given.over(layout.mapping());
        Function<String, List<Integer>> positions = profile.header()::positionsOf;
        profile.header().positionsOfAll(known.get("ignore").orElse("")).forEach(index -> taken.add(columns.get(index)));
        Set<Column> ignored = Set.copyOf(taken);
        if (profile.table() instanceof BlockTable) {
            taken.add(columns.get(0));
        }
        known.family("column")
                .forEach((field, names) -> ReadOptions.alternatives(names)
                        .forEach(name -> positions.apply(name).forEach(index -> {
                            taken.add(columns.get(index));
                            if (!ignored.contains(columns.get(index))) {
                                bound.putIfAbsent(field, columns.get(index));
                            }
                        })));
        known.family("keep")
                .forEach((name, values) -> positions
                        .apply(name)
                        .forEach(index -> kept.put(columns.get(index), ReadOptions.alternatives(values))));
    }

    /** Empty if the table has no period, and so is none of counts. */
    Optional<Guesses> ofUnknownTable() {
        free(column -> TIDY.contains(column.name())
                        && !has(column.name())
                        && (!column.name().equals("days") || feed != Feed.SARI))
                .forEach(column -> bind(column.name(), column));
        // These are no counts of patients, and are read whatever the layout.
        free(column -> column.isNumeric()
                        && CoverageNames.fieldOf(column.name()).isPresent())
                .forEach(this::take);
        if (!new PeriodColumns(this).find()) {
            return Optional.empty();
        }
        new StrataColumns(this).find();
        new PlaceColumns(this).find();
        new CountColumns(this).find();
        if (!doubts.isEmpty()) {
            throw new Question(file, file, doubts, understood());
        }
        return Optional.of(guesses());
    }

    /** What the columns that our own layouts leave unread would change. */
    Guesses ofOtherColumns() {
        new PeriodColumns(this).findYearOfNumbers();
        new PeriodColumns(this).findPartWeeks();
        new StrataColumns(this).find();
        if (feed == Feed.SARI) {
            new StrataColumns(this).findPathogen(true);
        }
        return guesses();
    }

    private String understood() {
        String rest = free(column -> !column.name().isEmpty()).stream()
                .limit(MAX_NAMED)
                .map(column -> Text.quoted(column.name()))
                .collect(Collectors.joining(", "));
        return "understood: "
                + Stream.concat(
                                bound.entrySet().stream()
                                        .map(field -> field.getKey() + "="
                                                + field.getValue().name()),
                                axis().stream().map(axis -> "a column for each " + axis.field()))
                        .collect(Collectors.joining(", "))
                + (rest.isEmpty() ? "" : "; not understood: " + rest);
    }

    /** What has been decided so far. */
    Guesses guesses() {
        return new Guesses(mapping, notes, cumulative, rates);
    }

    void couldBeCumulative(Guesses.Cumulative how) {
        cumulative = how;
    }

    void holdsRates(String name) {
        rates = name;
    }

    /** The texts that the user has said an indicator has. */
    Set<String> translated() {
        return known.family("translate.indicator").keySet().stream()
                .map(Text::folded)
                .collect(Collectors.toSet());
    }

    /** Frees a field for a better column. */
    void unbind(String field) {
        taken.remove(bound.remove(field));
        mapping.put("column." + field, "");
    }

    /** The columns that have no part yet. */
    List<Column> free(Predicate<Column> test) {
        return columns.stream()
                .filter(column -> !taken.contains(column))
                .filter(test)
                .toList();
    }

    /** A column's values in the rows that are kept. */
    List<String> valuesOf(Column column) {
        List<String> wanted = kept.get(column);
        return wanted == null
                ? column.values()
                : column.values().stream()
                        .filter(value -> wanted.stream().map(Text::folded).anyMatch(Text.folded(value)::equals))
                        .toList();
    }

    boolean isFiltered(Column column) {
        return kept.containsKey(column);
    }

    boolean has(String field) {
        return bound.containsKey(field)
                || get("value." + field).isPresent()
                || axis().filter(axis -> axis.field().equals(field)).isPresent();
    }

    Optional<Column> column(String field) {
        return Optional.ofNullable(bound.get(field));
    }

    Optional<String> get(String key) {
        return known.get(key).or(() -> Optional.ofNullable(mapping.get(key)));
    }

    boolean hasAny(String family) {
        return !known.family(family).isEmpty();
    }

    void set(String key, String value) {
        if (known.get(key).isEmpty()) {
            mapping.put(key, value);
        }
    }

    void bind(String field, Column column) {
        take(column);
        bound.put(field, column);
        mapping.put("column." + field, column.reference());
    }

    void take(Column column) {
        taken.add(column);
    }

    void keep(Column column, List<String> values) {
        kept.put(column, values);
        mapping.put("keep." + column.reference(), String.join("|", values));
    }

    Optional<Axis> axis() {
        return Optional.ofNullable(axis)
                .or(() -> Stream.of(Axis.values())
                        .filter(each -> known.get("across." + each.field()).isPresent())
                        .findFirst());
    }

    void across(Axis found) {
        axis = found;
        free(column -> found.holds(column, dayZero)).forEach(this::take);
    }

    void note(Remark note) {
        notes.add(note);
    }

    void doubt(Remark doubt) {
        doubts.add(doubt);
    }

    /** The field of the feed's chief count. */
    String main() {
        return feed == Feed.SARI ? "total" : "new_cases";
    }

    Meaning nameOfFile() {
        return Meaning.of(file.replaceFirst("(?s).*[/\\\\]", ""));
    }
}
