package org.virial.fits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BinaryTableHDU;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.VirialException;
import org.virial.fits.table.Circumstance;
import org.virial.fits.table.CloudRow;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.EnsembleValues;
import org.virial.fits.table.JoinedColumns;
import org.virial.fits.table.OutputColumns;
import org.virial.fits.write.Headers;
import org.virial.fits.write.TableWriter;
import org.virial.support.Lazy;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Uncertainty;

/** A catalogue as named columns with units and sky positions, from which every output format is written. */
public final class CatalogueTable {
    private static final List<Map.Entry<String, String>> ENSEMBLE_CARDS = List.of(
            Map.entry("ALPHATOT", "alpha_tot"),
            Map.entry("ALPHA_LO", "alpha_tot_low"),
            Map.entry("ALPHA_HI", "alpha_tot_high"),
            Map.entry("MEMBERS", "ensemble_members"));

    private static final String FIELD = "field";

    /** Empty if the rows are only values, as those of a file are. */
    private final Optional<List<CloudRow>> clouds;

    private final List<TableColumn> columns;
    private final Map<String, String> settings;

    /** It waits until it is asked for: comparing all clouds' pixels takes time, and JSON and CSV rows do not need it. */
    private final Supplier<Map<String, Object>> ensemble;

    private CatalogueTable(
            Optional<List<CloudRow>> clouds,
            List<TableColumn> columns,
            Map<String, String> settings,
            Supplier<Map<String, Object>> ensemble) {
        this.clouds = clouds;
        this.columns = List.copyOf(columns);
        this.settings = Collections.unmodifiableMap(settings);
        this.ensemble = ensemble;
    }

    private CatalogueTable(Optional<List<CloudRow>> clouds, List<TableColumn> columns, Map<String, String> settings) {
        this(
                clouds,
                columns,
                settings,
                new Lazy<>(() -> clouds.map(EnsembleValues::of).orElse(Map.of())));
    }

    /**
     * The table of a field's clouds. A beam and a dendrogram each add their columns.
     *
     * @throws VirialException if a cloud was measured in another field
     */
    public static CatalogueTable of(FitsField field, Catalogue catalogue) {
        return of(
                        catalogue.rows().stream()
                                .map(row -> CloudRow.of(row).placed(CloudRow.Place.of(row, field.observation)))
                                .toList(),
                        field.observation().beam().isPresent()
                                ? Set.of(Circumstance.SKY, Circumstance.BEAM)
                                : Set.of(Circumstance.SKY))
                .withSettings(field.settings());
    }

    /** The table of clouds from plain arrays, which have no place on the sky. */
    public static CatalogueTable of(Catalogue catalogue) {
        return of(catalogue.rows().stream().map(CloudRow::of).toList(), Set.of());
    }

    private static CatalogueTable of(List<CloudRow> clouds, Set<Circumstance> known) {
        Set<Circumstance> all = Circumstance.shownBy(clouds);
        all.addAll(known);
        return new CatalogueTable(
                Optional.of(clouds),
                Stream.concat(
                                OutputColumns.ALL.stream().filter(column -> all.containsAll(column.needs())),
                                OutputColumns.ofOwnTerms(clouds))
                        .map(column -> column.fill(clouds))
                        .toList(),
                Map.of());
    }

    /**
     * A table of plain values, as {@code TableFormat.read} gives one.
     *
     * @param columns at least one, all of one length and with distinct names
     * @param ensemble what {@link #ensemble()} is to give
     */
    public static CatalogueTable of(
            List<TableColumn> columns, Map<String, String> settings, Map<String, Object> ensemble) {
        Require.positive("The number of columns", columns.size());
        Set<String> names = new HashSet<>();
        for (TableColumn column : columns) {
            requireLength(column, columns.get(0).values().size());
            if (!names.add(column.name())) {
                throw new VirialException(
                        "The table has two columns called " + Text.quote(column.name()) + ". Keep one.");
            }
        }
        Map<String, Object> together = Collections.unmodifiableMap(new LinkedHashMap<>(ensemble));
        return new CatalogueTable(Optional.empty(), columns, new LinkedHashMap<>(settings), () -> together);
    }

    private static void requireLength(TableColumn column, int rows) {
        Require.count(
                "The length of the column " + column.name(), column.values().size(), rows, rows);
    }

