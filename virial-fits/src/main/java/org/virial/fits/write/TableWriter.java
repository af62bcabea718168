package org.virial.fits.write;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import nom.tam.fits.BinaryTableHDU;
import org.virial.fits.TableColumn;

/** Makes a FITS binary table. A missing number is NaN, and characters beyond ASCII are written as escapes. */
public final class TableWriter {
    private TableWriter() {}

    public static BinaryTableHDU of(List<TableColumn> columns) {
        nom.tam.fits.BinaryTable data = new nom.tam.fits.BinaryTable();
        boolean empty = columns.get(0).values().isEmpty();
        // The library takes a column's type from its values, so an empty table is made with one row, which then goes.
        columns.forEach(column -> data.addColumn(toArray(
                empty ? new TableColumn(column.name(), "", column.type(), Collections.singletonList(null)) : column)));
        if (empty) {
            data.deleteRows(0, 1);
        }
        BinaryTableHDU table = data.toHDU();
        for (int number = 1; number <= columns.size(); number++) {
            TableColumn column = columns.get(number - 1);
            table.setColumnName(number - 1, Headers.ascii(column.name()), null);
            if (!column.unit().isEmpty()) {
                table.addValue("TUNIT" + number, Headers.ascii(column.unit()), null);
            }
            if (column.type() == TableColumn.Type.COUNT) {
                table.addValue("TNULL" + number, missingCount(column), null);
            } else if (column.type() != TableColumn.Type.NUMBER) {
                // Text is handed over as bytes, since the library would pad strings with spaces.
                table.addValue(
                        "TFORM" + number,
                        table.getHeader().getStringValue("TFORM" + number).replace('B', 'A'),
                        null);
                table.getHeader().deleteKey("TDIM" + number);
            }
        }
        return table;
    }

    private static int missingCount(TableColumn column) {
        return column.values().contains(-1) ? Integer.MIN_VALUE : -1;
    }

    private static Object toArray(TableColumn column) {
        int missing = missingCount(column);
        return switch (column.type()) {
            case NUMBER ->
                column.values().stream()
                        .mapToDouble(value -> value instanceof Double number ? number : Double.NaN)
                        .toArray();
            case COUNT ->
                column.values().stream()
                        .mapToInt(value -> value instanceof Integer count ? count : missing)
                        .toArray();
            case TEXT, CAVEATS -> {
                List<String> texts = IntStream.range(0, column.values().size())
                        .mapToObj(row -> Headers.ascii(column.text(row)))
                        .toList();
                // Readers keep padding of spaces as part of the text. A column may not be zero characters wide.
                int width = Math.max(
                        1, texts.stream().mapToInt(String::length).max().orElseThrow());
                yield texts.stream()
                        .map(text -> Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), width))
                        .toArray(byte[][]::new);
            }
        };
    }
}
