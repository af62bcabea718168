package org.virial.fits;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BinaryTableHDU;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.fits.image.Headers;
import org.virial.fits.image.TableWriter;
import org.virial.fits.table.Circumstance;
import org.virial.fits.table.CloudRow;
import org.virial.fits.table.ColumnDefinition;
import org.virial.fits.table.EnsembleValues;
import org.virial.fits.table.OutputColumns;
import org.virial.internal.Require;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Length;

/** A catalogue as named columns with units and sky positions, from which every output format is written. */
public final class CatalogueTable {
    private static final List<Map.Entry<String, String>> ENSEMBLE_CARDS = List.of(
            Map.entry("ALPHATOT", "alpha_tot"),
            Map.entry("ALPHA_LO", "alpha_tot_low"),
            Map.entry("ALPHA_HI", "alpha_tot_high"),
            Map.entry("MEMBERS", "ensemble_members"));

    private final Catalogue catalogue;
    private final List<CloudRow> clouds;
    private final List<TableColumn> columns;
    private final Map<String, String> settings;
    private final EnsembleValues ensemble;

    private CatalogueTable(
            Catalogue catalogue,
            List<CloudRow> clouds,
            List<TableColumn> columns,
            Map<String, String> settings,
            EnsembleValues ensemble) {
        this.clouds = clouds;
        this.catalogue = catalogue;
        this.columns = List.copyOf(columns);
        this.settings = Collections.unmodifiableMap(settings);
        this.ensemble = ensemble;
    }

    /** The table of a field's clouds. A beam and a dendrogram each add their columns. */
    public static CatalogueTable of(FitsField field, Catalogue catalogue) {
        List<CloudRow> clouds = catalogue.rows().stream()
                .map(row -> CloudRow.of(row)
                        .placed(
                                row.result().map(field::locate),
                                distanceOf(row, field).map(Length::inParsecs)))
                .toList();
        return of(
                        catalogue,
                        clouds,
                        field.observation().beam().isPresent()
                                ? Set.of(Circumstance.SKY, Circumstance.BEAM)
                                : Set.of(Circumstance.SKY))
                .withSettings(field.settings());
    }

    /** A cloud with no pixels has the field's distance, unless the clouds have distances of their own. */
    private static Optional<Length> distanceOf(Catalogue.Row row, FitsField field) {
        return row.boundary()
                .map(field::distanceOf)
                .or(() -> Optional.of(field.distance()).filter(shared -> !field.observation.hasOwnDistances()));
    }

    /** The table of clouds from plain arrays, which have no place on the sky. */
    public static CatalogueTable of(Catalogue catalogue) {
        return of(catalogue, catalogue.rows().stream().map(CloudRow::of).toList(), Set.of());
    }

    private static CatalogueTable of(Catalogue catalogue, List<CloudRow> clouds, Set<Circumstance> known) {
        Set<Circumstance> all = Circumstance.shownBy(clouds);
        all.addAll(known);
        List<TableColumn> columns = OutputColumns.ALL.stream()
                .filter(column -> all.containsAll(column.needs()))
                .map(column -> column.fill(clouds))
                .toList();
        return new CatalogueTable(catalogue, clouds, columns, Map.of(), EnsembleValues.of(catalogue));
    }

    /** This table with more known of its clouds. The columns that this brings or changes go to its end. */
    private CatalogueTable with(Circumstance added, List<CloudRow> changed, EnsembleValues together) {
        Set<Circumstance> all = Circumstance.shownBy(changed);
        all.add(added);
        Stream<ColumnDefinition> brought = OutputColumns.ALL.stream()
                .filter(column -> column.needs().contains(added) && all.containsAll(column.needs()));
        Stream<ColumnDefinition> altered =
                OutputColumns.ALL.stream().filter(column -> added == Circumstance.ERRORS && column.changedByErrors());
        return new CatalogueTable(
                catalogue,
                changed,
                columnsWith(Stream.concat(brought, altered)
                        .map(column -> column.fill(changed))
                        .toList()),
                settings,
                together);
    }

