package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.print.PrintOptions;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialAnalysis;
import org.virial.fits.CatalogueTable;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.map.Voxels;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Uses the page of a cube's survey as a reader would: in a wide window, in a narrow one, by keyboard, and on paper. */
class PageLayoutTest {
    private static final int CLOUDS = 40;
    private static final String HELPERS = """
    const $ = selector => document.querySelector(selector);
    const box = selector => $(selector).getBoundingClientRect();
    const isOnTop = (element, y) => {
      const place = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(place.left + 8, place.top + 2 + y * (place.height - 4)));
    };
    const isVisible = selector => isOnTop($(selector), 0) && isOnTop($(selector), 1);
    """;

    @TempDir
    static Path folder;

    private static ChromeDriver browser;
    private static CatalogueTable table;

    /** Clumps in five rows of eight, each with a second one behind it at another velocity. */
    @BeforeAll
    static void writeThePage() {
        Grid grid = Grid.of(128, 60, Length.parsecs(0.02));
        double[] velocity =
                IntStream.range(0, 40).mapToDouble(channel -> 0.2 * channel).toArray();
        double[][][] cube = new double[velocity.length][grid.height()][grid.width()];
        for (int c = 0; c < velocity.length; c++) {
            for (int y = 0; y < grid.height(); y++) {
                for (int x = 0; x < grid.width(); x++) {
                    double peak = 3 + (7 * (x / 16 + 8 * (y / 12))) % CLOUDS * 0.5;
                    cube[c][y][x] = peak
                                    * Math.exp(-Math.pow(x % 16 - 8, 2) / 12
                                            - Math.pow(y % 12 - 6, 2) / 4
                                            - Math.pow(velocity[c] - 2.4, 2) / 0.2)
                            + 0.9 * Math.exp(-Math.pow(velocity[c] - 5.6, 2) / 0.5);
                }
            }
        }
        Spectra spectra = Spectra.of(
                grid,
                0,
                0.2,
                Unit.KM_PER_S,
                Arrays.stream(cube)
                        .flatMap(Arrays::stream)
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
        Observation maps = Observation.builder()
                .columnFromCube(grid)
                .cube(spectra, Tracer.CO_13)
                .gas(Gas.withDefaults().withXco(8e20))
                .temperature(10, Unit.KELVIN)
                .build();
        VirialAnalysis analysis = VirialAnalysis.builder().build();
        List<Boundary> clouds = IntStream.range(0, CLOUDS)
                .mapToObj(i -> maps.footprintOf(Voxels.of(grid.box(), each -> {
                            for (int c = 0; c < velocity.length; c++) {
                                for (int y = i / 8 * 12; y < i / 8 * 12 + 12; y++) {
                                    for (int x = i % 8 * 16; x < i % 8 * 16 + 16; x++) {
                                        if (cube[c][y][x] > 1) {
                                            each.at(x, y, c);
                                        }
                                    }
                                }
                            }
                        }))
                        .named("clump " + (i + 101)))
                .toList();
        Catalogue catalogue = analysis.analyzeAll(maps, clouds);
        Report report = Report.of(CatalogueTable.of(catalogue)
                        .withErrors(ErrorBudget.withDefaults()
                                .withDistanceError(0.1)
                                .estimateAll(analysis, maps, catalogue)))
                .withMaps(analysis, maps)
                .withFigures(Figure.Format.NONE)
                .withCommand("virial survey");
        table = report.table();
        report.write(folder);
        browser = PageTest.browser();
    }

    @AfterAll
    static void close() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static void open(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        browser.get("about:blank");
        browser.get(folder.resolve("report.html").toUri().toString());
    }

    private static Object value(String expression) {
        return browser.executeScript(HELPERS + "return " + expression);
    }

    private static double number(String expression) {
        return ((Number) value(expression)).doubleValue();
    }

    private static void click(String selector) {
        browser.findElement(By.cssSelector(selector)).click();
    }

    private static void press(Keys key) {
        browser.switchTo().activeElement().sendKeys(key);
    }

    private static void assertShownTogether(int row) {
        assertThat(
                        value(
                                "[isVisible('tr.chosen td'), isVisible('#cloud h2'), box('#map').top >= 0 && box('#map').bottom <= innerHeight]"))
                .as("row, panel and map of " + row)
                .isEqualTo(List.of(true, true, true));
        assertThat(value("[$('tr.chosen td').textContent, $('#cloud h2').textContent, $('#map .chosen').textContent]"))
                .isEqualTo(Collections.nCopies(3, "clump " + (row + 101)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 860, 400})
    void theMapTheCloudAndItsRowAreSeenTogether(int width) {
        open(width);
        for (int row : List.of(39, 0, 21, 22, 9)) {
            click("#map [data-row='" + row + "']");
            assertShownTogether(row);
        }
        double before = number("scrollY");
        click("tr[data-row='10'] td");
        assertShownTogether(10);
        assertThat(number("scrollY")).isEqualTo(before);
        assertThat(number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(width);
        assertThat(Double.parseDouble((String) value("$('#cloud .numbers div:nth-child(2) dd').textContent")))
                .isCloseTo(table.column("mass_msun").number(10).orElseThrow(), withinPercentage(0.5));

        value("$('#rows').scrollLeft = 5000");
        assertShownTogether(10);
        browser.navigate().refresh();
        assertShownTogether(10);
        click("th:last-child button");
        assertThat(number("$('#rows').scrollTop")).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 860, 400})
    void picturesKeepTheirShapeAndTheSpectrumHasAxes(int width) {
        open(width);
        assertThat(number("box('#cloud image').width / box('#cloud image').height"))
                .isCloseTo(
                        number("$('#cloud image').getAttribute('width') / $('#cloud image').getAttribute('height')"),
                        withinPercentage(1));
        assertThat(
                        value(
                                "new Set([...document.querySelectorAll('#cloud image')].map(image => image.getAttribute('href'))).size"))
                .isEqualTo(2L);
        assertThat((String) value("$('.spectrum svg').textContent")).contains("velocity (km/s)", "brightness (K)");
        // The lowest brightness is zero, so the zero line must lie where the spectrum's foot does.
        assertThat(number("box('.spectrum .zero').top"))
                .isCloseTo(number("box('.spectrum polyline').bottom"), within(3.0));
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void theKeyboardReachesEverything(int width) {
        open(width);
        value("$('th:last-child button').focus()");
        press(Keys.TAB);
        press(Keys.SPACE);
        assertShownTogether(0);
        press(Keys.ARROW_DOWN);
        assertShownTogether(1);
        press(Keys.END);
        for (int row = CLOUDS - 2; row > CLOUDS - 16; row--) {
            press(Keys.ARROW_UP);
            assertShownTogether(row);
        }
        List<Object> stops = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            press(Keys.TAB);
            stops.add(value("document.activeElement.id || document.activeElement.textContent"));
        }
        assertThat(stops).containsExactly("cloud", "command", "Copy the command", "methods", "Copy the paragraph");
        browser.executeCdpCommand(
                "Browser.grantPermissions",
                Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
        press(Keys.ENTER);
        assertThat((String) browser.executeAsyncScript("navigator.clipboard.readText().then(arguments[0])"))
                .startsWith("We measured the virial ratio");
    }

    @Test
    void paperHasEveryCloudWithItsNumbersAndVerdict() throws IOException {
        open(1400);
        try (PDDocument paper = Loader.loadPDF(
                Base64.getDecoder().decode(browser.print(new PrintOptions()).getContent()))) {
            PDFTextStripper reader = new PDFTextStripper();
            reader.setSortByPosition(true);
            String text = reader.getText(paper).replaceAll("\\s+", " ");
            List<?> rows = (List<?>)
                    value(
                            "[...document.querySelectorAll('tbody tr')].map(row => [...row.cells].map(cell => cell.textContent).join(' ').replace(/ +/g, ' '))");
            assertThat(rows).hasSize(CLOUDS).allSatisfy(row -> assertThat(text).contains((String) row));
        }
    }

    @Test
    void thePageExplainsItself() {
        open(1400);
        assertThat((String) value("$('header').textContent")).contains("Taken together", "Click a cloud on the map");
        assertThat(value("[...document.querySelectorAll('th')].filter(heading => heading.title.length < 10).length"))
                .isEqualTo(0L);
    }
}