    /**
     * The rows of several tables under one another, each with its own position and distance, and with a first column that names its field.
     * A table that has no {@link #withField name} is called by its place in the list. The ensemble is that of all the clouds. It is
     * empty if a table was read from a file, which does not hold the pixels that tell whether clouds overlap.
     *
     * @throws VirialException if two columns of one name differ in their unit
     */
    public static CatalogueTable join(List<CatalogueTable> tables) {
        Require.positive("The number of tables", tables.size());
        Set<String> taken = tables.stream()
                .flatMap(table -> table.find(FIELD).stream())
                .flatMap(column -> column.values().stream().map(String::valueOf))
                .collect(Collectors.toCollection(HashSet::new));
        List<CatalogueTable> named = new ArrayList<>();
        for (CatalogueTable table : tables) {
            named.add(
                    table.find(FIELD).isPresent()
                            ? table
                            : table.withField(IntStream.iterate(named.size() + 1, number -> number + 1)
                                    .mapToObj(number -> FIELD + " " + number)
                                    .filter(taken::add)
                                    .findFirst()
                                    .orElseThrow()));
        }
        return new CatalogueTable(
                Optional.of(named)
                        .filter(all -> all.stream().allMatch(table -> table.clouds.isPresent()))
                        .map(all -> all.stream()
                                .flatMap(table -> table.clouds.orElseThrow().stream())
                                .toList()),
                JoinedColumns.of(
                        named.stream().map(CatalogueTable::columns).toList(),
                        named.stream().map(CatalogueTable::rows).toList()),
                JoinedColumns.settings(
                        named.stream().map(CatalogueTable::settings).toList(),
                        named.stream().map(CatalogueTable::fieldNames).toList()));
    }

    private String fieldNames() {
        return rows() == 0
                ? "a field with no cloud"
                : column(FIELD).values().stream()
                        .distinct()
                        .map(String::valueOf)
                        .collect(Collectors.joining(" and "));
    }

    /** This table with a first column that gives each row the name of its field. */
    public CatalogueTable withField(String name) {
        return new CatalogueTable(
                clouds,
                Stream.concat(
                                Stream.of(new TableColumn(
                                        FIELD, "", TableColumn.Type.TEXT, Collections.nCopies(rows(), name))),
                                columns.stream().filter(column -> !column.name().equals(FIELD)))
                        .toList(),
                settings,
                ensemble);
    }

    /** The rows whose numbers, counted from 0, pass a test. The ensemble is then theirs alone; a table that was read from a file has none. */
    public CatalogueTable filter(IntPredicate keep) {
        List<Integer> kept = IntStream.range(0, rows()).filter(keep).boxed().toList();
        return new CatalogueTable(
                clouds.map(all -> kept.stream().map(all::get).toList()),
                columns.stream()
                        .map(column -> new TableColumn(
                                column.name(),
                                column.unit(),
                                column.type(),
                                kept.stream()
                                        .<@Nullable Object>map(column.values()::get)
                                        .toList()))
                        .toList(),
                settings);
    }

    private List<CloudRow> measured() {
        return clouds.orElseThrow(
                () -> new VirialException(
                        "The table holds only values, as one from a file does, so nothing can be derived for its clouds. Measure them again, or add a column with withColumn."));
    }

    /** This table with more known of its clouds, and with the columns that this brings or changes. */
    private CatalogueTable with(Circumstance added, List<CloudRow> changed) {
        Set<Circumstance> all = Circumstance.shownBy(changed);
        all.add(added);
        Stream<ColumnDefinition> brought = OutputColumns.ALL.stream()
                .filter(column -> column.needs().contains(added) && all.containsAll(column.needs()));
        Stream<ColumnDefinition> renewed =
                OutputColumns.ALL.stream().filter(column -> column.changedByErrors() && added == Circumstance.ERRORS);
        return new CatalogueTable(
                Optional.of(changed),
                columnsWith(Stream.concat(brought, renewed)
                        .map(column -> column.fill(changed))
                        .toList()),
                settings);
    }

    private List<TableColumn> columnsWith(List<TableColumn> more) {
        Set<String> names = more.stream().map(TableColumn::name).collect(Collectors.toSet());
        return Stream.concat(columns.stream().filter(column -> !names.contains(column.name())), more.stream())
                .toList();
    }

    /** Adds the error budget's columns and caveats. A cloud that has no errors gets the reason as a caveat. */
    public CatalogueTable withErrors(CatalogueErrors errors) {
        return with(
                        Circumstance.ERRORS,
                        measured().stream().map(row -> row.withErrors(errors)).toList())
                .withSettings(Map.of("errors", errors.budget().description()));
    }

    /** Adds the column of a profile's levels. The rows are then views of one cloud, and no ensemble. */
    CatalogueTable withLevels(List<Double> levels) {
        Require.count("The length of the column level", levels.size(), rows(), rows());
        return with(
                Circumstance.PROFILE,
                IntStream.range(0, rows())
                        .mapToObj(row -> measured().get(row).withLevel(levels.get(row)))
                        .toList());
    }

