package org.virial.unit;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Require;
import org.virial.internal.Text;

/**
 * The composition of the gas, and the factors that turn its tracers into mass.
 *
 * <p>The defaults are 2.8 m_H for each H₂ molecule and 2.37 m_H for each free particle (Kauffmann et al. 2008), and
 * 9.4e20 H₂ cm⁻² for each magnitude of A_V (Bohlin et al. 1978). X_CO has no default.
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
    private final OptionalDouble xco;

    private Gas(double massPerH2, double massPerParticle, double h2PerMagnitude, OptionalDouble xco) {
        this.massPerH2 = Require.positive("The mass per H2 molecule", massPerH2);
        this.massPerParticle = Require.positive("The mass per free particle", massPerParticle);
        this.h2PerMagnitude = Require.positive("The H2 column per magnitude", h2PerMagnitude);
        this.xco = xco;
    }

    /** Molecular gas with helium and metals. */
    public static Gas withDefaults() {
        return new Gas(2.8, 2.37, 9.4e20, OptionalDouble.empty());
    }

    /** Sets the mass of gas for each H₂ molecule, in m_H. */
    public Gas withMassPerH2(double hydrogenMasses) {
        return new Gas(hydrogenMasses, massPerParticle, h2PerMagnitude, xco);
    }

    /** Sets the mean mass of a free particle in m_H, which decides the sound speed. Atomic gas has about 1.27. */
    public Gas withMassPerParticle(double hydrogenMasses) {
        return new Gas(massPerH2, hydrogenMasses, h2PerMagnitude, xco);
    }

    /** Sets the H₂ column in cm⁻² for each magnitude of visual extinction. */
    public Gas withH2PerMagnitude(double perCm2) {
        return new Gas(massPerH2, massPerParticle, perCm2, xco);
    }

    /** Sets X_CO, the H₂ column in cm⁻² for each K km/s. */
    public Gas withXco(double perCm2) {
        return new Gas(massPerH2, massPerParticle, h2PerMagnitude, OptionalDouble.of(Require.positive("X_CO", perCm2)));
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
        return value -> to.fromBase(factor * from.toBase(value));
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
            case LINE_INTENSITY ->
                perH2
                        * xco.orElseThrow(
                                () -> new VirialException("A column in K km/s needs X_CO, which has no default."
                                        + " State it in H2 cm-2 per K km/s, such as 2e20 (Gas.withXco)."));
            default -> 1;
        };
    }

    @Override
    public String toString() {
        return "Gas: " + Text.number(massPerH2) + " m_H per H2, " + Text.number(massPerParticle) + " m_H per particle, "
                + Text.number(h2PerMagnitude) + " H2/cm2 per mag"
                + (xco.isPresent() ? ", X_CO " + Text.number(xco.getAsDouble()) + " H2/cm2 per K km/s" : "");
    }
}
