package org.virial.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.diagnostic.Caveat;
import org.virial.fits.table.OutputColumns;

/** Runs the examples of the README and the manual as they are printed, beside the demonstration's files. */
class ManualTest {
    private static final Path ROOT = Path.of(System.getProperty("virial.root"));

    private static final List<String> PACKAGES = List.of(
            "analysis",
            "decompose",
            "diagnostic",
            "estimator",
            "fits",
            "line",
            "map",
            "report",
            "segment",
            "uncertainty",
            "unit",
            "volume");

    @TempDir
    static Path folder;

    @BeforeAll
    static void runTheDemo() {
        Run.of(folder, "demo --out @demo-output").succeeded();
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** What some lines print as the body of a program. */
    private static String example(String lines) throws IOException, InterruptedException {
        String imports = PACKAGES.stream()
                .map(name -> "import org.virial." + name + ".*;\n")
                .collect(Collectors.joining());
        Files.writeString(
                folder.resolve("Example.java"),
                "import java.nio.file.*;\n" + imports
                        + "class Example { public static void main(String[] arguments) throws Exception {\n"
                        + lines + "}}");
        return Run.java(folder, "", "Example.java").succeeded().out();
    }

    @Test
    void theReadmesExampleGivesTheCommandsValue() throws IOException, InterruptedException {
        assertThat(example(blocks(ROOT.resolve("README.md"), "java").get(0)))
                .startsWith(Run.of(
                                folder.resolve("demo-output"),
                                "analyze " + Run.MAPS + " --mask @mask.fits --format json")
                        .json()
                        .get(0)
                        .get("alpha_2d")
                        .asText());
    }

    @Test
    void theLibrarysProgramsRunAsPrinted() throws IOException, InterruptedException {
        List<String> printed = new ArrayList<>();
        for (String program : blocks(ROOT.resolve("docs/library.md"), "java")) {
            Files.writeString(folder.resolve("Program.java"), program);
            Run run = Run.java(folder, "", "-Dfile.encoding=UTF-8", "Program.java")
                    .succeeded();
            assertThat(run.err()).isEmpty();
            printed.add(run.out());
        }
        assertThat(printed.get(0)).isEmpty();
        assertThat(String.join("", printed))
                .contains("Ensemble of 2", "(lowest level)", "alpha_cl", "2 rows, with half_mass");
        Run.of(
                        folder.resolve("demo-output"),
                        "survey " + Run.MAPS
                                + " --min-value 4e21 --min-delta 1e21 --min-pixels 18 --distance-error 5% --out @../same")
                .succeeded();
        for (String ending : List.of("csv", "ecsv", "fits", "vot", "tex")) {
            assertThat(folder.resolve("results/catalogue." + ending))
                    .hasSameBinaryContentAs(folder.resolve("same/catalogue." + ending));
        }
    }

    @Test
    void pythonCallsTheLibraryOnAnArray() throws IOException, InterruptedException {
        Run.assumeInstalled(folder, "/usr/bin/python3", "-c", "import jpype, numpy");
        // The one jar is built after the tests, so one that points to its parts stands in.
        java.util.jar.Manifest manifest = new java.util.jar.Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        Pattern.compile(java.io.File.pathSeparator)
                                .splitAsStream(System.getProperty("java.class.path"))
                                .map(part -> Path.of(part).toUri().toString())
                                .collect(Collectors.joining(" ")));
        new java.util.jar.JarOutputStream(Files.newOutputStream(folder.resolve("virial.jar")), manifest).close();
        String out = Run.process(
                        folder,
                        blocks(ROOT.resolve("docs/library.md"), "python").get(1),
                        "/usr/bin/python3",
                        "-")
                .succeeded()
                .out();
        // The example's Gaussian has a mass of 2π σ² Σ_0.
        double sigma = 8 * Math.toRadians(10.0 / 3600) * 140;
        assertThat(Double.parseDouble(out.split(" ", -1)[0]))
                .isCloseTo(
                        2 * Math.PI * sigma * sigma * 2e22 * 2.24381708e-20 * (1 - Math.exp(-0.5 * 9)),
                        withinPercentage(0.1));
    }