    private List<TableColumn> columnsWith(List<TableColumn> more) {
        Set<String> names = more.stream().map(TableColumn::name).collect(Collectors.toSet());
        return Stream.concat(columns.stream().filter(column -> !names.contains(column.name())), more.stream())
                .toList();
    }

    /** Adds the error budget's columns and caveats. A result that is not in the map gets a caveat that says so. */
    public CatalogueTable withUncertainties(Map<VirialResult, Uncertainty> errors) {
        // The given map may compare by identity.
        Map<VirialResult, Uncertainty> byValue = new HashMap<>(errors);
        Function<VirialResult, Optional<Uncertainty>> find = result -> Optional.ofNullable(byValue.get(result));
        Optional<Uncertainty> together = catalogue
                .ensemble()
                .filter(all -> all.members().stream().allMatch(byValue::containsKey))
                .map(all -> Uncertainty.ofField(all.members().stream()
                        .flatMap(member -> find.apply(member).stream())
                        .toList()));
        return withErrors(
                together,
                find,
                find.andThen(found -> found.map(Uncertainty::caveats)
                        .orElse(List.of(new Caveat(
                                Caveat.Kind.NO_ERRORS,
                                "No errors were given for this cloud. Estimate them with the others'.")))));
    }

    /** Adds the error budget's columns and caveats. A cloud that has no errors gets the reason as a caveat. */
    public CatalogueTable withErrors(CatalogueErrors errors) {
        return withErrors(catalogue.ensemble().flatMap(errors::of), errors::of, errors::caveats)
                .withSettings(Map.of("errors", errors.budget().description()));
    }

    private CatalogueTable withErrors(
            Optional<Uncertainty> together,
            Function<VirialResult, Optional<Uncertainty>> errors,
            Function<VirialResult, List<Caveat>> doubts) {
        return with(
                Circumstance.ERRORS,
                clouds.stream()
                        .map(row -> row.cloud()
                                .result()
                                .map(result -> row.withErrors(errors.apply(result), doubts.apply(result)))
                                .orElse(row))
                        .toList(),
                together.map(ensemble::withErrors).orElse(ensemble));
    }

    /** Adds the surface term T_0 for an external P/k in K cm⁻³. */
    public CatalogueTable withExternalPressure(double pressureOverK) {
        return with(
                Circumstance.PRESSURE,
                clouds.stream().map(row -> row.withPressure(pressureOverK)).toList(),
                ensemble);
    }

    /** Adds the column of a profile's levels. The rows are then views of one cloud, and no ensemble. */
    public CatalogueTable withLevels(List<Double> levels) {
        Require.count("The length of the column level", levels.size(), rows(), rows());
        return with(
                Circumstance.PROFILE,
                IntStream.range(0, rows())
                        .mapToObj(row -> clouds.get(row).withLevel(levels.get(row)))
                        .toList(),
                EnsembleValues.none());
    }

    /** Adds a column of your own, or replaces the one of its name. */
    public CatalogueTable withColumn(TableColumn column) {
        Require.count(
                "The length of the column " + column.name(), column.values().size(), rows(), rows());
        return new CatalogueTable(catalogue, clouds, columnsWith(List.of(column)), settings, ensemble);
    }

    /** Adds settings to those of the field. */
    public CatalogueTable withSettings(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(more);
        return new CatalogueTable(catalogue, clouds, columns, all, ensemble);
    }

    /** The number of rows. */
    public int rows() {
        return catalogue.rows().size();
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
        return ensemble.byName();
    }

    /** The settings and then the ensemble's values, all as text. */
    public Map<String, String> metadata() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        ensemble().forEach((name, value) -> all.put(name, value.toString()));
        return Collections.unmodifiableMap(all);
    }

    /** The table as a FITS binary table. A missing number is NaN, and characters beyond ASCII are written as escapes. */
    public OutputFolder.Content toFits() {
        Require.positive("The number of rows", rows());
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
        return "CatalogueTable: " + rows() + " rows of " + columns.size() + " columns\n  " + catalogue;
    }
}
