package org.virial.map;

import java.util.List;
import java.util.Locale;
import org.virial.diagnostic.VirialException;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Gas;

/**
 * The molecule or atom whose line was observed. Its mass sets the thermal part of the line's width.
 *
 * @param name as it is printed
 * @param mass in u: the sum of the isotopic masses
 * @param hyperfine whether the usual line has hyperfine parts, which widen its second moment
 * @param opticallyThick whether the usual line is optically thick in a cloud
 */
public record Tracer(String name, double mass, boolean hyperfine, boolean opticallyThick) {
    /** Which gas a line comes from. It decides how much of the envelope's motion is in the line. */
    public enum Kind {
        /** All the gas along the line of sight, as for CO, its isotopologues and H I. */
        ALL_GAS,
        /** Mostly the dense gas, as for NH₃, N₂H⁺ and HCN. */
        DENSE_GAS,
        /** Either: a tracer that is known only by its mass, or none. */
        UNKNOWN
    }

    /** Ammonia. */
    public static final Tracer NH3 = new Tracer("NH3", 17.0265, true, false);

    /** N₂H⁺. */
    public static final Tracer N2H_PLUS = new Tracer("N2H+", 29.0134, true, false);

    /** ¹²C¹⁶O. */
    public static final Tracer CO = new Tracer("12CO", 27.9949, false, true);

    /** ¹³C¹⁶O. */
    public static final Tracer CO_13 = new Tracer("13CO", 28.9983, false, false);

    /** ¹²C¹⁸O. */
    public static final Tracer C18O = new Tracer("C18O", 29.9992, false, false);

    /** ¹²C¹⁷O. */
    public static final Tracer C17O = new Tracer("C17O", 28.9991, true, false);

    /** Atomic hydrogen. For atomic gas, also set {@link Gas#withMassPerParticle}. */
    public static final Tracer HI = new Tracer("HI", Constants.HYDROGEN_MASS, false, false);

    private static final List<Tracer> KNOWN = List.of(NH3, N2H_PLUS, CO, CO_13, C18O, C17O, HI);

    /** Refuses a mass that no molecule has. */
    public Tracer {
        Require.between("The tracer's mass in u", mass, 1, 1000);
    }

    /** Any tracer, by its mass in u. */
    public static Tracer ofMass(double atomicMassUnits) {
        return new Tracer(Text.number(atomicMassUnits) + "u", atomicMassUnits, false, false);
    }

    /** A tracer by its formula in any letter case, such as {@code 13CO} or {@code H13CO+}, or by its mass, such as {@code 44u}. */
    public static Tracer parse(String text) {
        // Neither the transition nor the isomer changes the mass.
        String key = Text.compatible(text)
                .strip()
                .replaceFirst("^((?i:ortho|para|[opcl])-|[op](?=[A-Z]))", "")
                .toUpperCase(Locale.ROOT)
                .replaceFirst("\\s*\\([^()]*\\)$|\\s+(J ?= ?)?\\d+-\\d+$", "")
                .replaceAll("[\\s_^{}$]", "")
                .replaceAll("12(?=C)|14(?=N)|16(?=O)|32(?=S(?!I))|28(?=SI)", "")
                .replaceFirst("^CO$", "12CO")
                .replaceFirst("^\\[?C(I|II)\\]?$", "C")
                .replaceFirst("^N2H$", "N2H+")
                .replaceFirst("(P|PLUS)$", "+");
        if (key.matches("\\d{1,4}(\\.\\d{1,12})?(U|AMU)?")) {
            return ofMass(Double.parseDouble(key.replaceAll("[A-Z]", "")));
        }
        return KNOWN.stream()
                .filter(tracer -> tracer.name.equals(key))
                .findFirst()
                .or(() -> Formula.parse(key))
                .orElseThrow(
                        () -> new VirialException(
                                "The tracer " + Text.quote(text)
                                        + " is not known. Give a formula such as NH3, N2H+, 13CO, C18O or H13CO+, or HI, or a mass such as 44u."));
    }

    /** Which gas the line comes from. */
    public Kind kind() {
        return Formula.kindOf(name);
    }

    /** The tracer's own thermal variance kT/m in km² s⁻², at a temperature in K. */
    public double thermalVariance(double kelvin) {
        return Constants.BOLTZMANN_PER_AMU * kelvin / mass;
    }

    @Override
    public String toString() {
        return name + " (" + Text.number(mass) + " u)";
    }
}
