package org.virial.report.read;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.fits.sky.Frame;
import org.virial.report.DelimitedTable;

/**
 * A column, as the holder of a role.
 *
 * @param key its heading in small letters, without a unit
 * @param unit from the user, or else from the table's metadata, or else from its heading
 */
public record Candidate(Column column, String key, String unit, Dimension dimension) {

    private static final Pattern IN_BRACKETS = Pattern.compile("(.+?)\\s*[(\\[]\\s*(.+?)\\s*[)\\]]");
    private static final Pattern AS_SUFFIX = Pattern.compile(
            "(.+?)-(arcsec|arcmin|asec|amin|mas|deg|degrees?|rad|radians?|h|hours?|hourangle|[hd]-?m-?s|[hd][hd]-mm-ss|[km]?pc|au|ly|pix|pixels?|k?m-?s(?:-?1)?|k-?cm-?3|[uμm]g|msun)");

    /** An error, an offset or a flag. */
    private static final Pattern OF_ANOTHER = Pattern.compile(
            "(e|err|error|sig|sigma|d|delta|pm|off|offset|[flnqru])-(?!sun|eff|a\\b).+ ¦.*|.*¦.*(stat\\.|meta\\.code|pos\\.(angdistance|pm|galactocentric)|instr\\.beam|arith\\.|uncertaint|\\berror|galactocentric|\\boffset).*");

    /** A size or an angle that is not the cloud's, and a length that is not its distance from us. A UCD does not tell these apart. */
    private static final Pattern OTHER_SIZE = Pattern.compile(
            "b(maj|min|pa) ¦.*|.*¦ (synthesi[sz]ed |restoring |telescope )?beam(?!.(de|corr)).*|.*¦.*(of the beam|jeans|bonnor|magnetic|polari[sz]|outflow|gradient|aperture|galactic cent).*");

    private static final Pattern OTHER_DISTANCE = Pattern.compile(
            "(z|sep|[rd]-?g(al|c)?) ¦.*|.*¦.*(galactic (cent|plane)|nearest|projected|separation|diameter|distance (from|to) (?!(the |this )?(sun|earth|us\\b|cloud|source|core|clump|object|region|complex|[a-z ]*(parallax|literature)))).*");

    /** In pc. No cloud is nearer, so a column D of such lengths holds diameters. */
    private static final double NEAREST = 20;

    private static final Pattern EQUINOX = Pattern.compile(
            "(?:\\b[bj]|ra-?[bj]?|dec?-?[bj]?|\\(|equinox\\W*)((?:1[89]|20)\\d\\d(?:\\.\\d+)?)|icrs|fk4");

    /** A rank that no evidence gives. */
    static final int NONE = 99;

    static Candidate of(Column column, String statedUnit) {
        Matcher brackets = IN_BRACKETS.matcher(column.name());
        Matcher suffix = AS_SUFFIX.matcher(DelimitedTable.key(column.name()));
        boolean bracketed = brackets.matches() && Dimension.of(brackets.group(2)) != Dimension.OTHER;
        String key = bracketed
                ? DelimitedTable.key(brackets.group(1))
                : suffix.matches() ? suffix.group(1) : DelimitedTable.key(column.name());
        String unit = Stream.of(
                        statedUnit,
                        column.unit(),
                        bracketed ? brackets.group(2) : suffix.matches() ? suffix.group(2) : "")
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        return new Candidate(column, key, unit, Dimension.of(unit));
    }

    private String description() {
        return column.description()
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\s+", " ")
                .replaceFirst("^(\\[.*?]|\\?\\S*|the) ", "");
    }

    boolean fits(Role role) {
        return role == Role.NAME || dimension == Dimension.NONE || role.dimensions.contains(dimension);
    }

    /** Whether the description calls a size a full width. A radius that was derived from one is still a radius. */
    boolean isFullWidth() {
        return description().matches(".*(fwhm|full.width|diameter).*")
                && !(key + " " + description()).matches(".*(radius|semi|half.width|hwhm).*");
    }

    /** Whether the description leaves open if this is a whole axis or half of one. */
    boolean isVagueAxis() {
        return description().matches(".*(major|minor).?axis.*")
                && !(key + " " + description()).matches(".*(semi|fwhm|full|diameter|radius|half).*");
    }

