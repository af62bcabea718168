package org.virial.fits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.OutputColumns;
import org.virial.support.Text;

/**
 * One column of a {@link CatalogueTable}.
 *
 * @param name in lower case, with the unit as a suffix
 * @param unit in the FITS standard's spelling; empty for a pure number or text
 * @param type the class of every value that is present
 * @param values one for each row; null where a row has none
 */
public record TableColumn(String name, String unit, Type type, List<@Nullable Object> values) {
    /** The kinds of value. */
    public enum Type {
        /** A {@link Double}, always finite. */
        NUMBER,
        /** An {@link Integer}. */
        COUNT,
        /** A {@link String}. */
        TEXT,
        /** A list of {@link Caveat}. */
        CAVEATS
    }

    /** Copies the values. Any class of number becomes that of the type, and one that is not finite becomes null. */
    public TableColumn {
        List<@Nullable Object> copy = new ArrayList<>();
        for (Object value : values) {
            copy.add(value == null ? null : typed(name, type, value));
        }
        values = Collections.unmodifiableList(copy);
    }

    private static @Nullable Object typed(String name, Type type, Object value) {
        if (type != Type.NUMBER && type != Type.COUNT) {
            return type == Type.TEXT ? value.toString() : value;
        }
        if (value instanceof Number number) {
            if (!Double.isFinite(number.doubleValue())) {
                return null;
            }
            if (type == Type.NUMBER) {
                return number.doubleValue();
            }
            if (number.intValue() == number.doubleValue()) {
                return number.intValue();
            }
        }
        throw new VirialException("The column " + Text.quote(name) + " is of the type " + type + ", and holds "
                + Text.quote(value.toString()) + ". Give it another type.");
    }

    /** What the column means, in a sentence. It is empty for a column of your own. */
    public String description() {
        return OutputColumns.named(name).map(ColumnDefinition::meaning).orElse("");
    }

    /** A row's value, if it has one and that is a number. */
    public OptionalDouble number(int row) {
        return values.get(row) instanceof Number number
                ? OptionalDouble.of(number.doubleValue())
                : OptionalDouble.empty();
    }

    /** A row's value as text: empty where it has none, and with caveats joined by " | ". */
    public String text(int row) {
        Object value = values.get(row);
        return value instanceof List<?> list
                ? list.stream().map(String::valueOf).collect(Collectors.joining(" | "))
                : Objects.toString(value, "");
    }

    @Override
    public String toString() {
        return name + (unit.isEmpty() ? "" : " [" + unit + "]") + ": " + values.size() + " rows";
    }
}
