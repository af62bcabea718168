package org.virial.fits.sky;

import java.util.List;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.support.Text;

/**
 * A celestial reference frame.
 *
 * @param equinox in years, for FK4, FK5 and an ecliptic that is not that of J2000; otherwise zero
 */
public record Frame(Kind kind, double equinox) {
    public enum Kind {
        ICRS,
        FK5,
        FK4,
        GALACTIC,
        ECLIPTIC
    }

    public static final Frame ICRS = new Frame(Kind.ICRS, 0);
    public static final Frame J2000 = new Frame(Kind.FK5, 2000);
    public static final Frame B1950 = new Frame(Kind.FK4, 1950);
    public static final Frame GALACTIC = new Frame(Kind.GALACTIC, 0);
    public static final Frame ECLIPTIC = new Frame(Kind.ECLIPTIC, 0);

    private static final double ARCSEC = Math.PI / 648_000;

    /** The offsets of FK5's pole and origin from those of the ICRS (USNO Circular 179), as small angles. */
    private static final Rotation FROM_ICRS = new Rotation(
            new Vector(1, -0.0229 * ARCSEC, -0.0091 * ARCSEC),
            new Vector(0.0229 * ARCSEC, 1, 0.0199 * ARCSEC),
            new Vector(0.0091 * ARCSEC, -0.0199 * ARCSEC, 1));

    /** Murray (1989), equation 28. */
    private static final Rotation FROM_B1950 = new Rotation(
            new Vector(0.9999256794956877, -0.0111814832204662, -0.0048590038153592),
            new Vector(0.0111814832391717, 0.9999374848933135, -0.0000271625947142),
            new Vector(0.0048590037723143, -0.000027170293744, 0.9999881946023742));

    /** The part of the aberration that FK4 positions include. */
    private static final Vector E_TERMS = new Vector(-1.62557e-6, -0.31919e-6, -0.13843e-6);

    private static final Rotation FROM_GALACTIC = Rotation.byPole(
            Math.toRadians(192.8594812065348), Math.toRadians(27.12825118085622), Math.toRadians(122.9319185680026));
    private static final Rotation FROM_ECLIPTIC = ecliptic(0);

    /** From the ecliptic to the equator of the same equinox, {@code t} centuries after J2000. */
    private static Rotation ecliptic(double t) {
        return Rotation.byPole(-Math.PI / 2, Math.PI / 2 - (84381.406 - 46.8368 * t) * ARCSEC, Math.PI / 2);
    }

    /** The ecliptic frame of a header, whose equinox is found as for equatorial axes. */
    static Frame ecliptic(Cards cards) {
        double equinox = equatorial(cards).equinox;
        return new Frame(Kind.ECLIPTIC, equinox == 2000 ? 0 : equinox);
    }

    /** The equatorial frame of a header, with the standard's defaults. */
    static Frame equatorial(Cards cards) {
        return equatorial(cards.word("RADESYS", "RADECSYS"), yearOf(cards));
    }

    private static String yearOf(Cards cards) {
        return cards.positive("EQUINOX", "EPOCH").stream()
                .mapToObj(Text::exact)
                .findFirst()
                .orElse(cards.word("EQUINOX", "EPOCH"));
    }

    /** The system and the equinox that a header's cards name, with a space between them. */
    public static String namedIn(List<String> lines) {
        Cards cards = new Cards(lines.stream()
                .filter(line -> line.matches("(RADEC?SYS|EQUINOX|EPOCH) *=.*"))
                .toList());
        return cards.word("RADESYS", "RADECSYS") + " " + yearOf(cards);
    }

    /** The same from the values of RADESYS and EQUINOX, of which either may be empty. */
    public static Frame equatorial(String system, String named) {
        String year = named.replaceFirst("^[JB]", "");
        double equinox = year.matches("\\d+(\\.\\d*)?") ? Double.parseDouble(year) : 0;
        if (system.equals("ICRS") || (system.isEmpty() && equinox == 0)) {
            return ICRS;
        }
        if (system.equals("FK5") || system.equals("J2000") || (system.isEmpty() && equinox >= 1984)) {
            return new Frame(Kind.FK5, equinox == 0 ? 2000 : equinox);
        }
        if ((system.isEmpty() || system.startsWith("FK4")) && (equinox == 0 || equinox == 1950)) {
            return B1950;
        }
        throw new VirialException("Its frame " + Text.quote((system + " " + year).strip())
                + " (RADESYS and EQUINOX) is not supported. Use ICRS, FK5, FK4 at B1950, or Galactic coordinates.");
    }

    public boolean isEquatorial() {
        return kind != Kind.GALACTIC && kind != Kind.ECLIPTIC;
    }

    /** A point of this frame, in another. */
    public Vector convert(Vector point, Frame target) {
        if (equals(target)) {
            return point;
        }
        Vector j2000 = toJ2000().apply(kind == Kind.FK4 ? aberrate(point, -1) : point);
        Vector result = target.toJ2000().undo(j2000);
        return target.kind == Kind.FK4 ? aberrate(result, 1) : result;
    }

    private static Vector aberrate(Vector point, double sign) {
        return point.plus(sign, E_TERMS).unit();
    }

    private Rotation toJ2000() {
        return switch (kind) {
            case ICRS -> FROM_ICRS;
            case FK4 -> FROM_B1950;
            case GALACTIC -> FROM_GALACTIC;
            case ECLIPTIC ->
                equinox == 0
                        ? FROM_ECLIPTIC
                        : ecliptic((equinox - 2000) / 100)
                                .then(equinox == 1950 ? FROM_B1950 : precession((equinox - 2000) / 100));
            case FK5 -> equinox == 2000 ? Rotation.NONE : precession((equinox - 2000) / 100);
        };
    }

    /** Lieske et al. (1977), from the equinox that lies {@code t} centuries after J2000. */
    private static Rotation precession(double t) {
        double zeta = (2306.2181 + (0.30188 + 0.017998 * t) * t) * t * ARCSEC;
        double z = (2306.2181 + (1.09468 + 0.018203 * t) * t) * t * ARCSEC;
        double theta = (2004.3109 - (0.42665 + 0.041833 * t) * t) * t * ARCSEC;
        return Rotation.byPole(-zeta, Math.PI / 2 - theta, Math.PI + z);
    }

    @Override
    public String toString() {
        return equinox == 0
                ? kind.name()
                : kind + (kind != Kind.FK5 && equinox == 1950 ? " B" : " J") + Text.number(equinox);
    }
}
