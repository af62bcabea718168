package org.virial.unit;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Pattern TRANSITION = Pattern.compile("(\\w+)[ _(]+(?:J ?= ?)?(\\d\\d?) ?[-–−] ?(\\d\\d?)\\)?");

    /** The rotational constant B and the centrifugal one D in Hz, and the dipole moment in debye, as the JPL catalogue has them (Pickett et al. 1998). */
    private record Rotor(double constant, double stretching, double dipole) {}

    private static final Map<String, Rotor> ROTORS = Map.of(
            "12CO", new Rotor(57635.968e6, 183.5e3, 0.11011),
            "13CO", new Rotor(55101.011e6, 167.7e3, 0.11046),
            "C18O", new Rotor(54891.420e6, 166.4e3, 0.11079),
            "C17O", new Rotor(56179.990e6, 174.3e3, 0.11034));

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

    /** The rest frequency in Hz of a line that is named as in "13CO 2-1" or "C18O (J=1-0)", if it is one of CO or an isotopologue. */
    public static OptionalDouble restFrequencyOf(String line) {
        Matcher named = TRANSITION.matcher(
                Text.compatible(line).toUpperCase(Locale.ROOT).strip());
        Rotor rotor = named.matches() ? ROTORS.get(named.group(1).replaceFirst("^CO$", "12CO")) : null;
        if (rotor == null) {
            return OptionalDouble.empty();
        }
        int upper = Integer.parseInt(named.group(2));
        if (Integer.parseInt(named.group(3)) != upper - 1) {
            throw new VirialException("The line " + Text.quote(line)
                    + " does not exist. Give the upper level and then the next lower one, as in '13CO 2-1'.");
        }
        return OptionalDouble.of(2 * rotor.constant * upper - 4 * rotor.stretching * Math.pow(upper, 3));
    }

    /** The same conversion at another excitation temperature in K. */
    public ThinLte at(double excitation) {
        return new ThinLte(molecule, rotor, hertz, abundance, excitation);
    }

    private static double radiationTemperature(double hertz, double kelvin) {
        double quantum = Constants.PLANCK_ERG * hertz / Constants.BOLTZMANN_ERG;
        return quantum / Math.expm1(quantum / kelvin);
    }

    /** The brightness in K of any opaque line, from its frequency in Hz and its excitation temperature in K. */
    public static double opaqueBrightness(double hertz, double kelvin) {
        return radiationTemperature(hertz, kelvin) - radiationTemperature(hertz, BACKGROUND);
    }

    /** The inverse: the excitation temperature of an opaque line that has this brightness. */
    public static double excitationOfOpaque(double hertz, double brightness) {
        double quantum = Constants.PLANCK_ERG * hertz / Constants.BOLTZMANN_ERG;
        return quantum / Math.log1p(quantum / (brightness + radiationTemperature(hertz, BACKGROUND)));
    }

    /** The brightness in K that the line has when it is opaque. */
    public double opaqueBrightness() {
        return opaqueBrightness(hertz, kelvin);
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
        return "LTE for " + molecule + " J = " + upper + "-" + (upper - 1) + ", if it is thin and at "
                + Text.exact(kelvin) + " K, with an abundance of " + Text.exact(abundance);
    }
}
