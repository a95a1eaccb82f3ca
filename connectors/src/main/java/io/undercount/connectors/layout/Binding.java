package io.undercount.connectors.layout;

import io.undercount.connectors.Limits;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.RowOutcomes;
import io.undercount.connectors.internal.infer.Column;
import io.undercount.connectors.internal.infer.Inference;
import io.undercount.connectors.internal.infer.Meaning;
import io.undercount.connectors.internal.infer.Trait;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A layout laid over a table's header: where each field comes from. */
public final class Binding {
    private final String file;
    private final Feed feed;
    private final Table table;
    private final Header header;
    private final Layout layout;
    private final ReadOptions given;
    private final ReadOptions options;
    private final Map<String, Source> sources = new TreeMap<>();
    private final List<Filter> filters = new ArrayList<>();
    private final Conventions conventions;
    private final List<String> pathogenFields = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> earlierNotes = new ArrayList<>();
    private final Set<Integer> across = new TreeSet<>();
    private @Nullable Rates rates;
    private Populations populations = Populations.PERSONS;
    private CoverageColumns coverage = CoverageColumns.SHARES;

    /** A field is the first of its columns that is not empty, translated; or else its fixed value. */
    record Source(List<Integer> columns, String value, Map<String, String> translations) {}

    Binding(String file, Feed feed, Table table, Header header, Layout layout, ReadOptions given) {
        this.file = file;
        this.feed = feed;
        this.table = table;
        this.header = header;
        this.layout = layout;
        this.given = given;
        options = given.over(layout.mapping());
        Map<String, String> columns = options.family("column");
        Map<String, String> values = options.family("value");
        Stream.concat(columns.keySet().stream(), values.keySet().stream())
                .forEach(field -> bind(field, columns.getOrDefault(field, ""), values.getOrDefault(field, "")));
        options.family("across")
                .forEach((axis, field) ->
                        Stream.of(axis, field).forEach(each -> sources.put(each, new Source(List.of(), "", Map.of()))));
        conventions = new Conventions(this, given, layout.mapping());
    }

    private void bind(String field, String names, String value) {
        List<Integer> columns = ReadOptions.alternatives(names).stream()
                .flatMap(name -> header.positionsOf(name).stream())
                .distinct()
                .toList();
        if (!columns.isEmpty() || !value.isEmpty()) {
            Map<String, String> translations = new HashMap<>();
            options.family("translate." + field).forEach((from, to) -> translations.put(Text.folded(from), to));
            sources.put(field, new Source(columns, value, translations));
        }
    }

    List<String> lacking() {
        return layout.needs().stream().filter(field -> !has(field)).toList();
    }

    /** Higher for a layout that the header is nearer to. */
    int fit() {
        return layout.needs().size() - 2 * lacking().size();
    }

    /** The same table with more options, under the user's. It has yet to be checked. */
    Binding with(Map<String, String> more, List<String> why) {
        Binding wider = new Binding(file, feed, table, header, layout.with(more), given);
        wider.earlierNotes.addAll(earlierNotes);
        wider.earlierNotes.addAll(why);
        return wider;
    }

    /** From the first rows. */
    List<Column> columns(long rows) {
        return Column.allOf(
                header.cells(),
                table.dayZero(),
                visitor -> survey((line, cells) -> visitor.row(line, cells) && line - header.line() < rows));
    }

    Inference inference(long rows) {
        return new Inference(file, feed, table.dayZero(), columns(rows), options, header::positionsOf);
    }

    /** A tidy table may have ages, pathogens, months or rates under names that are not ours. */
    Binding withOtherColumns() {
        Set<Integer> taken = taken();
        boolean suspect = layout.isTidy()
                && feed != Feed.SIGNALS
                && !isPrivate()
                && IntStream.range(0, header.cells().size())
                        .anyMatch(i -> !taken.contains(i)
                                && Meaning.of(header.cells().get(i)).has(Trait.AGE, Trait.UNIT, Trait.PATHOGEN));
        Inference inference = suspect ? inference(Long.MAX_VALUE) : null;
        return inference == null ? this : with(inference.ofOtherColumns(), inference.notes());
    }

    /** The columns that some field is read from. */
    Set<Integer> taken() {
        return Stream.concat(sources.values().stream().flatMap(source -> source.columns().stream()), across.stream())
                .collect(Collectors.toSet());
    }

    /** Finishes the binding that has been chosen. */
    Binding checked() {
        OptionChecks.checkNamedColumns(this, given);
        filters.addAll(Filter.allOf(header, layout.mapping(), given));
        pathogenFields.addAll(PathogenColumns.named(this));
        if (feed != Feed.TRAVEL && feed != Feed.SIGNALS && !isPrivate()) {
            CoverageColumns.unnamed(this, notes::add)
                    .forEach((field, column) -> sources.put(field, new Source(List.of(column), "", Map.of())));
            coverage = CoverageColumns.of(this, notes::add);
        }
        if (feed == Feed.SARI && layout.isTidy()) {
            bindPathogens();
        }
        if (feed == Feed.SARI) {
            joinAgeGroups();
        }
        across.addAll(Unfolding.columnsAcross(this, notes::add));
        populations = Populations.of(this, notes::add);
        rates = Rates.of(this, notes::add).orElse(null);
        return this;
    }

