package org.virial.fits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import nom.tam.fits.BinaryTableHDU;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.Ensemble;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Headers;
import org.virial.fits.image.TableWriter;
import org.virial.internal.Parallel;
import org.virial.internal.Require;
import org.virial.map.Boundary;
import org.virial.map.Voxels;
import org.virial.segment.Structure;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Length;

/** A catalogue as named columns with units and sky positions: the one definition behind every output format. */
public final class CatalogueTable {
    private static final int ROWS_FOR_TWO_THREADS = 200;
    private static final String ENERGY = "solMass km2 s-2";
    private static final List<Map.Entry<String, String>> ENSEMBLE_CARDS = List.of(
            Map.entry("ALPHATOT", "alpha_tot"),
            Map.entry("ALPHA_LO", "alpha_tot_low"),
            Map.entry("ALPHA_HI", "alpha_tot_high"),
            Map.entry("MEMBERS", "ensemble_members"));

    private final Catalogue catalogue;
    private final List<TableColumn> columns;
    private final Map<String, String> settings;
    private final Map<String, Object> ensemble;

    private CatalogueTable(
            Catalogue catalogue,
            List<TableColumn> columns,
            Map<String, String> settings,
            Map<String, Object> ensemble) {
        this.catalogue = catalogue;
        this.columns = List.copyOf(columns);
        this.settings = Collections.unmodifiableMap(settings);
        this.ensemble = Collections.unmodifiableMap(ensemble);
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
        return of(catalogue, beam, CatalogueTable::addAxes);
    }

    private static CatalogueTable of(Catalogue catalogue, boolean beam, Consumer<Builder> place) {
        Parallel.Both<List<TableColumn>, Map<String, Object>> parts = Parallel.both(
                catalogue.rows().size() >= ROWS_FOR_TWO_THREADS,
                () -> columnsOf(catalogue, beam, place),
                () -> catalogue.ensemble().map(CatalogueTable::valuesOf).orElse(Map.of()));
        return new CatalogueTable(catalogue, parts.first(), Map.of(), parts.second());
    }

    private static List<TableColumn> columnsOf(Catalogue catalogue, boolean beam, Consumer<Builder> place) {
        Builder table = new Builder(catalogue, List.of());
        table.ofRows("name", TableColumn.Type.TEXT, row -> Optional.of(row.name()));
        table.ofResults("method", "", TableColumn.Type.TEXT, result -> Optional.of(result.method()));
        table.ofRows(
                "pixels",
                TableColumn.Type.COUNT,
                row -> Optional.of(row.boundary().map(Boundary::pixels).orElse(0)));
        addMeasurements(table);
        if (beam) {
            table.optional(
                    "gravitational_beam_corrected_msun_km2s2", ENERGY, VirialResult::beamCorrectedGravitationalEnergy);
            table.optional("alpha_2d_beam_corrected", "", VirialResult::beamCorrectedAlpha2D);
        }
        place.accept(table);
        if (catalogue.rows().stream().anyMatch(row -> row.structure().isPresent())) {
            addStructure(table);
        }
        addCustomary(table, catalogue);
        if (hasOwnSpectra(catalogue)) {
            table.ofOwn("sigma_own_kms", "km s-1", OwnMotion::dispersion);
            table.ofOwn("sigma_own_error_kms", "km s-1", OwnMotion::dispersionError);
            table.ofOwn("alpha_2d_own", "", OwnMotion::alpha);
        }
        addTrueRatio(table, VirialResult::trueRatio);
        table.ofRows("version", TableColumn.Type.TEXT, row -> Optional.of(Version.number()));
        table.ofRows(
                "caveats",
                TableColumn.Type.CAVEATS,
                row -> Optional.of(row.result().map(VirialResult::caveats).orElse(List.of())));
        // A table is the same whether a program or the command made it, so it names neither's way to the remedy.
        table.ofRows(
                "reason",
                TableColumn.Type.TEXT,
                row -> row.refusal().map(reason -> VirialException.reword(reason, method -> Optional.empty())));
        return table.columns;
    }

    private static boolean hasOwnSpectra(Catalogue catalogue) {
        return catalogue.results().stream()
                .anyMatch(result -> result.ownMotion().isPresent() || result.has(Caveat.Kind.NO_OWN_SPECTRUM));
    }

