package org.virial.report;

import java.io.PrintWriter;
import org.virial.fits.OutputFolder;
import org.virial.report.table.AlignedTable;

/**
 * A small table with aligned columns. The first is set to the left, and the others to the right.
 *
 * @deprecated This is a helper of the printed report, and no part of measuring clouds. It keeps working.
 */
@Deprecated(since = "0.3.0")
public final class TextTable {
    private final AlignedTable table;

    /** A table with these headings, and no row yet. It is not safe across threads. */
    public TextTable(String... headings) {
        table = new AlignedTable(headings);
    }

    /** Adds a row, which may be short. A {@link Double} is given four digits. */
    public void add(Object... cells) {
        table.add(cells);
    }

    /** Prints the table. */
    public void print(PrintWriter out) {
        table.print(out);
    }

    /** The table as CSV, for an {@link OutputFolder} to write. */
    public OutputFolder.Content toCsv() {
        return table.toCsv();
    }
}
