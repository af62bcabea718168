package org.virial.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.virial.cli.EmbeddedSurvey;
import org.virial.cli.option.OptionNames;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.TableColumn;

/**
 * One field's rows, in a form that Spark can ship.
 *
 * @param columns the type of each column, by name, in order
 * @param rows the values that each row has, by column
 */
record FieldResult(Map<String, TableColumn.Type> columns, List<Map<String, Object>> rows) implements Serializable {
    static final String FIELD = "field";
    static final String ERROR = "error";

    /** Surveys a field. Whatever goes wrong with it becomes one row, so that the others go on. */
    static FieldResult of(FieldJob job) {
        if (!job.problem().isEmpty()) {
            return failure(job, job.problem());
        }
        try {
            return of(job, EmbeddedSurvey.study(job.options()).run().table());
        } catch (CancellationException stopped) {
            throw stopped;
        } catch (RuntimeException e) {
            return failure(
                    job, e instanceof VirialException refusal ? OptionNames.in(refusal.message()) : e.toString());
        }
    }

    private static FieldResult failure(FieldJob job, String error) {
        return new FieldResult(Map.of(), List.of(Map.of(FIELD, job.name(), ERROR, error)));
    }

    private static FieldResult of(FieldJob job, CatalogueTable table) {
        Map<String, TableColumn.Type> columns = new LinkedHashMap<>();
        table.columns().forEach(column -> columns.put(column.name(), column.type()));
        columns.put("settings", TableColumn.Type.TEXT);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int row = 0; row < table.rows(); row++) {
            Map<String, Object> cells = new HashMap<>(
                    Map.of(FIELD, job.name(), "settings", table.metadata().toString()));
            for (TableColumn column : table.columns()) {
                Object value = column.values().get(row);
                if (value != null) {
                    cells.put(column.name(), value instanceof Number ? value : column.text(row));
                }
            }
            rows.add(cells);
        }
        return new FieldResult(columns, rows);
    }

    Optional<String> error() {
        return Optional.ofNullable(rows.get(0).get(ERROR))
                .map(error -> rows.get(0).get(FIELD) + ": " + error);
    }
}
