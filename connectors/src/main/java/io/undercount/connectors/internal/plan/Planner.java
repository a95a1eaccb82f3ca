package io.undercount.connectors.internal.plan;

import static java.util.Objects.requireNonNull;

import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Numeral;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Question;
import io.undercount.connectors.internal.Remark;
import io.undercount.connectors.internal.profile.Axis;
import io.undercount.connectors.internal.profile.BlockTable;
import io.undercount.connectors.internal.profile.Column;
import io.undercount.connectors.internal.profile.Header;
import io.undercount.connectors.internal.profile.HeaderSearch;
import io.undercount.connectors.internal.profile.Meaning;
import io.undercount.connectors.internal.profile.Profile;
import io.undercount.connectors.internal.profile.Trait;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a document and some options into a plan, or into questions. It keeps what it has seen, so trying other options is cheap. */
public final class Planner implements AutoCloseable {
    private static final int MAX_COLUMNS_NAMED = 6;

    private final Document document;
    private final Feed feed;
    private final Map<Map<String, String>, List<Table>> tables = new HashMap<>();
    private final Map<Table, Optional<Header>> headers = new HashMap<>();
    private final Map<String, Profile> profiles = new HashMap<>();
    private @Nullable Draft draft;

    /** How far the latest planning came, whether or not it gave a plan. */
    public record Draft(Profile profile, ReadOptions options) {}

    public Planner(Document document, Feed feed) {
        this.document = document;
        this.feed = feed;
    }

    /** Throws a {@link Question} if other options would give a plan, and another refusal if none would. */
    public Plan plan(ReadOptions given) throws IOException {
        draft = null;
        List<Table> all = tablesOf(given);
        LayoutSearch search = new LayoutSearch(document.name(), feed, given);
        List<LayoutSearch.Candidate> found = search.in(all);
        if (found.isEmpty() && !search.isForAnotherFeed()) {
            found = byShape(all, given);
        }
        if (found.size() > 1) {
            throw whichSheet(found);
        }
        Plan plan = (found.isEmpty() ? Optional.<Plan>empty() : planOf(found.get(0), given))
                .orElseThrow(() -> search.refusal(all.get(0)));
        for (Table other : all) {
            if (other.sheet().isPresent()
                    && !other.sheet().equals(plan.table().sheet())
                    && headerOf(other).isPresent()) {
                String sheet = other.sheet().get();
                plan = plan.with(new Amendment(
                        Map.of(),
                        Remark.of(
                                "the sheet %s holds a table too".formatted(Text.quoted(sheet)),
                                "it is read only if --sheet names it",
                                "sheet",
                                sheet)));
            }
        }
        CountChecks.check(plan);
        UtcMidnights.check(plan);
        return WeekDates.checked(plan);
    }

    /** The tables that the document may be: its sheets, or its text under each separator. */
    public List<Table> tablesOf(ReadOptions given) throws IOException {
        Map<String, String> key = new HashMap<>(given.offered());
        key.keySet().retainAll(Set.of("encoding", "gaps"));
        if (!tables.containsKey(key)) {
            tables.put(key, Table.candidates(document, ReadOptions.trusted(key)));
        }
        List<Table> all = requireNonNull(tables.get(key));
        Optional<String> sheet =
                given.get("sheet").filter(name -> all.get(0).sheet().isPresent());
        List<Table> wanted = all.stream()
                .filter(table -> sheet.isEmpty()
                        || sheet.get().equalsIgnoreCase(table.sheet().orElse("")))
                .toList();
        // A hidden sheet is read only if it is named.
        return wanted.isEmpty() ? Table.candidates(document, given) : wanted;
    }

    /** By its shape alone. Empty if the table has none, or is damaged. */
    public Optional<Header> headerOf(Table table) throws IOException {
        if (!headers.containsKey(table)) {
            try {
                headers.put(table, HeaderSearch.in(table));
            } catch (UnreadableInputException e) {
                // With the wrong separator, quotation marks are out of place.
                headers.put(table, Optional.empty());
            }
        }
        return requireNonNull(headers.get(table));
    }