    @Test
    void theShellRunsTheGuidesLines() throws IOException, InterruptedException {
        String lines = String.join("", blocks(ROOT.resolve("docs/shell.md"), "jshell"))
                + "System.out.println(\"reached \" + result.method())\n/exit\n";
        Run shell = Run.java(folder, lines, "org.virial.cli.Main", "shell").succeeded();
        assertThat(shell.out())
                .contains("Ready", "alpha_2D = ", "Bound by its own gravity", "reached abel")
                .doesNotContain("Error:", "Exception");
        assertThat(folder.toFile().list())
                .contains("cloud.png", "cloud.fits", "profile.png", "profile.ecsv", "core.tex", "core");
    }

    @Test
    void thePythonExampleReadsOurFiles() throws IOException, InterruptedException {
        Run.assumeInstalled(folder, "/usr/bin/python3", "-c", "import astropy");
        Run command = Run.of(
                        folder.resolve("demo-output"),
                        "analyze " + Run.MAPS + " --mask @mask.fits --format json --out @../table")
                .succeeded();
        Files.writeString(folder.resolve("results.json"), command.out());
        String script = blocks(ROOT.resolve("docs/library.md"), "python").get(0);
        assertThat(Run.process(folder, script, "/usr/bin/python3", "-")
                        .succeeded()
                        .out())
                .contains(command.json().get(0).get("alpha_2d").asText(), "kg");
    }

