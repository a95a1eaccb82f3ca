package io.undercount.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** A data manager's files, from the Feeds page and from the terminal. */
class FeedsIT {
    private static final String MANAGER = "manager-0123456789abcdef";
    private static final String FEEDER = "feeder-0123456789abcdef";
    private static final String DAILY = "region,date,new_cases\n";

    private static Served service;
    private static Browser browser;

    @BeforeAll
    static void start() {
        service = new Served(
                "--set",
                "access.key.manager.secret=" + MANAGER,
                "--set",
                "access.key.manager.roles=read,feed,manage",
                "--set",
                "access.key.feeder.secret=" + FEEDER,
                "--set",
                "access.key.feeder.roles=feed");
    }

    @AfterAll
    static void stop() {
        Utils.closeQuietly(browser, "the browser");
        service.close();
    }

    private static void openAs(String key) {
        Needs.tool("node_modules");
        browser = browser == null ? new Browser() : browser;
        browser.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
        browser.driver.get(service.url() + "/?" + System.nanoTime() + "#/feeds");
        browser.find("[name=token]").sendKeys(key, Keys.ENTER);
        browser.awaitText("main", "Upload a file");
    }

    private static void pick(String feed, Path file) {
        browser.find("[name=feed] [value=" + feed + "]").click();
        browser.find("[name=file]").sendKeys(file.toAbsolutePath().normalize().toString());
        browser.find("#plan[aria-busy=false]");
    }

    /** A step is the text of a choice; or a column, {@code >} and an entry of its menu; or a choice, {@code =} and what is typed. */
    private static void take(String step) {
        String[] parts = step.split(" [>=] ", 2);
        String label = "[contains(., '" + parts[0] + "')]";
        if (step.contains(" > ")) {
            browser.driver
                    .findElement(By.xpath("//select[@aria-label='" + parts[0] + "']/option[.='" + parts[1] + "']"))
                    .click();
        } else if (step.contains(" = ")) {
            browser.driver
                    .findElement(By.xpath("//*[@id='plan']//form" + label + "/input"))
                    .sendKeys(parts[1], Keys.ENTER);
        } else {
            browser.driver
                    .findElement(By.xpath("//*[@id='plan']//*[self::button or self::label[input]]" + label))
                    .click();
        }
        browser.find("#plan[aria-busy=false]");
        assertThat(browser.find("main").getText()).doesNotContain("--");
    }

    private static JsonNode get(String route) {
        return Json.parse(service.get("/api/v1/" + route, "X-API-Key", MANAGER).body());
    }

    private static void sync() {
        service.request("POST", "/api/v1/sync", "", "X-API-Key", MANAGER);
    }