    /** How well this column shows a role; lower is better. The metadata come before the heading, except that a plain name leads among a UCD's holders. */
    int rankAs(Role role) {
        if (role.isSize() && !role.isFullWidth() && isFullWidth()) {
            return NONE;
        }
        return Stream.of(Role.values())
                .filter(shown -> shown == role || (shown.doubled() == role && isFullWidth()))
                .mapToInt(this::evidenceFor)
                .min()
                .orElseThrow();
    }

    private int evidenceFor(Role role) {
        String ucd = column.ucd()
                .toLowerCase(Locale.ROOT)
                .replace("_main", ";meta.main")
                .replace('_', '.');
        // One letter names a distance, a field or a mass only beside its unit.
        boolean needsUnit =
                key.length() == 1 && (role == Role.DISTANCE || role == Role.MAGNETIC_FIELD || role == Role.MASS);
        if (role == Role.MASS && (key + " " + description()).matches(".*(env|dis[ck]|core|dust|gas).*")) {
            return NONE;
        }
        if (!fits(role)
                || (needsUnit && dimension == Dimension.NONE)
                || OF_ANOTHER.matcher(key + " ¦" + ucd + " " + description()).matches()
                || (role.isSize() && column.name().equals("_r"))) {
            return NONE;
        }
        boolean byHeading = key.matches(role.headings);
        // VizieR marks the columns that it has computed with an underscore, and those come second.
        int behind = column.name().startsWith("_") ? 1 : 0;
        String said = key + " ¦ " + description();
        if (role == Role.DISTANCE
                ? OTHER_DISTANCE.matcher(said).matches() || ((key.length() == 1 || !byHeading) && isNear())
                : (role.isSize() || role == Role.PA) && OTHER_SIZE.matcher(said).matches()) {
            return NONE;
        }
        // In a table of cores, the position of a core's star or peak comes after its own.
        behind += role.isPosition() && said.matches(".*(star|yso|maser|peak|counterpart)\\b.*") ? 12 : 0;
        if (!role.ucds.isEmpty() && ucd.matches(role.ucds + "(;.*)?")) {
            return (ucd.contains("meta.main") ? 0 : 4) + (byHeading ? 0 : 2) + behind;
        }
        if (!ucd.isEmpty()
                && !ucd.matches("(meta|" + (role.isSize() ? "phys\\.(ang)?size|" : "")
                        + "pos\\.cartesian|spect|phys\\.(veloc|pressure|magfield)).*")) {
            return NONE;
        }
        if (byHeading) {
            return 8 + behind;
        }
        if (!role.descriptions.isEmpty()
                && dimension != Dimension.NONE
                && description().matches(role.descriptions + "\\b.*")) {
            return 10 + behind;
        }
        return (role == Role.RA || role == Role.DEC || key.matches("(coords?|skycoord)-.*"))
                        && key.matches("\\w+-(" + role.headings + ")")
                ? 11
                : NONE;
    }

    private boolean isNear() {
        return IntStream.range(0, column.cells().size())
                        .mapToObj(column::text)
                        .filter(Column::isNumber)
                        .flatMapToDouble(text -> Dimension.LENGTH.convert(Double.parseDouble(text), unit).stream())
                        .max()
                        .orElse(NEAREST)
                < NEAREST;
    }

    /** A position angle in degrees from north through east, whatever convention the description states. */
    double eastOfNorth(double degrees) {
        String text = description();
        return text.matches(
                        ".*(west of north|north (to|through|towards?) west|(?<!counter.|counter|anti.|anti)clockwise from (the )?north).*")
                ? -degrees
                : text.matches(
                                ".*(north of west|(counter|anti).?clockwise from (the )?(positive )?(west|\\+?x|horizontal)).*")
                        ? degrees - 90
                        : text.contains("north of east") ? 90 - degrees : degrees;
    }

    /** The frame of a right ascension or a declination. What its name and description say of it goes before what holds for the whole table. */
    Frame frame() {
        Matcher named = EQUINOX.matcher(column.name().toLowerCase(Locale.ROOT).replace('_', '-') + " " + description());
        if (named.find()) {
            return named.group(1) == null
                    ? Frame.equatorial(named.group().toUpperCase(Locale.ROOT), "")
                    : Frame.equatorial("", named.group(1));
        }
        String[] parts =
                (column.frame().toUpperCase(Locale.ROOT).replaceFirst("^EQ_|^GALACTIC.*", "") + " ").split(" ", 3);
        return Frame.equatorial(parts[0], parts[1]);
    }
}
