package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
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

    @TempDir
    static Path folder;

    private static Browser browser;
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
        browser = new Browser(PageTest.browser(), folder);
    }

    @AfterAll
    static void close() {
        if (browser != null) {
            browser.driver().quit();
        }
    }

    private static void assertShownTogether(int row) {
        assertThat(
                        browser.value(
                                "[isVisible('tr.chosen td'), isVisible('#cloud h2'), box('#map').top >= 0 && box('#map').bottom <= innerHeight]"))
                .as("row, panel and map of " + row)
                .isEqualTo(List.of(true, true, true));
        assertThat(
                        browser.value(
                                "[$('tr.chosen td').textContent, $('#cloud h2').textContent, $('#map .outline.chosen').textContent]"))
                .isEqualTo(Collections.nCopies(3, "clump " + (row + 101)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 860, 400})
    void theMapTheCloudAndItsRowAreSeenTogether(int width) {
        browser.open(width);
        for (int row : List.of(39, 0, 21, 22, 9)) {
            browser.click("#map path[data-row='" + row + "']");
            assertShownTogether(row);
        }
        double before = browser.number("scrollY");
        browser.click("tr[data-row='10'] td");
        assertShownTogether(10);
        assertThat(browser.number("scrollY")).isEqualTo(before);
        assertThat(browser.number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(width);
        assertThat(Double.parseDouble(browser.text("$('#cloud .numbers div:nth-child(2) dd').textContent")))
                .isCloseTo(table.column("mass_msun").number(10).orElseThrow(), withinPercentage(0.5));

        browser.value("$('#rows').scrollLeft = 5000");
        assertShownTogether(10);
        browser.driver().navigate().refresh();
        assertShownTogether(10);
        browser.click("th:last-child button");
        assertThat(browser.number("$('#rows').scrollTop")).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 860, 400})
    void picturesKeepTheirShapeAndTheSpectrumHasAxes(int width) {
        browser.open(width);
        assertThat(browser.number("box('#cloud image').width / box('#cloud image').height"))
                .isCloseTo(
                        browser.number(
                                "$('#cloud image').getAttribute('width') / $('#cloud image').getAttribute('height')"),
                        withinPercentage(1));
        assertThat(
                        browser.value(
                                "new Set([...document.querySelectorAll('#cloud image')].map(image => image.getAttribute('href'))).size"))
                .isEqualTo(2L);
        assertThat(browser.text("$('.spectrum svg').textContent")).contains("velocity (km/s)", "brightness (K)");
        // The lowest brightness is zero, so the zero line must lie where the spectrum's foot does.
        assertThat(browser.number("box('.spectrum .zero').top"))
                .isCloseTo(browser.number("box('.spectrum polyline').bottom"), within(3.0));
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void theKeyboardReachesEverything(int width) {
        browser.open(width);
        browser.value("$('th:last-child button').focus()");
        browser.press(Keys.TAB);
        browser.press(Keys.SPACE);
        assertShownTogether(0);
        browser.press(Keys.ARROW_DOWN);
        assertShownTogether(1);
        browser.press(Keys.END);
        for (int row = CLOUDS - 2; row > CLOUDS - 16; row--) {
            browser.press(Keys.ARROW_UP);
            assertShownTogether(row);
        }
        List<Object> stops = new ArrayList<>();
        for (int i = 0; i < 5 + browser.number("all('#cloud summary').length"); i++) {
            browser.press(Keys.TAB);
            stops.add(browser.value("document.activeElement.id || document.activeElement.textContent"));
        }
        assertThat(stops).startsWith("cloud").endsWith("command", "Copy the command", "methods", "Copy the paragraph");
        browser.driver()
                .executeCdpCommand(
                        "Browser.grantPermissions",
                        Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
        browser.press(Keys.ENTER);
        assertThat((String) browser.driver().executeAsyncScript("navigator.clipboard.readText().then(arguments[0])"))
                .startsWith("We measured the virial ratio");
    }

    @Test
    void paperHasEveryCloudWithItsNumbersAndVerdict() throws IOException {
        browser.open(1400);
        String paper = browser.printed();
        assertThat(
                        browser.texts(
                                "all('tbody tr').map(row => [...row.cells].map(cell => cell.textContent).join(' ').replace(/ +/g, ' '))"))
                .hasSize(CLOUDS)
                .allSatisfy(row -> assertThat(paper).contains(row));
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void namesDoNotCollideAndEachPicksItsOwnCloud(int width) {
        browser.open(width);
        assertThat(
                        browser.number(
                                "shownNames().map(name => name.getBoundingClientRect()).filter((a, i, boxes) => boxes.slice(0, i).some(b => a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1)).length"))
                .isZero();
        List<String> rows = browser.texts("shownNames().map(name => name.dataset.row)");
        assertThat(rows).hasSizeGreaterThan(10);
        for (String row : rows) {
            browser.click("#map .name[data-row='" + row + "']");
            assertShownTogether(Integer.parseInt(row));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void aPickShowsTheCaveatsAndTheSpectrumAndThatMoreFollows(int width) {
        browser.open(width);
        browser.value("choose("
                + IntStream.range(0, CLOUDS)
                        .filter(row -> !table.column("caveats").text(row).isEmpty())
                        .findFirst()
                        .orElseThrow()
                + ")");
        assertThat(browser.value("isVisible('#cloud .caveats summary')")).isEqualTo(true);
        assertThat(browser.number("box('#cloud').bottom - box('.spectrum').top"))
                .isGreaterThan(60);
        assertThat(browser.value("isVisible('#more')")).isEqualTo(true);
        browser.driver()
                .executeAsyncScript(
                        "const panel = document.getElementById('cloud'); panel.addEventListener('scroll', () => arguments[0]()); panel.scrollTop = 1e4");
        assertThat(browser.value("isVisible('#more')")).isEqualTo(false);
    }

    @Test
    void thePageExplainsItself() {
        browser.open(1400);
        assertThat(browser.text("$('header').textContent")).contains("Taken together", "Click a cloud on the map");
        assertThat(browser.value(
                        "[...document.querySelectorAll('th')].filter(heading => heading.title.length < 10).length"))
                .isEqualTo(0L);
    }
}