    /** Adds the columns of a list of clouds. One whose name could be taken for another's gets "table_" before it. */
    CatalogueTable carrying(List<TableColumn> carried) {
        Set<String> taken = Stream.concat(
                        Stream.of(FIELD, "settings"),
                        Stream.concat(
                                columns.stream().map(TableColumn::name),
                                OutputColumns.ALL.stream().map(ColumnDefinition::name)))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toCollection(HashSet::new));
        List<TableColumn> renamed = carried.stream()
                .map(column -> new TableColumn(
                        Stream.iterate(column.name(), name -> "table_" + name)
                                .filter(name -> taken.add(name.toLowerCase(Locale.ROOT)))
                                .findFirst()
                                .orElseThrow(),
                        column.unit(),
                        column.type(),
                        column.values()))
                .toList();
        Set<String> names = renamed.stream().map(TableColumn::name).collect(Collectors.toSet());
        return carried.isEmpty()
                ? this
                : new CatalogueTable(
                        clouds.map(all ->
                                all.stream().map(row -> row.carrying(names)).toList()),
                        columnsWith(renamed),
                        settings,
                        ensemble);
    }

    /** Whether a column was taken over from the list of clouds. Such a column is in every file for programs, and in no display for people. */
    public boolean isCarried(String name) {
        return clouds.stream()
                .flatMap(List::stream)
                .anyMatch(row -> row.carried().contains(name));
    }

    /** Adds a column of your own, or replaces the one of its name. */
    public CatalogueTable withColumn(TableColumn column) {
        requireLength(column, rows());
        return new CatalogueTable(clouds, columnsWith(List.of(column)), settings, ensemble);
    }

    /** Adds settings to those of the field. */
    public CatalogueTable withSettings(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(more);
        return new CatalogueTable(clouds, columns, all, ensemble);
    }

    /** The number of rows. */
    public int rows() {
        return columns.get(0).values().size();
    }

    /** The results behind the rows, unless the table holds only values, as one from a file does. */
    public Optional<Catalogue> catalogue() {
        return clouds.map(all -> new Catalogue(all.stream().map(CloudRow::cloud).toList()));
    }

    /** The errors of the cloud in a row, if it has any. */
    public Optional<Uncertainty> errors(int row) {
        return clouds.flatMap(all -> all.get(row).errors().own());
    }

    /** The interval and the verdict of the cloud in a row, with its stated errors. Empty if the row has no result behind it. */
    public Optional<TrueRatio> trueRatio(int row) {
        return clouds.flatMap(all -> all.get(row).trueRatio());
    }

    /** The balance of the cloud in a row, with its stated errors. Empty if it has none. */
    public Optional<VirialBalance> balance(int row) {
        return clouds.flatMap(all -> all.get(row).balance());
    }

    /** The errors of an ensemble of this table's clouds, if all of its members have some. */
    public Optional<Uncertainty> errorsOf(Ensemble members) {
        Map<VirialResult, CloudRow> rows = new HashMap<>();
        clouds.orElse(List.of()).forEach(row -> row.result().ifPresent(result -> rows.put(result, row)));
        return Optional.of(members.members())
                .filter(rows.keySet()::containsAll)
                .flatMap(all ->
                        EnsembleValues.errorsOf(all.stream().map(rows::get).toList()));
    }

    /** The column of a name, if the table has one. */
    public Optional<TableColumn> find(String name) {
        return columns.stream().filter(column -> column.name().equals(name)).findFirst();
    }

    /**
     * The column of a name.
     *
     * @throws VirialException if the table has none
     */
    public TableColumn column(String name) {
        return find(name)
                .orElseThrow(
                        () -> new VirialException("The table has no column " + Text.quote(name) + ". Its columns are "
                                + columns.stream().map(TableColumn::name).collect(Collectors.joining(", ")) + "."));
    }

    /** The columns. Later releases may add more, so find them by name. */
    public List<TableColumn> columns() {
        return columns;
    }

    /** How the run was made. */
    public Map<String, String> settings() {
        return settings;
    }

    /**
     * What is known of the clouds together, by name: {@code alpha_tot}, its errors such as {@code alpha_tot_low}, and more.
     * Each value is a {@link Double}, an {@link Integer} or a {@link String}. Empty if there is no ensemble.
     */
    public Map<String, Object> ensemble() {
        return ensemble.get();
    }

    /** The settings and then the ensemble's values, all as text. */
    public Map<String, String> metadata() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        ensemble().forEach((name, value) -> all.put(name, value.toString()));
        return Collections.unmodifiableMap(all);
    }

    /** The table as a FITS binary table. A missing number is NaN, and characters beyond ASCII are written as escapes. */
    public OutputFolder.Content toFits() {

        return out -> Headers.write(
                () -> {
                    BinaryTableHDU table = TableWriter.of(columns);
                    table.addValue("EXTNAME", "CLOUDS", null);
                    for (Map.Entry<String, String> card : ENSEMBLE_CARDS) {
                        if (ensemble().get(card.getValue()) instanceof Number number) {
                            table.getHeader().addValue(card.getKey(), number, card.getValue());
                        }
                    }
                    Headers.addSettings(table.getHeader(), metadata());
                    return table;
                },
                out);
    }

    @Override
    public String toString() {
        return "CatalogueTable: " + rows() + " rows of " + columns.size() + " columns"
                + catalogue().map(results -> "\n  " + results).orElse("");
    }
}
