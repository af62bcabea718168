package org.virial.estimator;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.virial.support.Text;

/**
 * An elongated cloud, as {@link FilamentShape} measures it. Lengths are in pc, and line masses in M☉ pc⁻¹.
 *
 * @param length along its spine, on the sky
 * @param width the FWHM of its profile without the beam; empty if the beam does not resolve it
 * @param lineMass M over the length. Where the boundary cuts a longer filament, it includes what the envelope's removal took from the cut ends
 * @param virialLineMass 2σ²/G, where σ leaves out the change of velocity along the spine
 * @param spine from one end to the other
 * @param profile the mean of Σ_cl across the spine
 */
public record Filament(
        double length,
        OptionalDouble width,
        double lineMass,
        double virialLineMass,
        List<Section> spine,
        List<Level> profile) {

    /** How the line mass compares with the virial one. */
    public enum Reading {
        /** Over twice that, so the filament collapses towards its spine unless a magnetic field holds it up. */
        SUPERCRITICAL,
        /** Within a factor of two of it. */
        TRANSCRITICAL,
        /** Under half of it, so gravity does not hold the filament together across its length. */
        SUBCRITICAL;

        /** In plain words. */
        public String words() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A short piece of the filament.
     *
     * @param x its centre of mass in pixels, as {@code y} is
     * @param along its distance from the first end
     * @param virialLineMass empty if the piece has no line data
     */
    public record Section(double x, double y, double along, double lineMass, OptionalDouble virialLineMass) {}

    /** The column in M☉ pc⁻² at an offset from the spine. */
    public record Level(double offset, double column) {}

    /** Copies the lists. */
    public Filament {
        spine = List.copyOf(spine);
        profile = List.copyOf(profile);
    }

    /** The line mass over the virial one. An inclined filament's true ratio is lower. */
    public double ratio() {
        return lineMass / virialLineMass;
    }

    /** By the limits of the Herschel surveys. */
    public Reading reading() {
        return ratio() > 2 ? Reading.SUPERCRITICAL : ratio() < 0.5 ? Reading.SUBCRITICAL : Reading.TRANSCRITICAL;
    }

    @Override
    public String toString() {
        String meaning = switch (reading()) {
            case SUPERCRITICAL -> "it collapses towards its spine unless a magnetic field holds it up";
            case TRANSCRITICAL -> "gravity and motion are about in balance across it";
            case SUBCRITICAL ->
                "the gas inside this boundary is too light to collapse towards the spine by itself. A wider boundary may hold more of the filament";
        };
        return "As a filament it is " + reading().words() + ": its line mass of " + Text.rough(lineMass)
                + " Msun/pc is " + Text.rough(ratio()) + " times the virial one, so " + meaning
                + ". Alpha, the verdict and the balance are about the whole cloud, along its length too.";
    }
}