    private void bindPathogens() {
        PathogenColumns.of(this, taken(), notes::add).forEach((column, field) -> {
            if (sources.put(field, new Source(List.of(column), "", Map.of())) != null) {
                throw refusal("the header has the column " + field + " twice");
            }
            pathogenFields.add(field);
        });
    }

    /** A file that is cut to one age group, or summed, is one series, unless the user has named the column. */
    private void joinAgeGroups() {
        Source ages = sources.get("age_group");
        boolean asked = given.get("column.age_group")
                .or(() -> given.get("value.age_group"))
                .isPresent();
        if (ages != null
                && !asked
                && !ages.columns().isEmpty()
                && (given.get("duplicates").equals(Optional.of("sum"))
                        || filters.stream()
                                .anyMatch(filter -> ages.columns().contains(filter.column())
                                        && filter.values().size() == 1))) {
            sources.remove("age_group");
            notes.add("its rows are taken as all ages; --column age_group=%s keeps their age groups"
                    .formatted(header.cells().get(ages.columns().get(0))));
        }
    }

    /** Such as {@code confirmed_influenza} and {@code tested_rsv}. */
    List<String> pathogenFields() {
        return pathogenFields;
    }

    UnreadableInputException refusal(String cause) {
        return new UnreadableInputException(file, cause);
    }

    /** The same table, to be read for its aggregate rows if it has no others. */
    public Optional<Binding> aggregatesOnly() {
        Map<String, String> keep = new HashMap<>();
        options.family("else-keep").forEach((name, wanted) -> keep.put("keep." + name, wanted));
        return keep.isEmpty()
                ? Optional.empty()
                : Optional.of(with(keep, List.of()).checked());
    }

    /** The same as {@link #scan}, for those who look at a table before or while it is read. */
    void survey(Table.Visitor visitor) {
        try {
            scan(visitor);
        } catch (IOException e) {
            throw new UnreadableInputException(file, e);
        }
    }

    /** Visits the rows below the header that are not empty. */
    public void scan(Table.Visitor visitor) throws IOException {
        table.scan((line, cells) -> {
            if (line > Limits.ROWS) {
                throw Limits.passed(file, "its length", Limits.ROWS, "rows");
            }
            return line <= header.line()
                    || cells.stream().allMatch(cell -> Text.clean(cell).isEmpty())
                    || visitor.row(line, cells);
        });
    }

    /** Reads the rows into outcomes, which are made for a binding and for whether it settles repeats by itself. For the reader alone. */
    public <T extends RowOutcomes> T read(Instant now, BiFunction<Binding, Boolean, T> outcomes) throws IOException {
        return TableReading.read(this, now, outcomes);
    }

    /** A new one for each reading. */
    public Shape shape(Instant now) {
        return switch (options.get("shape").orElse("")) {
            case "patients" -> new Patients(now, !options.get("fever").equals(Optional.of("optional")));
            case "workers" -> new Workers(new Counts(this));
            default -> new Unfolding(this, new Counts(this));
        };
    }

    /** Whether rows are people, whose cells must not be repeated anywhere. */
    public boolean isPrivate() {
        return options.get("private").isPresent() || isLineList();
    }

    /** Whether each row counts for a fixed number, as a case does for one. */
    boolean isLineList() {
        return Stream.of("total", "new_cases")
                .map(sources::get)
                .anyMatch(source -> source != null
                        && source.columns().isEmpty()
                        && !source.value().isEmpty());
    }

    Set<Integer> across() {
        return across;
    }

    @Nullable
    Rates rates() {
        return rates;
    }

    CoverageColumns coverage() {
        return coverage;
    }

    Populations populations() {
        return populations;
    }

    ReadOptions given() {
        return given;
    }

    Question question(long line, Question.Doubt doubt) {
        return new Question(
                file,
                file + (line == 0 ? "" : ":" + line),
                List.of(doubt),
                layout.isInferred() ? "understood: " + describe() : "");
    }

    /** The fields and their columns, in words. */
    public String describe() {
        return sources.entrySet().stream()
                .filter(field -> !field.getValue().columns().isEmpty())
                .map(field -> {
                    String names = header.namesOf(field.getValue().columns());
                    return names.equals(field.getKey()) ? names : field.getKey() + "=" + names;
                })
                .collect(Collectors.joining(", "));
    }

    /** What the reading had to infer. */
    public List<String> inferences() {
        return Stream.concat(
                        table.form().matches("(?s)(JSON in )?UTF-.*|xlsx.*|Avro.*")
                                        || given.get("encoding").isPresent()
                                ? Stream.empty()
                                : Stream.of("read as " + table.form() + "; --encoding overrides that"),
                        Stream.of(
                                        earlierNotes,
                                        conventions.inferences(),
                                        notes,
                                        OptionChecks.withoutEffect(this, given))
                                .flatMap(List::stream))
                .toList();
    }

    public Layout layout() {
        return layout;
    }

    public Table table() {
        return table;
    }

    /** The user's options, over the layout's. */
    public ReadOptions options() {
        return options;
    }

    boolean has(String field) {
        return sources.containsKey(field);
    }

    Set<String> fields() {
        return sources.keySet();
    }

    @Nullable
    Source source(String field) {
        return sources.get(field);
    }

    List<Filter> filters() {
        return filters;
    }

    Conventions conventions() {
        return conventions;
    }

    Header header() {
        return header;
    }

    String file() {
        return file;
    }

    Feed feed() {
        return feed;
    }
}
