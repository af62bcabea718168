package org.virial.unit;

import org.virial.support.Require;
import org.virial.support.Text;

/**
 * The gas behind dust emission: Σ = −ln(1 − I_ν / B_ν(T)) / κ_ν, with κ for each gram of gas (Hildebrand 1983). There is
 * no colour correction.
 */
public final class Dust {
    /** Nearer than this to a black body's brightness, an error of the temperature decides the column. */
    public static final double MOST_FILLED = 0.95;

    private static final double LIGHT_CM = 1e5 * Constants.SPEED_OF_LIGHT;

    private final double hertz;
    private final double opacity;

    private Dust(double hertz, double opacity) {
        this.hertz = hertz;
        this.opacity = opacity;
    }

    /**
     * Dust as it is seen in one band.
     *
     * @param wavelength from 20 µm to 3 cm; it may also be a frequency
     * @param opacity for each mass of gas and dust together
     */
    public static Dust of(double wavelength, Unit unit, double opacity, Unit opacityUnit) {
        double micrometres = unit.kind() == Unit.Kind.FREQUENCY
                ? 1e4 * LIGHT_CM / unit.toBase(wavelength)
                : unit.convert(wavelength, Unit.MICROMETRE);
        return new Dust(
                1e4 * LIGHT_CM / Require.between("The wavelength in um", micrometres, 20, 3e4),
                Require.positive("The dust opacity in cm2/g", opacityUnit.convert(opacity, Unit.CM2_PER_G)));
    }

    /** The wavelength in µm. */
    public double wavelength() {
        return 1e4 * LIGHT_CM / hertz;
    }

    /** κ in cm² for each gram of gas. */
    public double opacity() {
        return opacity;
    }

    /** The κ that is usual at this wavelength, 0.1 cm²/g × (ν / 1 THz)^1.75. Published values lie within a factor of a few. */
    public double usualOpacity() {
        return 0.1 * Math.pow(hertz / 1e12, 1.75);
    }

    /** Σ in M☉ pc⁻² for each MJy/sr of thin dust, at a dust temperature in K. */
    public double surfaceDensityPerBrightness(double kelvin) {
        double quantum = Constants.PLANCK_ERG * hertz;
        double planck = 2
                * quantum
                * hertz
                * hertz
                / (LIGHT_CM * LIGHT_CM)
                / Math.expm1(
                        quantum / (Constants.BOLTZMANN_ERG * Require.positive("The dust temperature in K", kelvin)));
        return 1e-17 / (opacity * planck) * Constants.PARSEC_CM * Constants.PARSEC_CM / Constants.SOLAR_MASS_G;
    }

    /** The true Σ in M☉ pc⁻² of dust that has this Σ if it is taken as thin. Its brightness is held at {@link #MOST_FILLED} of a black body's. */
    public double withAbsorption(double thinColumn) {
        return thinColumn > 0
                ? -Math.log1p(-Math.min(MOST_FILLED, filled(thinColumn))) * thinColumn / filled(thinColumn)
                : thinColumn;
    }

    /** I_ν / B_ν(T) of dust that has this Σ in M☉ pc⁻² if it is taken as thin. */
    public double filled(double thinColumn) {
        return thinColumn * opacity * Constants.SOLAR_MASS_G / (Constants.PARSEC_CM * Constants.PARSEC_CM);
    }

    /** The mass in M☉ for each Jy, at a dust temperature in K. */
    public double massPerJansky(double kelvin, Length distance) {
        return 1e-6 * surfaceDensityPerBrightness(kelvin) * distance.inParsecs() * distance.inParsecs();
    }

    @Override
    public String toString() {
        return "dust at " + Text.number(wavelength()) + " um, with " + Text.number(opacity)
                + " cm2 for each gram of gas";
    }
}
