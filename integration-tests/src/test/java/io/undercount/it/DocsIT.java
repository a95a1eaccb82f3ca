package io.undercount.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.undercount.analysis.model.Scenario;
import io.undercount.api.access.Access;
import io.undercount.cli.AllSettings;
import io.undercount.relay.Relays;
import io.undercount.settings.SettingSources;
import io.undercount.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Runs the manual's examples. Blocks marked {@code console} are left out: they need other data, or never end. */
class DocsIT {
    private static List<String> blocks(String language, String... pages) {
        Pattern block = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL);
        List<String> blocks = Stream.of(pages)
                .flatMap(page -> block.matcher(Scratch.read(Needs.ROOT.resolve("docs/" + page + ".md")))
                        .results())
                .map(found -> found.group(1))
                .toList();
        assertThat(blocks).isNotEmpty();
        return blocks;
    }

    @Test
    void runsTheCommandsAndTheProgram() {
        Needs.program("curl");
        try (Served service = new Served()) {
            UnaryOperator<String> local = text ->
                    text.replace("http://127.0.0.1:8080", service.url()).replace("127.0.0.1:9092", service.broker());
            Map<String, String> environment = Map.of(
                    "UNDERCOUNT_SERVER", service.url(), "PATH", Program.INSTALLED + "/bin:" + System.getenv("PATH"));
            Path script = Scratch.file(
                    "examples.sh",
                    local.apply(String.join(
                            "",
                            blocks(
                                    "sh",
                                    "feeding",
                                    "files",
                                    "loads",
                                    "alerts",
                                    "operating",
                                    "models",
                                    "pathogens",
                                    "reporting",
                                    "infections"))));

            new Program("", environment, List.of("sh", "-ex", script)).end().succeeded();
            Program.start(
                            Program.JAVA,
                            "-cp",
                            Program.INSTALLED + "/lib/*",
                            Scratch.file(
                                    "Send.java",
                                    local.apply(blocks("java", "feeding").get(0))))
                    .end()
                    .succeeded();

            service.request("POST", "/api/v1/sync", "");
            assertThat(Json.where(service.query("sari-weeks"), "region", "North", "total", "120"))
                    .hasSize(1);
            assertThat(Json.where(
                            service.query("inventories"), "region", "Süd", "date", "2024-03-02", "confirmed", "4.0"))
                    .hasSize(1);
        }
    }

    @Test
    void printsWhatTheTutorialShows() throws IOException {
        Path folder = Scratch.folder();
        Files.copy(Needs.ROOT.resolve("docs/weekly.csv"), folder.resolve("weekly.csv"));
        String page = Scratch.read(Needs.ROOT.resolve("docs/tutorial.md"));
        Matcher step =
                Pattern.compile("```sh\n([^`]*)```(?:\n\n```text\n([^`]*)```)?").matcher(page);
        try (Served service = new Served()) {
            Map<String, String> environment = Map.of(
                    "UNDERCOUNT_SERVER", service.url(), "PATH", Program.INSTALLED + "/bin:" + System.getenv("PATH"));
            while (step.find()) {
                String out = new Program("", environment, List.of("sh", "-ec", "cd \"$0\"\n" + step.group(1), folder))
                        .end()
                        .succeeded()
                        .out();
                if (step.group(2) != null) {
                    assertThat(out.strip()).isEqualTo(step.group(2).strip());
                }
            }
        }
        String quoted = page.replaceAll("\\s", " ").replaceAll(".*summary begins \"([^\"]*)\".*", "$1");
        assertThat(Scratch.read(folder.resolve("bulletin.html"))
                        .replaceAll("<[^>]*>", " ")
                        .replaceAll("\\s+", " "))
                .contains(quoted);
    }

    @Test
    void followsAWeeksRoutineAndReadsTheTutorialsAnswerInRAndPython() throws IOException {
        Map<String, Path> interpreters = Map.of("r", Needs.program("Rscript"), "python", Needs.program("python3"));
        Path folder = Scratch.folder();
        Files.copy(Needs.ROOT.resolve("docs/weekly.csv"), folder.resolve("weekly.csv"));
        try (Served service = new Served()) {
            Map<String, String> environment = Map.of(
                    "UNDERCOUNT_SERVER", service.url(), "PATH", Program.INSTALLED + "/bin:" + System.getenv("PATH"));
            new Program(
                            "",
                            environment,
                            List.of("sh", "-ec", "cd \"$0\"\n" + String.join("", blocks("sh", "routine")), folder))
                    .end()
                    .succeeded();

            interpreters.forEach((language, interpreter) -> assertThat(Program.start(
                                    interpreter,
                                    Scratch.file(
                                            "example." + language,
                                            blocks(language, "routine")
                                                    .get(0)
                                                    .replace("http://127.0.0.1:8080", service.url())))
                            .end()
                            .succeeded()
                            .out()
                            .strip())
                    .as(language)
                    .isEqualTo("510"));
        }
    }

    @Test
    void showsSettingsThatTheServiceAccepts() {
        for (String block : blocks("yaml", "feeding", "alerts", "cluster", "dashboard", "access", "settings")) {
            Settings settings =
                    new Settings(AllSettings.LIST, SettingSources.fromFile(Scratch.file("config.yml", block)));

            assertThatCode(() -> new Relays(settings)).as(block).doesNotThrowAnyException();
            assertThat(new Access(settings).isOpen()).isEqualTo(!block.contains("access."));
        }
        assertThat(new Scenario("port", "models.md", blocks("yaml", "models").get(0)).regionNames())
                .containsExactly("Port", "Mainland");
    }
}
