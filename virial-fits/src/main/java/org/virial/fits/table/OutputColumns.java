package org.virial.fits.table;

import static org.virial.fits.table.Circumstance.BEAM;
import static org.virial.fits.table.Circumstance.CUBE_DENDROGRAM;
import static org.virial.fits.table.Circumstance.DENDROGRAM;
import static org.virial.fits.table.Circumstance.ERRORS;
import static org.virial.fits.table.Circumstance.OWN_SPECTRUM;
import static org.virial.fits.table.Circumstance.PROFILE;
import static org.virial.fits.table.Circumstance.SKY;
import static org.virial.fits.table.Circumstance.VOXELS;
import static org.virial.fits.table.ColumnDefinition.Display.LATEX;
import static org.virial.fits.table.ColumnDefinition.Display.PAGE;
import static org.virial.fits.table.ColumnDefinition.Display.PANEL;
import static org.virial.fits.table.ColumnDefinition.Display.SHORT_TERMINAL;
import static org.virial.fits.table.ColumnDefinition.Display.TERMINAL;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.OwnMotion;
import org.virial.fits.TableColumn;
import org.virial.fits.Version;
import org.virial.fits.grid.SkyPosition;
import org.virial.fits.table.ColumnDefinition.Range;
import org.virial.map.Boundary;
import org.virial.map.VelocityRange;
import org.virial.map.Voxels;
import org.virial.segment.Structure;
import org.virial.support.Text;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;

/** The one definition of each column of a catalogue. Every format, the terminal's table, the page and the manual's list follow from it. */
public final class OutputColumns {
    static final String ENERGY = "solMass km2 s-2";
    static final String LATEX_ENERGY = "($M_\\odot$\\,km$^2$\\,s$^{-2}$)";
    static final String SPEED = "km s-1";
    static final String K_PER_CM3 = "K cm-3";
    static final String RATIO = "phys.energy;arith.ratio";
    static final String DISPERSION = "phys.veloc.dispersion";

    private static final Range TRUE_RANGE =
            new Range("alpha_true_high", "The two ends of the 68% interval for the 3-D ratio, with any stated errors.");

    /** The terms of the error budget. Each gives a pair of columns, and a pair of values for the ensemble. */
    static final List<ErrorTerm> ERROR_TERMS = List.of(
            new ErrorTerm("", "α_2D with all stated errors", errors -> Optional.of(errors.stated())),
            new ErrorTerm("_noise", "α_2D with the noise alone", errors -> Optional.of(errors.noise())),
            new ErrorTerm(
                    "_distance", "α_2D with the distance's error alone", errors -> Optional.of(errors.distance())),
            new ErrorTerm(
                    "_calibration",
                    "α_2D with the calibration's error alone",
                    errors -> Optional.of(errors.calibration())),
            new ErrorTerm(
                    "_projection",
                    "α_2D with the scatter over viewing angles",
                    errors -> Optional.of(errors.projection())),
            new ErrorTerm("_envelope", "the range of α_2D between the methods clip and edge", Uncertainty::envelope));

    /** Every column, in the order of a table. */
    public static final List<ColumnDefinition> ALL = Stream.of(ofResults(), TheoremColumns.all(), ofErrors())
            .flatMap(columns -> columns)
            .toList();

    private static final Map<String, ColumnDefinition> BY_NAME =
            ALL.stream().collect(Collectors.toUnmodifiableMap(ColumnDefinition::name, column -> column));

    /** An interval of the error budget, whose columns are named {@code alpha_2d} with a suffix, and then {@code _low} or {@code _high}. */
    record ErrorTerm(String suffix, String meaning, Function<Uncertainty, Optional<Interval>> interval) {
        ColumnDefinition low() {
            return end("_low", ";stat.min", "lower", Interval::low);
        }

        ColumnDefinition high() {
            return end("_high", ";stat.max", "upper", Interval::high);
        }

        private ColumnDefinition end(String name, String ucd, String word, Function<Interval, Double> end) {
            return ofRow(
                            "alpha_2d" + suffix + name,
                            "",
                            RATIO + ucd,
                            "The " + word + " end of " + meaning + ".",
                            row -> row.errors().own().flatMap(interval).map(end))
                    .onlyWith(ERRORS);
        }
    }

