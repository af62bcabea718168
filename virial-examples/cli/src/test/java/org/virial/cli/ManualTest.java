package org.virial.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.cli.Manual.ROOT;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.cli.Examples.Outcome;
import org.virial.cli.Manual.Block;
import org.virial.diagnostic.Caveat;
import org.virial.fits.table.OutputColumns;

/** Runs the examples of the README and the manual as they are printed: today's, and those of the last release. */
class ManualTest {
    private static final String RELEASE = "ef22d64";

    @TempDir
    static Path folder;

    private static Manual manual;
    private static Examples examples;

    @BeforeAll
    static void runTheDemo() throws IOException {
        manual = Manual.current();
        examples = new Examples(folder);
    }

    private static Stream<DynamicTest> eachExampleOf(Manual version) {
        return version.blocks().stream()
                .filter(block -> Examples.LANGUAGES.contains(block.language()))
                .map(block -> DynamicTest.dynamicTest(
                        block.page() + ": " + block.text().lines().findFirst().orElse(""),
                        () -> examples.check(version, block)));
    }

    @TestFactory
    Stream<DynamicTest> eachExampleRuns() {
        return eachExampleOf(manual);
    }

    /** Its numbers may have changed since. */
    @TestFactory
    Stream<DynamicTest> eachExampleOfTheReleaseStillRuns() throws IOException, InterruptedException {
        return eachExampleOf(Manual.at(RELEASE, folder));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sh | virial analyze --column N.fits --gone 3 | --gone
            sh | virial vanished --column N.fits | vanished
            sh | virial analyze --column absent.fits --distance 1pc; true | absent.fits
            java | Decomposer.gone(); | gone
            csv | name,column,gone | --gone
            """)
    void anExampleFailsIfWhatItShowsIsGone(String language, String text, String name) throws InterruptedException {
        Run.assumeInstalled(folder, "sh", "-c", ":");
        assertThatThrownBy(() -> examples.check(manual, new Block("README.md", language, text)))
                .hasMessageContaining(name);
    }

    private static Outcome run(String page, String language, String words) throws IOException, InterruptedException {
        return examples.run(manual, manual.block(page, language, words));
    }

    /** The rows of a page's command. */
    private static JsonNode rowsOf(String page, String words) throws IOException, InterruptedException {
        String command = manual.block(page, "sh", words).text().strip() + " --format json --figures none";
        return examples.run(manual, new Block(page, "sh", command)).run().json();
    }

    private static String alphaOfTheDemo() throws IOException {
        return Run.of(examples.demo(), "analyze " + Run.MAPS + " --mask @mask.fits --format json")
                .json()
                .get(0)
                .get("alpha_2d")
                .asText();
    }

    @Test
    void theReadmesExampleGivesTheCommandsValue() throws IOException, InterruptedException {
        assertThat(run("README.md", "java", "alpha2D").run().out()).startsWith(alphaOfTheDemo());
    }

    @Test
    void theReadmeShowsWhatItsCommandPrints() throws IOException, InterruptedException {
        assertThat(run("README.md", "sh", "virial analyze").run().out())
                .contains(manual.blocks("README.md", "text").get(0).text());
    }

    @Test
    void theLibrarysProgramsPrintWhatTheyShould() throws IOException, InterruptedException {
        StringBuilder printed = new StringBuilder();
        for (Block program : manual.blocks("docs/library.md", "java")) {
            Run run = examples.run(manual, program).run();
            assertThat(run.err()).isEmpty();
            printed.append(run.out());
        }
        assertThat(printed).contains("Ensemble of 2", "(lowest level)", "alpha_cl", "2 rows, with half_mass");
    }

    @Test
    void theFirstOfThemWritesTheCommandsTables() throws IOException, InterruptedException {
        Outcome program = run("docs/library.md", "java", "Report.of(study).write");
        assertThat(program.run().out()).isEmpty();
        Run.of(
                        examples.demo(),
                        "survey " + Run.MAPS
                                + " --min-value 4e21 --min-delta 1e21 --min-pixels 18 --distance-error 5% --figures none --out @../same")
                .succeeded();
        for (String ending : List.of("csv", "ecsv", "fits", "vot", "tex")) {
            assertThat(program.folder().resolve("results/catalogue." + ending))
                    .hasSameBinaryContentAs(folder.resolve("same/catalogue." + ending));
        }
    }

    @Test
    void pythonCallsTheLibraryOnAnArray() throws IOException, InterruptedException {
        String out = run("docs/library.md", "python", "import jpype").run().out();
        // The example's Gaussian has a mass of 2π σ² Σ_0.
        double sigma = 8 * Math.toRadians(10.0 / 3600) * 140;
        assertThat(Double.parseDouble(out.split(" ", -1)[0]))
                .isCloseTo(
                        2 * Math.PI * sigma * sigma * 2e22 * 2.24381708e-20 * (1 - Math.exp(-0.5 * 9)),
                        withinPercentage(0.1));
    }

    @Test
    void thePythonExampleReadsOurFiles() throws IOException, InterruptedException {
        assertThat(run("docs/library.md", "python", "astropy").run().out()).contains(alphaOfTheDemo(), "kg");
    }

    @Test
    void theShellRunsTheGuidesLines() throws IOException, InterruptedException {
        Outcome shell = run("docs/shell.md", "jshell", "analysis.analyze");
        assertThat(shell.run().out()).contains("Ready", "alpha_2D = ", "Bound by its own gravity", "abel");
        assertThat(shell.folder().toFile().list())
                .contains("cloud.png", "cloud.fits", "profile.png", "profile.ecsv", "core.tex", "core");
    }

    @Test
    void theManualsCommandMeasuresL1448FromExtinctionAndACube() throws IOException, InterruptedException {
        JsonNode cloud = rowsOf("docs/input.md", "l1448").get(0);
        // Over the band, astropy's weighted sum of the normalised spectra has 4.337 and 0.725. The band cuts the line
        // at up to 13% of its
        // peak, where a Gaussian loses a quarter of its variance.
        assertThat(cloud.get("v_cm_kms").asDouble()).isCloseTo(4.337, within(0.03));
        assertThat(cloud.get("sigma_kms").asDouble()).isBetween(1.03 * 0.725, 0.725 / Math.sqrt(0.75));
        assertThat(cloud.get("line_coverage").asDouble()).isGreaterThan(0.9);
    }

    @Test
    void theWalkThroughOfACubeGivesItsTable() throws IOException, InterruptedException {
        String page = "docs/cubes.md";
        assertThat(rowsOf(page, "l1448"))
                .hasSize(22)
                .filteredOn(cloud -> cloud.get("mass_msun").asDouble() > 5)
                .hasSize(2)
                .allSatisfy(cloud -> assertThat(manual.pages().get(page))
                        .contains(String.format(
                                Locale.ROOT,
                                "| %s | %.2f | %.2f | %.2f | %.1f | %.1f |",
                                cloud.get("name").asText(),
                                cloud.get("mass_voxels_msun").asDouble(),
                                cloud.get("alpha_moment").asDouble(),
                                cloud.get("mass_msun").asDouble(),
                                cloud.get("alpha_2d").asDouble(),
                                cloud.get("alpha_2d_own").asDouble())));
        assertThat(run(page, "java", "l1448").run().out()).startsWith("alpha_moment = 11.25");
    }

    @Test
    void theWalkThroughsOfAmmoniaAndOfDustGiveTheirTables() throws IOException, InterruptedException {
        assertThat(run("docs/lines.md", "sh", "core.reg").run().out())
                .startsWith(manual.blocks("docs/lines.md", "text").get(0).text())
                .contains("380 channels of 0.1581", "between 64.5 and 66 km/s");
        assertThat(run("docs/dust.md", "sh", "L1551").folder().resolve("l1551/catalogue.csv"))
                .exists();
    }

    @Test
    void theListOfColumnsIsThatOfTheirDefinitions() throws IOException {
        assertHasTable(
                "docs/output.md",
                "| Name | Unit | Only with | Meaning |\n|---|---|---|---|\n",
                OutputColumns.ALL.stream()
                        .filter(column -> !column.name().endsWith("_high"))
                        .map(column -> Stream.of(
                                "`" + column.name() + "`",
                                column.unit(),
                                column.needs().stream()
                                        .sorted()
                                        .map(need -> need.words)
                                        .collect(Collectors.joining(", and ")),
                                column.meaning())));
    }

    @Test
    void theTableOfCaveatsIsThatOfTheirKinds() throws IOException {
        assertHasTable(
                "docs/errors.md",
                "| Kind | When it is given | α may be | By a factor of |\n|---|---|---|---|\n",
                Stream.of(Caveat.Kind.values())
                        .map(kind -> Stream.of(
                                "`" + kind + "`",
                                kind.when(),
                                kind.bias() == Caveat.Bias.NONE
                                        ? ""
                                        : kind.bias()
                                                .name()
                                                .toLowerCase(Locale.ROOT)
                                                .replace('_', ' '),
                                kind.cost())));
    }

    private static void assertHasTable(String name, String heading, Stream<Stream<String>> cells) throws IOException {
        Path page = ROOT.resolve(name);
        String rows = cells.map(row -> row.map(cell -> cell.replaceAll("(?<!\\\\)\\|", "\\\\|"))
                        .collect(Collectors.joining(" | ", "| ", " |\n")))
                .collect(Collectors.joining());
        String current = Files.readString(page)
                .replaceFirst(Pattern.quote(heading) + "(\\|.*\n)*", Matcher.quoteReplacement(heading + rows));
        if (Boolean.getBoolean("virial.rewrite")) {
            Files.writeString(page, current);
        }
        assertThat(page)
                .as("Run this test with -Dvirial.rewrite=true.")
                .content(StandardCharsets.UTF_8)
                .contains(heading)
                .isEqualTo(current);
    }

    @Test
    void theExamplesUseOnlyThePublicApi() {
        noClasses()
                .that()
                .resideInAnyPackage("org.virial.cli..", "org.virial.calibration..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.virial.support",
                        "org.virial.numeric..",
                        "org.virial.repair",
                        "org.virial.line.*",
                        "org.virial.check",
                        "org.virial.envelope..",
                        "org.virial.fits.*",
                        "org.virial.report.*",
                        "nom.tam..")
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("org.virial.cli", "org.virial.calibration"));
    }

    @Test
    void eachPackageOpensWithAnExampleThatRuns() throws IOException, InterruptedException {
        StringBuilder lines = new StringBuilder("""
FitsField demo = org.virial.cli.ShellHelpers.demoField();
Observation observation = demo.observation();
Boundary boundary = org.virial.cli.ShellHelpers.demoBoundary();
VirialAnalysis analysis = VirialAnalysis.builder().build();
Study study = Study.builder(demo).boundaries(java.util.List.of(boundary)).run();
""");
        for (String name : Examples.PACKAGES) {
            String module = name.matches("fits|report") ? name : "core";
            String source = Files.readString(
                    ROOT.resolve("virial-" + module + "/src/main/java/org/virial/" + name + "/package-info.java"));
            lines.append('{')
                    .append(source.substring(source.indexOf("{@code\n") + 6, source.indexOf("}</pre>"))
                            .replaceAll("(?m)^ \\*", ""))
                    .append('}');
        }
        assertThat(examples.run(manual, new Block("package-info.java", "java", lines.toString()))
                        .run()
                        .out())
                .contains("BOUND");
    }
}
