package io.undercount.connectors.internal.plan;

import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Header;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a table is read: where each field comes from, which rows count, and how they are put together. */
public final class Plan {
    private final Profile profile;
    private final Feed feed;
    private final Layout layout;
    private final ReadOptions given;
    private final Guesses guesses;
    private final ReadOptions options;
    private final Choices choices;
    private final Fields fields;
    private final List<Filter> filters;
    private final Conventions conventions;
    private final List<Remark> notes = new ArrayList<>();
    private final List<String> pathogenFields = new ArrayList<>();
    private final List<Integer> columnsAcross = new ArrayList<>();
    private @Nullable Rates rates;
    private Populations populations = Populations.PERSONS;
    private CoverageColumns coverage = CoverageColumns.SHARES;
    private Set<String> namesakes = Set.of();

    /** In a wide table, what the header's cells are, and the field of the cells below them. */
    public record Across(Axis axis, String field) {}

    private Plan(Profile profile, Feed feed, Layout layout, ReadOptions given, Guesses guesses) {
        this.profile = profile;
        this.feed = feed;
        this.layout = layout;
        this.given = given;
        this.guesses = guesses;
        Map<String, String> sums = Stream.of(
                        given.get("sum").orElse(""), guesses.options().getOrDefault("sum", ""))
                .filter(names -> !names.isEmpty())
                .collect(Collectors.toMap(names -> "sum", names -> names, (some, more) -> some + "|" + more));
        options = ReadOptions.trusted(sums)
                .over(given)
                .over(ReadOptions.trusted(guesses.options()))
                .over(layout.mapping());
        choices = Choices.of(options);
        fields = new Fields(profile.header(), options);
        filters = Filter.allOf(profile.header(), options, given);
        conventions = new Conventions(this, given, options);
    }

    static Plan of(Profile profile, Feed feed, Layout layout, ReadOptions given, Guesses guesses) {
        Plan plan = new Plan(profile, feed, layout, given, guesses);
        OptionChecks.check(plan);
        plan.bindOtherColumns();
        return plan;
    }

    public Plan with(Amendment amendment) {
        return of(profile, feed, layout, given, guesses.with(amendment));
    }

    /** The same, with what the profile has learnt since. */
    public Plan renewed() {
        return of(profile, feed, layout, given, guesses);
    }

    private void bindOtherColumns() {
        notes.addAll(guesses.notes());
        pathogenFields.addAll(PathogenColumns.named(this));
        if (feed != Feed.TRAVEL && feed != Feed.SIGNALS && !isPrivate()) {
            CoverageColumns.unnamed(this, notes::add).forEach(fields::put);
            coverage = CoverageColumns.of(this, notes::add);
        }
        if (feed == Feed.SARI && layout.isTidy()) {
            PathogenColumns.of(this, taken(), notes::add).forEach((column, field) -> {
                if (!fields.put(field, column)) {
                    throw refusal("the header has the column " + field + " twice");
                }
                pathogenFields.add(field);
            });
        }
        if (feed == Feed.SARI) {
            StrataColumns.joinedAges(this).ifPresent(note -> {
                fields.sources().remove("age_group");
                notes.add(note);
            });
        }
        across().ifPresent(wide -> columnsAcross.addAll(WideColumns.of(this, wide.axis(), notes::add)));
        populations = Populations.of(this, notes::add);
        rates = Rates.of(this, guesses.rates(), notes::add).orElse(null);
        namesakes = RegionNames.namesakes(this, notes::add);
    }

    /** The columns that some field is read from, and those that the user has said to ignore. */
    public Set<Integer> taken() {
        return Stream.of(
                        fields.sources().values().stream().flatMap(source -> source.columns().stream()),
                        columnsAcross.stream(),
                        columnsOf("ignore").stream())
                .flatMap(columns -> columns)
                .collect(Collectors.toSet());
    }

    private List<Integer> columnsOf(String option) {
        return header().positionsOfAll(options.get(option).orElse(""));
    }

    /** The columns whose rows are parts of one count. */
    public List<Integer> summed() {
        return columnsOf("sum");
    }

