package org.virial.report.read;

import static org.virial.report.read.Dimension.ANGLE;
import static org.virial.report.read.Dimension.HOURS;
import static org.virial.report.read.Dimension.LENGTH;
import static org.virial.report.read.Dimension.PIXELS;
import static org.virial.report.read.Dimension.SPEED;

import java.util.List;
import java.util.Locale;

/** What a column of a table of clouds or stars holds. Each role has the UCDs, the headings and the descriptions that show it, and the dimensions that it can have. */
public enum Role {
    NAME("meta.id", "name|id|idx|source|cloud|core|clump|object|designation|(source|cloud|core|object)-(name|id)", ""),
    RA(
            "pos.eq.ra",
            "r-?a(-?([bj]?(19|20)\\d\\d|icrs|deg))?|right-ascension|alpha-?[bj]?(19|20)\\d\\d",
            "right ascension",
            ANGLE,
            HOURS),
    DEC(
            "pos.eq.dec",
            "de(cl?)?-?([bj]?(19|20)\\d\\d|icrs|deg)?|declination|delta-?[bj]?(19|20)\\d\\d",
            "declination",
            ANGLE,
            HOURS),
    GLON("pos.galactic.lon", "glon|l|gal(actic)?-(l|lon|longitude)", "galactic longitude", ANGLE, HOURS),
    GLAT("pos.galactic.lat", "glat|b|gal(actic)?-(b|lat|latitude)", "galactic latitude", ANGLE, HOURS),
    X("", "x-?(cen|centroid|image)", "", PIXELS),
    Y("", "y-?(cen|centroid|image)", "", PIXELS),
    RADIUS(
            "phys.size.radius",
            "radius|rad|r|r-?eff|(effective|eff)-radius",
            "((effective|equivalent|deconvolved|angular|physical|core|cloud|clump) )*radius",
            ANGLE,
            LENGTH,
            PIXELS),
    MAJOR("phys.(ang)?size.smajaxis", "(semi-?)?maj(or)?(-?ax(is)?)?", "semi.?major", ANGLE, LENGTH, PIXELS),
    MINOR("phys.(ang)?size.sminaxis", "(semi-?)?min(or)?(-?ax(is)?)?", "semi.?minor", ANGLE, LENGTH, PIXELS),
    FWHM(
            "phys.size.diameter",
            "fwhm|diameter|diam",
            "((effective|equivalent|deconvolved|angular|physical|source|core|cloud|clump) )*(diameter|fwhm(?!.*(major|minor)))",
            ANGLE,
            LENGTH,
            PIXELS),
    FWHM_MAJOR(
            "",
            "(fwhm|diameter|diam)-?(a|1|maj|major)|(a|maj|major)-?(fwhm|diameter|diam)",
            "(?=.*(fwhm|diameter)).*\\bmajor",
            ANGLE,
            LENGTH,
            PIXELS),
    FWHM_MINOR(
            "",
            "(fwhm|diameter|diam)-?(b|2|min|minor)|(b|min|minor)-?(fwhm|diameter|diam)",
            "(?=.*(fwhm|diameter)).*\\bminor",
            ANGLE,
            LENGTH,
            PIXELS),
    PA("pos.posang", "pa|p-a|posang|position-angle", "position angle|orientation", ANGLE),
    DISTANCE(
            "pos.distance",
            "((cloud|helio(centric)?)-)?(distance|dist)|d-?sun|d",
            "((adopted|assumed|heliocentric|kinematic|cloud) )*distance",
            LENGTH),
    V_MIN("", "(v|vel|velocity|v-?lsr)-?(min|lo|low|start|from)|min-?(v|vel|velocity)", "", SPEED),
    V_MAX("", "(v|vel|velocity|v-?lsr)-?(max|hi|high|end|to)|max-?(v|vel|velocity)", "", SPEED),
    VELOCITY_RANGE("", "(v|vel|velocity|v-?lsr)-?range", "", SPEED),
    PRESSURE("", "(ext(ernal)?-)?pressure|p-?ext|p-over-k|p-k", "", Dimension.PRESSURE),
    MAGNETIC_FIELD("", "magnetic-field|b-?field|field-strength|b-?pos|b", "", Dimension.FIELD),
    MASS("phys.mass", "mass|m|m-?star|(stellar|star)-mass", "((proto)?stellar |star )?mass", Dimension.MASS);

    final String ucds;
    final String headings;
    final String descriptions;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<Dimension> dimensions;

    Role(String ucds, String headings, String descriptions, Dimension... dimensions) {
        this.ucds = ucds;
        this.headings = headings;
        this.descriptions = descriptions;
        this.dimensions = List.of(dimensions);
    }

    /** As a user writes it. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isSize() {
        return compareTo(RADIUS) >= 0 && compareTo(FWHM_MINOR) <= 0;
    }

    boolean isPosition() {
        return compareTo(RA) >= 0 && compareTo(Y) <= 0;
    }

    public boolean isFullWidth() {
        return isSize() && compareTo(FWHM) >= 0;
    }

    /** The role of the full width that goes with a radius or a semi-axis. */
    Role doubled() {
        return this == RADIUS ? FWHM : this == MAJOR ? FWHM_MAJOR : this == MINOR ? FWHM_MINOR : this;
    }
}
