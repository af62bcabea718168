package org.virial.fits;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The folder of reference data, and its tables of right answers. */
final class Samples {
    private Samples() {}

    static Path path(String name) {
        String folder = System.getProperty("virial.data", "");
        assumeTrue(!folder.isEmpty(), "Skipped: set -Dvirial.data to the folder of reference data.");
        return Path.of(folder, name);
    }

    static List<Map<String, String>> table(String name) throws IOException {
        List<String[]> lines = Files.readAllLines(path(name)).stream()
                .map(line -> line.replaceAll("\"([^\"]*),([^\"]*)\"", "$1 $2").split(",", -1))
                .toList();
        String[] keys = lines.get(0);
        return lines.stream()
                .skip(1)
                .map(cells ->
                        IntStream.range(0, keys.length).boxed().collect(Collectors.toMap(i -> keys[i], i -> cells[i])))
                .toList();
    }

    static double number(Map<String, String> row, String key) {
        return Double.parseDouble(row.get(key));
    }
}
