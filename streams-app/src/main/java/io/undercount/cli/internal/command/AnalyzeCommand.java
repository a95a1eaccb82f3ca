package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.findings.Figures;
import io.undercount.analysis.internal.totals.Periods;
import io.undercount.analysis.internal.totals.UndercountRows;
import io.undercount.avro.Rejected;
import io.undercount.cli.internal.KindNames;
import io.undercount.cli.internal.Subcommand;
import io.undercount.cli.internal.input.AsOf;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.output.Format;
import io.undercount.output.Rows;
import io.undercount.output.internal.RowFilter;
import io.undercount.output.internal.SmallCounts;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import io.undercount.settings.Settings;
import io.undercount.text.internal.Language;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code undercount analyze}. */
@Command(name = "analyze", description = "Prints what the service would find in some files, without a broker.")
public final class AnalyzeCommand extends Subcommand {
    @Parameters(
            paramLabel = "KIND",
            completionCandidates = KindNames.class,
            description = "One of: ${COMPLETION-CANDIDATES}.")
    @SuppressWarnings("NullAway.Init")
    private ResultKind<?> kind;

    @Mixin
    private Inputs inputs = new Inputs();

    @Option(
            names = "--as-of",
            paramLabel = "DATE",
            description = "Use only what had been reported by the end of this day.")
    private @Nullable LocalDate asOf;

    @Mixin
    private RowOptions wanted = new RowOptions();

    @Override
    protected boolean printsWorkbooks() {
        return true;
    }

    @Override
    public Integer call() {
        if (!Catalogue.KINDS.contains(kind)) {
            throw badCall("only a service has " + kind + "; see 'undercount query " + kind + "'");
        }
        Settings settings = settings(Map.of());
        wanted.check(kind, format);
        RowFilter filter = wanted.filter(kind);
        Periods periods = wanted.periods(kind);
        Analysis analysis = new Analysis(settings);
        BatchAnalysis batch = new BatchAnalysis(analysis, requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC)));
        Consumer<Report> reports = asOf == null ? batch::add : new AsOf(asOf, batch::add, this::tell);
        List<Rejected> rejects = new ArrayList<>();
        boolean wantsRejects = kind.equals(Catalogue.REJECTED);
        int code = inputs.readInto(
                reports,
                wantsRejects ? rejects::add : row -> {},
                analysis.methods().knownRegions(),
                this);
        List<? extends SpecificRecord> rows = wantsRejects
                ? rejects
                : kind.equals(Catalogue.UNDERCOUNTS)
                        ? UndercountRows.regrouped(batch.rows(Catalogue.UNDERCOUNTS), periods)
                        : batch.rows(kind);
        batch.aliasClashes().stream().findFirst().ifPresent(clash -> {
            throw new BadSettingException(clash);
        });
        print(rows, filter, settings);
        return code;
    }

    private void print(List<? extends SpecificRecord> rows, RowFilter filter, Settings settings) {
        SmallCounts small = new SmallCounts(settings);
        List<? extends SpecificRecord> matching = filter.values().isEmpty()
                ? rows
                : rows.parallelStream()
                        .filter(row -> filter.matches(Rows.of(row)))
                        .toList();
        if (matching.isEmpty() && !rows.isEmpty()) {
            tell("None of the " + Figures.words(rows.size()) + " rows matches"
                    + (wanted.regions().isEmpty()
                            ? "."
                            : "; the first is of the region "
                                    + rows.stream()
                                            .map(Rows::of)
                                            .map(row -> row.path(row.has("region") ? "region" : "parent")
                                                    .asText())
                                            .findFirst()
                                            .orElseThrow()
                                    + "."));
        }
        if (format == Format.CSV && !small.isOn() && wanted.language() == Language.EN) {
            format.writeRecords(filter.columns(), matching, out());
        } else {
            wanted.print(kind, matching.stream().map(Rows::of).iterator(), small, settings, this);
        }
    }
}
