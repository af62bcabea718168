package org.virial.report.read;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.report.DelimitedTable;

/** Joins the seven columns over which journals spread a position: RAh, RAm, RAs, DE-, DEd, DEm and DEs. */
public final class SplitPositions {

    private static final List<String> PARTS = List.of("rah", "ram", "ras", "de-", "ded", "dem", "des");

    private SplitPositions() {}

    static boolean isPart(String heading) {
        return PARTS.contains(heading.toLowerCase(Locale.ROOT));
    }

    /** The table with the columns ra and dec in place of those seven. One that lacks any of them stays as it is. */
    public static StoredTable joined(StoredTable table) {
        List<String> headings = table.cells().headings();
        List<String> lower = headings.stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT))
                .toList();
        if (!lower.containsAll(PARTS)) {
            return table;
        }
        int[] parts = PARTS.stream().mapToInt(lower::indexOf).toArray();
        List<DelimitedTable.Row> rows = table.cells().rows().stream()
                .map(row -> {
                    String ra = sexagesimal(row, parts[0], parts[1], parts[2]);
                    String dec = sexagesimal(row, parts[4], parts[5], parts[6]);
                    return new DelimitedTable.Row(
                            row.number(),
                            replaced(row.cells(), parts, ra, dec.isEmpty() ? "" : row.cell(parts[3]) + dec));
                })
                .toList();
        return new StoredTable(
                new DelimitedTable(
                        replaced(headings, parts, "ra", "dec"),
                        rows,
                        table.cells().delimiter()),
                replaced(table.units(), parts, "", ""));
    }

    /** Empty if any part is blank. */
    private static String sexagesimal(DelimitedTable.Row row, int... parts) {
        List<String> cells = IntStream.of(parts).mapToObj(row::cell).toList();
        return cells.contains("")
                ? ""
                : cells.stream()
                        .map(cell -> cell.matches("\\d\\.\\d+E-\\d{1,2}") ? new BigDecimal(cell).toPlainString() : cell)
                        .collect(Collectors.joining(":"));
    }

    private static List<String> replaced(List<String> cells, int[] parts, String ra, String dec) {
        return Stream.concat(
                        Stream.of(ra, dec),
                        IntStream.range(0, cells.size())
                                .filter(i -> IntStream.of(parts).noneMatch(part -> part == i))
                                .mapToObj(cells::get))
                .toList();
    }
}