    /** Those of some tables that have a header. Of a text's separators, only the one that gives the most columns counts. */
    public Map<Table, Header> headersOf(List<Table> all) throws IOException {
        Map<Table, Header> found = new LinkedHashMap<>();
        for (Table table : all) {
            headerOf(table).ifPresent(header -> found.put(table, header));
        }
        int widest = found.values().stream()
                .mapToInt(header -> header.cells().size())
                .max()
                .orElse(0);
        found.entrySet()
                .removeIf(each -> each.getKey().statesEveryCell()
                        && each.getValue().cells().size() < widest);
        return found;
    }

    private List<LayoutSearch.Candidate> byShape(List<Table> all, ReadOptions given) throws IOException {
        List<LayoutSearch.Candidate> found = new ArrayList<>();
        for (Map.Entry<Table, Header> each : headersOf(all).entrySet()) {
            Optional<BlockTable> blocks = BlockTable.of(each.getKey(), each.getValue());
            Table table = blocks.isPresent() ? blocks.get() : each.getKey();
            Header header = blocks.map(BlockTable::header).orElse(each.getValue());
            Layout.INFERRED.stream()
                    .filter(layout -> layout.feeds().contains(feed.toString())
                            && given.get("layout").map(layout.name()::equals).orElse(true)
                            && layout.signs(header))
                    .findFirst()
                    .ifPresent(layout -> found.add(new LayoutSearch.Candidate(table, header, layout, List.of())));
        }
        if (found.size() > 1) {
            found.removeIf(candidate -> !hasPeriods(candidate, given));
        }
        return found;
    }

    private boolean hasPeriods(LayoutSearch.Candidate candidate, ReadOptions given) {
        try (Profile first = newProfile(candidate, given)) {
            return new PeriodColumns(new Inference(first, feed, candidate.layout(), given)).find();
        }
    }

    /** Whether the periods of its first table are days, by its first rows. */
    boolean hasDays(ReadOptions given) throws IOException {
        List<LayoutSearch.Candidate> found = byShape(tablesOf(given), given);
        if (!found.isEmpty()) {
            LayoutSearch.Candidate candidate = found.get(0);
            try (Profile first = newProfile(candidate, given)) {
                Inference inference = new Inference(first, feed, candidate.layout(), given);
                new PeriodColumns(inference).find();
                Column across =
                        Column.allOf(List.of("date"), first.table().dayZero()).get(0);
                first.header().cells().forEach(name -> across.add(List.of(Axis.unprefixed(name))));
                Optional<Column> dates = inference
                        .axis()
                        .filter(Axis.DATE::equals)
                        .map(same -> across)
                        .or(() -> inference.column("date"));
                return inference.has("day")
                        || dates.filter(column -> column.weekday().isEmpty()
                                        || (column.values().size() == 1 && !column.has(Trait.WEEK)))
                                .isPresent();
            }
        }
        return false;
    }

    private Question whichSheet(List<LayoutSearch.Candidate> found) {
        String list = found.stream()
                .map(each -> each.table()
                                .sheet()
                                .map(Text::quoted)
                                .orElse(each.table().form()) + " has "
                        + (each.table() instanceof BlockTable blocks
                                ? String.join(", ", blocks.blocks().keySet())
                                : namesIn(each.header())))
                .collect(Collectors.joining("; "));
        return new Question(
                document.name(),
                document.name(),
                List.of(Remark.of(
                        "this is ambiguous: it holds several tables (" + list + ")",
                        "choose one with --sheet",
                        "sheet",
                        found.stream()
                                .flatMap(each -> each.table().sheet().stream())
                                .toList())),
                "");
    }

    /** The first few, to tell one sheet from another. */
    public static String namesIn(Header header) {
        List<String> names = header.cells().stream()
                .filter(name -> Numeral.of(name).isEmpty() && !name.isEmpty())
                .toList();
        return names.stream().limit(MAX_COLUMNS_NAMED).collect(Collectors.joining(", "))
                + (header.cells().size() > Math.min(names.size(), MAX_COLUMNS_NAMED) ? ", …" : "");
    }