    /** The texts that are said to mark a total in such a column. */
    public List<String> totalsOf(int column) {
        return options.family("total").entrySet().stream()
                .filter(entry -> header().positionsOf(entry.getKey()).contains(column))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The fields that each value of the indicator stands for, by its folded text. */
    public Map<String, List<String>> indicators() {
        Map<String, List<String>> indicators = new HashMap<>();
        options.family("translate.indicator")
                .forEach((name, its) -> indicators.put(Text.folded(name), ReadOptions.alternatives(its)));
        return indicators;
    }

    public Optional<Across> across() {
        return Stream.of(Axis.values())
                .flatMap(axis -> options.get("across." + axis.field()).map(field -> new Across(axis, field)).stream())
                .findFirst();
    }

    public List<Integer> columnsAcross() {
        return columnsAcross;
    }

    /** Whether rows are people, whose cells must not be repeated anywhere. */
    public boolean isPrivate() {
        return layout.has(Layout.Habit.PRIVATE) || isLineList();
    }

    /** Whether each row counts for a fixed number, as a case does for one. */
    public boolean isLineList() {
        return Stream.of("total", "new_cases")
                .map(this::source)
                .anyMatch(source -> source != null
                        && source.columns().isEmpty()
                        && !source.value().isEmpty());
    }

    public UnreadableInputException refusal(String cause) {
        return new UnreadableInputException(file(), cause);
    }

    /** The line is 0 for a doubt about the whole table. */
    public Question question(long line, Remark doubt) {
        return new Question(
                file(),
                file() + (line == 0 ? "" : ":" + line),
                List.of(doubt),
                layout.isInferred() ? "understood: " + describe() : "");
    }

    /** The fields and their columns, in words. */
    public String describe() {
        return fields.sources().entrySet().stream()
                .filter(field -> !field.getValue().columns().isEmpty())
                .map(field -> {
                    String names = header().namesOf(field.getValue().columns());
                    return names.equals(field.getKey()) ? names : field.getKey() + "=" + names;
                })
                .collect(Collectors.joining(", "));
    }

    /** What had to be guessed. Ask once the table has been read. */
    public List<Remark> notes() {
        boolean plain = table().form().matches("(?s)(JSON in )?UTF-.*|xlsx.*|Avro.*") || isGiven("encoding");
        return Stream.of(
                        plain
                                ? List.<Remark>of()
                                : List.of(new Remark(
                                        "read as " + table().form(), "--encoding overrides that", List.of())),
                        notes,
                        conventions.notes())
                .flatMap(List::stream)
                .toList();
    }

    /** Whether the user has set an option, and so no rule may. */
    public boolean isGiven(String option) {
        return given.get(option).isPresent();
    }

    public boolean has(String field) {
        return fields.sources().containsKey(field);
    }

    public Set<String> fields() {
        return fields.sources().keySet();
    }

    public Fields.@Nullable Source source(String field) {
        return fields.sources().get(field);
    }

    /** The first column of a field. */
    public Optional<Column> column(String field) {
        return Stream.ofNullable(source(field))
                .flatMap(source -> source.columns().stream())
                .findFirst()
                .map(profile.columns()::get);
    }

    /** Such as {@code confirmed_influenza} and {@code tested_rsv}. */
    public List<String> pathogenFields() {
        return pathogenFields;
    }

    /** The names that stand under several parents. */
    public Set<String> namesakes() {
        return namesakes;
    }

    /** The whole plan, in the words of the options. */
    public ReadOptions options() {
        return options;
    }

    /** The same with every column that has been found, by its number. */
    ReadOptions resolved() {
        Map<String, String> columns = new HashMap<>(Map.of("column.age_group", ""));
        fields.sources()
                .forEach((field, source) -> columns.put(
                        "column." + field,
                        source.columns().stream()
                                .map(column -> "#" + (column + 1))
                                .collect(Collectors.joining("|"))));
        return ReadOptions.trusted(columns)
                .over(ReadOptions.trusted(conventions.found()))
                .over(options);
    }

    /** The options that read this table, and others like it, in the same way. Ask once it has been read. */
    public Map<String, String> mapping() {
        Map<String, String> mapping = new TreeMap<>(conventions.found());
        mapping.putAll((layout.isInferred() ? options : given).offered());
        mapping.put("layout", layout.name());
        return mapping;
    }

    public Guesses.Cumulative cumulativeByName() {
        return guesses.cumulative();
    }

    public Choices choices() {
        return choices;
    }

    public @Nullable Rates rates() {
        return rates;
    }

    public CoverageColumns coverage() {
        return coverage;
    }

    public Populations populations() {
        return populations;
    }

    public List<Filter> filters() {
        return filters;
    }

    public Conventions conventions() {
        return conventions;
    }

    public Layout layout() {
        return layout;
    }

    public Profile profile() {
        return profile;
    }

    public Table table() {
        return profile.table();
    }

    public Header header() {
        return profile.header();
    }

    public String file() {
        return profile.file();
    }

    public Feed feed() {
        return feed;
    }

    ReadOptions given() {
        return given;
    }
}
