package org.virial.report.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.file.FileErrors;
import org.virial.fits.file.TextDecoder;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.EnsembleValues;
import org.virial.fits.table.OutputColumns;

/** Reads back a catalogue that this library wrote, in this release or an earlier one. */
public final class WrittenTable {

    private WrittenTable() {}

    public static CatalogueTable read(Path file) {
        return FileErrors.naming("The catalogue " + file, () -> {
            byte[] bytes = StoredFormat.bytesOf(file, Integer.MAX_VALUE - 16);
            Optional<Table> stored = StoredFormat.read(bytes, note -> {});
            Table table = stored.isPresent() ? stored.get() : csv(TextDecoder.of(bytes));
            if (table.find("alpha_2d").isEmpty()) {
                throw new VirialException(
                        "It is not one of Virial's catalogues in CSV, ECSV, FITS or VOTable: it has no column alpha_2d. A list of clouds to measure is read by CloudTable.");
            }
            Map<String, String> settings = new LinkedHashMap<>();
            Map<String, Object> ensemble = new LinkedHashMap<>();
            table.metadata().forEach((name, text) -> {
                if (EnsembleValues.isName(name)) {
                    ensemble.put(
                            name,
                            !Column.isNumber(text)
                                    ? text
                                    : name.endsWith("members")
                                            ? (Object) Double.valueOf(text).intValue()
                                            : (Object) Double.valueOf(text));
                } else if (!name.equals("creator")) {
                    settings.put(name, text);
                }
            });
            return CatalogueTable.of(
                    table.columns().stream().map(WrittenTable::columnOf).toList(), settings, ensemble);
        });
    }

    /** Text without the apostrophe that keeps a spreadsheet from running it. */
    static String withoutApostrophe(String cell) {
        return cell.replaceFirst("^'(?=\\s*[=+@-]|[\\t\\r])", "");
    }

    private static Table csv(String text) throws IOException {
        Map<String, String> metadata = new LinkedHashMap<>();
        List<Column> columns = new ArrayList<>();
        for (Column column : Ecsv.columnsOf(text, CSVFormat.DEFAULT)) {
            Stream<String> cells = IntStream.range(0, column.cells().size()).mapToObj(column::text);
            if (column.name().equals("settings")) {
                cells.limit(1)
                        .flatMap(Pattern.compile(" \\| (?![A-Z_]+: )")::splitAsStream)
                        .map(entry -> entry.split(": ", 2))
                        .filter(parts -> parts.length == 2)
                        .forEach(parts -> metadata.put(parts[0], parts[1]));
            } else {
                columns.add(Column.of(column.name(), "", cells.map(WrittenTable::withoutApostrophe)));
            }
        }
        return new Table(columns, metadata, Optional.empty());
    }

    /** A column of the library's has the type and the unit of its definition, which CSV does not state. */
    private static TableColumn columnOf(Column column) {
        ColumnDefinition known = OutputColumns.named(column.name()).orElse(null);
        if (known == null
                || (known.type() == TableColumn.Type.NUMBER
                        && column.typed()
                        && column.toColumn().type() == TableColumn.Type.TEXT)) {
            return column.name().equals("field") ? column.as(TableColumn.Type.TEXT) : column.toColumn();
        }
        return new TableColumn(
                column.name(),
                column.unit().isEmpty() ? known.unit() : column.unit(),
                known.type(),
                known.type() == TableColumn.Type.CAVEATS
                        ? IntStream.range(0, column.cells().size())
                                .<@Nullable Object>mapToObj(row -> caveatsOf(column.text(row)))
                                .toList()
                        : column.as(known.type()).values());
    }

    /** A caveat of a kind that only another release has stays the text that it was. */
    private static List<Object> caveatsOf(String cell) {
        return Pattern.compile(" \\| (?=[A-Z_]+: )")
                .splitAsStream(cell)
                .filter(text -> !text.isEmpty())
                .map(text -> {
                    String[] parts = text.split(": ", 2);
                    return Stream.of(Caveat.Kind.values())
                            .filter(kind -> parts.length == 2 && kind.name().equals(parts[0]))
                            .<Object>map(kind -> new Caveat(kind, parts[1]))
                            .findFirst()
                            .orElse(text);
                })
                .toList();
    }
}
