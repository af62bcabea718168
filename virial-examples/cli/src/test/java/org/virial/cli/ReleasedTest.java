package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.fits.FitsField;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What release 2069fa1 offered and wrote still works. */
class ReleasedTest {
    private static final String FIELD =
            "analyze --column @plain.column.fits --velocity @plain.velocity.fits --dispersion @plain.dispersion.fits --temperature @plain.temperature.fits --tracer NH3 --distance 140pc --format json";

    @TempDir
    Path folder;

    private static Path released(String name) {
        return Run.data("released/2069fa1/" + name);
    }

    private static List<CSVRecord> rows(Path file) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                file,
                StandardCharsets.UTF_8,
                CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.getRecords();
        }
    }

    @Test
    void everyOptionIsStillThere() throws IOException {
        Map<String, String> help = new HashMap<>();
        List<String> lines = Files.readAllLines(released("options.txt"));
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

    @ParameterizedTest
    @CsvSource({
        "analyze, --mask @plain.mask.fits --beam 20arcsec --column-error 2e20 --distance-error 5% --calibration-error 10% --pressure 1e5",
        "survey, --min-value 4e21 --min-delta 1e21 --min-pixels 10 --branches"
    })
    void everyColumnAndFileIsStillWritten(String command, String options) throws IOException {
        Run.of(Run.data("forms"), FIELD.replace("analyze", command) + " " + options + " --out " + folder)
                .succeeded();
        assertThat(folder.toFile().list()).contains(released(command).toFile().list());
        CSVRecord before = rows(released(command + "/catalogue.csv")).get(0);
        CSVRecord now = rows(folder.resolve("catalogue.csv")).get(0);
        assertThat(now.toMap().keySet()).containsAll(before.toMap().keySet());
        assertThat(now.get("pixels")).isEqualTo(before.get("pixels"));
        assertThat(Double.parseDouble(now.get("radius_pc")))
                .isCloseTo(Double.parseDouble(before.get("radius_pc")), withinPercentage(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"analyze", "survey"})
    void itsMasksReadBack(String command) throws IOException {
        assertThat(Run.of(Run.data("forms"), FIELD + " --mask " + released(command + "/mask.fits"))
                        .json()
                        .get(0)
                        .get("pixels")
                        .asText())
                .isEqualTo(rows(released(command + "/catalogue.csv")).get(0).get("pixels"));
    }

    @Test
    void itsMapsReadBackAndAddUpToTheColumn() throws IOException {
        Function<String, String> line = column -> FIELD + " --method clip --allow-implausible --mask "
                + released("analyze/mask.fits") + " --column " + column;
        double parts = 0;
        for (String part : List.of("cloud", "envelope", "background")) {
            Observation map = FitsField.builder()
                    .columnDensity(released("analyze/" + part + ".fits"))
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
                                line.apply(released("analyze/cloud.fits").toString()))
                        .json()
                        .get(0)
                        .get("alpha_2d")
                        .asDouble())
                .isCloseTo(
                        Double.parseDouble(
                                rows(released("analyze/catalogue.csv")).get(0).get("alpha_2d")),
                        withinPercentage(1e-6));
    }

    @Test
    void itsFolderCanBeOverwritten() throws IOException {
        for (String name : released("analyze").toFile().list()) {
            Files.write(folder.resolve(name), Files.readAllBytes(released("analyze/" + name)));
        }
        Run.of(Run.data("forms"), FIELD.replace("analyze", "profile") + " --overwrite --out " + folder)
                .succeeded();
        assertThat(folder.toFile().list((parent, name) -> !name.matches("catalogue.*|report.html")))
                .containsExactly("profile.png");
    }
}
