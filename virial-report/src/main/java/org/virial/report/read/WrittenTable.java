package org.virial.report.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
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
import org.virial.fits.write.Headers;
import org.virial.support.Text;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.error.YAMLException;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.Tables;

/** Reads back a catalogue that this library wrote, in this release or an earlier one. */
public final class WrittenTable {
    private static final String SETTINGS = "settings";

    private final List<TableColumn> columns = new ArrayList<>();
    private final Map<String, String> metadata = new LinkedHashMap<>();

    private WrittenTable() {}

    public static CatalogueTable read(Path file) {
        return FileErrors.naming("The catalogue " + file, () -> {
            FileErrors.requireFile(file);
            byte[] bytes = StoredTable.unpacked(file, Integer.MAX_VALUE - 16);
            StoredFormat format = StoredFormat.of(StoredTable.headOf(bytes)).orElse(null);
            WrittenTable table = new WrittenTable();
            try {
                if (format == StoredFormat.FITS || format == StoredFormat.VOTABLE) {
                    table.readStored(format, bytes);
                } else if (format == StoredFormat.ECSV) {
                    table.readEcsv(TextDecoder.of(bytes));
                } else {
                    table.readCsv(TextDecoder.of(bytes));
                }
            } catch (UncheckedIOException | YAMLException e) {
                throw new IOException(e.getMessage(), e);
            }
            return table.finish();
        });
    }

    /** Text without the apostrophe that keeps a spreadsheet from running it. */
    public static String withoutApostrophe(String cell) {
        return cell.replaceFirst("^'(?=\\s*[=+@-]|[\\t\\r])", "");
    }

    private void readCsv(String text) throws IOException {
        List<List<String>> rows = recordsOf(text, CSVFormat.DEFAULT);
        forEachColumn(rows, (name, cells) -> {
            if (name.equals(SETTINGS)) {
                cells.stream()
                        .limit(1)
                        .flatMap(Pattern.compile(" \\| (?![A-Z_]+: )")::splitAsStream)
                        .map(entry -> entry.split(": ", 2))
                        .filter(parts -> parts.length == 2)
                        .forEach(parts -> metadata.put(parts[0], parts[1]));
            } else {
                add(
                        name,
                        "",
                        Optional.empty(),
                        cells.stream().map(WrittenTable::withoutApostrophe).toList());
            }
        });
    }

    private void readEcsv(String text) throws IOException {
        List<String> header =
                text.lines().takeWhile(line -> line.startsWith("#")).toList();
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        Object parsed = new Yaml(new SafeConstructor(options))
                .load(header.stream()
                        .skip(1)
                        .map(line -> line.replaceFirst("^# ?", ""))
                        .collect(Collectors.joining("\n")));
        Map<?, ?> yaml = parsed instanceof Map<?, ?> map ? map : Map.of();
        if (yaml.get("meta") instanceof Map<?, ?> meta) {
            meta.forEach((name, value) -> metadata.put(String.valueOf(name), String.valueOf(value)));
        }
        Map<Object, Map<?, ?>> described = new HashMap<>();
        (yaml.get("datatype") instanceof List<?> list ? list : List.of()).forEach(entry -> {
            if (entry instanceof Map<?, ?> column) {
                described.put(column.get("name"), column);
            }
        });
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(Objects.toString(yaml.get("delimiter"), " "))
                .get();
        forEachColumn(
                recordsOf(text.lines().skip(header.size()).collect(Collectors.joining("\n")), format),
                (name, cells) -> {
                    Map<?, ?> own = described.getOrDefault(name, Map.of());
                    String type = String.valueOf(own.get("datatype"));
                    add(
                            name,
                            Objects.toString(own.get("unit"), ""),
                            Optional.of(
                                    type.startsWith("float")
                                            ? TableColumn.Type.NUMBER
                                            : type.contains("int") ? TableColumn.Type.COUNT : TableColumn.Type.TEXT),
                            cells);
                });
    }

