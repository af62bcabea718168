package org.virial.report.table;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A small table with aligned columns. The first is set to the left, and the others to the right. */
public final class AlignedTable {
    private final List<List<String>> rows = new ArrayList<>();

    /** A table with these headings, and no row yet. It is not safe across threads. */
    public AlignedTable(String... headings) {
        rows.add(List.of(headings));
    }

    /** Adds a row, which may be short. A {@link Double} is given four digits. */
    public void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number ? Numbers.brief(number) : printable(cell.toString()))
                .toList());
    }

    /** Keeps a user's text from steering the terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
    }

    /** Prints the table. */
    public void print(PrintWriter out) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(i -> widths[i] = Math.max(widths[i], row.get(i).length())));
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                line.append(i == 0 ? row.get(i) + padding : "  " + padding + row.get(i));
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
