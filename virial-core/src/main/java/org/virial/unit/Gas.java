package org.virial.unit;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * The composition of the gas, and the factors that turn its tracers into mass.
 *
 * <p>The defaults are 2.8 m_H for each H₂ molecule and 2.37 m_H for each free particle (Kauffmann et al. 2008), and
 * 9.4e20 H₂ cm⁻² for each magnitude of A_V (Bohlin et al. 1978). What a line's intensity is in mass has no default: set X_CO, α_CO or thin LTE. The last one set counts.
 */
public final class Gas {
    private static final double MSUN_PER_PC2_OF_ONE_H_PER_CM2 = Constants.HYDROGEN_MASS
            * Constants.AMU_G
            * Constants.PARSEC_CM
            * Constants.PARSEC_CM
            / Constants.SOLAR_MASS_G;

    private final double massPerH2;
    private final double massPerParticle;
    private final double h2PerMagnitude;
    private final @Nullable Line line;

    /** What one K km/s stands for: M☉ pc⁻² if it is mass, and otherwise H₂ cm⁻². */
    private record Line(double factor, boolean mass, String description, Optional<ThinLte> lte) {}

    private Gas(double massPerH2, double massPerParticle, double h2PerMagnitude, @Nullable Line line) {
        this.massPerH2 = Require.positive("The mass per H2 molecule", massPerH2);
        this.massPerParticle = Require.positive("The mass per free particle", massPerParticle);
        this.h2PerMagnitude = Require.positive("The H2 column per magnitude", h2PerMagnitude);
        this.line = line;
    }

    /** Molecular gas with helium and metals. */
    public static Gas withDefaults() {
        return new Gas(2.8, 2.37, 9.4e20, null);
    }

    /** Sets the mass of gas for each H₂ molecule, in m_H. */
    public Gas withMassPerH2(double hydrogenMasses) {
        return new Gas(hydrogenMasses, massPerParticle, h2PerMagnitude, line);
    }

    /** Sets the mean mass of a free particle in m_H, which decides the sound speed. Atomic gas has about 1.27. */
    public Gas withMassPerParticle(double hydrogenMasses) {
        return new Gas(massPerH2, hydrogenMasses, h2PerMagnitude, line);
    }

    /** Sets the H₂ column in cm⁻² for each magnitude of visual extinction. */
    public Gas withH2PerMagnitude(double perCm2) {
        return new Gas(massPerH2, massPerParticle, perCm2, line);
    }

    /** Sets X_CO, the H₂ column in cm⁻² for each K km/s. */
    public Gas withXco(double perCm2) {
        return with(new Line(
                Require.positive("X_CO", perCm2),
                false,
                "X_CO " + Text.exact(perCm2) + " H2/cm2 per K km/s",
                Optional.empty()));
    }

    /** Sets α_CO, the mass in M☉ pc⁻² for each K km/s, helium included. */
    public Gas withAlphaCo(double perPc2) {
        return with(new Line(
                Require.positive("alpha_CO", perPc2),
                true,
                "alpha_CO " + Text.exact(perPc2) + " Msun/pc2 per K km/s",
                Optional.empty()));
    }

    /** Takes the line as in LTE. It counts as thin, unless it is a cube's and has an excitation temperature; a cloud that is too bright for that gets a caveat. */
    public Gas withThinLte(ThinLte lte) {
        return with(new Line(lte.h2PerIntensity(), false, lte.toString(), Optional.of(lte)));
    }

    private Gas with(Line conversion) {
        return new Gas(massPerH2, massPerParticle, h2PerMagnitude, conversion);
    }

    /** The H₂ column in cm⁻² for each magnitude of visual extinction. */
    public double h2PerMagnitude() {
        return h2PerMagnitude;
    }

    /** How a line's intensity becomes mass, if that was set. */
    public Optional<String> lineConversion() {
        return Optional.ofNullable(line).map(Line::description);
    }

    /** That conversion, if it is thin LTE. */
    public Optional<ThinLte> thinLte() {
        return Optional.ofNullable(line).flatMap(Line::lte);
    }

    /** The mass of gas for each H₂ molecule, in m_H. */
    public double massPerH2() {
        return massPerH2;
    }

    /** The mean mass of a free particle, in m_H. */
    public double massPerParticle() {
        return massPerParticle;
    }

    /** σ_th² = kT / (μ m_H) in km² s⁻², at a temperature in K. */
    public double thermalVariance(double kelvin) {
        return Constants.BOLTZMANN_PER_AMU * kelvin / (massPerParticle * Constants.HYDROGEN_MASS);
    }

    /**
     * The function that expresses values in one unit in another: between any two columns, between the two kinds of
     * density, or within one kind.
     *
     * @throws VirialException if the units measure different things, or X_CO is needed and not set
     */
    public DoubleUnaryOperator converter(Unit from, Unit to) {
        boolean related = (from.kind().isColumn() && to.kind().isColumn()) || (isDensity(from) && isDensity(to));
        if (from.kind() == to.kind() || !related) {
            from.convert(1, to);
            return value -> from.convert(value, to);
        }
        double factor = massOf(from.kind()) / massOf(to.kind());
        if (from.isLogarithmic() || to.isLogarithmic()) {
            return value -> to.fromBase(factor * from.toBase(value));
        }
        double each = factor * from.toBase(1) / to.toBase(1);
        return value -> each * value;
    }

    private static boolean isDensity(Unit unit) {
        return unit.kind() == Unit.Kind.DENSITY || unit.kind() == Unit.Kind.H2_DENSITY;
    }

    private double massOf(Unit.Kind kind) {
        double perH2 = massPerH2 * MSUN_PER_PC2_OF_ONE_H_PER_CM2;
        return switch (kind) {
            case H2_COLUMN -> perH2;
            case H2_DENSITY -> perH2 * Constants.PARSEC_CM;
            case EXTINCTION -> perH2 * h2PerMagnitude;
            case LINE_INTENSITY -> {
                Line known = Require.given(
                        line,
                        Message.of(
                                "A column in K km/s needs a conversion to mass, which has no default. State X_CO, such as 2e20",
                                Remedy.X_CO,
                                "," + " alpha_CO, such as 4.35",
                                Remedy.ALPHA_CO,
                                ", or an abundance and an excitation temperature",
                                Remedy.THIN_LTE,
                                "."));
                yield known.mass() ? known.factor() : perH2 * known.factor();
            }
            default -> 1;
        };
    }

    @Override
    public String toString() {
        return "Gas: " + Text.number(massPerH2) + " m_H per H2, " + Text.number(massPerParticle) + " m_H per particle, "
                + Text.number(h2PerMagnitude) + " H2/cm2 per mag"
                + lineConversion().map(text -> ", " + text).orElse("");
    }
}