    private static List<List<String>> recordsOf(String text, CSVFormat format) throws IOException {
        try (CSVParser parser = CSVParser.parse(text, format)) {
            return parser.stream().map(CSVRecord::toList).toList();
        }
    }

    private static void forEachColumn(List<List<String>> rows, BiConsumer<String, List<String>> action)
            throws IOException {
        if (rows.isEmpty() || !rows.get(0).contains("alpha_2d")) {
            throw notACatalogue();
        }
        for (int row = 1; row < rows.size(); row++) {
            if (rows.get(row).size() != rows.get(0).size()) {
                throw new IOException("its row " + row + " has " + rows.get(row).size() + " cells, under "
                        + rows.get(0).size() + " headings");
            }
        }
        IntStream.range(0, rows.get(0).size())
                .forEach(i -> action.accept(
                        rows.get(0).get(i),
                        rows.stream().skip(1).map(row -> row.get(i)).toList()));
    }

    private static VirialException notACatalogue() {
        return new VirialException(
                "It is not one of Virial's catalogues in CSV, ECSV, FITS or VOTable: it has no column alpha_2d. A list of clouds to measure is read by CloudTable.");
    }

    private void readStored(StoredFormat format, byte[] bytes) throws IOException {
        boolean fits = format == StoredFormat.FITS;
        try (StarTable table =
                format.table(fits ? bytes : SelfContainedVoTable.of(bytes).xml().getBytes(StandardCharsets.UTF_8))) {
            List<Object[]> rows = new ArrayList<>();
            try (RowSequence sequence = table.getRowSequence()) {
                while (sequence.next()) {
                    rows.add(sequence.getRow().clone());
                }
            }
            for (int i = 0; i < table.getColumnCount(); i++) {
                int place = i;
                ColumnInfo info = table.getColumnInfo(i);
                Class<?> type = info.getContentClass();
                String unit = Objects.toString(info.getUnitString(), "");
                // VOUnits writes "km s-1" as "km.s**-1".
                add(
                        fits ? Headers.unescaped(info.getName()) : info.getName(),
                        fits
                                ? Headers.unescaped(unit)
                                : unit.replaceAll("(?<=[A-Za-z])\\*\\*", "").replaceAll("\\.(?=[A-Za-z])", " "),
                        Optional.of(
                                type == Double.class || type == Float.class
                                        ? TableColumn.Type.NUMBER
                                        : Number.class.isAssignableFrom(type)
                                                ? TableColumn.Type.COUNT
                                                : TableColumn.Type.TEXT),
                        rows.stream()
                                .map(row -> Tables.isBlank(row[place])
                                        ? ""
                                        : fits
                                                ? Headers.unescaped(textOf(row[place]))
                                                        .stripTrailing()
                                                : textOf(row[place]))
                                .toList());
            }
            if (fits) {
                metadata.putAll(Headers.settingsIn(cardsOf(bytes)));
            } else {
                table.getParameters().forEach(parameter -> {
                    String name = parameter.getInfo().getName();
                    metadata.put(
                            Optional.ofNullable(parameter.getInfo().getDescription())
                                    .filter(text -> text.replace(' ', '_').equals(name))
                                    .orElse(EnsembleValues.isName(name) ? name : name.replace('_', ' ')),
                            Objects.toString(parameter.getValue(), ""));
                });
            }
        }
    }

    /** A cell may hold an array. */
    private static String textOf(Object cell) {
        return cell.getClass().isArray()
                ? IntStream.range(0, java.lang.reflect.Array.getLength(cell))
                        .mapToObj(i -> String.valueOf(java.lang.reflect.Array.get(cell, i)))
                        .collect(Collectors.joining(", ", "[", "]"))
                : cell.toString();
    }

    /** The cards of the first two headers, which have no data between them. */
    private static List<String> cardsOf(byte[] bytes) {
        List<String> cards = new ArrayList<>();
        for (int start = 0, ends = 0; ends < 2 && start + 80 <= bytes.length; start += 80) {
            cards.add(new String(bytes, start, 80, StandardCharsets.US_ASCII));
            ends += cards.get(cards.size() - 1).strip().equals("END") ? 1 : 0;
        }
        return cards;
    }