    @Test
    void theManualsCommandMeasuresL1448FromExtinctionAndACube() throws IOException {
        String data = System.getProperty("virial.data", "");
        assumeTrue(!data.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        String command = blocks(ROOT.resolve("docs/input.md"), "sh").stream()
                .filter(block -> block.contains("l1448"))
                .findFirst()
                .orElseThrow();
        String line = command.replaceAll("[\\s\\\\]+", " ")
                .replace("./virial ", "")
                .replaceAll("(\\S+\\.fits)", "@$1")
                .strip();
        var cloud =
                Run.of(Path.of(data, "L1448"), line + " --format json").json().get(0);
        // From the weighted sum of the normalised spectra over all channels, by astropy.
        assertThat(cloud.get("v_cm_kms").asDouble()).isCloseTo(4.337, within(0.01));
        assertThat(cloud.get("sigma_kms").asDouble()).isCloseTo(0.725, withinPercentage(1));
        assertThat(cloud.get("line_coverage").asDouble()).isGreaterThan(0.9);
    }

    @Test
    void theWalkThroughOfACubeGivesItsTable() throws IOException, InterruptedException {
        String data = System.getProperty("virial.data", "");
        assumeTrue(!data.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        Path page = ROOT.resolve("docs/cubes.md");
        Files.copy(Path.of(data, "L1448/l1448_13co.fits"), folder.resolve("l1448_13co.fits"));
        String line = blocks(page, "sh")
                .get(0)
                .replaceAll("[\\s\\\\]+", " ")
                .replace("./virial ", "")
                .replace("l1448", "@l1448")
                .strip();
        var clouds = Run.of(folder, line + " --format json").succeeded().json();
        assertThat(clouds)
                .hasSize(22)
                .filteredOn(cloud -> cloud.get("mass_msun").asDouble() > 5)
                .hasSize(2)
                .allSatisfy(cloud -> assertThat(page)
                        .content(StandardCharsets.UTF_8)
                        .contains(String.format(
                                Locale.ROOT,
                                "| %s | %.2f | %.3f | %.2f | %.3f | %.2f |",
                                cloud.get("name").asText(),
                                cloud.get("mass_msun").asDouble(),
                                cloud.get("sigma_line_kms").asDouble(),
                                cloud.get("alpha_moment").asDouble(),
                                cloud.get("sigma_kms").asDouble(),
                                cloud.get("alpha_2d").asDouble())));
        assertThat(example(blocks(page, "java").get(0))).startsWith("alpha_moment = 11.25");
    }

    /** A page's command, with each name of a file or a folder marked as one in the test's folder. */
    private static String commandOf(String page, int block) throws IOException {
        return blocks(ROOT.resolve(page), "sh")
                .get(block)
                .replaceFirst("(?s).*virial ", "")
                .replaceAll("[\\s\\\\]+", " ")
                .replaceAll("(\\S+\\.(fits|reg)|(?<=--out )\\S+)", "@$1")
                .strip();
    }

    @Test
    void theReadmeShowsWhatItsCommandPrints() throws IOException {
        assertThat(Run.of(folder.resolve("demo-output"), commandOf("README.md", 0))
                        .succeeded()
                        .out())
                .startsWith(blocks(ROOT.resolve("README.md"), "text").get(0));
    }

    @Test
    void theWalkThroughsOfAmmoniaAndOfDustGiveTheirTables(@TempDir Path own) throws IOException {
        String data = System.getProperty("virial.data", "");
        assumeTrue(!data.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        for (String file : List.of(
                "lines/ammonia_11_cutout.fits", "lines/ammonia_22_cutout.fits", "L1551/L1551_scuba_850mu.fits")) {
            Files.copy(Path.of(data, file), own.resolve(Path.of(file).getFileName()));
        }
        Files.writeString(own.resolve("core.reg"), "image\ncircle(10,11,8) # text={core}\n");
        assertThat(Run.of(own, commandOf("docs/lines.md", 2)).succeeded().out())
                .startsWith(blocks(ROOT.resolve("docs/lines.md"), "text").get(0))
                .contains("380 channels of 0.1581", "between 64.5 and 66 km/s");
        Run.of(own, commandOf("docs/dust.md", 0)).succeeded();
        assertThat(own.resolve("l1551/catalogue.csv")).exists();
    }

    @Test
    void theListOfColumnsIsThatOfTheirDefinitions() throws IOException {
        Path page = ROOT.resolve("docs/output.md");
        String heading = "| Name | Unit | Only with | Meaning |\n|---|---|---|---|\n";
        String rows = OutputColumns.ALL.stream()
                .map(column -> String.join(
                        " | ",
                        "| `" + column.name() + "`",
                        column.unit(),
                        column.needs().stream().sorted().map(need -> need.words).collect(Collectors.joining(", and ")),
                        column.meaning() + " |\n"))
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
    void theTableOfCaveatsHasEachKindOnce() throws IOException {
        String page = Files.readString(ROOT.resolve("docs/errors.md"));
        List<String> rows = page.substring(page.indexOf("## Caveats"))
                .lines()
                .filter(line -> line.startsWith("|"))
                .skip(2)
                .toList();
        assertThat(rows).allMatch(row -> row.matches("\\| `[A-Z_]+`(, `[A-Z_]+`)* \\| ([^|]|\\\\\\|)+ \\|"));
        assertThat(rows.stream()
                        .flatMap(row -> Pattern.compile("[A-Z_]+")
                                .matcher(row.split("\\|", -1)[1])
                                .results()
                                .map(name -> Caveat.Kind.valueOf(name.group()))))
                .containsExactlyInAnyOrder(Caveat.Kind.values());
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
                        .importPackages("org.virial"));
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
        for (String name : PACKAGES) {
            String module = name.matches("fits|report") ? name : "core";
            String source = Files.readString(
                    ROOT.resolve("virial-" + module + "/src/main/java/org/virial/" + name + "/package-info.java"));
            lines.append('{')
                    .append(source.substring(source.indexOf("{@code\n") + 6, source.indexOf("}</pre>"))
                            .replaceAll("(?m)^ \\*", ""))
                    .append('}');
        }
        assertThat(example(lines.toString())).contains("BOUND");
    }
}
