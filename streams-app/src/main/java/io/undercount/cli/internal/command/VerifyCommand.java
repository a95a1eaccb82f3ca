package io.undercount.cli.internal.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.analysis.Analysis;
import io.undercount.analysis.BatchAnalysis;
import io.undercount.analysis.internal.series.HeldReports;
import io.undercount.analysis.model.ModelAnalysis;
import io.undercount.cli.internal.ExitCodes;
import io.undercount.cli.internal.Subcommand;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.output.Rows;
import io.undercount.output.internal.Provenance;
import io.undercount.output.internal.ReportsFile;
import io.undercount.schemas.ResultKind;
import io.undercount.settings.Settings;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code undercount verify}. */
@Command(
        name = "verify",
        description =
                "Computes an export's tables again from its reports and settings, and fails unless all are equal.")
public final class VerifyCommand extends Subcommand {
    private static final String EQUAL = "equal";

    @Parameters(paramLabel = "FOLDER", description = "What 'undercount export' wrote.")
    private Path path = Path.of("");

    private final Map<String, String> results = new LinkedHashMap<>();

    @Override
    public Integer call() throws IOException {
        settings(Map.of());
        JsonNode manifest = manifest();
        String version = manifest.path("version").asText();
        Path scratch = Files.createTempDirectory("undercount-verify");
        try {
            compare(manifest, new ExportFolder(scratch));
        } finally {
            Utils.delete(scratch.toFile());
        }
        format.write(
                List.of("file", "result"),
                results.entrySet().stream()
                        .map(each -> Rows.JSON
                                .createObjectNode()
                                .put("file", each.getKey())
                                .put("result", each.getValue()))
                        .iterator(),
                out());
        boolean equal = results.values().stream().allMatch(EQUAL::equals);
        tell(
                equal
                        ? "All tables follow from the reports and settings with the digest "
                                + manifest.path("digest").asText() + "."
                        : "The export is not what its reports and settings give."
                                + (version.equals(Provenance.VERSION)
                                        ? ""
                                        : " It was made by version " + version + ", so verify it with that."));
        return equal ? ExitCodes.DONE : ExitCodes.FAILED;
    }

    private JsonNode manifest() {
        try {
            return Rows.JSON.readTree(path.resolve(ExportFolder.MANIFEST).toFile());
        } catch (IOException e) {
            throw new UnreadableInputException(
                    path.toString(), "it has no " + ExportFolder.MANIFEST + " that can be read, so it is no export");
        }
    }

    private void compare(JsonNode manifest, ExportFolder again) throws IOException {
        SortedMap<String, String> settings = new TreeMap<>();
        manifest.path("settings")
                .properties()
                .forEach(each -> settings.put(each.getKey(), each.getValue().asText()));
        HeldReports reports;
        try {
            reports = new ExportFolder(path).reports();
        } catch (IOException e) {
            results.put(
                    ExportFolder.REPORTS,
                    e instanceof NoSuchFileException ? "is missing" : "cannot be read: " + e.getMessage());
            return;
        }
        Provenance provenance = Provenance.of(manifest.path("version").asText(), settings, reports);
        results.put(
                ExportFolder.MANIFEST,
                provenance.digest().equals(manifest.path("digest").asText())
                        ? EQUAL
                        : "has the digest of other reports or settings");
        BatchAnalysis batch =
                new BatchAnalysis(analysisOf(settings, again.path()), reports, LocalDate.now(ZoneOffset.UTC));
        again.write(ExportFolder.REPORTS, out -> ReportsFile.write(reports, out));
        for (ResultKind<?> kind : ExportFolder.TABLES) {
            again.write(
                    ExportFolder.fileOf(kind),
                    out -> ExportFolder.writeTable(kind, ExportFolder.rowsOf(batch, kind), out));
        }
        again.finish(provenance, null, List.of());
        for (String file : ExportFolder.FILES) {
            results.put(
                    file,
                    resultOf(file, again, manifest.path("files").path(file).asText()));
        }
    }

    /** The export's settings alone count, and none of the environment. */
    private static Analysis analysisOf(Map<String, String> settings, Path scratch) throws IOException {
        Map<String, String> withFiles = new HashMap<>(settings);
        for (Map.Entry<String, String> each : settings.entrySet()) {
            if (each.getKey().startsWith(ModelAnalysis.SCENARIO.key() + ".")) {
                withFiles.put(
                        each.getKey(),
                        Files.writeString(Files.createTempFile(scratch, "scenario", ".yml"), each.getValue())
                                .toString());
            }
        }
        return new Analysis(new Settings(Analysis.SETTINGS, withFiles));
    }

    private String resultOf(String file, ExportFolder again, String sha256) throws IOException {
        if (!Files.isRegularFile(path.resolve(file))) {
            return "is missing";
        }
        long at = Files.mismatch(path.resolve(file), again.path().resolve(file));
        if (at < 0) {
            return again.sha256(file).equals(sha256) ? EQUAL : "has another hash in the manifest";
        }
        long line = 1;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path.resolve(file)))) {
            for (long i = 0; i < at; i++) {
                line += in.read() == '\n' ? 1 : 0;
            }
        }
        return "differs in line " + line;
    }
}
