package org.virial.unit;

import org.virial.support.Require;
import org.virial.support.Text;

/**
 * A length above zero.
 *
 * @param inParsecs its size in pc
 */
public record Length(double inParsecs) {
    private static final double AU_PER_PARSEC = 648_000 / Math.PI;

    /** Refuses a length that is not finite and above zero. */
    public Length {
        Require.positive("A length in pc", inParsecs);
    }

    /** A length in pc. */
    public static Length parsecs(double value) {
        return new Length(value);
    }

    /** A length in kpc. */
    public static Length kiloparsecs(double value) {
        return new Length(1000 * value);
    }

    /** A length in au. */
    public static Length astronomicalUnits(double value) {
        return new Length(value / AU_PER_PARSEC);
    }

    @Override
    public String toString() {
        return Text.number(inParsecs) + " pc";
    }
}
