package io.undercount.connectors.layout;

import io.undercount.connectors.Document;
import io.undercount.connectors.Limits;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.infer.Column;
import io.undercount.connectors.internal.infer.HeaderSearch;
import io.undercount.connectors.internal.infer.Meaning;
import io.undercount.connectors.internal.infer.Trait;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a document's table, header and layout. */
public final class Recognition {
    private static final Map<String, Set<String>> COLUMN_NAMES =
            Layout.ALL.stream().collect(Collectors.toMap(Layout::name, layout -> columnNames(layout.mapping())));

    private final Set<String> namedByUser;
    private final String file;
    private final Feed feed;
    private final ReadOptions options;
    private final List<Layout> layouts;
    private @Nullable Binding nearest;
    private @Nullable Binding ofAnotherFeed;
    private @Nullable UnreadableInputException failure;
    private @Nullable UnreadableInputException tooWide;

    private Recognition(String file, Feed feed, ReadOptions options) {
        this.file = file;
        this.feed = feed;
        this.options = options;
        namedByUser = columnNames(options);
        layouts = Layout.ALL.stream()
                .filter(layout ->
                        options.get("layout").map(layout.name()::equals).orElse(true))
                .toList();
        if (layouts.isEmpty()
                && Layout.INFERRED.stream()
                        .noneMatch(layout -> options.get("layout").equals(Optional.of(layout.name())))) {
            throw new UnreadableInputException(
                    file,
                    "there is no such layout; there are "
                            + Stream.concat(Layout.ALL.stream(), Layout.INFERRED.stream())
                                    .map(Layout::name)
                                    .collect(Collectors.joining(", ")));
        }
    }

    private static Set<String> columnNames(ReadOptions mapping) {
        return mapping.family("column").values().stream()
                .flatMap(names -> ReadOptions.alternatives(names).stream())
                .map(Text::folded)
                .collect(Collectors.toSet());
    }

    /** Throws an {@link UnreadableInputException} that says what the header lacks, and quotes only a table that has periods. */
    public static Binding of(Document document, Feed feed, ReadOptions options) throws IOException {
        Recognition recognition = new Recognition(document.name(), feed, options);
        List<Table> tables = Table.candidates(document, options);
        List<Binding> found = new ArrayList<>();
        for (Table table : tables) {
            recognition.search(table, found);
        }
        if (found.isEmpty() && recognition.tooWide != null) {
            throw recognition.tooWide;
        }
        if (found.isEmpty()
                && (recognition.ofAnotherFeed == null
                        || !options.family("column").isEmpty())) {
            found.addAll(new ShapeRecognition(document.name(), feed, options).in(tables));
        }
        if (found.isEmpty()) {
            throw recognition.refusal(tables.get(0));
        }
        if (found.size() > 1) {
            throw new UnreadableInputException(
                    document.name(),
                    "this is ambiguous: it holds several tables (%s); choose one with --sheet"
                            .formatted(found.stream()
                                    .map(binding -> binding.table().form())
                                    .collect(Collectors.joining("; "))));
        }
        return withOtherSheets(found.get(0), tables).withOtherColumns().checked();
    }

    private static Binding withOtherSheets(Binding chosen, List<Table> tables) throws IOException {
        List<String> notes = new ArrayList<>();
        for (Table table : tables) {
            if (!table.equals(chosen.table()) && table.sheet().isPresent() && holdsATable(table)) {
                notes.add("the sheet %s holds a table too, which is read only if --sheet names it"
                        .formatted(Text.quoted(table.sheet().get())));
            }
        }
        return notes.isEmpty() ? chosen : chosen.with(Map.of(), notes);
    }

    private static boolean holdsATable(Table table) throws IOException {
        try {
            return HeaderSearch.in(table).isPresent();
        } catch (UnreadableInputException damaged) {
            return false;
        }
    }

    private void search(Table table, List<Binding> found) throws IOException {
        AtomicInteger rows = new AtomicInteger();
        try {
            table.scan((line, cells) -> {
                if (cells.size() > Limits.COLUMNS) {
                    tooWide = Limits.passed(file + ":" + line, "its width", Limits.COLUMNS, "columns");
                    return false;
                }
                Optional<Binding> binding = match(table, new Header(line, cells));
                binding.ifPresent(found::add);
                return binding.isEmpty() && rows.incrementAndGet() <= Limits.ROWS_ABOVE_HEADER;
            });
        } catch (UnreadableInputException e) {
            // With the wrong separator, quotation marks are out of place too.
            failure = failure == null ? e : failure;
        }
    }

    private Optional<Binding> match(Table table, Header header) {
        boolean named = header.hasAny(namedByUser);
        for (Layout layout : layouts) {
            // Most rows that are tried are no header. The first is bound anyway, to say what it lacks.
            if (nearest != null && !named && !header.hasAny(COLUMN_NAMES.getOrDefault(layout.name(), Set.of()))) {
                continue;
            }
            Binding binding = new Binding(file, feed, table, header, layout, options);
            if (!layout.feeds().contains(feed.toString())) {
                ofAnotherFeed = ofAnotherFeed == null && binding.lacking().isEmpty() ? binding : ofAnotherFeed;
            } else if (binding.lacking().isEmpty()) {
                return Optional.of(withYears(binding));
            } else if ((layout.isTidy() || layouts.size() == 1) && (nearest == null || binding.fit() > nearest.fit())) {
                nearest = binding;
            }
        }
        return Optional.empty();
    }

    /** In our dated layout, {@code week} holds labels such as 2024-W05. Beside a column of years it may hold only numbers. */
    private static Binding withYears(Binding binding) {
        Binding.Source weeks = binding.source("week");
        if (!binding.layout().isTidy()
                || weeks == null
                || weeks.columns().isEmpty()
                || binding.header().cells().stream()
                        .noneMatch(name -> Meaning.of(name).has(Trait.YEAR))) {
            return binding;
        }
        List<Column> columns = binding.columns(Limits.ROWS_ABOVE_HEADER);
        Column numbers = columns.get(weeks.columns().get(0));
        List<Column> years = columns.stream()
                .filter(column -> column.has(Trait.YEAR) && column.mostly(value -> value.matches("\\d{4}")))
                .toList();
        return years.size() == 1 && numbers.mostly(value -> value.matches("\\d{1,2}"))
                ? binding.with(
                        Map.of(
                                "column.week",
                                "",
                                "column.epi_week",
                                numbers.reference(),
                                "column.epi_year",
                                years.get(0).reference()),
                        List.of())
                : binding;
    }

    private UnreadableInputException refusal(Table table) {
        if (ofAnotherFeed != null) {
            Layout layout = ofAnotherFeed.layout();
            return new UnreadableInputException(
                    file,
                    "it has the layout %s, which is for the %s feed, not for %s"
                            .formatted(layout.name(), layout.feeds().get(0), feed));
        }
        if (failure != null
                && (nearest == null
                        || nearest.lacking().size() == nearest.layout().needs().size())) {
            return failure;
        }
        if (nearest == null) {
            return new UnreadableInputException(file, "it has no header for the " + feed + " feed");
        }
        return new UnreadableInputException(
                file,
                "the header lacks %s; a %s file has the columns %s, or a layout that is built in, or else name its columns as in --column %s=NAME%s"
                        .formatted(
                                String.join(", ", nearest.lacking()),
                                feed,
                                String.join(",", nearest.layout().needs()),
                                nearest.lacking().get(0),
                                table.encodingDoubt()
                                        .map(doubt -> "; also, " + doubt)
                                        .orElse("")));
    }
}
