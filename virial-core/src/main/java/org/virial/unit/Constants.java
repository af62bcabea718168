package org.virial.unit;

/** Physical constants, each with its authority. */
public final class Constants {
    /** G in pc km² s⁻² M☉⁻¹, from the IAU 2015 nominal solar mass parameter and parsec. */
    public static final double GRAVITATIONAL_CONSTANT = 4.30091727e-3;

    /** The mass of the ¹H atom in u (Atomic Mass Evaluation 2003). */
    public static final double HYDROGEN_MASS = 1.00782503207;

    /** Boltzmann's constant over the atomic mass unit, in km² s⁻² K⁻¹ (CODATA 2018). */
    public static final double BOLTZMANN_PER_AMU = 8.31446262e-3;

    /** The speed of light in km/s (SI). */
    public static final double SPEED_OF_LIGHT = 299_792.458;

    /** Boltzmann's constant in erg/K (SI). */
    static final double BOLTZMANN_ERG = 1.380649e-16;

    /** Planck's constant in erg s (SI). */
    static final double PLANCK_ERG = 6.62607015e-27;

    /** The parsec in cm (IAU 2015). */
    static final double PARSEC_CM = 648_000 / Math.PI * 1.495978707e13;

    /** The solar mass in g: the IAU 2015 mass parameter over CODATA 2018's G. */
    static final double SOLAR_MASS_G = 1.988409870698051e33;

    /** The atomic mass unit in g (CODATA 2018). */
    static final double AMU_G = 1.66053906660e-24;

    /** One M☉ km² s⁻² pc⁻³ as a pressure over Boltzmann's constant, in K cm⁻³. */
    public static final double PRESSURE_K_PER_CM3 =
            SOLAR_MASS_G / (AMU_G * BOLTZMANN_PER_AMU * PARSEC_CM * PARSEC_CM * PARSEC_CM);

    /** One pc over one km/s, in Myr of Julian years. */
    public static final double MYR_PER_PC_KMS = PARSEC_CM / 1e5 / (1e6 * 365.25 * 86_400);

    /** The magnetic field in µG for which B² is one M☉ km² s⁻² pc⁻³, in Gaussian units. */
    public static final double MICROGAUSS = 1e6 * Math.sqrt(SOLAR_MASS_G * 1e10 / (PARSEC_CM * PARSEC_CM * PARSEC_CM));

    private Constants() {}
}
