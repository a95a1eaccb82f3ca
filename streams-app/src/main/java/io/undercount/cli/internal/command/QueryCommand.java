package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.KindNames;
import io.undercount.cli.internal.client.AlertFollower;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.output.Format;
import io.undercount.output.RowFeed;
import io.undercount.output.internal.RowFilter;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code undercount query}. */
@Command(name = "query", description = "Prints results from the service.")
public final class QueryCommand extends ClientCommand {
    private static final Duration POLL = Duration.ofSeconds(1);

    @Parameters(
            paramLabel = "KIND",
            completionCandidates = KindNames.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    @SuppressWarnings("NullAway.Init")
    private ResultKind<?> kind;

    @Mixin
    private RowOptions wanted = new RowOptions();

    @Option(names = "--as-of", paramLabel = "DATE", description = "What was known by the end of this day.")
    private @Nullable LocalDate asOf;

    @Option(names = "--follow", description = "Go on to print rows as they change; JSON is then an object a line.")
    private boolean follow;

    @Override
    protected boolean printsWorkbooks() {
        return !follow;
    }

    @Override
    public Integer call() {
        Settings settings = clientSettings();
        wanted.check(kind, format);
        Connection connection = new Connection(settings);
        ServiceClient client = new ServiceClient(connection);
        List<Map.Entry<String, String>> filters = wanted.conditions(kind);
        filters.addAll(wanted.periods(kind).parameters());
        if (asOf != null && follow) {
            throw badCall("--as-of and --follow do not go together");
        } else if (follow) {
            return follow(connection, client, filters);
        } else if (asOf != null) {
            filters.add(Map.entry("as_of", asOf.toString()));
        }
        Iterator<JsonNode> rows = client.rows(kind, filters);
        int forExports = format != Format.TABLE && format != Format.JSON ? client.hideBelow() : 0;
        wanted.print(
                kind,
                rows,
                new SmallCounts(Math.max(forExports, settings.get(SmallCounts.HIDE_BELOW))),
                settings,
                this);
        return ExitCodes.DONE;
    }

    private int follow(Connection connection, ServiceClient client, List<Map.Entry<String, String>> filters) {
        RowFilter filter = wanted.filter(kind);
        RowFeed all = new RowFeed(format, filter.columns(), out());
        Consumer<List<JsonNode>> feed = rows -> all.print(rows.stream()
                .map(row -> SmallCounts.SHOWN.shown(row, wanted.language()))
                .map(filter::narrowed)
                .toList());
        if (kind.equals(Catalogue.ALERTS)) {
            Map<JsonNode, Long> shown = new HashMap<>();
            Runnable showStanding = () -> {
                List<JsonNode> alerts = new ArrayList<>();
                client.rows(kind, filters).forEachRemaining(alerts::add);
                alerts.forEach(alert ->
                        shown.put(alert.path("alert_id"), alert.path("sequence").asLong()));
                feed.accept(alerts);
            };
            new AlertFollower(connection, ServiceClient.query(filters), this::tell)
                    .follow(
                            showStanding,
                            alert -> {
                                if (alert.path("sequence").asLong() > shown.getOrDefault(alert.path("alert_id"), 0L)) {
                                    feed.accept(List.of(alert));
                                }
                            },
                            () -> !out().checkError());
        }
        Set<JsonNode> seen = Set.of();
        while (!out().checkError()) {
            Set<JsonNode> rows = new LinkedHashSet<>();
            client.rows(kind, filters).forEachRemaining(rows::add);
            feed.accept(rows.stream().filter(Predicate.not(seen::contains)).toList());
            seen = rows;
            Utils.sleep(POLL.toMillis());
        }
        return ExitCodes.DONE;
    }
}
