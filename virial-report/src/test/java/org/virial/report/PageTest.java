package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Drives the page in a browser. */
class PageTest {
    private static final String MARKUP = "</template><img src=x onerror=alert(1)><b>\"B\" &amp; {{name}}</script>";

    @TempDir
    Path folder;

    static ChromeDriver browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1400,1000");
        // Chromium does not start as root otherwise.
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.ALL);
        logs.enable(LogType.PERFORMANCE, Level.ALL);
        options.setCapability("goog:loggingPrefs", logs);
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Programs.find("chromedriver"))
                        .build(),
                options);
    }

    private Path page() {
        Grid grid = Grid.of(90, 40, Length.parsecs(0.01));
        Map2D column = Map2D.generate(
                grid,
                Unit.MSUN_PER_PC2,
                (x, y) -> (x < 30 ? 900 : x < 60 ? 9000 : 200) / (1 + Math.hypot(x % 30 - 15, y - 20) / 3));
        Observation maps = Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.constant(grid, Unit.KM_PER_S, 1))
                .dispersion(Map2D.constant(grid, Unit.KM_PER_S, 0.2), Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .build();
        VirialAnalysis clip =
                VirialAnalysis.builder().decomposer(Decomposer.clip()).build();
        List<String> names = List.of("A", MARKUP, "C");
        List<Catalogue.Row> rows = new ArrayList<>(List.of(Catalogue.Row.withoutPixels("D", "It is off the map.")));
        rows.addAll(clip.analyzeAll(
                        maps,
                        IntStream.range(0, 3)
                                .mapToObj(i -> Boundary.of(grid, Shape.circle(15 + 30 * i, 20, i == 2 ? 2 : 6))
                                        .named(names.get(i)))
                                .toList())
                .rows());
        Report.of(new Catalogue(rows))
                .withMaps(clip, maps)
                .withFigures(Figure.Format.NONE)
                .withCommand("virial <analyze>")
                .write(folder);
        return folder.resolve("report.html");
    }

    @Test
    void itSortsPicksAndKeepsNamesAsText() {
        String address = page().toUri().toString();
        ChromeDriver browser = browser();
        try {
            browser.manage().logs().get(LogType.PERFORMANCE);
            browser.get(address);
            Supplier<List<String>> names = () -> browser.findElements(By.cssSelector("tbody td:first-child")).stream()
                    .map(WebElement::getText)
                    .toList();
            WebElement mass = browser.findElements(By.cssSelector("th button")).get(1);
            mass.click();
            assertThat(names.get()).containsExactly("C", "A", MARKUP, "D");
            mass.click();
            assertThat(names.get()).containsExactly(MARKUP, "A", "C", "D");

            browser.findElement(By.cssSelector("#map path[data-row='2']")).click();
            assertThat(browser.findElement(By.cssSelector("#cloud h2")).getText())
                    .isEqualTo(MARKUP);
            assertThat(browser.findElement(By.id("cloud")).getText()).contains("Bound by its own gravity");
            assertThat(browser.findElements(By.cssSelector("#cloud image"))).hasSize(2);
            browser.findElement(By.cssSelector("tr[data-row='3']")).click();
            assertThat(browser.findElement(By.id("cloud")).getText()).contains("UNRESOLVED");
            assertThat(browser.findElements(By.cssSelector("img, b"))).isEmpty();
            assertThat(browser.findElement(By.tagName("pre")).getText()).isEqualTo("virial <analyze>");

            assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
            assertThat(browser.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
                            .map(entry -> entry.getMessage())
                            .filter(message -> message.contains("\"Network.requestWillBeSent\""))
                            .map(message ->
                                    message.replaceFirst("(?s).*\"request\":\\{.*?\"url\":\"([a-z-]+):.*", "$1"))
                            .filter(scheme -> !scheme.matches("data|chrome.*")))
                    .containsExactly("file");
        } finally {
            browser.quit();
        }
    }
}
