package org.virial.fits.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.VirialResult;
import org.virial.fits.TableColumn;

/** Collects columns from functions of the rows. */
public final class Columns {
    public final List<TableColumn> columns;
    private final Catalogue catalogue;

    public Columns(Catalogue catalogue, List<TableColumn> start) {
        this.catalogue = catalogue;
        columns = new ArrayList<>(start);
    }

    public void put(TableColumn column) {
        columns.removeIf(other -> other.name().equals(column.name()));
        columns.add(column);
    }

    private void add(String name, String unit, TableColumn.Type type, Function<Catalogue.Row, @Nullable Object> value) {
        List<@Nullable Object> values = new ArrayList<>(catalogue.rows().size());
        for (Catalogue.Row row : catalogue.rows()) {
            values.add(value.apply(row));
        }
        put(new TableColumn(name, unit, type, values));
    }

    public void ofRows(String name, TableColumn.Type type, Function<Catalogue.Row, Optional<?>> value) {
        add(name, "", type, row -> value.apply(row).orElse(null));
    }

    public void ofResults(String name, String unit, TableColumn.Type type, Function<VirialResult, Optional<?>> value) {
        add(name, unit, type, row -> row.result().flatMap(value).orElse(null));
    }

    /** A number that is not finite is missing. */
    public void number(String name, String unit, ToDoubleFunction<VirialResult> value) {
        add(name, unit, TableColumn.Type.NUMBER, row -> {
            VirialResult result = row.result().orElse(null);
            return result == null ? Double.NaN : value.applyAsDouble(result);
        });
    }

    void ofOwn(String name, String unit, ToDoubleFunction<OwnMotion> value) {
        optional(
                name,
                unit,
                result -> result.ownMotion().stream().mapToDouble(value).findFirst());
    }

    void optional(String name, String unit, Function<VirialResult, OptionalDouble> value) {
        number(name, unit, result -> value.apply(result).orElse(Double.NaN));
    }
}
