package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** A duty officer's visit, step by step, from an empty service on. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DashboardIT {
    private static final String KEY = "officer-0123456789abcdef";
    private static final String MARKUP = "<img src=x onerror=document.title=1>";

    private static Browser browser;
    private static Served service;

    @BeforeEach
    void start() {
        if (browser == null) {
            Needs.data("brazil");
            Needs.tool("node_modules");
            browser = new Browser();
            service = new Served(
                    "--set",
                    "access.key.officer.secret=" + KEY,
                    "--set",
                    "access.key.officer.roles=read,feed,manage",
                    "--set",
                    "access.key.manager.secret=manager-" + KEY,
                    "--set",
                    "access.key.manager.roles=manage");
        }
    }

    @AfterEach
    void sawNoError() {
        if (browser != null) {
            assertThat(browser.errors()).allMatch(error -> error.matches(".*status of 40[01].*"));
        }
    }

    @AfterAll
    static void stop() {
        Utils.closeQuietly(browser, "the browser");
        Utils.closeQuietly(service, "the service");
    }

    private static void open(String page) {
        browser.driver.get(service.url() + "/#/" + page);
    }

    @Test
    @Order(1)
    void logsInAndSaysHowToLoadData() throws IOException {
        open("");
        browser.find("[name=token]").sendKeys("mistaken", Keys.ENTER);
        browser.awaitText("main", "Not logged in");
        browser.photograph("login");
        browser.find("[name=token]").clear();
        browser.find("[name=token]").sendKeys(KEY, Keys.ENTER);

        browser.awaitText("main", "No data yet", "undercount load");
        browser.photograph("empty");
    }

    @Test
    @Order(2)
    void ranksBrazilsStatesAndOpensOneByKeyboard() throws IOException {
        service.load(
                "--set",
                "token=" + KEY,
                "--sari",
                Needs.data("brazil/infogripe_2020-05-28.csv"),
                "--hcw",
                Needs.data("italy/italy_hcw_by_onset.csv"),
                "--cases",
                Needs.data("italy/italy_cases_by_diagnosis.csv"));
        browser.driver.navigate().refresh();
        browser.awaitText("h1", "Brazil, 2020-W18", "were missed");
        browser.awaitText("#standfirst", "of 27 regions");
        browser.awaitText("main", "These data are old", "12,216", "Minas Gerais", "Lombardia", "Far above");
        browser.find("#map path.shade4");
        browser.photograph("overview");

        browser.tabTo("[data-key='sort count']");
        browser.press(Keys.ENTER);
        browser.awaitText("#ranking tbody tr", "São Paulo", "4,399");
        browser.find("[name=q]").sendKeys("sao p");
        assertThat(browser.driver.getCurrentUrl()).contains("q=sao");
        browser.driver.navigate().refresh();
        browser.tabTo("#ranking tbody a");
        browser.press(Keys.ENTER);
        browser.awaitText(
                "main", "How many were missed", "Reported and missed", "Against the expected", "Checks on the answer");
        JsonNode alert = Json.parse(service.get(
                                "/api/v1/alerts?region=BR-SP&state=ACTIVE&measure=cases&rule=SARI_UNDER_REPORTING",
                                "X-API-Key",
                                KEY)
                        .body())
                .get(0);
        browser.awaitText(".verdict", alert.path("summary").asText().replace("BR-SP", "São Paulo"));

        browser.tabTo("#verdict button");
        browser.press(Keys.ENTER);
        browser.find("dialog[open]");
        browser.photograph("acknowledge");
        browser.press(MARKUP, Keys.ENTER);
        browser.awaitText("#verdict", "Acknowledged", "by officer", MARKUP);
        browser.photograph("region-sari");
        browser.find("#verdict [aria-label^=Why]").sendKeys(Keys.ENTER);
        browser.awaitText("dialog", "The rule", "Raised as");
        browser.photograph("explanation");
    }

    @Test
    @Order(3)
    void drawsItalysSentinelAndDownloadsAChartsData() throws IOException {
        Path csv = Browser.FILES.resolve("lombardia-reported-cases-among-the-public.csv");
        Files.deleteIfExists(csv);
        open("region?name=Lombardia");
        browser.awaitText(
                "main", "Cases among healthcare workers", "the public together", "Days by which reports trail");
        browser.photograph("region-sentinel");

        browser.find("[aria-label='CSV of Reported cases among the public']").click();

        await().until(() -> Files.exists(csv));
        // The curve that is drawn must be the one whose error the service states.
        JsonNode fit = Json.parse(
                        service.get("/api/v1/curve-fits?region=Lombardia&feed=cases&best=true", "X-API-Key", KEY)
                                .body())
                .get(0);
        assertThat(Scratch.table(csv).stream()
                        .filter(day -> !day.get("fitted").isEmpty()
                                && !day.get("infections").isEmpty())
                        .mapToDouble(day -> Math.pow(
                                Double.parseDouble(day.get("fitted")) - Double.parseDouble(day.get("infections")), 2))
                        .average()
                        .orElseThrow())
                .isCloseTo(fit.path("mse").asDouble(), withinPercentage(1));
        open("region?name=Italy");
        browser.awaitText("main", "Agreement across its regions");
        browser.photograph("region-parent");
    }

    @Test
    @Order(4)
    void mutesAnAlertComparesRegionsAndSavesAChart() throws IOException {
        open("alerts?q=janeiro");
        browser.tabTo("#listed [aria-label^=Mute]");
        browser.press(Keys.ENTER);
        browser.find("dialog[open]");
        browser.press("They know", Keys.ENTER);
        browser.awaitText("#mutes", "Rio de Janeiro", "They know");
        browser.photograph("alerts");
        browser.find("#mutes button").sendKeys(Keys.ENTER);
        browser.find("dialog .chief").sendKeys(Keys.ENTER);
        await().until(() -> browser.driver.findElements(By.id("mutes")).isEmpty());

        open("?q=rio");
        browser.find("[aria-label='Compare Rio de Janeiro']").sendKeys(Keys.SPACE);
        browser.find("[aria-label='Compare Rio Grande do Sul']").sendKeys(Keys.SPACE);
        browser.find("[data-key=compare]").sendKeys(Keys.ENTER);
        browser.awaitText("main", "Times the expected", "Rio Grande do Sul");
        browser.photograph("compare");
        Path image = Browser.FILES.resolve("counts-sari-cases.png");
        Files.deleteIfExists(image);
        browser.find("[aria-label^='Image of Counts']").sendKeys(Keys.ENTER);
        await().ignoreExceptions().until(() -> ImageIO.read(image.toFile()).getWidth() > 300);
    }

    @Test
    @Order(5)
    void looksBackAtGermanysInfluenzaAndAtTheWorldsWinter() throws IOException {
        service.load(
                "--set",
                "token=" + KEY,
                "--calendar",
                "iso",
                "--sari",
                Needs.data("germany/sari_weekly.csv"),
                "--sari",
                Needs.data("germany/sari_weekly_by_age.csv"),
                "--sari",
                Needs.data("world/deaths_weekly.csv"));
        open("?as_of=2025-02-20&measure=cases&pathogen=influenza");
        browser.awaitText("#past", "20 February 2025");
        browser.awaitText("#ranking", "11,888", "43%");
        browser.photograph("germany");
        browser.find("[name=q]").sendKeys("DE");
        browser.tabTo("#ranking a[href$='name=DE']");
        browser.press(Keys.ENTER);
        browser.awaitText("main", "11,888", "by pathogen", "by age");
        assertThat(browser.driver.getCurrentUrl()).contains("pathogen=influenza", "as_of=2025-02-20");
        browser.photograph("region-pathogens");

        open("?as_of=2021-01-25&measure=deaths");
        browser.awaitText("h1", "2021-W03");
        browser.awaitText("#standfirst", "of 23 regions");
        browser.photograph("world");
        browser.tabTo("#ranking a[href*=South]");
        browser.press(Keys.ENTER);
        browser.awaitText("#verdict", "South Africa", "not confirmed");
        assertThat(browser.find("#verdict").getText()).doesNotContain("SARI deaths");
        browser.photograph("region-deaths");

        browser.driver.get(Scratch.file(
                        "bulletin.html",
                        service.get(
                                        "/api/v1/bulletin?as_of=2020-05-28&language=pt&measure=cases&week=2020-W18",
                                        "X-API-Key",
                                        KEY)
                                .body())
                .toUri()
                .toString());
        browser.awaitText("body", "Boletim", "São Paulo");
        browser.photograph("bulletin");
        assertFitsA4();
    }

    @Test
    @Order(5)
    void fitsNowcastsRatesAndAlertsOnA4() {
        List<String> lines = Scratch.read(Needs.data("brazil/sivep_vintages_2020.csv"))
                .lines()
                .toList();
        Path withPeople = Scratch.file(
                "people.csv",
                Stream.concat(
                                Stream.of(lines.get(0) + ",population"),
                                lines.stream().skip(1).map(line -> line + ",9000000"))
                        .toList());
        String fullest = Program.undercount(
                        "bulletin", "--sari", withPeople, "--as-of", "2020-11-30", "--language", "pt")
                .end()
                .succeeded()
                .out();
        browser.driver.get(Scratch.file("fullest.html", fullest).toUri().toString());
        browser.awaitText(".regions", "Por 100 mil");
        assertFitsA4();
    }

    private static void assertFitsA4() {
        assertThat(
                        (Long)
                                browser.driver.executeScript(
                                        "document.querySelector('main').style.cssText = 'width: 186mm; padding: 0';"
                                                + "return Math.max(...[...document.querySelectorAll('.scroll')].map(box => box.scrollWidth - box.clientWidth))"))
                .as("what A4 would cut off")
                .isZero();
    }

    @Test
    @Order(6)
    void showsANewAlertWithNoReloadAndItsRegionsNameAsText() {
        open("?q=img");
        browser.awaitText("#ranking", "No region matches");
        browser.awaitText("#link", "Connected");

        service.request("POST", "/api/v1/feeds/sari", RelaysIT.recent(MARKUP, true), "X-API-Key", KEY);

        browser.awaitText("#alerts", MARKUP);
        assertThat(browser.find("#news").getDomProperty("textContent")).contains("New alert");
        browser.find("#alerts li a").click();
        browser.awaitText("#verdict", MARKUP);
        assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();
        assertThat(browser.driver.getTitle()).startsWith(MARKUP);
    }

    @Test
    @Order(7)
    void saysWhenALogOutFailsAndLeavesNoDialogWhenItWorks() {
        browser.driver.executeScript(
                "window.sound = fetch; window.fetch = (url, how) => how?.method === 'DELETE' ? Promise.reject(new Error('offline')) : sound(url, how)");
        browser.find("#logout").click();
        browser.awaitText("dialog", "You are still logged in");

        browser.driver.executeScript("window.fetch = sound; document.getElementById('logout').click()");
        browser.awaitText("h1", "Log in");
        assertThat(browser.driver.findElements(By.cssSelector("dialog[open]"))).isEmpty();
    }

    @Test
    @Order(8)
    void givesAKeyThatOnlyManagesAPage() {
        browser.find("[name=token]").sendKeys("manager-" + KEY, Keys.ENTER);
        browser.awaitText("h1", "Feeds");
    }
}
