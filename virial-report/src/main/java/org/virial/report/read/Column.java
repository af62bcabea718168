package org.virial.report.read;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.TableColumn;
import org.virial.support.Text;

/**
 * One column of a table that was read, with all that its file says of it. What the file does not say is empty.
 *
 * @param frame its equatorial system and equinox as in a FITS header, such as "FK4 1950"
 * @param cells numbers or text, and null for blanks
 * @param typed whether the file states the cells' type. If not, they are all text
 */
public record Column(
        String name,
        String unit,
        String ucd,
        String description,
        String frame,
        List<@Nullable Object> cells,
        boolean typed) {

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

    /** A column of plain text. */
    static Column of(String name, String unit, Stream<String> cells) {
        return new Column(
                name,
                unit,
                "",
                "",
                "",
                cells.<@Nullable Object>map(cell -> cell.isEmpty() ? null : cell)
                        .toList(),
                false);
    }

    Column with(List<@Nullable Object> other) {
        return new Column(name, unit, ucd, description, frame, other, typed);
    }

    public String text(int row) {
        return Objects.toString(cells.get(row), "");
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    /** As a catalogue's column. What a number of ours cannot hold, such as a long identifier or an infinity, stays text. */
    public TableColumn toColumn() {
        List<Object> filled = cells.stream()
                .filter(Objects::nonNull)
                .filter(cell -> typed || !"nan".equalsIgnoreCase(cell.toString()))
                .<Object>map(cell -> cell)
                .toList();
        boolean numbers = filled.stream()
                .allMatch(cell -> (!typed || cell instanceof Number)
                        && isNumber(cell.toString())
                        && !cell.toString().matches("[+-]?(0\\d.*|\\d{16,})"));
        boolean counts = !filled.isEmpty()
                && filled.stream().allMatch(cell -> cell.toString().matches("[+-]?\\d{1,9}"));
        return as(!numbers ? TableColumn.Type.TEXT : counts ? TableColumn.Type.COUNT : TableColumn.Type.NUMBER);
    }

    TableColumn as(TableColumn.Type type) {
        return new TableColumn(
                name,
                unit,
                type,
                cells.stream()
                        .<@Nullable Object>map(cell ->
                                type != TableColumn.Type.TEXT && cell instanceof String text ? numberIn(text) : cell)
                        .toList());
    }

    private Double numberIn(String text) {
        if (!isNumber(text) && !text.equalsIgnoreCase("nan")) {
            throw new VirialException("Its column " + name + " holds " + Text.quote(text) + ", which is not a number.");
        }
        return isNumber(text) ? Double.valueOf(text) : Double.NaN;
    }
}