    private static void addTrueRatio(Builder table, Function<VirialResult, TrueRatio> find) {
        Function<VirialResult, TrueRatio> ratio = once(find);
        table.number("alpha_true_low", "", result -> ratio.apply(result).low());
        table.number("alpha_true_high", "", result -> ratio.apply(result).high());
        table.ofResults(
                "verdict",
                "",
                TableColumn.Type.TEXT,
                result -> Optional.of(ratio.apply(result).verdict().words()));
    }

    private static void addTrueRatio(Map<String, Object> values, TrueRatio ratio) {
        values.put("alpha_tot_true_low", ratio.low());
        values.put("alpha_tot_true_high", ratio.high());
        values.put("ensemble_verdict", ratio.verdict().words());
    }

    private static Map<String, Object> valuesOf(Ensemble all) {
        Map<String, Object> values = new LinkedHashMap<>();
        values.put("alpha_tot", all.alpha2D());
        values.put("ensemble_members", all.members().size());
        all.ownAlpha().ifPresent(own -> values.put("alpha_tot_own", own));
        addTrueRatio(values, all.trueRatio());
        all.dominantMember()
                .ifPresent(member -> values.put(
                        "alpha_tot_without_dominant", all.without(member).alpha2D()));
        addCaveats(values, all.caveats());
        return values;
    }

    private static void addCaveats(Map<String, Object> values, List<Caveat> caveats) {
        caveats.forEach(caveat ->
                values.merge("ensemble_caveats", caveat.toString(), (earlier, later) -> earlier + " | " + later));
    }

    private static void addStructure(Builder table) {
        table.ofRows("id", TableColumn.Type.COUNT, row -> row.structure().map(Structure::id));
        table.ofRows(
                "parent_id",
                TableColumn.Type.COUNT,
                row -> row.structure()
                        .flatMap(own -> own.parentId().stream().boxed().findFirst()));
        table.ofRows(
                "kind", TableColumn.Type.TEXT, row -> row.structure().map(own -> own.isLeaf() ? "leaf" : "branch"));
        table.ofRows(
                "peak_x",
                TableColumn.Type.COUNT,
                row -> row.structure().map(own -> own.peak().x() + 1));
        table.ofRows(
                "peak_y",
                TableColumn.Type.COUNT,
                row -> row.structure().map(own -> own.peak().y() + 1));
    }

    private static void addCustomary(Builder table, Catalogue catalogue) {
        table.number("sigma_line_kms", "km s-1", result -> result.moments().lineDispersion());
        table.number("radius_moment_pc", "pc", result -> result.moments().radius());
        table.number("alpha_moment", "", result -> result.moments().alpha());
        Function<Catalogue.Row, Optional<Voxels>> voxels = row -> row.boundary()
                .flatMap(Boundary::voxels)
                .or(() -> row.structure().flatMap(Structure::voxels));
        if (catalogue.rows().stream().anyMatch(row -> voxels.apply(row).isPresent())) {
            table.ofRows(
                    "voxels", TableColumn.Type.COUNT, row -> voxels.apply(row).map(Voxels::count));
        }
        if (catalogue.rows().stream()
                .anyMatch(row -> row.structure().flatMap(Structure::voxels).isPresent())) {
            table.ofRows(
                    "peak_channel",
                    TableColumn.Type.COUNT,
                    row -> row.structure()
                            .flatMap(own -> own.peakChannel().stream()
                                    .mapToObj(channel -> channel + 1)
                                    .findFirst()));
        }
    }

    private static void addAxes(Builder table) {
        table.number("major_pc", "pc", result -> result.shape().major());
        table.number("minor_pc", "pc", result -> result.shape().minor());
    }

    private static void addMeasurements(Builder table) {
        table.number("mass_msun", "solMass", VirialResult::mass);
        table.number("radius_pc", "pc", VirialResult::radius);
        table.number("v_cm_kms", "km s-1", result -> result.kinetic().velocity());
        table.number("sigma_kms", "km s-1", result -> result.kinetic().dispersion());
        table.number("kinetic_msun_km2s2", ENERGY, result -> result.kinetic().total());
        table.number("gravitational_msun_km2s2", ENERGY, VirialResult::gravitationalEnergy);
        table.number("alpha_2d", "", VirialResult::alpha2D);
        table.number("alpha_bm92", "", result -> result.bm92().alpha());
        table.number("a", "", result -> result.bm92().a());
        table.number("line_coverage", "", result -> result.kinetic().lineCoverage());
        table.number("alpha_bm92_with_bulk", "", result -> result.bm92().alphaWithBulk());
        table.number("virial_mass_msun", "solMass", result -> result.bm92().virialMass());
        table.number("thermal_msun_km2s2", ENERGY, result -> result.kinetic().thermal());
        table.number("nonthermal_msun_km2s2", ENERGY, result -> result.kinetic().nonThermal());
        table.number("bulk_msun_km2s2", ENERGY, result -> result.kinetic().bulk());
        table.number("equilibrium_pressure_k_cm3", "K cm-3", VirialResult::equilibriumPressure);
    }

