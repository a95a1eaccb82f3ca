package io.undercount.cli.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.avro.LoadState;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.client.Connection;
import io.undercount.cli.internal.client.ServiceClient;
import io.undercount.cli.internal.input.AsOf;
import io.undercount.cli.internal.input.Inputs;
import io.undercount.cli.internal.input.Readings;
import io.undercount.output.Rows;
import io.undercount.output.internal.Provenance;
import io.undercount.output.internal.ReportsFile;
import io.undercount.schemas.Catalogue;
import io.undercount.schemas.Report;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.BadSettingException;
import io.undercount.topology.ServiceException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code undercount export}. */
@Command(
        name = "export",
        description = "Writes all tables to a folder, with what 'undercount verify' needs to compute them again.")
public final class ExportCommand extends ClientCommand {
    @Parameters(paramLabel = "FOLDER", description = "A new or empty folder.")
    private Path path = Path.of("");

    @Option(
            names = "--as-of",
            paramLabel = "DATE",
            description = "Use only what had been reported by the end of this day.")
    private @Nullable LocalDate asOf;

    @Mixin
    private Inputs inputs = new Inputs();

    @Override
    public Integer call() {
        if (!inputs.isEmpty() && namesServer()) {
            throw badCall("give either inputs or --server");
        }
        String[] present = path.toFile().list();
        if (Files.exists(path) && (present == null || present.length > 0)) {
            throw badCall(path + " is there already, and is no empty folder");
        }
        try {
            return inputs.isEmpty() ? fromService(new ExportFolder(path)) : fromFiles(new ExportFolder(path));
        } catch (IOException | UncheckedIOException e) {
            throw new ServiceException("cannot write the export to " + path + ": " + ServiceException.rootMessage(e));
        }
    }

    private int fromFiles(ExportFolder folder) throws IOException {
        Analysis analysis = new Analysis(settings(Map.of()));
        HeldReports held = new HeldReports();
        Consumer<Report> reports = asOf == null ? held::add : new AsOf(asOf, held::add, this::tell);
        Readings readings = inputs.readForLoading(this);
        List<Map.Entry<String, String>> digests = readings.digests();
        int code = Inputs.sift(readings, reports, row -> {}, analysis.methods().knownRegions(), this);
        BatchAnalysis batch =
                new BatchAnalysis(analysis, held, requireNonNullElse(asOf, LocalDate.now(ZoneOffset.UTC)));
        Files.createDirectories(path);
        folder.write(ExportFolder.REPORTS, out -> ReportsFile.write(held, out));
        for (ResultKind<?> kind : ExportFolder.TABLES) {
            folder.write(
                    ExportFolder.fileOf(kind),
                    out -> ExportFolder.writeTable(kind, ExportFolder.rowsOf(batch, kind), out));
        }
        batch.aliasClashes().stream().findFirst().ifPresent(clash -> {
            throw new BadSettingException(clash);
        });
        finish(folder, Provenance.of(analysis, held), digests);
        return code;
    }

    private int fromService(ExportFolder folder) throws IOException {
        ServiceClient client = new ServiceClient(new Connection(clientSettings()));
        List<Map.Entry<String, String>> date = asOf == null ? List.of() : List.of(Map.entry("as_of", asOf.toString()));
        client.awaitResults(true);
        JsonNode before = client.get("export/provenance", date);
        client.awaitResults(true);
        Files.createDirectories(path);
        client.download("export/reports", date, path.resolve(ExportFolder.REPORTS));
        for (ResultKind<?> kind : ExportFolder.TABLES) {
            folder.write(ExportFolder.fileOf(kind), out -> ExportFolder.writeTable(kind, client.rows(kind, date), out));
        }
        List<Map.Entry<String, String>> loads = new ArrayList<>();
        client.rows(Catalogue.LOADS, List.of(Map.entry("state", LoadState.LOADED.name())))
                .forEachRemaining(load -> loads.add(Map.entry(
                        load.path("source").asText(), load.path("sha256").asText())));
        client.awaitResults(true);
        if (!client.get("export/provenance", date).equals(before)) {
            throw new ServiceException("the reports changed during the export, so " + path
                    + " is incomplete; try again, or give --as-of yesterday's date");
        }
        finish(folder, Rows.JSON.treeToValue(before, Provenance.class), loads);
        return ExitCodes.DONE;
    }

    private void finish(ExportFolder folder, Provenance provenance, List<Map.Entry<String, String>> digests)
            throws IOException {
        folder.finish(provenance, asOf, digests);
        tell("Wrote " + path + ", with the digest " + provenance.digest() + ".");
    }
}
