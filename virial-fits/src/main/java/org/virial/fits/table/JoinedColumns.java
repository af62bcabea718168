package org.virial.fits.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.fits.TableColumn;
import org.virial.support.Text;

/** Puts the columns of several tables under one another. */
public final class JoinedColumns {
    private JoinedColumns() {}

    /**
     * Every column that any table has. It is empty in the rows of a table that lacks it.
     *
     * @param rows how many each table has
     */
    public static List<TableColumn> of(List<List<TableColumn>> tables, List<Integer> rows) {
        Map<String, TableColumn> first = new LinkedHashMap<>();
        // A column that is empty throughout may have been read with any type.
        tables.stream()
                .flatMap(List::stream)
                .forEach(column -> first.merge(
                        column.name(),
                        column,
                        (earlier, later) ->
                                isEmpty(later) ? earlier : isEmpty(earlier) ? later : widened(earlier, later)));
        return first.values().stream()
                .map(model -> {
                    List<@Nullable Object> values = new ArrayList<>();
                    for (int i = 0; i < tables.size(); i++) {
                        values.addAll(valuesLike(model, tables.get(i), rows.get(i)));
                    }
                    return new TableColumn(model.name(), model.unit(), model.type(), values);
                })
                .toList();
    }

    private static boolean isEmpty(TableColumn column) {
        return column.values().stream().allMatch(Objects::isNull);
    }

    private static List<@Nullable Object> valuesLike(TableColumn model, List<TableColumn> table, int rows) {
        TableColumn own = table.stream()
                .filter(column -> column.name().equals(model.name()) && !isEmpty(column))
                .findFirst()
                .orElse(null);
        if (own == null) {
            return Collections.nCopies(rows, null);
        }
        if (!own.unit().isEmpty() && !factorsOf(own.unit()).equals(factorsOf(model.unit()))) {
            throw new VirialException("The tables cannot be joined: the column " + Text.quote(model.name()) + " is in "
                    + model.unit() + " in one, and in " + own.unit() + " in another. Give it one unit.");
        }
        return own.values();
    }

    /** A unit's factors with their powers, so that "km / s" is "km s-1" and their order does not count. */
    private static List<String> factorsOf(String unit) {
        String[] sides = unit.split("/", 2);
        return IntStream.range(0, sides.length)
                .boxed()
                .flatMap(side -> Pattern.compile("[\\s()]+")
                        .splitAsStream(sides[side].strip())
                        .filter(factor -> !factor.isEmpty())
                        .map(factor -> side == 0
                                ? factor
                                : factor.matches(".*\\d") ? factor.replaceFirst("\\d+$", "-$0") : factor + "-1"))
                .sorted()
                .toList();
    }

    /** CSV states neither type nor unit, so a column takes the type that holds the values of both, and any unit that is stated. */
    private static TableColumn widened(TableColumn first, TableColumn second) {
        Set<TableColumn.Type> types = EnumSet.of(first.type(), second.type());
        return new TableColumn(
                first.name(),
                first.unit().isEmpty() ? second.unit() : first.unit(),
                types.size() == 1
                        ? first.type()
                        : types.contains(TableColumn.Type.TEXT) ? TableColumn.Type.TEXT : TableColumn.Type.NUMBER,
                first.values());
    }

    /** The settings that all tables share, and then each table's other ones under the name of its field. */
    public static Map<String, String> settings(List<Map<String, String>> tables, List<String> fields) {
        Map<String, String> all = new LinkedHashMap<>(tables.get(0));
        all.entrySet()
                .removeIf(setting ->
                        tables.stream().anyMatch(other -> !setting.getValue().equals(other.get(setting.getKey()))));
        Set<String> shared = Set.copyOf(all.keySet());
        for (int i = 0; i < tables.size(); i++) {
            String suffix = " of " + fields.get(i);
            tables.get(i).forEach((name, value) -> {
                if (!shared.contains(name)) {
                    all.merge(
                            name + suffix,
                            value,
                            (earlier, later) -> earlier.equals(later) ? earlier : earlier + "; " + later);
                }
            });
        }
        return all;
    }
}
