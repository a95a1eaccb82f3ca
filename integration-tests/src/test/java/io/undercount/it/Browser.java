package io.undercount.it;

import static io.undercount.it.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Screenshots and downloads go to {@code target/browser}. */
final class Browser implements AutoCloseable {
    static final Path FILES = Path.of("target/browser").toAbsolutePath();

    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--hide-scrollbars",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync")
                .setExperimentalOption("prefs", Map.of("download.default_directory", FILES.toString()));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium does not start as root without this.
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Needs.program("chromedriver").toFile())
                        .build(),
                options);
        resize(1280, 800);
    }

    private void resize(int width, long height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    WebElement find(String selector) {
        return await().ignoreExceptions().until(() -> driver.findElement(By.cssSelector(selector)), Objects::nonNull);
    }

    void awaitText(String selector, String... texts) {
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(
                                driver.findElement(By.cssSelector(selector)).getText())
                        .contains(texts));
    }

    /** Wide and narrow, having checked that nothing sticks out sideways, and that axe-core finds nothing serious. */
    void photograph(String name) throws IOException {
        for (int width : List.of(375, 1280)) {
            resize(width, 800);
            resize(width, Math.min(2400, (Long) driver.executeScript("return document.documentElement.scrollHeight")));
            driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
            Files.write(
                    Files.createDirectories(FILES).resolve(name + "-" + width + ".png"),
                    driver.getScreenshotAs(OutputType.BYTES));
            assertThat((Long) driver.executeScript("return document.documentElement.scrollWidth"))
                    .as(name)
                    .isLessThanOrEqualTo(width);
            assertThat(seriousViolations()).as(name).isEmpty();
        }
    }

    private List<?> seriousViolations() {
        if (driver.executeScript("return window.axe?.version") == null) {
            driver.executeScript(Scratch.read(Needs.tool("node_modules/axe-core/axe.min.js")));
        }
        return (List<?>) driver.executeAsyncScript("""
   axe.run({resultTypes: ['violations']}).then(({violations}) => arguments[0](violations
     .filter(found => /serious|critical/.test(found.impact)).map(found => found.id + ': ' + found.nodes[0].html)))""");
    }

    /** Types into whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Presses Tab until the focus is on such an element. */
    void tabTo(String selector) {
        find(selector);
        for (int presses = 0;
                !(Boolean) driver.executeScript("return document.activeElement.matches(arguments[0])", selector);
                presses++) {
            assertThat(presses).as("presses of Tab to reach " + selector).isLessThan(150);
            press(Keys.TAB);
        }
    }

    /** Script errors, and requests that failed or that the page's policy blocked. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(Object::toString)
                .filter(line -> line.contains("SEVERE"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
