package org.virial.fits.table;

import static org.virial.fits.table.ColumnDefinition.Display.LATEX;
import static org.virial.fits.table.ColumnDefinition.Display.PAGE;
import static org.virial.fits.table.ColumnDefinition.Display.PANEL;
import static org.virial.fits.table.ColumnDefinition.Display.SHORT_TERMINAL;
import static org.virial.fits.table.ColumnDefinition.Display.TERMINAL;
import static org.virial.fits.table.OutputColumns.DISPERSION;
import static org.virial.fits.table.OutputColumns.ENERGY;
import static org.virial.fits.table.OutputColumns.K_PER_CM3;
import static org.virial.fits.table.OutputColumns.RATIO;
import static org.virial.fits.table.OutputColumns.SPEED;
import static org.virial.fits.table.OutputColumns.ends;
import static org.virial.fits.table.OutputColumns.number;
import static org.virial.fits.table.OutputColumns.ofRow;
import static org.virial.fits.table.OutputColumns.term;
import static org.virial.fits.table.OutputColumns.text;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.virial.analysis.Term;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.fits.TableColumn;
import org.virial.uncertainty.Interval;

/** The part of {@link OutputColumns} that gives a cloud's ordinary properties, and the other terms of the virial theorem. */
final class TheoremColumns {
    private TheoremColumns() {}

    static Stream<ColumnDefinition> all() {
        return Stream.of(
                        ofProperties(),
                        ofTerms(),
                        ofBalance().map(ColumnDefinition::changing),
                        ofFilaments(),
                        ofStars())
                .flatMap(columns -> columns);
    }

    private static Stream<ColumnDefinition> ofProperties() {
        return Stream.of(
                number(
                                "temperature_k",
                                "K",
                                "phys.temperature",
                                "The mean kinetic temperature, weighted by Σ_cl.",
                                result -> result.properties().temperature())
                        .shown(PANEL, 52, "Temperature (K)"),
                number(
                        "sigma_nonthermal_kms",
                        SPEED,
                        DISPERSION,
                        "The rms of the non-thermal dispersion σ_NT, with no bulk motion.",
                        result -> result.properties().nonThermalDispersion()),
                number(
                                "mach",
                                "",
                                "phys.veloc.dispersion;arith.ratio",
                                "The one-dimensional Mach number σ_NT/σ_th.",
                                result -> result.properties().mach())
                        .shown(PANEL, 54, "Mach number"),
                number(
                        "surface_density_msun_pc2",
                        "solMass pc-2",
                        "phys.columnDensity",
                        "M over the boundary's area.",
                        result -> result.properties().surfaceDensity()),
                number(
                                "column_h2_cm2",
                                "cm-2",
                                "phys.columnDensity",
                                "The mean H₂ column density of the cloud, without its envelope.",
                                result -> result.properties().columnDensity())
                        .shown(PANEL, 32, "N(H₂) (cm⁻²)"),
                number(
                                "density_h2_cm3",
                                "cm-3",
                                "phys.density",
                                "The H₂ density of a uniform sphere of mass M and radius R.",
                                result -> result.properties().density())
                        .shown(PANEL, 34, "n(H₂) (cm⁻³)"),
                number(
                        "free_fall_myr",
                        "Myr",
                        "time.duration",
                        "The free-fall time of that sphere.",
                        result -> result.properties().freeFallTime()),
                number(
                        "velocity_gradient_kms_pc",
                        "km s-1 pc-1",
                        "arith.grad;phys.veloc",
                        "The slope of the plane through the velocities, weighted by Σ_cl.",
                        result -> result.properties().gradient()),
                ofRow(
                                "gradient_angle_deg",
                                "deg",
                                "pos.posAng",
                                "The direction in which the velocity rises, from north through east.",
                                row -> row.place().gradientAngle())
                        .onlyWith(Circumstance.SKY));
    }

