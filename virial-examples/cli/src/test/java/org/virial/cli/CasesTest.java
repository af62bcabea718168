package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Small untidy inputs with known right results. */
class CasesTest {
    private static final Set<String> TOPICS =
            Set.of("outliers", "moments", "envelope", "headers", "boundaries", "cube-clouds", "inputs");

    static Stream<Map<String, String>> cases() throws IOException {
        try (CSVParser parser = CSVParser.parse(
                Run.data("cases/expected.csv"),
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
        String line = row.get("arguments").replaceAll("(\\S+\\.(fits|reg|crtf))", "@$1") + " --format json";
        Run run = Run.of(Run.data("cases/" + row.get("case")), line);
        String said = run.out() + run.err();
        assertThat(said).as(row.get("case")).contains(row.get("must_say"));
        if (row.get("right").isEmpty()
                || (!row.get("or_says").isEmpty()
                        && said.contains(row.get("or_says"))
                        && (run.status() != 0 || run.out().contains(row.get("or_says"))))) {
            return;
        }
        JsonNode rows = run.json();
        for (String pair : row.get("right").split(" ", -1)) {
            String[] right = pair.split("=", -1);
            double found = right[0].equals("rows")
                    ? rows.size()
                    : rows.get(0).get(right[0]).asDouble();
            assertThat(found)
                    .as("%s %s", row.get("case"), right[0])
                    .isCloseTo(
                            Double.parseDouble(right[1]),
                            withinPercentage(100 * Double.parseDouble(row.get("tolerance"))));
        }
    }
}
