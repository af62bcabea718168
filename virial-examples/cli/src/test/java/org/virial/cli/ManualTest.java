package org.virial.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.diagnostic.Caveat;

/** Runs the examples of the README and the manual as they are printed, beside the demonstration's files. */
class ManualTest {
    private static final Path ROOT = Path.of(System.getProperty("virial.root"));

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

    @Test
    void everyJavaExampleCompilesAndRuns() throws IOException, InterruptedException {
        StringBuilder source = new StringBuilder("import java.nio.file.*; import java.util.*;\n");
        for (String name : List.of(
                "analysis",
                "decompose",
                "diagnostic",
                "estimator",
                "fits",
                "map",
                "segment",
                "uncertainty",
                "unit",
                "volume")) {
            source.append("import org.virial.").append(name).append(".*;\n");
        }
        source.append("class Examples { public static void main(String[] arguments) throws Exception {\n");
        try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            pages.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                source.append("{\n")
                        .append(String.join("", blocks(page, "java")))
                        .append("}\n");
            }
        }
        Files.writeString(folder.resolve("Examples.java"), source.append("}}"));
        Run examples =
                Run.java(folder, "", "-Dfile.encoding=UTF-8", "Examples.java").succeeded();
        assertThat(examples.err()).isEmpty();
        String alpha = Run.of(folder.resolve("demo-output"), "analyze " + Run.MAPS + " --mask @mask.fits --format json")
                .json()
                .get(0)
                .get("alpha_2d")
                .asText();
        assertThat(examples.out()).startsWith(alpha).contains("alpha_cl", "Ensemble of");
    }

    @Test
    void theShellRunsTheGuidesLines() throws IOException, InterruptedException {
        String lines = String.join("", blocks(ROOT.resolve("docs/shell.md"), "jshell"))
                + "System.out.println(\"reached \" + result.method())\n/exit\n";
        Run shell = Run.java(folder, lines, "org.virial.cli.Main", "shell").succeeded();
        assertThat(shell.out())
                .contains("Ready", "alpha_2D = ", "Bound by its own gravity", "reached abel")
                .doesNotContain("Error:", "Exception");
        assertThat(folder.toFile().list()).contains("cloud.png", "cloud.fits", "profile.png", "profile.ecsv");
    }

    @Test
    void thePythonExampleReadsOurFiles() throws IOException, InterruptedException {
        Run.assumeInstalled(folder, "/usr/bin/python3", "-c", "import astropy");
        Run command = Run.of(
                        folder.resolve("demo-output"),
                        "analyze " + Run.MAPS + " --mask @mask.fits --format json --out @../results")
                .succeeded();
        Files.writeString(folder.resolve("results.json"), command.out());
        String script = String.join("", blocks(ROOT.resolve("docs/library.md"), "python"));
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
        // The brightest pixels' centroids, by spectral-cube, are 4.2 to 4.4 km/s and their dispersions about 0.65.
        assertThat(cloud.get("v_cm_kms").asDouble()).isBetween(3.9, 4.6);
        assertThat(cloud.get("sigma_kms").asDouble()).isBetween(0.55, 0.9);
        assertThat(cloud.get("line_coverage").asDouble()).isGreaterThan(0.9);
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
                .resideInAnyPackage("org.virial.internal..", "org.virial.fits.*", "nom.tam..")
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("org.virial"));
    }
}
