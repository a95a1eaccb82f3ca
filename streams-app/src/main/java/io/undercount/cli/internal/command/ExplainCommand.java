package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.cli.internal.input.AsOf;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.Explanation;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code undercount explain}. */
@Command(
        name = "explain",
        description = "Shows why an alert was raised: its rule, each value with its threshold, and its weeks.")
public final class ExplainCommand extends ClientCommand {
    @Parameters(paramLabel = "ALERT_ID", description = "Such as SARI_UNDER_REPORTING/North/cases/2025-W17.")
    private String id = "";

    @Option(
            names = "--as-of",
            paramLabel = "DATE",
            description = "Use only what had been reported by the end of this day.")
    private @Nullable LocalDate asOf;

    @Mixin
    private Inputs inputs = new Inputs();

    private int code = ExitCodes.DONE;

    @Override
    public Integer call() {
        if (!inputs.isEmpty() && namesServer()) {
            throw badCall("give either inputs or --server");
        }
        BiFunction<ResultKind<?>, Map<String, String>, List<JsonNode>> rows =
                inputs.isEmpty() ? fromService() : fromFiles();
        JsonNode alert = rows.apply(Catalogue.ALERTS, Map.of("alert_id", id)).stream()
                .findFirst()
                .orElseThrow(() -> new BadSettingException("there is no alert " + id + "; 'undercount "
                        + (inputs.isEmpty() ? "query" : "analyze") + " alerts' lists them"));
        Explanation explanation = new Explanation(alert, rows);
        if (format == Format.JSON) {
            format.write(List.of(), List.of(explanation.toJson()).iterator(), out());
        } else if (format == Format.CSV) {
            format.write(Explanation.FIGURES, explanation.figures().iterator(), out());
        } else {
            out().print(explanation.toText());
        }
        return code;
    }

    private BiFunction<ResultKind<?>, Map<String, String>, List<JsonNode>> fromService() {
        ServiceClient client = new ServiceClient(new Connection(clientSettings()));
        return (kind, values) -> {
            List<Map.Entry<String, String>> filters = new ArrayList<>(values.entrySet());
            if (asOf != null) {
                filters.add(Map.entry("as_of", asOf.toString()));
            }
            return Utils.toList(client.rows(kind, filters));
        };
    }

    private BiFunction<ResultKind<?>, Map<String, String>, List<JsonNode>> fromFiles() {
        Analysis analysis = new Analysis(settings(Map.of()));
        BatchAnalysis batch = new BatchAnalysis(analysis, requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC)));
        Consumer<Report> reports = asOf == null ? batch::add : new AsOf(asOf, batch::add, this::tell);
        code = inputs.readInto(reports, row -> {}, analysis.methods().knownRegions(), this);
        return (kind, values) -> batch.rows(kind).stream()
                .filter(row -> values.entrySet().stream()
                        .allMatch(wanted -> wanted.getValue()
                                .equals(String.valueOf(row.get(row.getSchema()
                                        .getField(wanted.getKey())
                                        .pos())))))
                .<JsonNode>map(Rows::of)
                .toList();
    }
}
