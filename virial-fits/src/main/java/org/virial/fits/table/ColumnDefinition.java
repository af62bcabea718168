package org.virial.fits.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.virial.fits.TableColumn;

/**
 * One column of the catalogue. {@link OutputColumns} lists them all.
 *
 * @param unit in the FITS standard's spelling
 * @param ucd the IVOA's Unified Content Descriptor
 * @param meaning a sentence for the manual and for VOTable
 * @param needs the circumstances in which a table has this column
 * @param changedByErrors whether stated errors change its values
 * @param headings for each display that shows it
 * @param decimals for a printed table; zero for three significant digits
 */
public record ColumnDefinition(
        String name,
        String unit,
        String ucd,
        String meaning,
        TableColumn.Type type,
        Function<CloudRow, Optional<?>> value,
        Set<Circumstance> needs,
        boolean changedByErrors,
        Map<Display, Heading> headings,
        int decimals) {
    /** The tables for people to read, which show only the main columns. */
    public enum Display {
        /** The terminal's table, when its details are asked for. */
        TERMINAL,
        /** The terminal's table otherwise. */
        SHORT_TERMINAL,
        /** The page's table. In its headings, an underscore starts a subscript. */
        PAGE,
        /** The page's panel of one cloud. */
        PANEL,
        /** In its headings, the last brackets hold the unit. */
        LATEX
    }

    /**
     * How a display shows a column.
     *
     * @param place columns stand in the order of these numbers
     * @param range present if the column is shown together with the one that ends its range
     */
    public record Heading(int place, String text, Optional<Range> range) {}

    /** The name of the column that ends a range, and what the two mean together. */
    public record Range(String upTo, String meaning) {}

    static ColumnDefinition of(
            String name,
            String unit,
            String ucd,
            String meaning,
            TableColumn.Type type,
            Function<CloudRow, Optional<?>> value) {
        return new ColumnDefinition(name, unit, ucd, meaning, type, value, Set.of(), false, Map.of(), 0);
    }

    ColumnDefinition onlyWith(Circumstance... circumstances) {
        return new ColumnDefinition(
                name, unit, ucd, meaning, type, value, Set.of(circumstances), changedByErrors, headings, decimals);
    }

    ColumnDefinition changing() {
        return new ColumnDefinition(name, unit, ucd, meaning, type, value, needs, true, headings, decimals);
    }

    ColumnDefinition withDecimals(int count) {
        return new ColumnDefinition(name, unit, ucd, meaning, type, value, needs, changedByErrors, headings, count);
    }

    ColumnDefinition shown(Display display, int place, String text) {
        return shown(display, new Heading(place, text, Optional.empty()));
    }

    ColumnDefinition shownAsRange(Display display, int place, String text, Range range) {
        return shown(display, new Heading(place, text, Optional.of(range)));
    }

    private ColumnDefinition shown(Display display, Heading heading) {
        Map<Display, Heading> all = new HashMap<>(headings);
        all.put(display, heading);
        // What a short display has, the full one has too.
        if (display == Display.SHORT_TERMINAL || display == Display.PAGE) {
            all.put(display == Display.PAGE ? Display.PANEL : Display.TERMINAL, heading);
        }
        return new ColumnDefinition(
                name, unit, ucd, meaning, type, value, needs, changedByErrors, Map.copyOf(all), decimals);
    }

    /** The values of some clouds. */
    public TableColumn fill(List<CloudRow> rows) {
        return new TableColumn(
                name,
                unit,
                type,
                rows.stream()
                        .<@Nullable Object>map(row -> value.apply(row).orElse(null))
                        .toList());
    }
}
