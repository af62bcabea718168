package org.virial.fits.table;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.virial.analysis.Catalogue;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.map.Boundary;
import org.virial.map.Voxels;
import org.virial.segment.Structure;

/** The columns that every catalogue has, and those that a beam, a dendrogram or a cube adds. */
public final class ResultColumns {
    public static final String ENERGY = "solMass km2 s-2";

    private ResultColumns() {}

    /** {@code place} adds the columns that say where a cloud lies. */
    public static List<TableColumn> of(Catalogue catalogue, boolean beam, Consumer<Columns> place) {
        Columns table = new Columns(catalogue, List.of());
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

    public static boolean hasOwnSpectra(Catalogue catalogue) {
        return catalogue.results().stream()
                .anyMatch(result -> result.ownMotion().isPresent() || result.has(Caveat.Kind.NO_OWN_SPECTRUM));
    }

    public static void addTrueRatio(Columns table, Function<VirialResult, TrueRatio> find) {
        Function<VirialResult, TrueRatio> ratio = once(find);
        table.number("alpha_true_low", "", result -> ratio.apply(result).low());
        table.number("alpha_true_high", "", result -> ratio.apply(result).high());
        table.ofResults(
                "verdict",
                "",
                TableColumn.Type.TEXT,
                result -> Optional.of(ratio.apply(result).verdict().words()));
    }

    private static void addStructure(Columns table) {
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

    private static void addCustomary(Columns table, Catalogue catalogue) {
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

    public static void addAxes(Columns table) {
        table.number("major_pc", "pc", result -> result.shape().major());
        table.number("minor_pc", "pc", result -> result.shape().minor());
    }

    private static void addMeasurements(Columns table) {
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
    public static <T> Function<VirialResult, T> once(Function<VirialResult, T> find) {
        IdentityHashMap<VirialResult, T> found = new IdentityHashMap<>();
        return result -> found.computeIfAbsent(result, find);
    }
}