    private static Stream<ColumnDefinition> ofTerms() {
        return Stream.of(
                term(
                        Term.CRITICAL_FIELD,
                        "uG",
                        "phys.magField",
                        "The magnetic field that would just hold the cloud up."),
                term(
                                Term.EXCITATION_TEMPERATURE,
                                "K",
                                "phys.temperature",
                                "The line's excitation temperature, as a mean weighted by Σ_cl.")
                        .onlyWith(Circumstance.EXCITATION)
                        .shown(TERMINAL, 183, "T_ex")
                        .shown(PANEL, 183, "Excitation temperature (K)"),
                term(
                                Term.OPTICAL_DEPTH,
                                "",
                                "phys.absorption.opticalDepth",
                                "The line's peak optical depth, as a mean weighted by Σ_cl.")
                        .onlyWith(Circumstance.EXCITATION)
                        .shown(TERMINAL, 184, "tau")
                        .shown(PANEL, 184, "Optical depth"),
                term(
                                Term.MASS_TO_FLUX,
                                "",
                                "phys.magField;arith.ratio",
                                "The critical field over the stated one. Above 1, the field cannot hold the cloud up.")
                        .onlyWith(Circumstance.MAGNETIC_FIELD)
                        .shown(TERMINAL, 186, "mass/flux")
                        .shown(PAGE, 186, "Mass-to-flux ratio")
                        .shown(LATEX, 78, "$\\lambda$"),
                term(
                                Term.MAGNETIC,
                                ENERGY,
                                "phys.energy",
                                "An upper estimate of the magnetic term. It is not part of the balance.")
                        .onlyWith(Circumstance.MAGNETIC_FIELD),
                term(
                        Term.EDGE_DENSITY_RATIO,
                        "",
                        "phys.density;arith.ratio",
                        "The density at the cloud's surface over its mean density."),
                term(
                                Term.SURFACE,
                                ENERGY,
                                "phys.energy",
                                "The surface term T_0, from the measured pressure or from a stated one.")
                        .shown(LATEX, 72, "$T_0$ " + OutputColumns.LATEX_ENERGY),
                term(
                                Term.SURFACE_PRESSURE,
                                K_PER_CM3,
                                "phys.pressure",
                                "The pressure P/k on the surface of a sphere of radius R that gives T_0.")
                        .shown(PANEL, 72, "Surface pressure (K cm⁻³)"),
                term(
                        Term.TIDAL,
                        ENERGY,
                        "phys.energy",
                        "The tidal term W_ext. It is positive where the surroundings pull the cloud apart."));
    }

    private static Stream<ColumnDefinition> ofFilaments() {
        return Stream.concat(
                Stream.of(
                        term(
                                        Term.LENGTH,
                                        "pc",
                                        "phys.size",
                                        "The length of an elongated cloud along its spine. Other clouds have no value in this column and the next five.")
                                .shown(PANEL, 190, "Length (pc)"),
                        term(
                                        Term.WIDTH,
                                        "pc",
                                        "phys.size",
                                        "The FWHM of its mean profile across the spine, without the beam.")
                                .shown(PANEL, 191, "Width (pc)"),
                        term(
                                        Term.LINE_MASS,
                                        "solMass pc-1",
                                        "phys.mass;arith.ratio",
                                        "M over the length, with what the removal of the envelope took from a cut end.")
                                .shown(TERMINAL, 192, "M/L")
                                .shown(PANEL, 192, "Line mass (M☉ pc⁻¹)"),
                        term(
                                        Term.VIRIAL_LINE_MASS,
                                        "solMass pc-1",
                                        "phys.mass;arith.ratio",
                                        "2σ²/G, where σ leaves out the change of velocity along the spine.")
                                .shown(PANEL, 193, "Virial line mass (M☉ pc⁻¹)"),
                        term(Term.LINE_MASS_RATIO, "", "phys.mass;arith.ratio", "The line mass over the virial one.")
                                .shown(TERMINAL, 194, "M/L over virial")
                                .shown(PAGE, 194, "Line mass / virial")
                                .shown(LATEX, 194, "$m/m_\\mathrm{vir}$"),
                        text(
                                        "filament",
                                        "meta.code.class",
                                        "supercritical if that ratio is above 2, subcritical if it is under 0.5, and otherwise transcritical.",
                                        row -> row.result()
                                                .flatMap(VirialResult::filament)
                                                .map(filament ->
                                                        filament.reading().words()))
                                .shown(SHORT_TERMINAL, 195, "filament")
                                .shown(PAGE, 195, "Filament")),
                ends(
                                Term.LINE_MASS_RATIO,
                                "",
                                "phys.mass;arith.ratio",
                                "that ratio with the stated errors",
                                row -> row.result()
                                        .flatMap(VirialResult::filament)
                                        .flatMap(filament ->
                                                row.errors().own().map(errors -> errors.lineMassRatio(filament))))
                        .map(column -> column.onlyWith(Circumstance.ERRORS)));
    }

