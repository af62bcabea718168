package org.virial.fits;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.virial.analysis.Catalogue;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.map.Boundary;
import org.virial.map.Voxels;
import org.virial.segment.Structure;
import org.virial.unit.Length;

/** Collects the columns of a catalogue's table, singly or in their usual groups, from functions of its rows. */
final class Columns {
    static final String ENERGY = "solMass km2 s-2";

    final List<TableColumn> columns;
    private final Catalogue catalogue;

    Columns(Catalogue catalogue, List<TableColumn> start) {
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

    void addMeasurements() {
        number("mass_msun", "solMass", VirialResult::mass);
        number("radius_pc", "pc", VirialResult::radius);
        number("v_cm_kms", "km s-1", result -> result.kinetic().velocity());
        number("sigma_kms", "km s-1", result -> result.kinetic().dispersion());
        number("kinetic_msun_km2s2", ENERGY, result -> result.kinetic().total());
        number("gravitational_msun_km2s2", ENERGY, VirialResult::gravitationalEnergy);
        number("alpha_2d", "", VirialResult::alpha2D);
        number("alpha_bm92", "", result -> result.bm92().alpha());
        number("a", "", result -> result.bm92().a());
        number("line_coverage", "", result -> result.kinetic().lineCoverage());
        number("alpha_bm92_with_bulk", "", result -> result.bm92().alphaWithBulk());
        number("virial_mass_msun", "solMass", result -> result.bm92().virialMass());
        number("thermal_msun_km2s2", ENERGY, result -> result.kinetic().thermal());
        number("nonthermal_msun_km2s2", ENERGY, result -> result.kinetic().nonThermal());
        number("bulk_msun_km2s2", ENERGY, result -> result.kinetic().bulk());
        number("equilibrium_pressure_k_cm3", "K cm-3", VirialResult::equilibriumPressure);
    }

    void addAxes() {
        number("major_pc", "pc", result -> result.shape().major());
        number("minor_pc", "pc", result -> result.shape().minor());
    }

    void addPlace(FitsField field) {
        Function<VirialResult, SkyPosition> place = once(field::locate);
        number("ra_deg", "deg", result -> place.apply(result).rightAscension());
        number("dec_deg", "deg", result -> place.apply(result).declination());
        addAxes();
        number("position_angle_deg", "deg", result -> place.apply(result).positionAngle());
        columns.add(new TableColumn(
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

    void addStructure() {
        ofRows("id", TableColumn.Type.COUNT, row -> row.structure().map(Structure::id));
        ofRows(
                "parent_id",
                TableColumn.Type.COUNT,
                row -> row.structure()
                        .flatMap(own -> own.parentId().stream().boxed().findFirst()));
        ofRows("kind", TableColumn.Type.TEXT, row -> row.structure().map(own -> own.isLeaf() ? "leaf" : "branch"));
        ofRows(
                "peak_x",
                TableColumn.Type.COUNT,
                row -> row.structure().map(own -> own.peak().x() + 1));
        ofRows(
                "peak_y",
                TableColumn.Type.COUNT,
                row -> row.structure().map(own -> own.peak().y() + 1));
    }

    void addCustomary() {
        number("sigma_line_kms", "km s-1", result -> result.moments().lineDispersion());
        number("radius_moment_pc", "pc", result -> result.moments().radius());
        number("alpha_moment", "", result -> result.moments().alpha());
        Function<Catalogue.Row, Optional<Voxels>> voxels = row -> row.boundary()
                .flatMap(Boundary::voxels)
                .or(() -> row.structure().flatMap(Structure::voxels));
        if (catalogue.rows().stream().anyMatch(row -> voxels.apply(row).isPresent())) {
            ofRows("voxels", TableColumn.Type.COUNT, row -> voxels.apply(row).map(Voxels::count));
        }
        if (catalogue.rows().stream()
                .anyMatch(row -> row.structure().flatMap(Structure::voxels).isPresent())) {
            ofRows(
                    "peak_channel",
                    TableColumn.Type.COUNT,
                    row -> row.structure()
                            .flatMap(own -> own.peakChannel().stream()
                                    .mapToObj(channel -> channel + 1)
                                    .findFirst()));
        }
    }

    void addTrueRatio(Function<VirialResult, TrueRatio> find) {
        Function<VirialResult, TrueRatio> ratio = once(find);
        number("alpha_true_low", "", result -> ratio.apply(result).low());
        number("alpha_true_high", "", result -> ratio.apply(result).high());
        ofResults(
                "verdict",
                "",
                TableColumn.Type.TEXT,
                result -> Optional.of(ratio.apply(result).verdict().words()));
    }

    /** For what several columns share. */
    private static <T> Function<VirialResult, T> once(Function<VirialResult, T> find) {
        IdentityHashMap<VirialResult, T> found = new IdentityHashMap<>();
        return result -> found.computeIfAbsent(result, find);
    }
}
