package io.undercount.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.output.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Export, verify and explain, on the tutorial's file. */
class AuditTest {
    private static final String FILE = "../docs/weekly.csv";

    @TempDir
    private static Path folder;

    private record Run(int code, String out, String err) {}

    private static Run run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(code, out.toString(), err.toString());
    }

    @BeforeAll
    static void export() {
        assertThat(run("export", folder, "--sari", FILE, "--set", "sari.alarm.threshold=2.5")
                        .code())
                .isZero();
    }

    @Test
    void verifiesAFreshExportByItsOwnSettings() throws IOException {
        assertThat(run("verify", folder, "--set", "sari.alarm.threshold=9").code())
                .isZero();
        JsonNode manifest = Rows.JSON.readTree(folder.resolve("manifest.json").toFile());
        assertThat(manifest.at("/inputs/0/sha256").asText())
                .isEqualTo(org.apache.commons.codec.digest.DigestUtils.sha256Hex(Files.readAllBytes(Path.of(FILE))));
        assertThat(run("bulletin", "--sari", FILE, "--set", "sari.alarm.threshold=2.5")
                        .out())
                .contains(manifest.path("digest").asText());
        assertThat(run("bulletin", "--sari", FILE).out())
                .doesNotContain(manifest.path("digest").asText());
    }

    /** The manifest's hash is made to match, as a forger would. */
    @ParameterizedTest
    @CsvSource({
        "sari-weeks.csv, ',67,', ',68,'",
        "undercounts.csv, 2022-02-28, 2022-02-27",
        "reports.csv, total=67, total=68",
        "settings.json, 2.5, 2.6",
        "manifest.json, '\"2.5\"', '\"2.6\"'"
    })
    void failsWhenOneNumberIsChanged(String file, String before, String after, @TempDir Path copy) throws IOException {
        org.apache.commons.io.FileUtils.copyDirectory(folder.toFile(), copy.toFile());
        String text = Files.readString(copy.resolve(file));
        String changed = text.replaceFirst(Pattern.quote(before), after);
        assertThat(changed).isNotEqualTo(text);
        Files.writeString(copy.resolve(file), changed);
        Files.writeString(
                copy.resolve("manifest.json"),
                Files.readString(copy.resolve("manifest.json"))
                        .replace(
                                org.apache.commons.codec.digest.DigestUtils.sha256Hex(text),
                                org.apache.commons.codec.digest.DigestUtils.sha256Hex(changed)));
        Run verified = run("verify", copy, "--format", "csv");
        assertThat(verified.code()).isEqualTo(1);
        assertThat(verified.out()).contains(file + ",").doesNotContain(file + ",equal");
    }

    @Test
    void refusesAFolderThatIsInUseAndOneThatIsNoExport(@TempDir Path empty) {
        assertThat(run("export", folder, "--sari", FILE).code()).isEqualTo(2);
        assertThat(run("verify", empty).err()).contains("no export");
    }

    @Test
    void explainsAnAlertByItsWeeksValuesAndThresholds() {
        assertThat(run("explain", "SARI_UNDER_REPORTING/North/cases/2025-W17", "--sari", FILE)
                        .out())
                .contains("first alarm was in 2025-W", "sudden_rise", "2025-W24")
                .containsPattern("missing_low +4[\\d.]+ +0")
                .containsPattern("alarm_score +[\\d.]+ +[\\d.]+");
        assertThat(run("explain", "nothing", "--sari", FILE).code()).isEqualTo(2);
    }
}
