package org.virial.report.read;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.report.DelimitedTable;
import org.virial.support.Text;

/** Which columns of a table hold a cloud's name, place, size, distance and other values, and in which units. */
public final class CloudColumns {
    /** What a column holds, with the headings that it goes by. */
    public enum Role {
        NAME("name|id|source|cloud|core|clump|object|designation|(source|cloud|core|object)-(name|id)"),
        RA("(\\w+-)?ra|ra-?(j?2000|icrs|deg)|right-ascension|alpha-?j?2000"),
        DEC("(\\w+-)?dec|dec?-?(j?2000|icrs|deg)|decl?|declination|delta-?j?2000"),
        GLON("glon|l|(coords?|skycoord)-l|gal(actic)?-(l|lon|longitude)"),
        GLAT("glat|b|(coords?|skycoord)-b|gal(actic)?-(b|lat|latitude)"),
        RADIUS("radius|rad|r|r-?eff|(effective|eff)-radius"),
        MAJOR("(semi-?)?major(-axis)?"),
        MINOR("(semi-?)?minor(-axis)?"),
        DIAMETER("fwhm|diameter|diam"),
        MAJOR_DIAMETER("(fwhm|diameter|diam)-?(a|1|maj|major)|(a|maj|major)-?(fwhm|diameter|diam)"),
        MINOR_DIAMETER("(fwhm|diameter|diam)-?(b|2|min|minor)|(b|min|minor)-?(fwhm|diameter|diam)"),
        LOWEST_VELOCITY("(v|vel|velocity|v-?lsr)-?(min|lo|low|start|from)|min-?(v|vel|velocity)"),
        HIGHEST_VELOCITY("(v|vel|velocity|v-?lsr)-?(max|hi|high|end|to)|max-?(v|vel|velocity)"),
        VELOCITY_RANGE("(v|vel|velocity|v-?lsr)-?range"),
        PRESSURE("(ext(ernal)?-)?pressure|p-?ext|p-over-k|p-k"),
        MAGNETIC_FIELD("magnetic-field|b-?field|field-strength|b-?pos"),
        PA("pa|p-a|posang|position-angle"),
        DISTANCE("((coords?|skycoord|cloud|helio(centric)?)-)?(distance|dist)|d-?sun");

        private final Pattern headings;

        Role(String headings) {
            this.headings = Pattern.compile(headings);
        }

        public boolean isSize() {
            return isDiameter() || this == RADIUS || this == MAJOR || this == MINOR;
        }

        public boolean isDiameter() {
            return this == DIAMETER || this == MAJOR_DIAMETER || this == MINOR_DIAMETER;
        }
    }

    private static final Pattern UNIT = Pattern.compile(
            "(.+?)-(arcsec|arcmin|asec|amin|mas|deg|degrees?|rad|radians?|h|hours?|hourangle|[hd]-?m-?s|[hd][hd]-mm-ss|pc|kpc|mpc|au|ly|pix|pixels?|k?m-?s(?:-?1)?|k-?cm-?3|[uμm]g)");
    /** An error, an offset, or a position of another equinox. */
    private static final Pattern NO_POSITION =
            Pattern.compile("(e|err|error|sig|sigma|d|delta|pm|off|offset|fk4|[bj]?19\\d\\d)-(ra|dec)");

    private static final Pattern MARK = Pattern.compile("[(\\[]\\s*(\"|''|'|°|′|″)\\s*[)\\]]\\s*$");

    private final Map<Role, Integer> places = new EnumMap<>(Role.class);
    private final Map<Role, String> units = new EnumMap<>(Role.class);
    private final List<String> headings;

    /** Two headings for one thing; empty if there are none. */
    public String repeated = "";

    public CloudColumns(List<String> headings) {
        this(headings, List.of());
    }

    /** @param stated the units that the table gives beside its headings, if it does */
    public CloudColumns(List<String> headings, List<String> stated) {
        this.headings = headings;
        // A plain "ra" goes before a "peak_ra".
        IntStream.range(0, headings.size())
                .boxed()
                .sorted(Comparator.comparing(i -> isPrefixed(headings.get(i))))
                .forEach(place -> add(place, place < stated.size() ? stated.get(place) : ""));
        state(stated);
    }

    private static boolean isPrefixed(String heading) {
        return DelimitedTable.key(heading).matches("\\w+-(ra|dec)\\b.*");
    }