    private OutputColumns() {}

    /** The columns of the terms that a user has added to the analysis of any of these clouds. */
    public static Stream<ColumnDefinition> ofOwnTerms(List<CloudRow> rows) {
        Map<String, ColumnDefinition> own = new LinkedHashMap<>();
        rows.stream()
                .flatMap(row -> row.cloud().result().stream())
                .flatMap(result -> result.terms().stream())
                .filter(term -> !term.isBuiltIn())
                .forEach(term -> {
                    String unit = term.unit().replace("Msun", "solMass");
                    if (!own.computeIfAbsent(term.name(), name -> ofOwnTerm(name, unit))
                            .unit()
                            .equals(unit)) {
                        throw new VirialException("The term " + Text.quote(term.name())
                                + " has different units in different clouds. Give it one.");
                    }
                });
        return own.values().stream();
    }

    /** Refuses the name of a term that a table could not hold. */
    public static void requireFree(String name) {
        if (named(name.toLowerCase(Locale.ROOT)).isPresent() || name.matches("(?i)field|settings")) {
            throw new VirialException("The term " + Text.quote(name)
                    + " has the name of a column that the table has already. Give it another.");
        }
    }

    private static ColumnDefinition ofOwnTerm(String name, String unit) {
        requireFree(name);
        return term(name, unit, "", "");
    }

    /** The column of a term of the analysis, built in or not. */
    static ColumnDefinition term(String name, String unit, String ucd, String meaning) {
        return ofRow(
                name,
                unit,
                ucd,
                meaning,
                row -> row.result().stream()
                        .flatMap(result -> result.terms().stream())
                        .filter(term -> term.name().equals(name))
                        .flatMap(term -> term.value().stream().boxed())
                        .findFirst());
    }

