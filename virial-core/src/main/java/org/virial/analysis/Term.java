package org.virial.analysis;

import java.util.OptionalDouble;
import java.util.Set;
import org.virial.support.Text;

/**
 * The value of one term of an analysis for one cloud. The library's terms have the names below; {@link VirialAnalysis.Builder#term} adds yours.
 *
 * @param name that of its column in a table
 * @param unit empty for a pure number
 * @param value finite; empty if the term could not be measured
 * @param whyEmpty a sentence if there is no value, and otherwise the empty string
 */
public record Term(String name, String unit, OptionalDouble value, String whyEmpty) {
    /** The density at the cloud's surface over its mean density. */
    public static final String EDGE_DENSITY_RATIO = "edge_density_ratio";

    /** The surface term T_0. */
    public static final String SURFACE = "surface_term_msun_km2s2";

    /** The surface pressure P/k. */
    public static final String SURFACE_PRESSURE = "surface_pressure_k_cm3";

    /** The tidal term W_ext. */
    public static final String TIDAL = "tidal_term_msun_km2s2";

    /** The magnetic field that would just hold the cloud up. */
    public static final String CRITICAL_FIELD = "critical_field_ug";

    /** The critical field over the stated one. A cloud has it only if a field was stated. */
    public static final String MASS_TO_FLUX = "mass_to_flux";

    /** An upper estimate of the magnetic term. A cloud has it only if a field was stated. */
    public static final String MAGNETIC = "magnetic_term_msun_km2s2";

    /** The mean of the line's excitation temperature, weighted by Σ_cl. A cloud has it only if its line was corrected for optical depth. */
    public static final String EXCITATION_TEMPERATURE = "excitation_temperature_k";

    /** The line's peak optical depth, as a mean weighted by Σ_cl. */
    public static final String OPTICAL_DEPTH = "optical_depth";

    /** The length of an elongated cloud. Only such a cloud has this and the next four: see {@link VirialResult#filament()}. */
    public static final String LENGTH = "length_pc";

    /** The FWHM across it. */
    public static final String WIDTH = "width_pc";

    /** Its mass for each pc of its length. */
    public static final String LINE_MASS = "line_mass_msun_pc";

    /** The line mass that its motion could hold up. */
    public static final String VIRIAL_LINE_MASS = "virial_line_mass_msun_pc";

    /** The first over the second. */
    public static final String LINE_MASS_RATIO = "line_mass_ratio";

    /** The number of stars inside the boundary. A cloud has it only if stars were given. */
    public static final String STARS = "stars";

    /** Their mass. A cloud has this and the next two only if stars with masses were given. */
    public static final String STELLAR_MASS = "stellar_mass_msun";

    /** Their term W_*. */
    public static final String STELLAR = "stellar_term_msun_km2s2";

    /** 2T / |W_2D + W_*|. */
    public static final String ALPHA_WITH_STARS = "alpha_2d_with_stars";

    static final Set<String> BUILT_IN = Set.of(
            LENGTH,
            WIDTH,
            LINE_MASS,
            VIRIAL_LINE_MASS,
            LINE_MASS_RATIO,
            STARS,
            STELLAR_MASS,
            STELLAR,
            ALPHA_WITH_STARS,
            EDGE_DENSITY_RATIO,
            SURFACE,
            SURFACE_PRESSURE,
            TIDAL,
            CRITICAL_FIELD,
            MASS_TO_FLUX,
            MAGNETIC,
            EXCITATION_TEMPERATURE,
            OPTICAL_DEPTH);

    /** Whether it is one of the library's. */
    public boolean isBuiltIn() {
        return BUILT_IN.contains(name);
    }

    @Override
    public String toString() {
        return value.isPresent()
                ? (name + " = " + Text.number(value.getAsDouble()) + " " + unit).strip()
                : name + " is empty. " + whyEmpty;
    }
}