    /** For what several columns share. */
    private static <T> Function<VirialResult, T> once(Function<VirialResult, T> find) {
        IdentityHashMap<VirialResult, T> found = new IdentityHashMap<>();
        return result -> found.computeIfAbsent(result, find);
    }

    private static void addPlace(Builder table, FitsField field, Catalogue catalogue) {
        Function<VirialResult, SkyPosition> place = once(field::locate);
        table.number("ra_deg", "deg", result -> place.apply(result).rightAscension());
        table.number("dec_deg", "deg", result -> place.apply(result).declination());
        addAxes(table);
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
        Builder table = new Builder(catalogue, columns);
        Map<String, Object> values = new LinkedHashMap<>(ensemble);
        Optional<Uncertainty> ofEnsemble = together.filter(errorsOfAll -> !ensemble.isEmpty());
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
        if (hasOwnSpectra(catalogue)) {
            range.accept("alpha_2d_own", Uncertainty::own);
        }
        addTrueRatio(
                table,
                result -> errors.apply(result).map(Uncertainty::trueRatio).orElseGet(result::trueRatio));
        ofEnsemble.ifPresent(all -> addTrueRatio(values, all.trueRatio()));
        table.ofRows(
                "caveats",
                TableColumn.Type.CAVEATS,
                row -> Optional.of(row.result().stream()
                        .flatMap(result -> Stream.concat(result.caveats().stream(), doubts.apply(result).stream()))
                        .toList()));
        ofEnsemble.ifPresent(all -> addCaveats(values, all.caveats()));
        values.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
        return new CatalogueTable(catalogue, table.columns, settings, values);
    }

    /** Adds the surface term T_0 for an external P/k in K cm⁻³. */
    public CatalogueTable withExternalPressure(double pressureOverK) {
        Builder table = new Builder(catalogue, columns);
        table.number("surface_term_msun_km2s2", ENERGY, result -> result.surfaceTerm(pressureOverK));
        return new CatalogueTable(catalogue, table.columns, settings, ensemble);
    }

    /** Adds the column of a profile's levels. The rows are then views of one cloud, and no ensemble. */
    public CatalogueTable withLevels(List<Double> levels) {
        return new CatalogueTable(
                catalogue,
                withColumn(new TableColumn("level", "", TableColumn.Type.NUMBER, new ArrayList<>(levels))).columns,
                settings,
                Map.of());
    }

    /** Adds a column of your own, or replaces the one of its name. */
    public CatalogueTable withColumn(TableColumn column) {
        Require.count(
                "The length of the column " + column.name(), column.values().size(), rows(), rows());
        Builder table = new Builder(catalogue, columns);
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
        return ensemble;
    }

    /** The settings and then the ensemble's values, all as text. */
    public Map<String, String> metadata() {
        Map<String, String> all = new LinkedHashMap<>(settings);
        ensemble.forEach((name, value) -> all.put(name, value.toString()));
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
                        if (ensemble.get(card.getValue()) instanceof Number number) {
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

    /** Collects columns from functions of the rows. */
    private static final class Builder {
        final List<TableColumn> columns;
        private final Catalogue catalogue;

        Builder(Catalogue catalogue, List<TableColumn> start) {
            this.catalogue = catalogue;
            columns = new ArrayList<>(start);
        }

        void put(TableColumn column) {
            columns.removeIf(other -> other.name().equals(column.name()));
            columns.add(column);
        }

        void add(String name, String unit, TableColumn.Type type, Function<Catalogue.Row, Optional<?>> value) {
            List<@Nullable Object> values = new ArrayList<>();
            catalogue.rows().forEach(row -> values.add(value.apply(row).orElse(null)));
            put(new TableColumn(name, unit, type, values));
        }

        void ofRows(String name, TableColumn.Type type, Function<Catalogue.Row, Optional<?>> value) {
            add(name, "", type, value);
        }

        void ofResults(String name, String unit, TableColumn.Type type, Function<VirialResult, Optional<?>> value) {
            add(name, unit, type, row -> row.result().flatMap(value));
        }

        void number(String name, String unit, ToDoubleFunction<VirialResult> value) {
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
}
