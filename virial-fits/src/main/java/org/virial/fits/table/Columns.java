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

    private void add(String name, String unit, TableColumn.Type type, Function<Catalogue.Row, Optional<?>> value) {
        List<@Nullable Object> values = new ArrayList<>();
        catalogue.rows().forEach(row -> values.add(value.apply(row).orElse(null)));
        put(new TableColumn(name, unit, type, values));
    }

    public void ofRows(String name, TableColumn.Type type, Function<Catalogue.Row, Optional<?>> value) {
        add(name, "", type, value);
    }

    public void ofResults(String name, String unit, TableColumn.Type type, Function<VirialResult, Optional<?>> value) {
        add(name, unit, type, row -> row.result().flatMap(value));
    }

    public void number(String name, String unit, ToDoubleFunction<VirialResult> value) {
        optional(name, unit, result -> OptionalDouble.of(value.applyAsDouble(result)));
    }

    void ofOwn(String name, String unit, ToDoubleFunction<OwnMotion> value) {
        optional(
                name,
                unit,
                result -> result.ownMotion().stream().mapToDouble(value).findFirst());
    }

    void optional(String name, String unit, Function<VirialResult, OptionalDouble> value) {
        ofResults(name, unit, TableColumn.Type.NUMBER, result -> {
            OptionalDouble number = value.apply(result);
            return number.isPresent() && Double.isFinite(number.getAsDouble())
                    ? Optional.of(number.getAsDouble())
                    : Optional.empty();
        });
    }
}
