package org.virial.report.read;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    /** An error, an offset, a flag, or a distance within the Galaxy. */
    private static final Pattern OF_ANOTHER = Pattern.compile(
            "(e|err|error|sig|sigma|d|delta|pm|off|offset|[flnqru])-(?!sun|eff).+ ¦.*|.*¦.*(stat\\.|meta\\.code|pos\\.(angdistance|pm|galactocentric)|instr\\.beam|arith\\.|uncertaint|\\berror|galactocentric|\\boffset).*");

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
    private boolean isFullWidth() {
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
        // VizieR marks the columns that it has computed with an underscore.
        int computed = column.name().startsWith("_") ? 1 : 0;
        if (!role.ucds.isEmpty() && ucd.matches(role.ucds + "(;.*)?")) {
            return (ucd.contains("meta.main") ? 0 : 4) + (byHeading ? 0 : 2) + computed;
        }
        if (!ucd.isEmpty()
                && !ucd.matches("(meta|phys\\.(ang)?size|pos\\.cartesian|spect|phys\\.(veloc|pressure|magfield)).*")) {
            return NONE;
        }
        if (byHeading) {
            return 8 + computed;
        }
        if (!role.descriptions.isEmpty()
                && dimension != Dimension.NONE
                && description().matches(role.descriptions + "\\b.*")) {
            return 10;
        }
        return (role == Role.RA || role == Role.DEC || key.matches("(coords?|skycoord)-.*"))
                        && key.matches("\\w+-(" + role.headings + ")")
                ? 11
                : NONE;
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