    /** The definition of a column, unless it is a user's own. */
    public static Optional<ColumnDefinition> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    private static Stream<ColumnDefinition> ofResults() {
        return Stream.of(
                text(
                                "name",
                                "meta.id;meta.main",
                                "The cloud's name.",
                                row -> Optional.of(row.cloud().name()))
                        .shown(SHORT_TERMINAL, 0, "name")
                        .shown(PAGE, 0, "Name")
                        .shown(LATEX, 0, "Name"),
                text(
                        "method",
                        "meta.code",
                        "The method that removed the envelope.",
                        row -> row.result().map(VirialResult::method)),
                count(
                                "pixels",
                                "meta.number",
                                "The number of pixels inside the boundary.",
                                row -> Optional.of(row.cloud()
                                        .boundary()
                                        .map(Boundary::pixels)
                                        .orElse(0)))
                        .shown(TERMINAL, 10, "pixels")
                        .shown(PANEL, 10, "Pixels"),
                number("mass_msun", "solMass", "phys.mass", "The cloud's mass M.", VirialResult::mass)
                        .shown(SHORT_TERMINAL, 20, "M")
                        .shown(PAGE, 20, "M (M☉)")
                        .shown(LATEX, 20, "$M$ ($M_\\odot$)"),
                number(
                                "radius_pc",
                                "pc",
                                "phys.size.radius",
                                "The radius R, where πR² is the boundary's area.",
                                VirialResult::radius)
                        .shown(SHORT_TERMINAL, 30, "R")
                        .shown(PAGE, 30, "R (pc)")
                        .shown(LATEX, 30, "$R$ (pc)"),
                number(
                                "v_cm_kms",
                                SPEED,
                                "spect.dopplerVeloc",
                                "The velocity of the centre of mass.",
                                result -> result.kinetic().velocity())
                        .withDecimals(2)
                        .shown(TERMINAL, 40, "v_CM")
                        .shown(PAGE, 40, "v_CM (km/s)")
                        .shown(LATEX, 40, "$v$ (km\\,s$^{-1}$)"),
                number(
                                "sigma_kms",
                                SPEED,
                                DISPERSION,
                                "The dispersion σ_cl, with thermal, non-thermal and bulk motion.",
                                result -> result.kinetic().dispersion())
                        .shown(SHORT_TERMINAL, 50, "sigma")
                        .shown(PAGE, 50, "σ_cl (km/s)")
                        .shown(LATEX, 50, "$\\sigma$ (km\\,s$^{-1}$)"),
                energy(
                                "kinetic_msun_km2s2",
                                "The kinetic energy T_2D.",
                                result -> result.kinetic().total())
                        .shown(TERMINAL, 60, "T")
                        .shown(PANEL, 60, "T_2D (M☉ km²/s²)")
                        .shown(LATEX, 60, "$T_\\mathrm{2D}$ " + LATEX_ENERGY),
                energy(
                                "gravitational_msun_km2s2",
                                "The gravitational energy W_2D, which is negative.",
                                VirialResult::gravitationalEnergy)
                        .shown(TERMINAL, 70, "W")
                        .shown(PANEL, 70, "W_2D (M☉ km²/s²)")
                        .shown(LATEX, 70, "$W_\\mathrm{2D}$ " + LATEX_ENERGY),
                ratio("alpha_2d", "The virial ratio α_2D = −2T/W.", VirialResult::alpha2D)
                        .shown(SHORT_TERMINAL, 80, "alpha_2D")
                        .shown(PAGE, 80, "α_2D")
                        .shown(LATEX, 80, "$\\alpha_\\mathrm{2D}$"),
                ratio(
                                "alpha_bm92",
                                "5σ²R/GM, with the mean local dispersion as σ.",
                                result -> result.bm92().alpha())
                        .shown(TERMINAL, 130, "alpha_BM92")
                        .shown(LATEX, 130, "$\\alpha_\\mathrm{BM92}$"),
                ratio(
                                "a",
                                "The structure factor, which is 1 for a uniform sphere.",
                                result -> result.bm92().a())
                        .shown(TERMINAL, 140, "a"),
                number(
                        "line_coverage",
                        "",
                        "phys.mass;arith.ratio",
                        "The fraction of M that has line data.",
                        result -> result.kinetic().lineCoverage()),
                ratio(
                        "alpha_bm92_with_bulk",
                        "5σ²R/GM, with σ_cl as σ.",
                        result -> result.bm92().alphaWithBulk()),
                number(
                        "virial_mass_msun",
                        "solMass",
                        "phys.mass",
                        "5σ²R/G, with the mean local dispersion as σ.",
                        result -> result.bm92().virialMass()),
                energy(
                        "thermal_msun_km2s2",
                        "The thermal part of T_2D.",
                        result -> result.kinetic().thermal()),
                energy(
                        "nonthermal_msun_km2s2",
                        "The non-thermal part of T_2D.",
                        result -> result.kinetic().nonThermal()),
                energy(
                        "bulk_msun_km2s2",
                        "The bulk part of T_2D.",
                        result -> result.kinetic().bulk()),
                number(
                        "equilibrium_pressure_k_cm3",
                        K_PER_CM3,
                        "phys.pressure",
                        "The outside pressure P/k that equilibrium needs. It is negative if α_2D is under 1.",
                        VirialResult::equilibriumPressure),
                energy(
                                "gravitational_beam_corrected_msun_km2s2",
                                "W_2D, corrected for the beam.",
                                result -> result.beamCorrectedGravitationalEnergy()
                                        .orElse(Double.NaN))
                        .onlyWith(BEAM),
                ratio(
                                "alpha_2d_beam_corrected",
                                "α_2D, corrected for the beam.",
                                result -> result.beamCorrectedAlpha2D().orElse(Double.NaN))
                        .onlyWith(BEAM)
                        .shown(SHORT_TERMINAL, 110, "no beam")
                        .shown(PANEL, 110, "α_2D corrected for the beam")
                        .shown(LATEX, 110, "$\\alpha_\\mathrm{2D,0}$"),
                ofRow(
                                "ra_deg",
                                "deg",
                                "pos.eq.ra;meta.main",
                                "The right ascension of the centre of mass, in the ICRS.",
                                row -> row.place().position().map(SkyPosition::rightAscension))
                        .onlyWith(SKY)
                        .withDecimals(4)
                        .shown(LATEX, 4, "RA (deg)"),
                ofRow(
                                "dec_deg",
                                "deg",
                                "pos.eq.dec;meta.main",
                                "The declination of the centre of mass, in the ICRS.",
                                row -> row.place().position().map(SkyPosition::declination))
                        .onlyWith(SKY)
                        .withDecimals(4)
                        .shown(LATEX, 6, "Dec (deg)"),
                number(
                        "major_pc",
                        "pc",
                        "phys.size.smajAxis",
                        "The rms extent of Σ_cl along its long axis.",
                        result -> result.shape().major()),
                number(
                        "minor_pc",
                        "pc",
                        "phys.size.sminAxis",
                        "The rms extent of Σ_cl across that axis.",
                        result -> result.shape().minor()),
                ofRow(
                                "position_angle_deg",
                                "deg",
                                "pos.posAng",
                                "The long axis's angle, from north through east.",
                                row -> row.place().position().map(SkyPosition::positionAngle))
                        .onlyWith(SKY),
                ofRow(
                                "distance_pc",
                                "pc",
                                "pos.distance",
                                "The distance at which the cloud was measured.",
                                row -> row.place().distance())
                        .onlyWith(SKY),
                count(
                                "id",
                                "meta.id",
                                "The structure's number in the dendrogram.",
                                row -> row.structure().map(Structure::id))
                        .onlyWith(DENDROGRAM),
                count(
                                "parent_id",
                                "meta.id.parent",
                                "The number of the branch that holds it.",
                                row -> row.structure()
                                        .flatMap(own ->
                                                own.parentId().stream().boxed().findFirst()))
                        .onlyWith(DENDROGRAM)
                        .shown(SHORT_TERMINAL, 3, "parent")
                        .shown(PAGE, 3, "Parent"),
                text(
                                "kind",
                                "meta.code.class",
                                "Either leaf or branch.",
                                row -> row.structure().map(own -> own.isLeaf() ? "leaf" : "branch"))
                        .onlyWith(DENDROGRAM)
                        .shown(SHORT_TERMINAL, 2, "kind")
                        .shown(PAGE, 2, "Kind"),
                count(
                                "peak_x",
                                "pos.cartesian.x",
                                "The FITS pixel of the structure's peak along x, in the map or cube of the dendrogram.",
                                row -> row.structure().map(own -> own.peak().x() + 1))
                        .onlyWith(DENDROGRAM),
                count(
                                "peak_y",
                                "pos.cartesian.y",
                                "The FITS pixel of the structure's peak along y, in the map or cube of the dendrogram.",
                                row -> row.structure().map(own -> own.peak().y() + 1))
                        .onlyWith(DENDROGRAM),
                number(
                        "sigma_line_kms",
                        SPEED,
                        DISPERSION,
                        "The rms velocity of the line as observed.",
                        result -> result.moments().lineDispersion()),
                number(
                        "radius_moment_pc",
                        "pc",
                        "phys.size.radius",
                        "1.91 times the rms size of Σ_cl.",
                        result -> result.moments().radius()),
                ratio(
                                "alpha_moment",
                                "The customary estimate 5σ²R/GM, from the width of the observed line and the moment radius.",
                                result -> result.moments().alpha())
                        .shown(TERMINAL, 150, "alpha_moment")
                        .shown(PANEL, 170, "α_moment"),
                count(
                                "voxels",
                                "meta.number",
                                "The number of the cloud's voxels.",
                                row -> row.voxels().map(Voxels::count))
                        .onlyWith(VOXELS),
                ofRow(
                                "mass_voxels_msun",
                                "solMass",
                                "phys.mass",
                                "The mass of those voxels alone, if the cube gives the column, and not corrected for optical depth. It is the M of alpha_moment.",
                                row -> row.result()
                                        .flatMap(result -> result.moments().voxelMass().stream()
                                                .boxed()
                                                .findFirst()))
                        .onlyWith(VOXELS),
                count(
                                "peak_channel",
                                "pos.cartesian.z;instr.pixel",
                                "The channel of the structure's peak, counted from 1.",
                                row -> row.structure()
                                        .flatMap(own -> own.peakChannel().stream()
                                                .mapToObj(channel -> channel + 1)
                                                .findFirst()))
                        .onlyWith(CUBE_DENDROGRAM),
                ofRow(
                                "v_min_kms",
                                SPEED,
                                "spect.dopplerVeloc;stat.min",
                                "The lower end of the cloud's own velocity range.",
                                row -> row.range().map(VelocityRange::low))
                        .onlyWith(Circumstance.VELOCITY_RANGE)
                        .withDecimals(2)
                        .shown(TERMINAL, 42, "v_min")
                        .shownAsRange(
                                PANEL,
                                42,
                                "Velocity range (km/s)",
                                new Range("v_max_kms", "The two ends of the cloud's own velocity range.")),
                ofRow(
                                "v_max_kms",
                                SPEED,
                                "spect.dopplerVeloc;stat.max",
                                "The upper end of the cloud's own velocity range.",
                                row -> row.range().map(VelocityRange::high))
                        .onlyWith(Circumstance.VELOCITY_RANGE)
                        .withDecimals(2)
                        .shown(TERMINAL, 44, "v_max"),
                number(
                                "sigma_own_kms",
                                SPEED,
                                DISPERSION,
                                "The dispersion from the cloud's own spectrum.",
                                result -> result.ownMotion()
                                        .map(OwnMotion::dispersion)
                                        .orElse(Double.NaN))
                        .onlyWith(OWN_SPECTRUM),
                number(
                                "sigma_own_error_kms",
                                SPEED,
                                "stat.error;phys.veloc.dispersion",
                                "The 1σ error of that dispersion, from the cube's noise.",
                                result -> result.ownMotion()
                                        .map(OwnMotion::dispersionError)
                                        .orElse(Double.NaN))
                        .onlyWith(OWN_SPECTRUM),
                ratio(
                                "alpha_2d_own",
                                "α_2D with the dispersion from the cloud's own spectrum.",
                                result ->
                                        result.ownMotion().map(OwnMotion::alpha).orElse(Double.NaN))
                        .onlyWith(OWN_SPECTRUM)
                        .shown(SHORT_TERMINAL, 120, "alpha_own")
                        .shown(PAGE, 120, "α_own")
                        .shown(LATEX, 120, "$\\alpha_\\mathrm{own}$"),
                ofRow(
                                "alpha_true_low",
                                "",
                                RATIO + ";stat.min",
                                "The lower end of the 68% interval for the 3-D ratio, with any stated errors.",
                                row -> row.trueRatio().map(TrueRatio::low))
                        .changing()
                        .shownAsRange(SHORT_TERMINAL, 160, "true ratio", TRUE_RANGE)
                        .shownAsRange(PAGE, 160, "True ratio (68%)", TRUE_RANGE)
                        .shownAsRange(LATEX, 160, "$\\alpha_\\mathrm{true}$ (68\\%)", TRUE_RANGE),
                ofRow(
                                "alpha_true_high",
                                "",
                                RATIO + ";stat.max",
                                "The upper end of the 68% interval for the 3-D ratio, with any stated errors.",
                                row -> row.trueRatio().map(TrueRatio::high))
                        .changing(),
                text(
                                "verdict",
                                "meta.code.class",
                                "Whether the cloud is bound by its own gravity: bound, not bound or cannot tell.",
                                row -> row.trueRatio()
                                        .map(ratio -> ratio.verdict().words()))
                        .changing()
                        .shown(SHORT_TERMINAL, 180, "verdict")
                        .shown(PAGE, 180, "Verdict")
                        .shown(LATEX, 165, "Verdict"),
                text(
                                "verdict_note",
                                "meta.note",
                                "Why the measured ratio lies outside the interval for the 3-D ratio, and which caveats widened it or withheld the verdict.",
                                row -> row.trueRatio().flatMap(TrueRatio::note))
                        .changing(),
                text("version", "meta.version", "The library's version.", row -> Optional.of(Version.number())),
                ColumnDefinition.of(
                                "caveats",
                                "",
                                "meta.note",
                                "The reasons to doubt the result. Each has a kind and a message.",
                                TableColumn.Type.CAVEATS,
                                row -> Optional.of(row.caveats()))
                        .changing()
                        .shown(SHORT_TERMINAL, 190, "caveats")
                        .shown(PAGE, 190, "Caveats")
                        .shown(LATEX, 55, "Notes"),
                // A table is the same whether a program or the command made it, so it names no method and no option.
                text(
                        "reason",
                        "meta.note",
                        "Why the cloud was not measured.",
                        row -> row.cloud().reason().map(reason -> reason.naming(remedy -> Optional.empty()))),
                ofRow(
                                "level",
                                "",
                                "phys.columnDensity",
                                "The contour's level, in the unit of the column's file.",
                                CloudRow::level)
                        .onlyWith(PROFILE));
    }

