package org.virial.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.virial.diagnostic.VirialException;
import org.virial.report.read.DelimitedTable;

/**
 * A table as people type it or a spreadsheet saves it: in any encoding, with commas, semicolons, tabs, bars or spaces between
 * its cells, and perhaps with a title above its headings.
 *
 * @param headings as they were written
 * @param rows those that hold anything, and do not repeat the headings
 * @param delimiter what separates the cells
 * @deprecated This is a helper of {@link CloudTable}, and no part of measuring clouds. It keeps working.
 */
@Deprecated(since = "0.3.0")
public record TypedTable(List<String> headings, List<Row> rows, char delimiter) {

    /**
     * One row.
     *
     * @param number as a spreadsheet counts it, from 1
     * @param cells without the spaces around them
     */
    public record Row(long number, List<String> cells) {
        /** Copies the cells. */
        public Row {
            cells = List.copyOf(cells);
        }

        /** A cell, or the empty string if the row has none there. */
        public String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    /** Copies the lists. */
    public TypedTable {
        headings = List.copyOf(headings);
        rows = List.copyOf(rows);
    }

    /**
     * Reads a file; empty if no line of it holds the headings.
     *
     * @param role what the file is for, such as "manifest", for messages
     * @param isHeadings whether a line's cells are the headings
     * @param notes told what was assumed or skipped
     */
    public static Optional<TypedTable> read(
            String role, Path file, Predicate<List<String>> isHeadings, Consumer<String> notes) {
        return DelimitedTable.read(role, file, isHeadings, notes)
                .map(table -> new TypedTable(
                        table.headings(),
                        table.rows().stream()
                                .map(row -> new Row(row.number(), row.cells()))
                                .toList(),
                        table.delimiter()));
    }

    /** A heading in small letters, with one hyphen between its words: "Min value" and "min_value" are both "min-value". */
    public static String key(String heading) {
        return DelimitedTable.key(heading);
    }

    /**
     * Refuses a row that has a cell under no heading, as an unquoted decimal comma leaves it.
     *
     * @throws VirialException if it has one
     */
    public void requireHeadings(Row row) {
        withoutRows().requireHeadings(new DelimitedTable.Row(row.number(), row.cells()));
    }

    /**
     * A cell that may be a number, with a decimal point and no separator of thousands. Other text stays as it is.
     *
     * @param mayBeThousands whether a value of a thousand or more makes sense there
     * @throws VirialException if its separator can then be read in two ways
     */
    public String number(String written, String heading, boolean mayBeThousands) {
        return withoutRows().number(written, heading, mayBeThousands);
    }

    private DelimitedTable withoutRows() {
        return new DelimitedTable(headings, List.of(), delimiter);
    }

    @Override
    public String toString() {
        return "TypedTable: " + rows.size() + " rows of " + headings;
    }
}