    /** Empty if the table has no periods. */
    private Optional<Plan> planOf(LayoutSearch.Candidate found, ReadOptions given) {
        Layout layout = found.layout();
        Profile profile = profiles.computeIfAbsent(
                found.table().form() + "@" + found.header().line(), none -> newProfile(found, given));
        draft = new Draft(profile, given.over(layout.mapping()));
        if (found.table() instanceof BlockTable blocks) {
            Blocks.check(profile, blocks, feed, given);
        }
        OptionChecks.checkNames(document.name(), found.header(), given);
        boolean unknown = layout.isInferred() || hasOtherColumns(found, given);
        if (!unknown) {
            return Optional.of(Plan.of(profile, feed, layout, given, Guesses.NONE));
        }
        profile.complete();
        Inference inference = new Inference(profile, feed, layout, given);
        try {
            return (layout.isInferred() ? inference.ofUnknownTable() : Optional.of(inference.ofOtherColumns()))
                    .map(guesses -> Plan.of(profile, feed, layout, given, guesses));
        } finally {
            draft = new Draft(
                    profile,
                    given.over(ReadOptions.trusted(inference.guesses().options()))
                            .over(layout.mapping()));
        }
    }

    /** A tidy table may have years, days, ages, pathogens, months or rates under names that are not ours. */
    private boolean hasOtherColumns(LayoutSearch.Candidate found, ReadOptions given) {
        Map<String, Fields.Source> sources =
                new Fields(found.header(), given.over(found.layout().mapping())).sources();
        Set<Integer> taken = sources.values().stream()
                .flatMap(source -> source.columns().stream())
                .collect(Collectors.toSet());
        return found.layout().isTidy()
                && feed != Feed.SIGNALS
                && !found.layout().has(Layout.Habit.PRIVATE)
                && IntStream.range(0, found.header().cells().size())
                        .filter(column -> !taken.contains(column))
                        .mapToObj(column -> Meaning.of(found.header().cells().get(column)))
                        .anyMatch(name -> name.has(Trait.AGE, Trait.UNIT, Trait.PATHOGEN)
                                || (feed == Feed.SARI && name.has(Trait.YEAR, Trait.DAY)));
    }

    private Profile newProfile(LayoutSearch.Candidate found, ReadOptions given) {
        Header header = found.header();
        ReadOptions options = given.over(found.layout().mapping());
        Map<String, Fields.Source> sources = new Fields(header, options).sources();
        Set<Integer> places = Stream.of("region", "parent", "locality")
                .flatMap(field -> Stream.ofNullable(sources.get(field)))
                .flatMap(source -> source.columns().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        if (found.layout().isInferred()) {
            IntStream.range(0, header.cells().size())
                    .filter(column ->
                            PlaceColumns.couldName(Meaning.of(header.cells().get(column))))
                    .forEach(places::add);
        }
        Set<Integer> bound = sources.values().stream()
                .flatMap(source -> source.columns().stream())
                .collect(Collectors.toSet());
        List<Filter> filters = Filter.allOf(header, options, given);
        return new Profile(
                document.name(),
                found.table(),
                header,
                new Profile.Focus(
                        List.copyOf(places),
                        column -> !found.layout().has(Layout.Habit.PRIVATE) || bound.contains(column),
                        cells -> filters.isEmpty() || filters.stream().allMatch(filter -> filter.keeps(cells))));
    }

    /** The same as {@link #plan}, for options that are only being tried. */
    public Plan trial(ReadOptions given) throws IOException {
        Draft before = draft;
        try {
            return plan(given);
        } finally {
            draft = before;
        }
    }

    /** What a plan would be kept under. Empty if its table's header cannot be told by its shape. */
    public Optional<String> keyOf(Plan plan, ReadOptions given) throws IOException {
        Table table = tablesOf(given).stream()
                .filter(each -> each.form().equals(plan.table().form()))
                .findFirst()
                .orElseThrow();
        return headerOf(table).map(header -> KeptPlan.keyOf(feed, table, header));
    }

    /** Notes the plan that is being read by. */
    public void follow(Plan plan) {
        draft = new Draft(plan.profile(), plan.resolved());
    }

    public Document document() {
        return document;
    }

    public Feed feed() {
        return feed;
    }

    /** Empty if no table was chosen. */
    public Optional<Draft> draft() {
        return Optional.ofNullable(draft);
    }

    @Override
    public void close() {
        profiles.values().forEach(Profile::close);
    }
}
