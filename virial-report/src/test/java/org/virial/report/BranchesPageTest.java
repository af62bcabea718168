package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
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
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.uncertainty.ErrorBudget;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Uses the page of a crowded survey with branches, of which some leaves have no line data. */
class BranchesPageTest {
    private static final int LEAVES = 72;

    @TempDir
    static Path folder;

    private static Browser browser;
    private static Report report;

    /** Nine by eight cores on a hill. Those of the first column have no line, and the lines widen from row to row. */
    @BeforeAll
    static void writeThePage() {
        Grid grid = Grid.of(126, 112, Length.parsecs(0.01));
        Map2D column = Map2D.generate(
                grid,
                Unit.MSUN_PER_PC2,
                (x, y) -> 900 * Math.exp(-(Math.pow(x - 66, 2) + Math.pow(y - 51, 2)) / 3000)
                        + 700 * Math.exp(-(Math.pow(x % 14 - 7, 2) + Math.pow(y % 14 - 7, 2)) / 14));
        Observation maps = Observation.builder()
                .columnDensity(column)
                .velocity(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x < 15 ? Double.NaN : 1))
                .dispersion(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> 0.1 + 0.003 * y), Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .error(MapKind.VELOCITY, Map2D.constant(grid, Unit.KM_PER_S, 0.01))
                .build();
        VirialAnalysis analysis = VirialAnalysis.builder().build();
        Catalogue catalogue = analysis.survey(
                maps,
                Dendrogram.above(200, Unit.MSUN_PER_PC2)
                        .withMinDelta(100)
                        .withMinPixels(9)
                        .structures(column));
        report = Report.of(CatalogueTable.of(catalogue)
                        .withErrors(ErrorBudget.withDefaults().withDraws(20).estimateAll(analysis, maps, catalogue)))
                .withMaps(analysis, maps);
        report.write(folder);
        browser = new Browser(PageTest.browser(), folder);
    }

    @AfterAll
    static void close() {
        if (browser != null) {
            browser.driver().quit();
        }
    }

    private static String cell(String column, int row) {
        return report.table().column(column).text(row);
    }

    private static List<Integer> rows(String kind, String verdict) {
        return IntStream.range(0, report.table().rows())
                .filter(row ->
                        cell("kind", row).matches(kind) && cell("verdict", row).matches(verdict))
                .boxed()
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void leavesAndBranchesAreCountedApartOnThePageAndTheTerminal(int width) {
        browser.open(width);
        int largest = rows(".*", "bound").stream()
                .max(Comparator.comparingDouble(row -> Double.parseDouble(cell("pixels", row))))
                .orElseThrow();
        for (String answer : List.of(
                browser.text("$('header').textContent"), report.summary().replaceAll("\\s+", " "))) {
            assertThat(answer)
                    .contains(
                            "Measured " + rows("leaf", ".+").size() + " of " + LEAVES
                                    + " leaves. Bound by their own gravity: "
                                    + rows("leaf", "bound").size() + ".",
                            " measured, " + rows("branch", "bound").size() + " bound, ",
                            "largest bound structure is branch " + cell("name", largest) + ",");
        }
        int leaf = rows("leaf", ".+").get(0);
        assertThat(browser.texts("all(\"tr[data-row='" + leaf + "'] td\").map(cell => cell.textContent)"))
                .contains("leaf", cell("parent_id", leaf));
        assertThat(browser.number("all('#tree [data-row]').length"))
                .isEqualTo(report.table().rows());
        assertThat(browser.texts("all('#tree .bound').map(node => node.dataset.row)"))
                .containsExactlyInAnyOrderElementsOf(
                        rows(".*", "bound").stream().map(String::valueOf).toList());
        browser.value("$('#tree').scrollIntoView()");
        browser.clickAt("#tree [data-row='" + leaf + "']");
        assertThat(browser.text("$('#cloud').textContent"))
                .startsWith(cell("name", leaf) + "a leaf of branch " + cell("parent_id", leaf));
        assertThat(folder.resolve("tree.png")).exists();
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void aMembersCaveatIsNotTheEnsembles(int width) {
        browser.open(width);
        // With no beam, the noise of every member is in doubt.
        int first = rows("leaf", ".+").get(0);

        assertThat(browser.text("all('body > p').map(line => line.textContent).join(' ')"))
                .contains("Ensemble of")
                .doesNotContain("No beam is known");
        assertThat(report.summary()).doesNotContain("No beam is known");
        for (String text :
                List.of(report.text(), String.valueOf(report.table().metadata().get("ensemble_caveats")))) {
            assertThat(text)
                    .contains(
                            "This concerns " + rows("leaf", ".+").size() + " members: '" + cell("name", first) + "'",
                            "For the member '" + cell("name", first) + "': No beam is known");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void theChosenCloudStandsOutAmongMany(int width) {
        browser.open(width);
        int leaf = rows("leaf", ".+").get(20);
        browser.value("choose(" + leaf + ")");
        assertThat(browser.texts("shownNames().map(name => name.textContent)")).containsExactly(cell("name", leaf));
        assertThat(browser.number(
                        "all('#map .outline').filter(outline => outline.getBoundingClientRect().width > 0).length"))
                .isEqualTo(LEAVES);
        assertThat(
                        browser.value(
                                "['left', 'top'].every(side => box('#ring')[side] < box('#map .outline.chosen')[side]) && ['right', 'bottom'].every(side => box('#ring')[side] > box('#map .outline.chosen')[side])"))
                .isEqualTo(true);
    }

    @ParameterizedTest
    @ValueSource(ints = {1400, 400})
    void anUnmeasuredRowGivesItsReasonOnScreenAndOnPaper(int width) throws IOException {
        browser.open(width);
        List<Integer> unmeasured = rows(".*", "");
        assertThat(unmeasured).isNotEmpty();
        browser.value("choose(" + unmeasured.get(0) + ")");
        assertThat(browser.text("$('tr.chosen td[colspan]').textContent")).startsWith("Not measured. ");
        assertThat(browser.value("isVisible('tr.chosen td[colspan]')")).isEqualTo(true);
        browser.value("choose(" + rows("leaf", ".+").get(0) + ")");
        assertThat(browser.printed().split("Not measured\\. ", -1)).hasSize(unmeasured.size() + 1);
    }

    @Test
    void theFocusClearsTheNamesAndTheSortSurvivesAReload() {
        browser.open(400);
        browser.value("$('#rows').scrollLeft = 5000");
        browser.value("$('th:nth-child(3) button').focus()");
        assertThat(browser.value("isVisible('th:nth-child(3) button')")).isEqualTo(true);
        browser.press(Keys.ENTER);
        String order = "all('tbody tr').map(row => row.dataset.row)";
        List<String> sorted = browser.texts(order);
        assertThat(sorted)
                .isNotEqualTo(IntStream.range(0, sorted.size())
                        .mapToObj(String::valueOf)
                        .toList());
        browser.driver().navigate().refresh();
        assertThat(browser.texts(order)).isEqualTo(sorted);
    }
}
