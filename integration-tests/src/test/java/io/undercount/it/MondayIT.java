package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Acting on alerts and passing them on, from the terminal and the API. */
class MondayIT {
    private static final String NEXT_WEEK =
            LocalDate.now(ZoneOffset.UTC).plusDays(7).toString();
    private static Receiver chat;
    private static Receiver program;
    private static Served service;

    @BeforeAll
    static void start() throws IOException {
        chat = new Receiver(0);
        program = new Receiver(0);
        service = new Served("--config", Scratch.file("config.yml", """
            webhook.chat: {url: '%s', format: slack, historical: true}
            webhook.program: {url: '%s', regions: 'Muted, Heard'}
            """.formatted(chat.url(), program.url())));
    }

    @AfterAll
    static void stop() {
        service.close();
        chat.close();
        program.close();
    }

    private static JsonNode ask(Object... arguments) {
        return Json.of(Stream.concat(Stream.of(arguments), Stream.of("--server", service.url()))
                .toArray());
    }

    private static void send(String region, String counts) {
        service.load(
                "--sari", Scratch.file("sari.csv", RelaysIT.recent(region, true).replace("400,50", counts)));
    }

    private static JsonNode alertOf(String region) {
        return Json.where(
                        Json.parse(service.get("/api/v1/situation").body()).path("alerts"),
                        "region",
                        region,
                        "rule",
                        "SARI_UNDER_REPORTING")
                .get(0);
    }

    @Test
    void holdsAnAcknowledgementAndAMuteUntilTheSeverityRises() {
        send("Muted", "400,220");
        await().until(() -> program.taken().contains("Muted ACTIVE 1"));
        ask("ack", alertOf("Muted").path("alert_id").asText(), "--note", "=rang them");
        ask("mute", "--region", "Muted", "--until", NEXT_WEEK);

        send("Muted", "410,220");
        assertThat(alertOf("Muted").path("acknowledgement").path("note").asText())
                .isEqualTo("=rang them");
        assertThat(alertOf("Muted").path("mute").path("until").asText()).isEqualTo(NEXT_WEEK);

        send("Muted", "900,220");
        assertThat(alertOf("Muted").fieldNames()).toIterable().doesNotContain("acknowledgement", "mute");
        await().untilAsserted(() -> assertThat(program.taken()).containsExactly("Muted ACTIVE 1", "Muted ACTIVE 3"));
        assertThat(program.calls.get(0).body()).contains(service.url() + "/#/region?name=Muted");

        ask("mute", "--region", "Muted", "--lift");
        assertThat(service.query("mutes")).isEmpty();
        assertThat(service.get("/api/v1/acknowledgements?format=csv").body()).contains("'=rang them");
    }

    @Test
    void sendsAChatOnlyNewsWhileBrazilsSeasonIsReplayed() {
        List<String> lines = Scratch.read(Needs.data("brazil/infogripe_2020-05-28.csv"))
                .lines()
                .map(line -> line.replace("BR-", "Replay "))
                .toList();
        Map<Integer, List<String>> weeks = lines.stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        line -> line.contains(",2020,") ? Math.max(9, Integer.parseInt(line.split(",")[2])) : 9,
                        TreeMap::new,
                        Collectors.toList()));
        weeks.values()
                .forEach(week -> service.load(
                        "--sari", Scratch.file("week.csv", lines.get(0) + "\n" + String.join("\n", week))));
        send("Last", "400,50");
        await().until(() -> chat.calls.stream().anyMatch(call -> call.body().contains("Last")));

        Map<String, String> told = new HashMap<>();
        Pattern line = Pattern.compile("(ACTIVE \\w+|RESOLVED|RETRACTED) .*&amp;alert=(\\S*Replay\\S+)");
        chat.calls.forEach(call -> line.matcher(
                        Json.parse(call.body()).path("text").asText())
                .results()
                .forEach(item -> assertThat(told.put(item.group(2), item.group(1)))
                        .as(item.group())
                        .isNotEqualTo(item.group(1))));
        assertThat(told).isNotEmpty();
        assertThat(chat.calls.stream().filter(call -> call.body().contains("Replay")))
                .hasSizeLessThan(2 * weeks.size());
    }

    @Test
    void showsWhatAnalyzeShowsForEachDateOfBrazilsPublications() {
        Path vintages = Scratch.file(
                "vintages.csv",
                Scratch.read(Needs.data("brazil/sivep_vintages_2020.csv"))
                        .lines()
                        .filter(line -> line.matches("(region|BR-S).*"))
                        .toList());
        service.load("--sari", vintages);
        for (String date : List.of("2020-06-22", "2020-07-15", "2020-10-01")) {
            for (String kind : List.of("sari-weeks", "sari-estimates", "alerts")) {
                assertThat(ask("query", kind, "--as-of", date, "--region", "BR-SP"))
                        .as(kind + date)
                        .isEqualTo(Json.of("analyze", kind, "--as-of", date, "--region", "BR-SP", "--sari", vintages));
            }
        }
        assertThat(ask("query", "sari-weeks", "--as-of", "2020-07-15", "--region", "BR-SP")
                        .findValuesAsText("week"))
                .contains("2020-W20")
                .doesNotContain("2020-W30");
    }

    @Test
    void exportsEveryRowBeyondAPage() throws IOException {
        service.load(
                "--cases",
                Scratch.file(
                        "days.csv",
                        IntStream.range(0, 5_100)
                                .mapToObj(
                                        i -> "=Long," + LocalDate.of(2005, 1, 1).plusDays(i) + "," + (10 + i % 7))
                                .collect(Collectors.joining("\n", "region,date,new_cases\n", ""))));
        String path = "/api/v1/inventories?region=%3DLong&feed=cases&fields=region,date,confirmed&format=";
        long rows = service.get(path + "csv").body().lines().count();
        assertThat(rows).isGreaterThan(5_100);

        try (ReadableWorkbook book = new ReadableWorkbook(
                URI.create(service.url() + path + "xlsx").toURL().openStream())) {
            List<Row> sheet = book.getFirstSheet().read();
            assertThat(sheet).hasSize((int) rows);
            assertThat(sheet.get(1).getCell(0).getType()).isEqualTo(CellType.STRING);
            assertThat(sheet.get(1).getCellText(0)).isEqualTo("=Long");
        }
    }
}
