package org.virial.fits;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BinaryTable;
import nom.tam.fits.BinaryTableHDU;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.internal.Require;
import org.virial.map.Boundary;
import org.virial.segment.Structure;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;

/** A catalogue as named columns with units and sky positions: the one definition behind every output format. */
public final class CatalogueTable {
    private static final String ENERGY = "solMass km2 s-2";

    private final Catalogue catalogue;
    private final List<TableColumn> columns;
    private final Map<String, String> settings;

    private CatalogueTable(Catalogue catalogue, List<TableColumn> columns, Map<String, String> settings) {
        this.catalogue = catalogue;
        this.columns = List.copyOf(columns);
        this.settings = Collections.unmodifiableMap(settings);
    }

    /** The table of a field's clouds. A beam and a dendrogram each add their columns. */
    public static CatalogueTable of(FitsField field, Catalogue catalogue) {
        Builder table = new Builder(catalogue, List.of());
        table.ofRows("name", TableColumn.Type.TEXT, row -> Optional.of(row.name()));
        table.ofResults("method", "", TableColumn.Type.TEXT, result -> Optional.of(result.method()));
        table.ofRows(
                "pixels",
                TableColumn.Type.COUNT,
                row -> Optional.of(row.boundary().map(Boundary::pixels).orElse(0)));
        addMeasurements(table);
        if (field.observation().beam().isPresent()) {
            table.optional(
                    "gravitational_beam_corrected_msun_km2s2", ENERGY, VirialResult::beamCorrectedGravitationalEnergy);
            table.optional("alpha_2d_beam_corrected", "", VirialResult::beamCorrectedAlpha2D);
        }
        addPlace(table, field, catalogue);
        if (catalogue.rows().stream().anyMatch(row -> row.structure().isPresent())) {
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
        table.ofRows("version", TableColumn.Type.TEXT, row -> Optional.of(Version.number()));
        table.ofRows(
                "caveats",
                TableColumn.Type.CAVEATS,
                row -> Optional.of(row.result().map(VirialResult::caveats).orElse(List.of())));
        table.ofRows("reason", TableColumn.Type.TEXT, Catalogue.Row::refusal);
        return new CatalogueTable(catalogue, table.columns, field.settings());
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

    private static void addPlace(Builder table, FitsField field, Catalogue catalogue) {
        Map<VirialResult, SkyPosition> places = new HashMap<>();
        Function<VirialResult, SkyPosition> place = result -> places.computeIfAbsent(result, field::locate);
        table.number("ra_deg", "deg", result -> place.apply(result).rightAscension());
        table.number("dec_deg", "deg", result -> place.apply(result).declination());
        table.number("major_pc", "pc", result -> result.shape().major());
        table.number("minor_pc", "pc", result -> result.shape().minor());
        table.number("position_angle_deg", "deg", result -> place.apply(result).positionAngle());
        table.columns.add(new TableColumn(
                "distance_pc",
                "pc",
                TableColumn.Type.NUMBER,
                Collections.nCopies(catalogue.rows().size(), field.distance().inParsecs())));
    }

    /** Adds the error budget's columns and caveats. A result that is not in the map gets a caveat that says so. */
    public CatalogueTable withUncertainties(Map<VirialResult, Uncertainty> errors) {
        // The given map may compare by identity.
        Map<VirialResult, Uncertainty> byValue = new HashMap<>(errors);
        Function<VirialResult, Optional<Uncertainty>> find = result -> Optional.ofNullable(byValue.get(result));
        return withErrors(
                find,
                find.andThen(found -> found.map(Uncertainty::caveats)
                        .orElse(List.of(new Caveat(Caveat.Kind.NO_ERRORS, "No errors were given for this cloud.")))));
    }

    /** Adds the error budget's columns and caveats. A cloud that has no errors gets the reason as a caveat. */
    public CatalogueTable withErrors(CatalogueErrors errors) {
        return withErrors(errors::of, errors::caveats);
    }

    private CatalogueTable withErrors(
            Function<VirialResult, Optional<Uncertainty>> errors, Function<VirialResult, List<Caveat>> doubts) {
        Builder table = new Builder(catalogue, columns);
        BiConsumer<String, Function<Uncertainty, Optional<Interval>>> range = (prefix, term) -> {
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
        table.ofRows(
                "caveats",
                TableColumn.Type.CAVEATS,
                row -> Optional.of(row.result().stream()
                        .flatMap(result -> Stream.concat(result.caveats().stream(), doubts.apply(result).stream()))
                        .toList()));
        return new CatalogueTable(catalogue, table.columns, settings);
    }

    /** Adds the surface term T_0 for an external P/k in K cm⁻³. */
    public CatalogueTable withExternalPressure(double pressureOverK) {
        Builder table = new Builder(catalogue, columns);
        table.number("surface_term_msun_km2s2", ENERGY, result -> result.surfaceTerm(pressureOverK));
        return new CatalogueTable(catalogue, table.columns, settings);
    }

    /** Adds a column of your own, or replaces the one of its name. */
    public CatalogueTable withColumn(TableColumn column) {
        Require.count(
                "The length of the column " + column.name(), column.values().size(), rows(), rows());
        Builder table = new Builder(catalogue, columns);
        table.put(column);
        return new CatalogueTable(catalogue, table.columns, settings);
    }

    /** Adds settings to those of the field. */
    public CatalogueTable withSettings(Map<String, String> more) {
        Map<String, String> all = new LinkedHashMap<>(settings);
        all.putAll(more);
        return new CatalogueTable(catalogue, columns, all);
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

    /** The table as a FITS binary table. A missing number is NaN, and characters beyond ASCII are written as escapes. */
    public OutputFolder.Content toFits() {
        Require.positive("The number of rows", rows());
        return Headers.file(() -> {
            BinaryTable data = new BinaryTable();
            columns.forEach(column -> data.addColumn(toArray(column)));
            BinaryTableHDU table = data.toHDU();
            for (int i = 0; i < columns.size(); i++) {
                TableColumn column = columns.get(i);
                table.setColumnName(i, column.name(), null);
                if (!column.unit().isEmpty()) {
                    table.addValue("TUNIT" + (i + 1), column.unit(), null);
                }
                if (column.type() == TableColumn.Type.TEXT || column.type() == TableColumn.Type.CAVEATS) {
                    // Text is handed over as bytes, since the library would pad strings with spaces.
                    table.addValue(
                            "TFORM" + (i + 1),
                            table.getHeader().getStringValue("TFORM" + (i + 1)).replace('B', 'A'),
                            null);
                    table.getHeader().deleteKey("TDIM" + (i + 1));
                }
                if (column.type() == TableColumn.Type.COUNT) {
                    table.addValue("TNULL" + (i + 1), missingCount(column), null);
                }
            }
            table.addValue("EXTNAME", "CLOUDS", null);
            Headers.addSettings(table.getHeader(), settings);
            return table;
        });
    }

    private static int missingCount(TableColumn column) {
        return column.values().contains(-1) ? Integer.MIN_VALUE : -1;
    }

    private Object toArray(TableColumn column) {
        int missing = missingCount(column);
        return switch (column.type()) {
            case NUMBER ->
                column.values().stream()
                        .mapToDouble(value -> value instanceof Double number ? number : Double.NaN)
                        .toArray();
            case COUNT ->
                column.values().stream()
                        .mapToInt(value -> value instanceof Integer count ? count : missing)
                        .toArray();
            case TEXT, CAVEATS -> {
                String[] texts = IntStream.range(0, rows())
                        .mapToObj(row -> Headers.ascii(column.text(row)))
                        .toArray(String[]::new);
                // Readers keep padding of spaces as part of the text. A column may not be zero characters wide.
                int width = Math.max(
                        1, Arrays.stream(texts).mapToInt(String::length).max().orElseThrow());
                yield Arrays.stream(texts)
                        .map(text -> Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), width))
                        .toArray(byte[][]::new);
            }
        };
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