    private static Stream<ColumnDefinition> ofErrors() {
        ErrorTerm stated = ERROR_TERMS.get(0);
        Range range = new Range("alpha_2d_high", "The two ends of " + stated.meaning() + ".");
        ErrorTerm own = new ErrorTerm("_own", "α_own with the stated errors and the cube's noise", Uncertainty::own);
        return Stream.of(
                        Stream.of(
                                stated.low()
                                        .shownAsRange(SHORT_TERMINAL, 90, "with errors", range)
                                        .shownAsRange(PAGE, 90, "α_2D with errors", range),
                                stated.high()),
                        ERROR_TERMS.stream().skip(1).flatMap(term -> Stream.of(term.low(), term.high())),
                        Stream.of(own.low(), own.high()).map(column -> column.onlyWith(ERRORS, OWN_SPECTRUM)),
                        ends(
                                        "mass_msun",
                                        "solMass",
                                        "phys.mass",
                                        "M with the stated errors",
                                        row -> row.errors().own().map(Uncertainty::mass))
                                .map(column -> column.onlyWith(ERRORS)),
                        ends(
                                        "sigma_kms",
                                        SPEED,
                                        DISPERSION,
                                        "σ_cl with the noise",
                                        row -> row.errors().own().map(Uncertainty::dispersion))
                                .map(column -> column.onlyWith(ERRORS)))
                .flatMap(columns -> columns);
    }