    private static Stream<ColumnDefinition> ofStars() {
        return Stream.concat(
                Stream.of(ColumnDefinition.of(
                                Term.STARS,
                                "",
                                "meta.number",
                                "The number of listed stars inside the boundary.",
                                TableColumn.Type.COUNT,
                                row -> row.result()
                                        .filter(result ->
                                                result.term(Term.STARS).isPresent())
                                        .map(result -> result.stars().count()))
                        .onlyWith(Circumstance.STARS)
                        .shown(SHORT_TERMINAL, 130, "stars")
                        .shown(PAGE, 130, "Stars")
                        .shown(LATEX, 130, "$N_\\star$")),
                Stream.of(
                                term(Term.STELLAR_MASS, "solMass", "phys.mass", "The mass of those stars.")
                                        .shown(PANEL, 131, "Stellar mass (M☉)"),
                                term(
                                        Term.STELLAR,
                                        ENERGY,
                                        "phys.energy",
                                        "The gravitational term W_* between those stars and the cloud."),
                                term(
                                                Term.ALPHA_WITH_STARS,
                                                "",
                                                RATIO,
                                                "2T / |W_2D + W_*|. The true ratio, the verdict and the balance use that sum.")
                                        .shown(SHORT_TERMINAL, 132, "with stars")
                                        .shown(PAGE, 132, "α_2D with stars")
                                        .shown(LATEX, 132, "$\\alpha_\\star$"))
                        .map(column -> column.onlyWith(Circumstance.STELLAR_MASSES)));
    }

    private static Stream<ColumnDefinition> ofBalance() {
        return Stream.of(
                        withEnds(
                                "gravity_over_pressure",
                                "The ratio of gravity to pressure: the size of W_2D divided by 2T_0. Above 1, gravity does most of the confining.",
                                VirialBalance::gravityOverPressure,
                                column -> column.shown(PAGE, 182, "Gravity / pressure")
                                        .shown(LATEX, 74, "$|W|/2T_0$")),
                        withEnds(
                                "virial_balance",
                                "Twice the kinetic energy, divided by the confining terms: 2T / (2T_0 − W_2D − W_ext). It is 1 in equilibrium with no magnetic field.",
                                VirialBalance::ratio,
                                column -> column.shown(PAGE, 184, "Balance").shown(LATEX, 76, "Balance")),
                        Stream.of(
                                text(
                                                "confinement",
                                                "meta.code.class",
                                                "What holds the cloud most: gravity, pressure, nothing or cannot tell.",
                                                row -> row.balance()
                                                        .map(balance -> balance.confinement()
                                                                .words()))
                                        .shown(SHORT_TERMINAL, 183, "held by")
                                        .shown(PAGE, 183, "Held by"),
                                text(
                                        "equilibrium",
                                        "meta.code.class",
                                        "What the balance says: consistent, contracting, expanding or cannot tell.",
                                        row -> row.balance()
                                                .map(balance ->
                                                        balance.equilibrium().words())),
                                text(
                                        "terms_note",
                                        "meta.note",
                                        "Why a term is empty, and which caveats withheld a reading.",
                                        TheoremColumns::noteOn)))
                .flatMap(columns -> columns);
    }

    private static Stream<ColumnDefinition> withEnds(
            String name,
            String meaning,
            Function<VirialBalance, VirialBalance.Ratio> ratio,
            UnaryOperator<ColumnDefinition> displays) {
        return Stream.concat(
                Stream.of(displays.apply(ofRow(
                        name,
                        "",
                        RATIO,
                        meaning,
                        row -> row.balance().map(ratio).map(VirialBalance.Ratio::value)))),
                ends(
                        name,
                        "",
                        RATIO,
                        "the 68% interval for its 3-D value, with any stated errors",
                        row -> row.balance().map(ratio).map(known -> new Interval(known.low(), known.high()))));
    }

    private static Optional<String> noteOn(CloudRow row) {
        return Stream.of(
                        row.result().flatMap(VirialResult::whyTermsAreEmpty),
                        row.balance().flatMap(VirialBalance::note))
                .flatMap(Optional::stream)
                .reduce((first, second) -> first + " " + second);
    }
}
