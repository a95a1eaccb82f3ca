package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.cli.internal.Subcommand;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.Hubverse;
import io.undercount.output.internal.RowFilter;
import io.undercount.output.internal.SmallCounts;
import io.undercount.output.internal.Spreadsheet;
import io.undercount.output.internal.TerminalTable;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Language;
import io.undercount.text.internal.Reasons;
import io.undercount.topology.ServiceException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that pick rows and fields, and the printing of those rows. */
final class RowOptions {
    @Option(names = "--region", paramLabel = "REGION", description = "Only this region's rows. Repeatable.")
    private List<String> regions = new ArrayList<>();

    @Option(names = "--where", paramLabel = "FIELD=VALUE", description = "Only rows with this value. Repeatable.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--fields", paramLabel = "FIELD", split = ",", description = "Only these fields, in this order.")
    private List<String> fields = new ArrayList<>();

    @Option(
            names = {"--language", "--lang"},
            paramLabel = "LANGUAGE",
            description = "Of reasons and summaries: en, pt or es.")
    private Language language = Language.EN;

    @Option(
            names = "--period",
            paramLabel = "LENGTH",
            description = "For undercounts: month (the default), quarter, year or season.")
    private String period = "";

    @Option(
            names = "--from",
            paramLabel = "DATE",
            description = "For undercounts: the first day. Without --period, all from it is one period.")
    private @Nullable LocalDate from;

    @Option(names = "--to", paramLabel = "DATE", description = "For undercounts: the last day.")
    private @Nullable LocalDate to;

    void check(ResultKind<?> kind, Format format) {
        if (format == Format.HUBVERSE && (!kind.equals(Catalogue.FORECASTS) || !fields.isEmpty())) {
            throw new BadSettingException("--format hubverse is for forecasts, without --fields");
        }
    }

    Periods periods(ResultKind<?> kind) {
        if (!kind.equals(Catalogue.UNDERCOUNTS) && (!period.isEmpty() || from != null || to != null)) {
            throw new BadSettingException(
                    "--period, --from and --to are for undercounts; for " + kind + ", use --where");
        }
        return Periods.of(period, from, to).orAsIn(filter(kind).values().getOrDefault("period", List.of()));
    }

    Language language() {
        return language;
    }

    List<String> regions() {
        return regions;
    }

    List<Map.Entry<String, String>> conditions(ResultKind<?> kind) {
        List<String> columns = Rows.columns(kind);
        List<Map.Entry<String, String>> filters = new ArrayList<>();
        String place = columns.contains("region") || !columns.contains("parent") ? "region" : "parent";
        regions.forEach(region -> filters.add(Map.entry(place, region)));
        for (String condition : conditions) {
            String[] parts = condition.split("=", 2);
            if (parts.length < 2) {
                throw new BadSettingException("--where takes FIELD=VALUE, not '" + condition + "'");
            }
            filters.add(Map.entry(parts[0], parts[1]));
        }
        return filters;
    }

    RowFilter filter(ResultKind<?> kind) {
        return RowFilter.of(
                kind,
                conditions(kind).stream()
                        .collect(Collectors.groupingBy(
                                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList()))),
                fields.stream().map(String::strip).toList());
    }

    void print(
            ResultKind<?> kind,
            Iterator<? extends JsonNode> rows,
            SmallCounts small,
            Settings settings,
            Subcommand command) {
        RowFilter filter = filter(kind);
        Iterator<JsonNode> shown = StreamSupport.stream(
                        Spliterators.<JsonNode>spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                .map(row -> small.shown(row, language))
                .map(filter::narrowed)
                .iterator();
        Optional<TerminalTable> terminal = TerminalTable.ofStandardOutput();
        if (command.format == Format.HUBVERSE) {
            printForHub(new Hubverse(Utils.toList(shown), settings), command);
        } else if (command.format == Format.XLSX) {
            Spreadsheet.write(kind.name(), filter.columns(), shown, System.out);
            if (System.out.checkError()) {
                throw new ServiceException("cannot write the workbook to standard output");
            }
        } else if (command.format == Format.TABLE && terminal.isPresent() && !fields.isEmpty()) {
            command.out().print(terminal.get().of(filter.columns(), Utils.toList(shown)));
        } else if (command.format == Format.TABLE && fields.isEmpty()) {
            // A table is for people, who read the sentences.
            command.format.write(
                    filter.columns().stream()
                            .filter(column -> !column.endsWith(Reasons.CODE))
                            .toList(),
                    shown,
                    command.out());
        } else {
            command.format.write(filter.columns(), shown, command.out());
        }
    }

    private static void printForHub(Hubverse file, Subcommand command) {
        file.write(command.out());
        if (file.leftOut() > 0) {
            command.tell("%,d weeks are left out, since they have no forecast or hold hidden counts."
                    .formatted(file.leftOut()));
        }
    }
}
