package io.undercount.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.undercount.embedded.Ports;
import io.undercount.output.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final String HEADER = "region,epi_year,epi_week,measure,total,confirmed\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    private Path folder;

    private int run(String... args) {
        return Main.run(new PrintWriter(out), new PrintWriter(err), args);
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    @Test
    void printsTheGoodRowsNamesTheBadOnesAndExitsWith3() throws IOException {
        String file = file("a.csv", HEADER + "A,2020,1,cases,5,\nA,2020,2,cases,-5,\n");
        assertThat(run("analyze", "sari-weeks", "--sari", file, "--format", "json"))
                .isEqualTo(3);
        assertThat(err.toString()).contains(file + ":3: total is negative (-5)");
        JsonNode rows = Rows.JSON.readTree(out.toString());
        assertThat(rows).hasSize(1);
        assertThat(rows.get(0).toString()).contains("\"week\":\"2020-W01\",\"total\":5,\"confirmed\":null");
    }

    @Test
    void letsALaterFileReviseAnEarlierOne() throws IOException {
        String first = file("a.csv", HEADER + "A,2020,1,cases,100,\n");
        String second = file("b.csv", HEADER + "A,2020,1,cases,80,\n");
        assertThat(run("analyze", "sari-weeks", "--sari", first, "--sari", second, "--format", "csv"))
                .isZero();
        assertThat(out.toString()).contains("A,cases,2020-W01,80,");
    }

    @Test
    void showsWhatWasKnownOnADate() throws IOException {
        String file = file("a.csv", """
                region,epi_year,epi_week,measure,total,reported_at
                A,2020,1,cases,70,2020-01-06T23:00:00Z
                A,2020,1,cases,100,2020-01-13
                B,2020,1,cases,5,
                B,2020,2,cases,6,
                """);
        assertThat(run("analyze", "sari-weeks", "--sari", file, "--as-of", "2020-01-06", "--format", "json"))
                .isZero();
        assertThat(Rows.JSON.readTree(out.toString()))
                .extracting(row -> row.path("total").asInt())
                .containsExactly(70, 5);
    }

    @Test
    void warnsThatUndatedRowsReplaceWhatWasPublishedByADate() throws IOException {
        String published =
                file("a.csv", "region,epi_year,epi_week,measure,total,reported_at\nA,2020,1,cases,70,2020-01-06\n");
        run(
                "analyze",
                "sari-weeks",
                "--sari",
                published,
                "--sari",
                file("b.csv", HEADER + "A,2020,1,cases,100,\n"),
                "--as-of",
                "2020-01-07");
        assertThat(err.toString()).contains("replace what was published by then");
    }

    @Test
    void scoresNoOutbreakThatTheHistoryCannotShow() throws IOException {
        String history = file(
                "a.csv",
                IntStream.range(0, 156)
                        .mapToObj(i ->
                                "A,%d,%d,cases,%d,\n".formatted(2017 + i / 52, 1 + i % 52, i / 4 == 35 ? 900 : 100))
                        .collect(Collectors.joining("", HEADER, "")));
        run(
                "backtest",
                "--sari",
                history,
                "--outbreak",
                "2017-W10:2017-W20",
                "--outbreak",
                "2019-W37:2019-W40",
                "--format",
                "csv");
        assertThat(out.toString()).containsPattern("\ndetected,1(\\.0)?,1(\\.0)?,1");
        assertThat(err.toString()).contains("1 of the outbreaks are not scored");
        String misspelt = file("o.csv", "region,measure,from,to\na,cases,2019-W37,2019-W40\n");
        assertThat(run("backtest", "--sari", history, "--outbreaks", misspelt)).isNotZero();
        assertThat(err.toString()).contains("not in the history, such as a/cases");
    }

    @Test
    void defusesFormulasInCsv() throws IOException {
        run("analyze", "sari-weeks", "--sari", file("a.csv", HEADER + "=1+1,2020,1,cases,5,\n"), "--format", "csv");
        assertThat(out.toString()).contains("\n'=1+1,cases,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            analyze sari-weeks                         | at least one input
            analyze weeks --sari x                     | there is no kind weeks
            analyze sari-weeks --sari nowhere.csv      | nowhere.csv: no such file
            analyze sari-weeks --set sari.rupture=soon | 'soon' is not a week
            serve --bootstrap-servers 127.0.0.1:1      | go together
            """)
    void exitsWith2ForABadCall(String call, String message) {
        assertThat(run(call.split(" "))).isEqualTo(2);
        assertThat(err.toString()).contains(message);
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void saysInOneLineThatAPortIsTaken() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run("serve", "--port", "" + taken.getLocalPort())).isEqualTo(1);
            assertThat(err.toString().lines())
                    .containsExactly(
                            "undercount: port " + taken.getLocalPort() + " is in use; choose another with --port");
        }
    }

    @Test
    void saysInOneLineThatNoServiceAnswers() {
        assertThat(run("query", "alerts", "--server", "127.0.0.1:" + Ports.anyFree()))
                .isEqualTo(1);
        assertThat(err.toString().lines()).singleElement().asString().contains("nothing answers");
    }

    @ParameterizedTest
    @CsvSource({"en, '12,345'", "pt, 12.345", "es, 12.345"})
    void writesABulletinThatNeedsNothingElseAndKeepsNamesAsText(String language, String count) throws IOException {
        String file = file("a.csv", HEADER + "<script>{0},2020,1,cases,12345,\nSmall,2020,1,cases,7,\n");
        assertThat(run("bulletin", "--sari", file, "--language", language, "--set", "publish.hide-below=10"))
                .isZero();
        assertThat(out.toString())
                .contains("lang=\"" + language, "&lt;script&gt;{0}", count, "&lt;10")
                .doesNotContain("<script", "src=", "href=\"http", ">7<", "352");
    }

    @Test
    void narrowsAnAnalysisToRegionsRowsAndFields() throws IOException {
        String file = file("a.csv", HEADER + "A,2020,1,cases,5,\nA,2020,2,cases,6,\nB,2020,2,cases,7,\n");
        assertThat(run(
                        "analyze",
                        "sari-weeks",
                        "--sari",
                        file,
                        "--region",
                        "A",
                        "--where",
                        "week=2020-W02",
                        "--fields",
                        "total,region",
                        "--format",
                        "csv"))
                .isZero();
        assertThat(out.toString().lines()).containsExactly("total,region", "6,A");
    }

    @Test
    void wordsReasonsInTheLanguageAskedForAndKeepsTheirCodes() throws IOException {
        String file = file("a.csv", """
                region,age_group,epi_year,epi_week,measure,total
                A,0-14,2020,1,cases,70
                A,10-19,2020,1,cases,5
                """);
        assertThat(run("analyze", "sari-weeks", "--sari", file, "--language", "pt", "--format", "json"))
                .isZero();
        JsonNode week = Rows.JSON.readTree(out.toString()).get(0);
        assertThat(week.path("reason").asText()).contains("pois 0-14 e 10-19 se sobrepõem");
        assertThat(week.path("reason_code").asText()).contains("{\"ages_overlap\":[\"0-14\",\"10-19\"]}");
    }
}
