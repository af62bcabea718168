package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.fits.FitsField;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What each release offered and wrote still works. */
class ReleasedTest {
    private static final String FIELD =
            "analyze --column @plain.column.fits --velocity @plain.velocity.fits --dispersion @plain.dispersion.fits --temperature @plain.temperature.fits --tracer NH3 --distance 140pc --format json";

    @TempDir
    Path folder;

    private static final String CUBE =
            "--cube @../L1448/l1448_13co.fits --cube-unit K --x-co 8e20 --tracer 13CO --temperature 12K --distance 260pc --format json";
    private static final String WITH_ERRORS =
            " --mask @plain.mask.fits --beam 20arcsec --column-error 2e20 --distance-error 5% --calibration-error 10% --pressure 1e5";

    private static Path released(String name) {
        return Run.data("released/" + name);
    }

    private static List<CSVRecord> rows(Path file) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                file,
                StandardCharsets.UTF_8,
                CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.getRecords();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2069fa1", "9741dfb", "ef22d64"})
    void everyOptionIsStillThere(String release) throws IOException {
        Map<String, String> help = new HashMap<>();
        List<String> lines = Files.readAllLines(released(release + "/options.txt"));
        assertThat(lines).hasSizeGreaterThan(100);
        for (String line : lines) {
            String[] words = line.split(" ", -1);
            assertThat(help.computeIfAbsent(
                            words[0],
                            command -> Run.of(folder, command + " --help")
                                    .succeeded()
                                    .out()))
                    .as(line)
                    .containsPattern("(?m)^ +(-\\w, )?" + words[1] + "[= \\n]");
        }
    }

    static Stream<Arguments> runs() {
        return Stream.of(
                Arguments.of("2069fa1/analyze", FIELD + WITH_ERRORS),
                Arguments.of(
                        "2069fa1/survey",
                        FIELD.replace("analyze", "survey")
                                + " --min-value 4e21 --min-delta 1e21 --min-pixels 10 --branches"),
                Arguments.of("9741dfb/analyze", FIELD + WITH_ERRORS),
                Arguments.of(
                        "9741dfb/cube-survey", "survey " + CUBE + " --min-value 1.5 --min-delta 0.4 --min-pixels 60"));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void everyColumnAndFileIsStillWritten(String run, String line) throws IOException {
        Run.of(Run.data("forms"), line + " --out " + folder).succeeded();
        // The sample of a cube of labels was packed afterwards.
        assertThat(folder.toFile().list())
                .containsAll(Stream.of(released(run).toFile().list())
                        .map(name -> name.replace(".gz", ""))
                        .toList());
        List<CSVRecord> before = rows(released(run + "/catalogue.csv"));
        List<CSVRecord> now = rows(folder.resolve("catalogue.csv"));
        assertThat(now).hasSameSizeAs(before);
        assertThat(now.get(0).toMap().keySet())
                .containsAll(before.get(0).toMap().keySet());
        List<String> unchanged = run.startsWith("2069fa1")
                ? List.of("pixels", "radius_pc")
                : run.contains("cube")
                        ? List.of("pixels", "radius_moment_pc", "alpha_moment")
                        : List.of(
                                "pixels",
                                "radius_pc",
                                "mass_msun",
                                "sigma_kms",
                                "alpha_2d",
                                "alpha_bm92",
                                "alpha_moment");
        for (int row = 0; row < now.size(); row++) {
            for (String name : unchanged) {
                assertThat(Double.parseDouble(now.get(row).get(name)))
                        .as(name)
                        .isCloseTo(
                                Double.parseDouble(before.get(row).get(name)),
                                withinPercentage(name.equals("radius_pc") ? 1e-9 : 1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2069fa1/analyze/mask.fits",
                "2069fa1/survey/mask.fits",
                "9741dfb/analyze/mask.fits",
                "9741dfb/cube-survey/mask.fits.gz"
            })
    void itsMasksReadBack(String name) throws IOException {
        Path mask = released(name);
        String field = name.contains("cube") ? "analyze " + CUBE : FIELD;
        assertThat(Run.of(Run.data("forms"), field + " --mask " + mask).json().findValuesAsText("pixels"))
                .containsExactlyElementsOf(rows(mask.resolveSibling("catalogue.csv")).stream()
                        .map(row -> row.get("pixels"))
                        .toList());
    }

    @Test
    void theCloudMapOfTheSecondReleaseGivesItsRatio() throws IOException {
        Path run = released("9741dfb/analyze");
        JsonNode again = Run.of(
                        Run.data("forms"),
                        FIELD + " --method clip --mask " + run.resolve("mask.fits") + " --column "
                                + run.resolve("cloud.fits"))
                .json()
                .get(0);
        assertThat(again.get("alpha_2d").asDouble())
                .isCloseTo(
                        Double.parseDouble(
                                rows(run.resolve("catalogue.csv")).get(0).get("alpha_2d")),
                        withinPercentage(1e-6));
    }

    @Test
    void itsMapsReadBackAndAddUpToTheColumn() throws IOException {
        Function<String, String> line = column -> FIELD + " --method clip --allow-implausible --mask "
                + released("2069fa1/analyze/mask.fits") + " --column " + column;
        double parts = 0;
        for (String part : List.of("cloud", "envelope", "background")) {
            Observation map = FitsField.builder()
                    .columnDensity(released("2069fa1/analyze/" + part + ".fits"))
                    .velocity(Run.data("forms/plain.velocity.fits"))
                    .dispersion(Run.data("forms/plain.dispersion.fits"), Tracer.NH3)
                    .temperature(10, Unit.KELVIN)
                    .distance(Length.parsecs(140))
                    .allowImplausible()
                    .read()
                    .observation();
            parts += Arrays.stream(map.column().toArray()).sum();
        }
        Map2D whole = FitsField.builder()
                .columnDensity(Run.data("forms/plain.column.fits"))
                .velocity(Run.data("forms/plain.velocity.fits"))
                .dispersion(Run.data("forms/plain.dispersion.fits"), Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(140))
                .read()
                .observation()
                .column();
        assertThat(parts)
                .isCloseTo(
                        Arrays.stream(whole.to(Unit.MSUN_PER_PC2, Gas.withDefaults())
                                        .toArray())
                                .sum(),
                        withinPercentage(1e-6));
        assertThat(Run.of(
                                Run.data("forms"),
                                line.apply(
                                        released("2069fa1/analyze/cloud.fits").toString()))
                        .json()
                        .get(0)
                        .get("alpha_2d")
                        .asDouble())
                .isCloseTo(
                        Double.parseDouble(rows(released("2069fa1/analyze/catalogue.csv"))
                                .get(0)
                                .get("alpha_2d")),
                        withinPercentage(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2069fa1/analyze", "9741dfb/analyze", "ef22d64/analyze"})
    void itsFolderCanBeOverwritten(String run) throws IOException {
        for (String name : released(run).toFile().list()) {
            Files.write(folder.resolve(name), Files.readAllBytes(released(run + "/" + name)));
        }
        Run.of(Run.data("forms"), FIELD.replace("analyze", "profile") + " --overwrite --out " + folder)
                .succeeded();
        assertThat(folder.toFile().list((parent, name) -> !name.matches("catalogue.*|report.html|.virial-files")))
                .containsExactly("profile.png");
    }
}
