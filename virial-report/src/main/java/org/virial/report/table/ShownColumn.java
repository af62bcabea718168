package org.virial.report.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.OutputColumns;
import org.virial.uncertainty.Interval;

/**
 * A column of a table as a display for people shows it.
 *
 * @param meaning empty for a user's own column
 * @param upTo the column that ends a range, if this one starts it
 * @param decimals zero for three significant digits
 */
public record ShownColumn(
        TableColumn column, String heading, String meaning, Optional<TableColumn> upTo, int decimals) {
    /** The columns of a table that a display shows, in its order. */
    public static List<ShownColumn> of(CatalogueTable table, ColumnDefinition.Display display) {
        Map<Integer, ShownColumn> shown = new TreeMap<>();
        boolean hasBranches = table.find("kind")
                .filter(kinds -> kinds.values().stream().anyMatch("branch"::equals))
                .isPresent();
        for (ColumnDefinition definition : OutputColumns.ALL) {
            ColumnDefinition.Heading heading = definition.headings().get(display);
            Optional<TableColumn> column = table.find(definition.name());
            if (heading != null
                    && column.isPresent()
                    && (hasBranches || !Set.of("kind", "parent_id").contains(definition.name()))) {
                shown.put(
                        heading.place() * OutputColumns.ALL.size() + shown.size(),
                        new ShownColumn(
                                column.get(),
                                heading.text(),
                                heading.range()
                                        .map(ColumnDefinition.Range::meaning)
                                        .orElse(definition.meaning()),
                                heading.range().flatMap(range -> table.find(range.upTo())),
                                definition.decimals()));
            }
        }
        return Stream.of(
                        table.find("field").stream().map(column -> ofUser(column, display)),
                        shown.values().stream(),
                        table.columns().stream()
                                .filter(column ->
                                        OutputColumns.named(column.name()).isEmpty()
                                                && !column.name().equals("field")
                                                && !table.isCarried(column.name()))
                                .map(column -> ofUser(column, display)))
                .flatMap(columns -> columns)
                .toList();
    }

    /** Every display shows the columns that a user has added. */
    private static ShownColumn ofUser(TableColumn column, ColumnDefinition.Display display) {
        String heading = column.name() + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")");
        return new ShownColumn(
                column,
                display == ColumnDefinition.Display.LATEX ? LatexText.escape(heading) : AlignedTable.printable(heading),
                "",
                Optional.empty(),
                0);
    }

    Optional<Object> value(int row) {
        return Optional.ofNullable(column.values().get(row));
    }

    /** A row's range, if this column starts one and both ends are known. */
    public Optional<Interval> range(int row) {
        return value(row).orElse(null) instanceof Double low
                        && upTo.map(end -> end.values().get(row)).orElse(null) instanceof Double high
                ? Optional.of(new Interval(low, high))
                : Optional.empty();
    }
}
