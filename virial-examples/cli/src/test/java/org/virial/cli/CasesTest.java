package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Small untidy inputs with known right results. */
class CasesTest {

    private static final Set<String> TOPICS = Set.of(
            "outliers",
            "moments",
            "envelope",
            "headers",
            "boundaries",
            "cube-clouds",
            "inputs",
            "cuts",
            "noise",
            "spectral",
            "meaning",
            "text",
            "verdict",
            "theorem",
            "fit",
            "repair",
            "beam",
            "terms",
            "spectra",
            "lines",
            "tables",
            "filaments");

    /** The older tables name kinds of caveat that have since been merged. */
    private static final Map<String, String> SUCCESSORS =
            Map.of("THIN", "OPTICALLY_THICK", "FAILED_DRAWS", "DOUBTFUL_ERRORS");

    private static final Pattern CONDITION =
            Pattern.compile("['\"]?(\\w+)(!=|=|<|>)((?<=['\"]\\w{1,40}!?=)[^'\"]+|\\S+)");

    static Stream<Map<String, String>> cases() throws IOException {
        return Stream.of(
                        rowsOf("cases/expected.csv"),
                        rowsOf("cases/expected-9741dfb.csv"),
                        rowsOf("cases/expected-ef22d64.csv"))
                .flatMap(rows -> rows);
    }

    private static Stream<Map<String, String>> rowsOf(String table) throws IOException {
        try (CSVParser parser = CSVParser.parse(
                Run.data(table),
                StandardCharsets.UTF_8,
                CSVFormat.DEFAULT.builder().setHeader().get())) {
            return parser.stream()
                    .map(CSVRecord::toMap)
                    .filter(row -> TOPICS.contains(row.get("topic")))
                    .toList()
                    .stream();
        }
    }

    @TestFactory
    Stream<DynamicTest> eachIsRightOrSaysWhyNot() throws IOException {
        return cases().map(row -> DynamicTest.dynamicTest(row.get("case") + ": " + row.get("input"), () -> check(row)));
    }

    private static void check(Map<String, String> row) throws IOException {
        String line = row.get("arguments")
                        .replace("'", "")
                        .replaceAll("(\\S+\\.(fits\\.gz|fits|reg|crtf|txt|vot|ecsv|tbl|csv))", "@$1")
                + " --format json";
        Path folder = Run.data("cases/" + row.get("case"));
        Run run = Run.of(folder, line);
        // The folder is named after its fault, which must not pass for the program naming it.
        String said = (run.out() + run.err()).replace(folder.toString(), "");
        assertThat(said).as(row.get("case")).contains(row.get("must_say"));
        Predicate<String> isStated = words -> !words.isEmpty()
                && said.contains(words)
                && (run.status() != 0 || run.out().contains(words));
        if (row.get("right").isEmpty()) {
            assertThat(said).as(row.get("case")).doesNotContain("\tat ");
            return;
        }
        if (Stream.of(row.get("or_says").split("\\|", -1))
                .map(words -> SUCCESSORS.getOrDefault(words, words))
                .anyMatch(isStated)) {
            return;
        }
        JsonNode rows = run.json();
        // The older tables give the values of a cloud's voxels alone.
        boolean ofVoxels = !row.get("topic").equals("spectra")
                && rows.path(0).path("mass_voxels_msun").isNumber();
        CONDITION.matcher(row.get("right")).results().forEach(condition -> {
            String key = ofVoxels && condition.group(1).equals("mass_msun") ? "mass_voxels_msun" : condition.group(1);
            if (ofVoxels && key.startsWith("alpha_2d")) {
                return;
            }
            String right = condition.group(3);
            String found = key.equals("rows")
                    ? String.valueOf(rows.size())
                    : rows.get(0).get(key).asText();
            String what = row.get("case") + " " + key;
            switch (condition.group(2)) {
                case "!=" -> assertThat(found).as(what).isNotEqualTo(right);
                case "<" -> assertThat(Double.parseDouble(found)).as(what).isLessThan(Double.parseDouble(right));
                case ">" -> assertThat(Double.parseDouble(found)).as(what).isGreaterThan(Double.parseDouble(right));
                default -> {
                    if (Character.isLetter(right.charAt(0))) {
                        assertThat(found).as(what).isEqualTo(right);
                    } else {
                        assertThat(Double.parseDouble(found))
                                .as(what)
                                .isCloseTo(
                                        Double.parseDouble(right),
                                        withinPercentage(100 * Double.parseDouble(row.get("tolerance"))));
                    }
                }
            }
        });
    }
}
