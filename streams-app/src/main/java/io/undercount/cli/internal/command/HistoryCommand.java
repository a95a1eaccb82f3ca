package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code undercount history}. */
@Command(name = "history", description = "Prints each value that was reported, when, and by which load.")
public final class HistoryCommand extends ClientCommand {
    private static final List<String> FIRST =
            List.of("region", "case_id", "feed", "measure", "age_group", "destination", "signal", "pathogen", "period");
    private static final List<String> LAST = List.of(
            "state",
            "reported_at",
            "last_reported_at",
            "load_id",
            "loaded_at",
            "by",
            "source",
            "loads",
            "last_load_id",
            "by_name");

    @ArgGroup(multiplicity = "1")
    @SuppressWarnings("NullAway.Init")
    private RegionOrCase subject;

    @Option(
            names = "--period",
            paramLabel = "PERIOD",
            description = "Only this week or day, such as 2020-W05 or 2020-01-31.")
    private String period = "";

    @Override
    public Integer call() {
        JsonNode rows = new ServiceClient(new Connection(clientSettings()))
                .get("reports", List.of(subject.parameter(), Map.entry("period", period)));
        Set<String> present = new LinkedHashSet<>();
        rows.forEach(row -> row.fieldNames().forEachRemaining(present::add));
        List<String> columns = Stream.of(
                        FIRST.stream().filter(present::contains),
                        present.stream().filter(field -> !LAST.contains(field)),
                        LAST.stream())
                .flatMap(fields -> fields)
                .distinct()
                .toList();
        format.write(columns, rows.iterator(), out());
        return ExitCodes.DONE;
    }
}
