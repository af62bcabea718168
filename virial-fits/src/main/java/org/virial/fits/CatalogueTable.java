package org.virial.fits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import nom.tam.fits.BinaryTableHDU;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.fits.image.Headers;
import org.virial.fits.image.TableWriter;
import org.virial.fits.table.Columns;
import org.virial.fits.table.EnsembleValues;
import org.virial.fits.table.ResultColumns;
import org.virial.internal.Require;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Length;

/** A catalogue as named columns with units and sky positions: the one definition behind every output format. */
public final class CatalogueTable {
    private static final List<Map.Entry<String, String>> ENSEMBLE_CARDS = List.of(
            Map.entry("ALPHATOT", "alpha_tot"),
            Map.entry("ALPHA_LO", "alpha_tot_low"),
            Map.entry("ALPHA_HI", "alpha_tot_high"),
            Map.entry("MEMBERS", "ensemble_members"));

    private final Catalogue catalogue;
    private final List<TableColumn> columns;
    private final Map<String, String> settings;
    private final EnsembleValues ensemble;

    private CatalogueTable(
            Catalogue catalogue, List<TableColumn> columns, Map<String, String> settings, EnsembleValues ensemble) {
        this.catalogue = catalogue;
        this.columns = List.copyOf(columns);
        this.settings = Collections.unmodifiableMap(settings);
        this.ensemble = ensemble;
    }

    /** The table of a field's clouds. A beam and a dendrogram each add their columns. */
    public static CatalogueTable of(FitsField field, Catalogue catalogue) {
        return of(catalogue, field.observation().beam().isPresent(), table -> addPlace(table, field, catalogue))
                .withSettings(field.settings());
    }

    /** The table of clouds from plain arrays, which have no place on the sky. */
    public static CatalogueTable of(Catalogue catalogue) {
        boolean beam = catalogue.results().stream()
                .anyMatch(result ->
                        result.beamCorrectedAlpha2D().isPresent() || result.has(Caveat.Kind.NO_BEAM_CORRECTION));
        return of(catalogue, beam, ResultColumns::addAxes);
    }

    private static CatalogueTable of(Catalogue catalogue, boolean beam, Consumer<Columns> place) {
        return new CatalogueTable(
                catalogue, ResultColumns.of(catalogue, beam, place), Map.of(), EnsembleValues.of(catalogue));
    }

    private static void addPlace(Columns table, FitsField field, Catalogue catalogue) {
        Function<VirialResult, SkyPosition> place = ResultColumns.once(field::locate);
        table.number("ra_deg", "deg", result -> place.apply(result).rightAscension());
        table.number("dec_deg", "deg", result -> place.apply(result).declination());
        ResultColumns.addAxes(table);
        table.number("position_angle_deg", "deg", result -> place.apply(result).positionAngle());
        table.columns.add(new TableColumn(
                "distance_pc",
                "pc",
                TableColumn.Type.NUMBER,
                catalogue.rows().stream()
                        .<@Nullable Object>map(row -> row.boundary()
                                .map(field::distanceOf)
                                .or(() -> Optional.of(field.distance())
                                        .filter(shared -> !field.observation.hasOwnDistances()))
                                .map(Length::inParsecs)
                                .orElse(Double.NaN))
                        .toList()));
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
        Columns table = new Columns(catalogue, columns);
        Map<String, Object> values = new LinkedHashMap<>(ensemble());
        Optional<Uncertainty> ofEnsemble = together.filter(errorsOfAll -> !values.isEmpty());
        BiConsumer<String, Function<Uncertainty, Optional<Interval>>> range = (prefix, term) -> {
            ofEnsemble.flatMap(term).ifPresent(interval -> {
                values.put(prefix.replace("2d", "tot") + "_low", interval.low());
                values.put(prefix.replace("2d", "tot") + "_high", interval.high());
            });
            Function<VirialResult, Optional<Interval>> of =
                    result -> errors.apply(result).flatMap(term);
            table.ofResults(
                    prefix + "_low",
                    "",
                    TableColumn.Type.NUMBER,
                    result -> of.apply(result).map(Interval::low));
            table.ofResults(
                    prefix + "_high",
                    "",
                    TableColumn.Type.NUMBER,
                    result -> of.apply(result).map(Interval::high));
        };
        range.accept("alpha_2d", error -> Optional.of(error.stated()));
        range.accept("alpha_2d_noise", error -> Optional.of(error.noise()));
        range.accept("alpha_2d_distance", error -> Optional.of(error.distance()));
        range.accept("alpha_2d_calibration", error -> Optional.of(error.calibration()));
        range.accept("alpha_2d_projection", error -> Optional.of(error.projection()));
        range.accept("alpha_2d_envelope", Uncertainty::envelope);
        if (ResultColumns.hasOwnSpectra(catalogue)) {
            range.accept("alpha_2d_own", Uncertainty::own);
        }
        ResultColumns.addTrueRatio(
                table,
                result -> errors.apply(result).map(Uncertainty::trueRatio).orElseGet(result::trueRatio));
        ofEnsemble.ifPresent(all -> EnsembleValues.addTrueRatio(values, all.trueRatio()));
        table.ofRows(
                "caveats",
                TableColumn.Type.CAVEATS,
                row -> Optional.of(row.result().stream()
                        .flatMap(result -> Stream.concat(result.caveats().stream(), doubts.apply(result).stream()))
                        .toList()));
        ofEnsemble.ifPresent(all -> EnsembleValues.addCaveats(values, all.caveats()));
        values.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
        return new CatalogueTable(catalogue, table.columns, settings, EnsembleValues.given(values));
    }

    /** Adds the surface term T_0 for an external P/k in K cm⁻³. */
    public CatalogueTable withExternalPressure(double pressureOverK) {
        Columns table = new Columns(catalogue, columns);
        table.number("surface_term_msun_km2s2", ResultColumns.ENERGY, result -> result.surfaceTerm(pressureOverK));
        return new CatalogueTable(catalogue, table.columns, settings, ensemble);
    }

    /** Adds the column of a profile's levels. The rows are then views of one cloud, and no ensemble. */
    public CatalogueTable withLevels(List<Double> levels) {
        return new CatalogueTable(
                catalogue,
                withColumn(new TableColumn("level", "", TableColumn.Type.NUMBER, new ArrayList<>(levels))).columns,
                settings,
                EnsembleValues.given(Map.of()));
    }

    /** Adds a column of your own, or replaces the one of its name. */
    public CatalogueTable withColumn(TableColumn column) {
        Require.count(
                "The length of the column " + column.name(), column.values().size(), rows(), rows());
        Columns table = new Columns(catalogue, columns);
        table.put(column);
        return new CatalogueTable(catalogue, table.columns, settings, ensemble);
    }

    /** Adds settings to those of the field. */
    public CatalogueTable withSettings(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(more);
        return new CatalogueTable(catalogue, columns, all, ensemble);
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
