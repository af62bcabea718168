package org.virial.unit;

import java.util.Map;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * The H₂ column behind an optically thin rotational line of CO or an isotopologue in local thermodynamic equilibrium
 * (Mangum and Shirley 2015). The emission fills the beam, and the background is 2.725 K.
 */
public final class ThinLte {
    private static final double BACKGROUND = 2.725;

    /** A rest frequency may be this far from the rigid rotor's, which centrifugal stretching lowers. */
    private static final double TOLERANCE = 1e-3;

    /** The rotational constant B in Hz and the dipole moment in debye, as the JPL catalogue has them (Pickett et al. 1998). */
    private record Rotor(double constant, double dipole) {}

    private static final Map<String, Rotor> ROTORS = Map.of(
            "12CO", new Rotor(57635.968e6, 0.11011),
            "13CO", new Rotor(55101.011e6, 0.11046),
            "C18O", new Rotor(54891.420e6, 0.11079),
            "C17O", new Rotor(56179.990e6, 0.11034));

    private final String molecule;
    private final Rotor rotor;
    private final double hertz;
    private final int upper;
    private final double abundance;
    private final double kelvin;

    private ThinLte(String molecule, Rotor rotor, double hertz, double abundance, double kelvin) {
        this.molecule = molecule;
        this.rotor = rotor;
        this.hertz = hertz;
        this.abundance = Require.between("The abundance against H2", abundance, 1e-15, 1e-2);
        this.kelvin = Require.between("The excitation temperature in K", kelvin, 2.8, 1e4);
        upper = (int) Math.max(1, Math.round(hertz / (2 * rotor.constant)));
        double nearest = 2 * upper * rotor.constant;
        if (Math.abs(hertz / nearest - 1) > TOLERANCE) {
            throw VirialException.of(
                    "The rest frequency " + Text.exact(hertz / 1e9) + " GHz is not a line of " + molecule
                            + ", whose nearest is at " + Text.number(nearest / 1e9)
                            + " GHz. Correct the tracer, or the frequency",
                    Remedy.LTE_FREQUENCY,
                    ".");
        }
    }

    /**
     * The conversion for the transition that has a rest frequency.
     *
     * @param molecule 12CO, 13CO, C18O or C17O
     * @param abundance its number over that of H₂
     * @param kelvin the excitation temperature
     */
    public static ThinLte of(String molecule, double restHertz, double abundance, double kelvin) {
        Rotor rotor = Require.given(
                ROTORS.get(molecule),
                Message.of(
                        "A column in LTE is known for 12CO, 13CO, C18O and C17O, and the tracer is " + molecule
                                + ". Give a conversion factor",
                        Remedy.X_CO,
                        "."));
        return new ThinLte(molecule, rotor, Require.positive("The rest frequency", restHertz), abundance, kelvin);
    }

    private double radiationTemperature(double temperature) {
        double quantum = Constants.PLANCK_ERG * hertz / Constants.BOLTZMANN_ERG;
        return quantum / Math.expm1(quantum / temperature);
    }

    /** The brightness in K that the line has when it is opaque. */
    public double opaqueBrightness() {
        return radiationTemperature(kelvin) - radiationTemperature(BACKGROUND);
    }

    /** The H₂ column in cm⁻² for each K km/s. */
    public double h2PerIntensity() {
        double perKelvin = Constants.PLANCK_ERG / (Constants.BOLTZMANN_ERG * kelvin);
        double partition = 1 / (perKelvin * rotor.constant) + 1.0 / 3;
        double dipole = 1e-18 * rotor.dipole;
        return 3
                * Constants.PLANCK_ERG
                / (8 * Math.pow(Math.PI, 3) * dipole * dipole * upper)
                * partition
                * Math.exp(perKelvin * rotor.constant * upper * (upper + 1))
                / Math.expm1(perKelvin * hertz)
                * 1e5
                / opaqueBrightness()
                / abundance;
    }

    @Override
    public String toString() {
        return "thin LTE for " + molecule + " J = " + upper + "-" + (upper - 1) + " at " + Text.exact(kelvin)
                + " K, with an abundance of " + Text.exact(abundance);
    }
}