    /** The two columns of an interval, which are named as its value's is, with {@code _low} and {@code _high}. */
    static Stream<ColumnDefinition> ends(
            String name, String unit, String ucd, String meaning, Function<CloudRow, Optional<Interval>> interval) {
        return Stream.of(
                ofRow(
                        name + "_low",
                        unit,
                        ucd + ";stat.min",
                        "The lower end of " + meaning + ".",
                        row -> interval.apply(row).map(Interval::low)),
                ofRow(
                        name + "_high",
                        unit,
                        ucd + ";stat.max",
                        "The upper end of " + meaning + ".",
                        row -> interval.apply(row).map(Interval::high)));
    }

    /** A number of each cloud that was measured. One that is not finite is missing. */
    static ColumnDefinition number(
            String name, String unit, String ucd, String meaning, Function<VirialResult, Double> value) {
        return ofRow(name, unit, ucd, meaning, row -> row.result().map(value));
    }

    private static ColumnDefinition energy(String name, String meaning, Function<VirialResult, Double> value) {
        return number(name, ENERGY, "phys.energy", meaning, value);
    }

    private static ColumnDefinition ratio(String name, String meaning, Function<VirialResult, Double> value) {
        return number(name, "", RATIO, meaning, value);
    }

    static ColumnDefinition ofRow(
            String name, String unit, String ucd, String meaning, Function<CloudRow, Optional<?>> value) {
        return ColumnDefinition.of(name, unit, ucd, meaning, TableColumn.Type.NUMBER, value);
    }

    private static ColumnDefinition count(
            String name, String ucd, String meaning, Function<CloudRow, Optional<?>> value) {
        return ColumnDefinition.of(name, "", ucd, meaning, TableColumn.Type.COUNT, value);
    }

    static ColumnDefinition text(String name, String ucd, String meaning, Function<CloudRow, Optional<?>> value) {
        return ColumnDefinition.of(name, "", ucd, meaning, TableColumn.Type.TEXT, value);
    }
}