    private static JsonNode send(String name, String table, String key) {
        return Json.parse(service.request("POST", "/api/v1/feeds/cases?name=" + name, table, "X-API-Key", key)
                .body());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            diseases.csv         | sari  | one region = A & B; Dengue Fever                                | sari-weeks?region=A+%26+B&week=2022-W04 | total | 104
            several-sheets.xlsx  | sari  | Veckodata Region                                                | sari-weeks?region=Norr&week=2020-W41    | total | 90
            own-week-numbers.csv | sari  | one region = Own; AandB > The count; It counts cases            | sari-weeks?region=Own&week=2020-W53     | total | 12
            split-week.csv       | sari  |                                                                 | sari-weeks?region=North&week=2020-W53   | total | 3263
            midnight-utc.csv     | any   | +01:00                                                          | reports?region=North&period=2024-01-01  | new_cases | 100
            date-twice.csv       | any   | running totals                                                  | reports?region=East&period=2021-03-14   | new_cases | 15
            iso-columns.csv      | sari  |                                                                 | sari-weeks?region=North&week=2026-W10&measure=cases | total | 40
            constant-area.csv    | sari  |                                                                 | sari-weeks?region=AAA&week=2015-W53     | total | 206
            absent-age-rows.csv  | sari  | 類流感健保就診人次; It counts cases; had none                       | sari-weeks?region=%E4%B9%99%E7%B8%A3&week=2016-W03 | total | 8
            stacked-blocks.xlsx  | sari  | Weekly figures 2020; Deaths by region = Land; It counts deaths  | sari-weeks?region=Land&week=2020-W01    | total | 300
            """)
    void loadsAFileByThePagesOwnChoices(String file, String feed, String steps, String route, String field, long value)
            throws IOException {
        Path path = Needs.data("../cases/files/" + file);
        openAs(MANAGER);
        pick(feed, path);
        Stream.ofNullable(steps).flatMap(all -> Stream.of(all.split("; "))).forEach(FeedsIT::take);
        if (file.matches("own.*|several.*")) {
            browser.photograph("plan-" + file);
        }
        browser.find("[value=send]").click();
        browser.awaitText("#receipt", "Loaded.");
        sync();

        assertThat(get(route).get(0).path(field).asLong()).isEqualTo(value);
        JsonNode load = get("feeds/loads?limit=1").path("loads").get(0);
        service.request("POST", "/api/v1/loads/" + load.path("load_id").asText() + "/undo", "", "X-API-Key", MANAGER);
    }

    @ParameterizedTest
    @CsvSource({"seven-day-mean.csv, only means", "page-of-odata.json, one page", "page-of-ckan.json, one page"})
    void saysWhyAFileCannotBeLoaded(String file, String cause) {
        Path path = Needs.data("../cases/files/" + file);
        openAs(MANAGER);
        pick("any", path);

        browser.awaitText("#questions", cause);
        assertThat(browser.driver.findElements(By.cssSelector("[value=send]"))).isEmpty();
    }

    @Test
    void loadsOnceThroughADoubleClickAndALostReply() {
        openAs(FEEDER);
        pick("cases", Scratch.file("double.csv", DAILY + "Twice,2021-04-03,5\n"));
        browser.driver.executeScript("""
                const real = fetch;
                window.fetch = async (url, options) => {
                  const reply = await real(url, options);
                  if (options?.headers?.['Idempotency-Key']) throw new TypeError('lost');
                  return reply;
                };
                const send = document.querySelector('[value=send]');
                send.click();
                send.click();""");
        browser.awaitText("#receipt", "Loaded.");
        assertThat(get("feeds/loads?search=double").path("loads")).hasSize(1);

        browser.find("[name=search]").sendKeys("double");
        new Actions(browser.driver)
                .doubleClick(browser.find("#receipt [aria-label='Undo double.csv']"))
                .perform();
        browser.awaitText("#receipt", "Yes, undo it");
        assertThat(get("feeds/loads?search=double").at("/loads/0/state").asText())
                .isEqualTo("LOADED");
        browser.find("#receipt .chief").click();
        browser.awaitText("#loads", "undone just now by feeder");
    }

    @Test
    void showsAWholeReceiptAndWhoSentAValue() throws IOException {
        String header = "region,week,measure,total\n";
        String before = IntStream.rangeClosed(1, 8)
                .mapToObj(week -> "Whole,2021-W0%d,cases,%d\n".formatted(week, week - 1))
                .collect(Collectors.joining());
        service.request("POST", "/api/v1/feeds/sari?name=before.csv", header + before, "X-API-Key", FEEDER);
        String after = IntStream.rangeClosed(1, 68)
                .mapToObj(row -> "Whole,2021-W0%d,cases,%s\n"
                        .formatted(Math.min(row, 9), row == 1 ? "" : row <= 8 ? 10 * row : "mañana" + row))
                .collect(Collectors.joining());
        openAs(MANAGER);
        pick("sari", Scratch.file("after.csv", header + after));
        browser.find("[value=check]").click();
        browser.awaitText("#receipt", "A preview", "2021-W01 total 0 empty", "2021-W08 total 7 80");
        browser.find("[value=send]").click();
        browser.awaitText("#receipt .changes", "2021-W01 total 0 empty", "2021-W08 total 7 80");
        browser.find("#receipt .rejected button").click();
        browser.awaitText("#receipt .rejected", "mañana68");
        browser.photograph("feeds");

        String load = "/api/v1/loads/"
                + get("feeds/loads?search=after").at("/loads/0/load_id").asText();
        assertThat(service.get(load + "/changes?format=csv", "X-API-Key", MANAGER)
                        .body()
                        .lines())
                .hasSize(9);
        assertThat(service.get(load + "/rejected?format=csv", "X-API-Key", MANAGER)
                        .body()
                        .lines()
                        .skip(1)
                        .map(line -> line.replaceAll("after.csv:|,.*", "")))
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(10, 69).mapToObj(String::valueOf).toList());
        assertThat(service.get(load + "/changes", "X-API-Key", FEEDER).statusCode())
                .isEqualTo(404);

        pick("sari", Scratch.file("none.csv", header + "Whole,soon,cases,1\n"));
        browser.find("[value=send]").click();
        browser.awaitText("#receipt", "Nothing was loaded");

        sync();
        browser.driver.get(service.url() + "/#/region?name=Whole");
        new Actions(browser.driver)
                .moveToElement(browser.find("#fan .u-over"))
                .click()
                .perform();
        browser.awaitText("dialog", "Who sent 2021-W0", "before.csv", "by feeder", "after.csv", "by manager");
    }

    @Test
    void pagesLoadsAndShowsAFeederItsOwn() {
        IntStream.range(0, 3)
                .forEach(i -> send("paged" + i, DAILY + "Paged,2021-04-03," + i, i == 1 ? FEEDER : MANAGER));

        JsonNode first = get("feeds/loads?search=PAGED&limit=2");
        assertThat(first.findValuesAsText("source")).containsExactly("paged2", "paged1");
        assertThat(get("feeds/loads?search=paged&before="
                                + first.at("/loads/1/load_id").asText())
                        .findValuesAsText("source"))
                .containsExactly("paged0");
        assertThat(Json.parse(service.get("/api/v1/feeds/loads?search=paged", "X-API-Key", FEEDER)
                                .body())
                        .findValuesAsText("source"))
                .containsExactly("paged1");
    }

    @Test
    void readsLaterFilesByAKeptPlanUntilItsLoadIsUndone() {
        String header = "Kreis;Tag;ab;cd\n";
        JsonNode kept = Json.of(
                        "load",
                        "--server",
                        service.url(),
                        "--set",
                        "token=" + MANAGER,
                        "--keep-plan",
                        "--column",
                        "new_cases=cd",
                        "--cases",
                        Scratch.file("first.csv", header + "Kept;01.03.2024;5;1\n"))
                .get(0);
        JsonNode next = Json.of(
                        "load",
                        "--server",
                        service.url(),
                        "--set",
                        "token=" + FEEDER,
                        "--cases",
                        Scratch.file("next.csv", header + "Kept;02.03.2024;6;2\n"))
                .get(0);

        assertThat(next.path("notes").toString()).contains("confirmed for", "first.csv");
        assertThat(send("third", header + "Kept;03.03.2024;7;3\n", FEEDER)
                        .path("columns")
                        .asText())
                .contains("new_cases=cd");
        service.request("POST", "/api/v1/loads/" + kept.path("load_id").asText() + "/undo", "", "X-API-Key", MANAGER);
        assertThat(send("fourth", header + "Kept;04.03.2024;8;4\n", FEEDER)
                        .path("status")
                        .asInt())
                .isEqualTo(400);
    }

    @Test
    void commandLearnsWhatBecameOfALoadWhoseReplyWasLost() throws IOException {
        AtomicBoolean lost = new AtomicBoolean();
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", exchange -> {
            HttpResponse<String> reply = service.request(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().toString(),
                    exchange.getRequestBody().readAllBytes(),
                    "X-API-Key",
                    MANAGER,
                    "Idempotency-Key",
                    String.valueOf(exchange.getRequestHeaders().getFirst("Idempotency-Key")));
            if (exchange.getRequestMethod().equals("GET") || lost.getAndSet(true)) {
                exchange.sendResponseHeaders(reply.statusCode(), 0);
                exchange.getResponseBody().write(reply.body().getBytes(UTF_8));
            }
            exchange.close();
        });
        proxy.start();
        try {
            JsonNode receipt = Json.of(
                            "load",
                            "--server",
                            "127.0.0.1:" + proxy.getAddress().getPort(),
                            "--cases",
                            Scratch.file("lost.csv", DAILY + "Lost,2021-04-03,5\n"))
                    .get(0);

            assertThat(receipt.path("new").asInt()).isEqualTo(1);
            assertThat(get("feeds/loads?search=lost.csv").path("loads")).hasSize(1);
            assertThat(service.request(
                                    "POST",
                                    "/api/v1/feeds/cases",
                                    DAILY,
                                    "X-API-Key",
                                    MANAGER,
                                    "Idempotency-Key",
                                    receipt.path("idempotency_key").asText())
                            .statusCode())
                    .isEqualTo(422);
        } finally {
            proxy.stop(0);
        }
    }
}
