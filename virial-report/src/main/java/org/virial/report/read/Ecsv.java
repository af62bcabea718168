package org.virial.report.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads astropy's enhanced CSV. STIL's reader fails on astropy's tags, and loses text beyond ASCII. */
final class Ecsv {

    private Ecsv() {}

    static Table read(String text) throws IOException {
        List<String> head = text.lines().takeWhile(line -> line.startsWith("#")).toList();
        AstropyHeader header = AstropyHeader.of(head.stream()
                .skip(1)
                .filter(line -> !line.startsWith("##"))
                .map(line -> line.replaceFirst("^# ?", ""))
                .collect(Collectors.joining("\n")));
        String delimiter = Objects.toString(header.yaml().get("delimiter"), " ");
        // Runs of spaces outside quotes may align the columns.
        String rows = text.lines()
                .skip(head.size())
                .map(line -> delimiter.equals(" ")
                        ? Pattern.compile("(\"[^\"]*+\")|  +")
                                .matcher(line.strip())
                                .replaceAll(found -> found.group(1) == null ? " " : "$1")
                        : line)
                .collect(Collectors.joining("\n"));
        return new Table(
                header.describe(columnsOf(
                                rows,
                                CSVFormat.DEFAULT
                                        .builder()
                                        .setDelimiter(delimiter)
                                        .get())
                        .stream()
                        .map(column -> typed(column, header))
                        .toList()),
                header.metadata(),
                Optional.empty());
    }

    /** The columns of CSV that a program wrote, whose first row has their names. */
    static List<Column> columnsOf(String text, CSVFormat format) throws IOException {
        List<CSVRecord> rows;
        try (CSVParser parser = CSVParser.parse(text, format)) {
            rows = parser.getRecords();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        for (int row = 1; row < rows.size(); row++) {
            if (rows.get(row).size() != rows.get(0).size()) {
                throw new IOException("its row " + row + " has " + rows.get(row).size() + " cells, under "
                        + rows.get(0).size() + " headings");
            }
        }
        return IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .mapToObj(i ->
                        Column.of(rows.get(0).get(i), "", rows.stream().skip(1).map(row -> row.get(i))))
                .toList();
    }

    private static Column typed(Column column, AstropyHeader header) {
        String type = header.property(column.name(), "datatype");
        boolean isJson = header.property(column.name(), "subtype").equals("json");
        return new Column(
                column.name(),
                header.property(column.name(), "unit"),
                "",
                "",
                "",
                column.cells().stream()
                        .<@Nullable Object>map(cell -> cell == null ? null : cellOf(cell.toString(), type, isJson))
                        .toList(),
                true);
    }

    private static @Nullable Object cellOf(String text, String type, boolean isJson) {
        if (isJson && !text.matches("(?s)[\\[{].*")) {
            return AstropyHeader.load(text);
        }
        if (type.contains("int") && text.matches("[+-]?\\d{1,18}")) {
            return Long.valueOf(text);
        }
        return !type.startsWith("float")
                ? text
                : text.equalsIgnoreCase("nan") ? null : Column.isNumber(text) ? Double.valueOf(text) : text;
    }
}
