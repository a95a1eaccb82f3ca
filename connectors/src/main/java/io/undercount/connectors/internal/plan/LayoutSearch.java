package io.undercount.connectors.internal.plan;

import io.undercount.connectors.Limits;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Text;
import io.undercount.connectors.internal.Refusal;
import io.undercount.connectors.internal.profile.Header;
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

/** Looks in a document's first rows for the header of a known layout. */
final class LayoutSearch {
    private static final Map<String, Set<String>> COLUMN_NAMES =
            Layout.ALL.stream().collect(Collectors.toMap(Layout::name, layout -> columnNames(layout.mapping())));

    private final Set<String> namedByUser;
    private final String file;
    private final Feed feed;
    private final ReadOptions options;
    private final List<Layout> layouts;
    private @Nullable Candidate nearest;
    private @Nullable Layout ofAnotherFeed;
    private @Nullable UnreadableInputException failure;
    private @Nullable UnreadableInputException tooWide;

    /** A header, with what it lacks of a layout's fields. */
    record Candidate(Table table, Header header, Layout layout, List<String> lacking) {
        /** Higher for a layout that the header is nearer to. */
        int fit() {
            return layout.needs().size() - 2 * lacking.size();
        }
    }

    LayoutSearch(String file, Feed feed, ReadOptions options) {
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

    /** At most one for each table. */
    List<Candidate> in(List<Table> tables) throws IOException {
        List<Candidate> found = new ArrayList<>();
        for (Table table : tables) {
            search(table, found);
        }
        if (found.isEmpty() && tooWide != null) {
            throw tooWide;
        }
        return found;
    }

    /** Whether a header was that of another feed, and the user has named no column that would make it this one's. */
    boolean isForAnotherFeed() {
        return ofAnotherFeed != null && options.family("column").isEmpty();
    }

    private void search(Table table, List<Candidate> found) throws IOException {
        AtomicInteger rows = new AtomicInteger();
        try {
            table.scan((line, cells) -> {
                if (cells.size() > Limits.COLUMNS) {
                    tooWide = Limits.passed(file + ":" + line, "its width", Limits.COLUMNS, "columns");
                    return false;
                }
                Optional<Candidate> match = match(table, new Header(line, cells));
                match.ifPresent(found::add);
                return match.isEmpty() && rows.incrementAndGet() <= Limits.ROWS_ABOVE_HEADER;
            });
        } catch (UnreadableInputException e) {
            // With the wrong separator, quotation marks are out of place too.
            failure = failure == null ? e : failure;
        }
    }

    private Optional<Candidate> match(Table table, Header header) {
        boolean named = header.hasAny(namedByUser);
        for (Layout layout : layouts) {
            // Most rows that are tried are no header. The first is bound anyway, to say what it lacks.
            if (nearest != null && !named && !header.hasAny(COLUMN_NAMES.getOrDefault(layout.name(), Set.of()))) {
                continue;
            }
            Candidate candidate = new Candidate(
                    table, header, layout, new Fields(header, options.over(layout.mapping())).lacking(layout));
            if (!layout.feeds().contains(feed.toString())) {
                ofAnotherFeed = ofAnotherFeed == null && candidate.lacking().isEmpty() ? layout : ofAnotherFeed;
            } else if (candidate.lacking().isEmpty()) {
                return Optional.of(candidate);
            } else if ((layout.isTidy() || layouts.size() == 1)
                    && (nearest == null || candidate.fit() > nearest.fit())) {
                nearest = candidate;
            }
        }
        return Optional.empty();
    }

    /** Says what the header lacks. It quotes nothing, since a file that is not understood may be of patients. */
    UnreadableInputException refusal(Table table) {
        if (ofAnotherFeed != null) {
            return new UnreadableInputException(
                    file,
                    "it has the layout %s, which is for the %s feed, not for %s"
                            .formatted(
                                    ofAnotherFeed.name(), ofAnotherFeed.feeds().get(0), feed));
        }
        if (failure != null
                && (nearest == null
                        || nearest.lacking().size() == nearest.layout().needs().size())) {
            return failure;
        }
        if (nearest == null) {
            return new UnreadableInputException(file, "it has no header for the " + feed + " feed");
        }
        return new Refusal(
                file,
                "the header lacks " + String.join(", ", nearest.lacking()),
                "a %s file has the columns %s, or a layout that is built in, or else name its columns as in --column %s=NAME%s"
                        .formatted(
                                feed,
                                String.join(",", nearest.layout().needs()),
                                nearest.lacking().get(0),
                                table.encodingDoubt()
                                        .map(doubt -> "; also, " + doubt)
                                        .orElse("")));
    }
}
