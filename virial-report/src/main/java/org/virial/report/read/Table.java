package org.virial.report.read;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.fits.sky.Degrees;
import org.virial.report.DelimitedTable;

/**
 * A table that was read, in any format.
 *
 * @param metadata the file's own, by name
 * @param typed the same table as it was typed, if it is plain text. Its rows are this table's
 */
public record Table(List<Column> columns, Map<String, String> metadata, Optional<DelimitedTable> typed) {

    private static final List<String> SPLIT = List.of("rah", "ram", "ras", "de-", "ded", "dem", "des");

    private static final Pattern UNIT = Pattern.compile("(?i)-+|.*(deg|arc|pc|pix|h.?m.?s|mm.ss|[°″′\"']).*");

    /** A table of plain text, whose first row may hold the units. A row of values has two coordinates, and a unit with a factor may look like one. */
    public static Table of(DelimitedTable text) {
        List<String> first =
                text.rows().isEmpty() ? List.of() : text.rows().get(0).cells();
        boolean hasUnits = first.stream()
                                .filter(cell -> Degrees.coordinate(cell.replace(',', '.'), false)
                                        .isPresent())
                                .count()
                        < 2
                && first.stream().noneMatch(Column::isNumber)
                && first.stream().anyMatch(UNIT.asMatchPredicate());
        DelimitedTable rest = new DelimitedTable(
                text.headings(), text.rows().stream().skip(hasUnits ? 1 : 0).toList(), text.delimiter());
        return new Table(
                IntStream.range(0, text.headings().size())
                        .mapToObj(i -> Column.of(
                                text.headings().get(i),
                                hasUnits
                                        ? text.rows()
                                                .get(0)
                                                .cell(i)
                                                .replaceAll("^[(\\[](.*)[)\\]]$", "$1")
                                                .replaceFirst("^\"(.+)\"$", "$1")
                                                .replaceFirst("^-+$", "")
                                                .strip()
                                        : "",
                                rest.rows().stream().map(row -> row.cell(i))))
                        .toList(),
                Map.of(),
                Optional.of(rest));
    }

    /** With the descriptions and the UCDs that VizieR puts above the headings of its text. */
    Table describedBy(String text) {
        Map<String, MatchResult> lines = Pattern.compile(
                        "(?m)^#Column\\h+(\\S+)\\h+\\(\\S*\\)\\h*(.*?)\\h*(?:\\[ucd=(.*)])?\\h*$")
                .matcher(text)
                .results()
                .collect(Collectors.toMap(line -> line.group(1), line -> line, (first, second) -> first));
        return new Table(
                columns.stream()
                        .map(column -> Optional.ofNullable(lines.get(column.name()))
                                .map(line -> new Column(
                                        column.name(),
                                        column.unit(),
                                        Objects.toString(line.group(3), ""),
                                        line.group(2),
                                        "",
                                        column.cells(),
                                        false))
                                .orElse(column))
                        .toList(),
                metadata,
                typed);
    }

    public int rows() {
        return columns.isEmpty() ? 0 : columns.get(0).cells().size();
    }

    /** As a spreadsheet counts a row of text, and from 1 in any other table. */
    public long numberOf(int row) {
        return typed.map(text -> text.rows().get(row).number()).orElse(row + 1L);
    }

    public Optional<Column> find(String name) {
        return columns.stream().filter(column -> column.name().equals(name)).findFirst();
    }

    /** With the columns ra and dec in place of the seven over which journals spread a position: RAh, RAm, RAs, DE-, DEd, DEm and DEs. */
    public Table withJoinedPositions() {
        List<Column> parts = SPLIT.stream()
                .flatMap(name -> columns.stream()
                        .filter(column -> column.name().equalsIgnoreCase(name))
                        .limit(1))
                .toList();
        return parts.size() < SPLIT.size()
                ? this
                : new Table(
                        Stream.concat(
                                        Stream.of(
                                                joined("ra", parts.subList(0, 3), row -> ""),
                                                joined("dec", parts.subList(4, 7), parts.get(3)::text)),
                                        columns.stream().filter(column -> !parts.contains(column)))
                                .toList(),
                        metadata,
                        typed);
    }

    private Column joined(String name, List<Column> parts, IntFunction<String> sign) {
        return new Column(
                name,
                "",
                "",
                parts.get(0).description(),
                parts.get(0).frame(),
                IntStream.range(0, rows())
                        .<@Nullable Object>mapToObj(row -> parts.stream()
                                        .anyMatch(part -> part.text(row).isEmpty())
                                ? null
                                : parts.stream()
                                        .map(part -> part.cells().get(row) instanceof Double number
                                                ? BigDecimal.valueOf(number).toPlainString()
                                                : part.text(row))
                                        .collect(Collectors.joining(":", sign.apply(row), "")))
                        .toList(),
                true);
    }
}
