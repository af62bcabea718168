package org.virial.spark;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.AccessControlException;
import org.virial.cli.EmbeddedSurvey;
import org.virial.cli.measure.OptionNames;
import org.virial.diagnostic.VirialException;
import org.virial.fits.CatalogueTable;
import org.virial.fits.Study;
import org.virial.fits.TableColumn;

/**
 * One field's rows, in a form that Spark can ship.
 *
 * @param columns the description of each column, by name, in order
 * @param rows the values that each row has, by column
 */
record FieldResult(Map<String, Column> columns, List<Map<String, Object>> rows) implements Serializable {
    /** A column's type, with its unit and meaning where it has them. */
    record Column(TableColumn.Type type, String unit, String description) implements Serializable {
        static Column ofText(String description) {
            return new Column(TableColumn.Type.TEXT, "", description);
        }
    }

    static final String FIELD = "field";
    static final String ERROR = "error";

    /**
     * Surveys a field. Whatever goes wrong with it becomes one row, so that the others go on.
     *
     * @param mayRetry whether an I/O error that may pass should fail the task instead, so that Spark runs it again
     */
    static FieldResult of(FieldJob job, Configuration hadoop, boolean mayRetry) {
        if (!job.problem().isEmpty()) {
            return failure(job, job.problem());
        }
        Map<String, String> local = new LinkedHashMap<>(job.options());
        boolean fetched = false;
        try (Scratch scratch = Scratch.create()) {
            for (Map.Entry<String, String> option : local.entrySet()) {
                if (EmbeddedSurvey.isPath(option.getKey(), option.getValue())) {
                    option.setValue(fetch(new Location(option.getValue()), hadoop, scratch));
                }
            }
            fetched = true;
            Study study = EmbeddedSurvey.study(local).run();
            return study.whyEmpty()
                    .map(why -> failure(job, OptionNames.in(why)))
                    .orElseGet(() -> of(job, study.table()));
        } catch (CancellationException stopped) {
            throw stopped;
        } catch (IOException | RuntimeException e) {
            if (mayRetry && mayPass(e, fetched)) {
                throw new IllegalStateException("The field " + job.name() + " met an I/O error.", e);
            }
            String error = e instanceof VirialException refusal ? OptionNames.in(refusal.message()) : e.toString();
            for (Map.Entry<String, String> option : job.options().entrySet()) {
                error = error.replace(local.getOrDefault(option.getKey(), option.getValue()), option.getValue());
            }
            return failure(job, error);
        }
    }

    private static String fetch(Location file, Configuration hadoop, Scratch scratch) {
        try {
            return file.fetch(hadoop, scratch.folder()).toString();
        } catch (IOException e) {
            throw new VirialException(
                            "The file " + file + " cannot be read: " + e.getMessage() + ". Check its address.", e)
                    .as(VirialException.Kind.UNREADABLE_FILE);
        }
    }

    /**
     * A file that is missing, forbidden or damaged will be so again.
     *
     * @param fetched whether the files had arrived. Until then an early end is that of a connection, and afterwards that of a file.
     */
    private static boolean mayPass(Throwable failure, boolean fetched) {
        List<Throwable> causes =
                Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
        return causes.stream().anyMatch(IOException.class::isInstance)
                && causes.stream()
                        .noneMatch(cause -> cause instanceof FileNotFoundException
                                || cause instanceof AccessDeniedException
                                || cause instanceof AccessControlException
                                || (fetched && (cause instanceof EOFException || cause instanceof ZipException)));
    }

    private static FieldResult failure(FieldJob job, String error) {
        return new FieldResult(Map.of(), List.of(Map.of(FIELD, job.name(), ERROR, error)));
    }

    private static FieldResult of(FieldJob job, CatalogueTable table) {
        Map<String, Column> columns = new LinkedHashMap<>();
        table.columns()
                .forEach(column ->
                        columns.put(column.name(), new Column(column.type(), column.unit(), column.description())));
        columns.put("settings", Column.ofText("How the inputs were understood and the clouds measured"));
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
