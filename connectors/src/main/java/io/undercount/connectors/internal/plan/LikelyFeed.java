package io.undercount.connectors.internal.plan;

import io.undercount.connectors.Document;
import io.undercount.connectors.ReadOptions;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.table.Table;
import io.undercount.schemas.Feed;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Guesses which feed a file is for. Days can feed the weekly one too, but a table of days is taken as daily. */
public final class LikelyFeed {
    private LikelyFeed() {}

    public static Feed of(Document document, ReadOptions options) {
        Set<String> named = options.offered().entrySet().stream()
                .flatMap(option -> Stream.of(option.getKey(), option.getValue()))
                .map(text -> text.replaceFirst("^(column|value)\\.", ""))
                .collect(Collectors.toSet());
        if (Stream.of("total", "measure", "confirmed", "age_group").anyMatch(named::contains)) {
            return Feed.SARI;
        }
        try (Planner planner = new Planner(document, Feed.CASES)) {
            List<Table> tables = planner.tablesOf(options);
            for (Feed feed : List.of(Feed.SIGNALS, Feed.CASES, Feed.SARI, Feed.HCW, Feed.TRAVEL)) {
                if (!new LayoutSearch(document.name(), feed, options).in(tables).isEmpty()) {
                    return feed;
                }
            }
            return named.contains("new_cases") || named.contains("new_deaths") || planner.hasDays(options)
                    ? Feed.CASES
                    : Feed.SARI;
        } catch (IOException | UnreadableInputException e) {
            // The reading will say what is wrong.
            return Feed.SARI;
        }
    }
}
