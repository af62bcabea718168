package org.virial.calibration;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.virial.fits.OutputFolder;

/** A small table of results, whose numbers have four digits. */
final class ResultTable {
    private static final MathContext DIGITS = new MathContext(4);
    private final List<List<String>> rows = new ArrayList<>();

    ResultTable(String... headings) {
        rows.add(List.of(headings));
    }

    void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number && Double.isFinite(number)
                        ? new BigDecimal(number, DIGITS).toPlainString()
                        : cell.toString())
                .toList());
    }

    /** Prints it with aligned columns. */
    void print(PrintWriter out) {
        String format = IntStream.range(0, rows.get(0).size())
                .mapToObj(i -> (i == 0 ? "%-" : "%")
                        + rows.stream()
                                .mapToInt(row -> row.get(i).length())
                                .max()
                                .orElseThrow() + "s")
                .collect(Collectors.joining("  ", "", "%n"));
        rows.forEach(row -> out.printf(format, row.toArray()));
    }

    OutputFolder.Content toCsv() {
        return out -> out.write(rows.stream()
                .map(row -> CSVFormat.DEFAULT.format(row.toArray()) + "\n")
                .collect(Collectors.joining())
                .getBytes(StandardCharsets.UTF_8));
    }
}