    /** A column of the library's has the type and the unit of its definition, which CSV does not state. */
    private void add(String name, String unit, Optional<TableColumn.Type> stated, List<String> cells) {
        Optional<ColumnDefinition> known = OutputColumns.named(name);
        List<String> filled = cells.stream()
                .filter(cell -> !cell.isEmpty() && !cell.matches("(?i)nan"))
                .toList();
        TableColumn.Type type = known.map(ColumnDefinition::type)
                .filter(own -> own != TableColumn.Type.NUMBER
                        || !stated.equals(Optional.of(TableColumn.Type.TEXT))
                        || filled.stream().allMatch(WrittenTable::isNumber))
                // What a number of ours cannot hold, such as a long identifier or an infinity, stays text.
                .or(() -> stated.map(own ->
                        filled.stream().allMatch(cell -> own == TableColumn.Type.COUNT ? fitsInt(cell) : isNumber(cell))
                                ? own
                                : TableColumn.Type.TEXT))
                .orElseGet(() -> name.equals("field")
                                || !filled.stream()
                                        .allMatch(cell -> isNumber(cell) && !cell.matches("[+-]?(0\\d.*|\\d{16,})"))
                        ? TableColumn.Type.TEXT
                        : !filled.isEmpty() && filled.stream().allMatch(WrittenTable::fitsInt)
                                ? TableColumn.Type.COUNT
                                : TableColumn.Type.NUMBER);
        columns.add(new TableColumn(
                name,
                unit.isEmpty() ? known.map(ColumnDefinition::unit).orElse("") : unit,
                type,
                cells.stream()
                        .<@Nullable Object>map(cell -> valueOf(name, type, cell))
                        .toList()));
    }

    private static boolean fitsInt(String cell) {
        return cell.matches("[+-]?\\d{1,10}") && Math.abs(Long.parseLong(cell)) <= Integer.MAX_VALUE;
    }

    private static boolean isNumber(String cell) {
        return cell.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    }

    private static @Nullable Object valueOf(String column, TableColumn.Type type, String cell) {
        if (type == TableColumn.Type.CAVEATS) {
            return cell.isEmpty()
                    ? List.of()
                    : Pattern.compile(" \\| (?=[A-Z_]+: )")
                            .splitAsStream(cell)
                            .map(WrittenTable::caveatOf)
                            .toList();
        }
        if (cell.isEmpty() || type == TableColumn.Type.TEXT) {
            return cell.isEmpty() ? null : cell;
        }
        if (!isNumber(cell) && !cell.equalsIgnoreCase("nan")) {
            throw new VirialException(
                    "Its column " + column + " holds " + Text.quote(cell) + ", which is not a number.");
        }
        return isNumber(cell) ? Double.valueOf(cell) : null;
    }

    /** A caveat of a kind that only another release has stays the text that it was. */
    private static Object caveatOf(String text) {
        String[] parts = text.split(": ", 2);
        return Stream.of(Caveat.Kind.values())
                .filter(kind -> parts.length == 2 && kind.name().equals(parts[0]))
                .<Object>map(kind -> new Caveat(kind, parts[1]))
                .findFirst()
                .orElse(text);
    }

    private CatalogueTable finish() {
        if (columns.stream().noneMatch(column -> column.name().equals("alpha_2d"))) {
            throw notACatalogue();
        }
        Map<String, String> settings = new LinkedHashMap<>();
        Map<String, Object> ensemble = new LinkedHashMap<>();
        metadata.forEach((name, text) -> {
            if (EnsembleValues.isName(name)) {
                ensemble.put(
                        name,
                        !isNumber(text)
                                ? text
                                : name.endsWith("members")
                                        ? (Object) Double.valueOf(text).intValue()
                                        : (Object) Double.valueOf(text));
            } else if (!name.equals("creator")) {
                settings.put(name, text);
            }
        });
        return CatalogueTable.of(columns, settings, ensemble);
    }
}
