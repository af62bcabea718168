package org.virial.fits.image;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.support.Heap;

/** The rows of a binary table, with numbers and variable-length arrays read from them. */
final class BinaryTable {
    private static final Pattern FORMAT = Pattern.compile("(\\d{0,8})([LXBIJKAEDCMPQ])([A-Z]?).*");

    private record Column(int offset, char type, char elementType, String unit) {}

    private final Map<String, Column> columns = new HashMap<>();
    private final ByteBuffer rows;
    private final int rowBytes;
    private final long heapStart;
    private final long end;

    BinaryTable(ByteSource source, Hdu hdu) throws IOException {
        Cards cards = hdu.cards();
        rowBytes = (int) cards.required("NAXIS1", 1, 1 << 20);
        long bytes = rowBytes * cards.required("NAXIS2", 1, Integer.MAX_VALUE);
        try (ByteSource.Reader reader = source.open()) {
            rows = ByteBuffer.wrap(reader.read(hdu.dataStart(), Heap.length(() -> "Its table", bytes, 1)));
        }
        heapStart = hdu.dataStart() + cards.whole("THEAP").orElse(bytes);
        end = hdu.dataStart() + hdu.dataBytes();
        int offset = 0;
        for (int field = 1; field <= cards.required("TFIELDS", 1, 999); field++) {
            Matcher format = FORMAT.matcher(cards.word("TFORM" + field));
            if (!format.matches()) {
                throw new IOException("TFORM" + field + " is not valid");
            }
            char type = format.group(2).charAt(0);
            int repeat = format.group(1).isEmpty() ? 1 : Integer.parseInt(format.group(1));
            columns.put(
                    cards.word("TTYPE" + field),
                    new Column(offset, type, (format.group(3) + "B").charAt(0), cards.word("TUNIT" + field)));
            offset += type == 'X' ? (repeat + 7) / 8 : repeat * bytesOf(type);
        }
    }

    private static int bytesOf(char type) {
        return switch (type) {
            case 'I' -> 2;
            case 'J', 'E' -> 4;
            case 'K', 'D', 'C', 'P' -> 8;
            case 'M', 'Q' -> 16;
            default -> 1;
        };
    }

    int rowCount() {
        return rows.capacity() / rowBytes;
    }

    String unit(String name) {
        Column column = columns.get(name);
        return column == null ? "" : column.unit();
    }

    OptionalDouble number(String name, int row) {
        Column column = columns.get(name);
        if (column == null) {
            return OptionalDouble.empty();
        }
        int at = row * rowBytes + column.offset();
        return OptionalDouble.of(
                switch (column.type()) {
                    case 'D' -> rows.getDouble(at);
                    case 'E' -> (double) rows.getFloat(at);
                    case 'K' -> (double) rows.getLong(at);
                    case 'I' -> (double) rows.getShort(at);
                    default -> (double) rows.getInt(at);
                });
    }

    /** The bytes of a variable-length array; none if the table has no such column. */
    byte[] array(String name, int row, ByteSource.Reader reader) throws IOException {
        Column column = columns.get(name);
        if (column == null) {
            return new byte[0];
        }
        int at = row * rowBytes + column.offset();
        boolean wide = column.type() == 'Q';
        long length = (wide ? rows.getLong(at) : rows.getInt(at)) * bytesOf(column.elementType());
        long start = heapStart + (wide ? rows.getLong(at + 8) : Integer.toUnsignedLong(rows.getInt(at + 4)));
        if (length < 0 || start < heapStart || start + length > end) {
            throw new IOException("tile " + (row + 1) + " lies outside the data");
        }
        return length == 0 ? new byte[0] : reader.read(start, Heap.length(() -> "One of its tiles", length, 1));
    }
}