    private void add(int place, String statedUnit) {
        String heading = headings.get(place);
        String key = DelimitedTable.key(heading);
        Matcher suffix = UNIT.matcher(key);
        String bare = suffix.matches() ? suffix.group(1) : key;
        Matcher mark = MARK.matcher(heading);
        // One letter names a distance or a field only beside its unit.
        Role byUnit = !suffix.matches()
                ? null
                : bare.equals("d") && suffix.group(2).endsWith("pc")
                        ? Role.DISTANCE
                        : bare.equals("b") && suffix.group(2).matches("[uμm]g") ? Role.MAGNETIC_FIELD : null;
        // A line's width goes by the same name as a size.
        boolean speed = (suffix.matches() ? suffix.group(2) : DelimitedTable.key(statedUnit)).matches("k?m-?s.*");
        Stream.of(Role.values())
                .filter(role -> !(speed && role.isSize()))
                .filter(role -> byUnit != null
                        ? role == byUnit
                        : role.headings.matcher(bare).matches()
                                && !NO_POSITION.matcher(bare).matches())
                .findFirst()
                .ifPresent(role -> {
                    Integer earlier = places.putIfAbsent(role, place);
                    if (earlier == null) {
                        units.put(role, suffix.matches() ? suffix.group(2) : mark.find() ? mark.group(1) : "");
                    } else if (role == Role.DISTANCE
                            || (role != Role.NAME && headings.get(earlier).equalsIgnoreCase(heading))) {
                        repeated = Text.quote(headings.get(earlier)) + " and " + Text.quote(heading);
                    } else if (role == Role.NAME
                            ? bare.equals("name")
                            : isAngle(suffix)
                                    && !isAngle(UNIT.matcher(DelimitedTable.key(headings.get(earlier))))
                                    && role.isSize()) {
                        places.put(role, place);
                        units.put(role, suffix.matches() ? suffix.group(2) : "");
                    }
                });
    }

    private static boolean isAngle(Matcher suffix) {
        return suffix.matches() && suffix.group(2).matches("a[rsm].*|deg.*|mas");
    }

    /** Whether minutes have a column of their own, as in journals' tables. */
    public boolean splitsPositions() {
        return headings.stream().map(DelimitedTable::key).anyMatch(key -> key.matches("(ra|dec?)-?(m|mm|min|arcmin)"));
    }

    public boolean has(Role role) {
        return places.containsKey(role);
    }

    /** Whether this is a catalogue of results. Its major and minor are then rms extents, and only its radius is a boundary's. */
    public boolean isOfResults() {
        return headings.containsAll(List.of("alpha_2d", "mass_msun", "radius_pc", "major_pc", "minor_pc"));
    }

    /** Whether the sizes are full widths. Those count only in a table that has no radius or semi-axes. */
    public boolean givesDiameters() {
        return !has(Role.RADIUS) && !(has(Role.MAJOR) && has(Role.MINOR));
    }

    public boolean hasPosition() {
        return !isGalactic() || (has(Role.GLON) && has(Role.GLAT));
    }

    public boolean isGalactic() {
        return !(has(Role.RA) && has(Role.DEC));
    }

    /** −1 if there is none. */
    public int place(Role role) {
        return places.getOrDefault(role, -1);
    }

    public String heading(Role role) {
        return has(role) ? headings.get(place(role)) : role.name().toLowerCase(Locale.ROOT);
    }

    public String unit(Role role) {
        return units.getOrDefault(role, "");
    }

    /** The units that a table states beside its headings go before those within them. */
    public void state(List<String> stated) {
        places.forEach((role, place) -> {
            String unit = place < stated.size()
                    ? stated.get(place)
                            .replaceAll("^[(\\[]|[)\\]]$", "")
                            .replaceFirst("^\"(.+)\"$", "$1")
                            .strip()
                    : "";
            if (!unit.matches("-*")) {
                units.put(role, unit.toLowerCase(Locale.ROOT));
            }
        });
    }

    public List<String> unused() {
        Set<Role> idle = isGalactic() ? EnumSet.of(Role.RA, Role.DEC) : EnumSet.of(Role.GLON, Role.GLAT);
        Stream.of(Role.values())
                .filter(role -> role.isSize() && role.isDiameter() != givesDiameters())
                .forEach(idle::add);
        return IntStream.range(0, headings.size())
                .filter(i -> !headings.get(i).isEmpty()
                        && places.keySet().stream().noneMatch(role -> place(role) == i && !idle.contains(role)))
                .mapToObj(headings::get)
                .toList();
    }

    /** Whether a heading is that of a column with one of some roles. */
    static boolean heads(String heading, Role... roles) {
        return Stream.of(roles).anyMatch(new CloudColumns(List.of(heading))::has);
    }
}
