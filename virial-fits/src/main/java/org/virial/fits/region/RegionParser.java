package org.virial.fits.region;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/** Splits the text of a DS9 region file into shapes. */
public final class RegionParser {
    private static final String SYSTEMS =
            "image|physical|fk4|b1950|fk5|j2000|icrs|galactic|ecliptic|wcs[a-z0]?|linear|detector|amplifier";
    private static final Set<String> WITH_AREA = Set.of("circle", "ellipse", "box", "polygon", "annulus");
    private static final Pattern SHAPE = Pattern.compile("(?s)([+!-]?)\\s*(?:[a-z]+\\s+(?=point))?([a-z]+)\\b(.*)");
    private static final Pattern ANNOTATION =
            Pattern.compile("(?i)#\\s*(text|vector|ruler|compass|projection|segment)\\(");
    private static final Pattern STATEMENT =
            Pattern.compile("(?i)\\s*(?:[+-]?[a-z]+\\s*\\(|(?:" + SYSTEMS + ")\\s*(?:;|$))");
    private static final Pattern PROPERTY =
            Pattern.compile("(?<![a-zA-Z])([a-zA-Z]++)\\s*+=\\s*+(?:\\{([^}]*+)\\}|\"([^\"]*+)\"|'([^']*+)'|(\\S++))");

    private static final Pattern COMPOSITE =
            Pattern.compile("(?i)#\\s*([+-]?\\s*composite\\s*\\([^)]*\\)\\s*\\|\\|)(.*)");

    private final List<Region> regions = new ArrayList<>();

    /** Empty until a line names one. */
    private String system = "";

    /** The composite whose members are being read. */
    private @Nullable Region composite;

    private int composites;

    private boolean includedByDefault = true;
    private int line;

    private RegionParser() {}

    /** The shapes in the order of the file, with and without area. */
    public static List<Region> parse(String text) {

        RegionParser parser = new RegionParser();
        text.replace('\ufeff', ' ').replaceAll("\\h", " ").lines().forEach(parser::parseLine);
        return List.copyOf(parser.regions);
    }

    private void parseLine(String whole) {
        line++;
        // DS9 writes a composite, and its properties, as a comment.
        Matcher commented = COMPOSITE.matcher(whole.strip());
        String text = commented.matches() ? commented.group(1) + " # " + commented.group(2) : whole.strip();
        for (int start = 0; start < text.length(); ) {
            int end = start;
            while (end < text.length() && text.charAt(end) != ';' && text.charAt(end) != '#') {
                end++;
            }
            String geometry = text.substring(start, end).strip();
            boolean global = geometry.toLowerCase(Locale.ROOT).startsWith("global");
            if (geometry.isEmpty() && text.startsWith("#", end)) {
                Matcher annotation = ANNOTATION.matcher(text).region(end, text.length());
                if (annotation.lookingAt()) {
                    regions.add(new Region(
                            line, system, annotation.group(1).toLowerCase(Locale.ROOT), List.of(), false, "", 0));
                    composite = text.contains("||") ? composite : null;
                }
                return;
            }
            int last = global || text.startsWith("#", end) ? endOfProperties(text, global ? start : end) : end;
            Map<String, String> properties = properties(text.substring(global ? start : end, last));
            if (global) {
                includedByDefault = isIncluded(properties);
            } else if (!geometry.isEmpty()) {
                parseStatement(geometry, properties);
            }
            start = last + 1;
        }
    }

    /** Properties run to the line's end, or to a semicolon outside any text that another statement follows. */
    private static int endOfProperties(String text, int start) {
        char closer = 0;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (closer != 0) {
                closer = c == closer ? 0 : closer;
            } else if (c == '{' || ((c == '"' || c == '\'') && text.charAt(i - 1) == '=')) {
                closer = c == '{' ? '}' : c;
            } else if (c == ';'
                    && STATEMENT.matcher(text).region(i + 1, text.length()).lookingAt()) {
                return i;
            }
        }
        return text.length();
    }

    private static Map<String, String> properties(String text) {
        Map<String, String> properties = new HashMap<>();
        for (Matcher property = PROPERTY.matcher(text); property.find(); ) {
            String value = IntStream.rangeClosed(2, 5)
                    .mapToObj(property::group)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow();
            properties.put(property.group(1).toLowerCase(Locale.ROOT), value.strip());
        }
        return properties;
    }

    private boolean isIncluded(Map<String, String> properties) {
        String include = properties.get("include");
        return include == null ? includedByDefault : !include.matches("(?i)0|no|false|off");
    }

    private void parseStatement(String written, Map<String, String> properties) {
        String statement = written.toLowerCase(Locale.ROOT)
                .replaceAll("[−–]", "-")
                .replaceAll("[“”″]", "\"")
                .replaceAll("[‘’′]", "'")
                .replace("||", "")
                .replaceFirst("\\brotbox\\b", "box")
                .strip();
        if (statement.matches(SYSTEMS)) {
            system = statement;
            return;
        }
        Matcher matcher = SHAPE.matcher(statement);
        String shape = matcher.matches() ? matcher.group(2) : "";
        boolean goesOn = written.contains("||");
        boolean excluded = matcher.matches()
                && (matcher.group(1).isEmpty()
                        ? !isIncluded(properties)
                        : !matcher.group(1).equals("+"));
        String text = properties.getOrDefault("text", "");
        if (shape.equals("composite")) {
            composite = goesOn ? new Region(line, system, shape, List.of(), excluded, text, ++composites) : null;
            return;
        }
        if (!WITH_AREA.contains(shape) && !Region.isWithoutArea(shape)) {
            throw new VirialException("Line " + line + " holds " + Text.quote(written)
                    + ", which is not a shape or coordinate system that is"
                    + " understood. Use DS9's circle, ellipse, box, polygon or annulus.");
        }
        String inner = matcher.group(3).strip();
        if (inner.startsWith("(") != inner.endsWith(")") && WITH_AREA.contains(shape)) {
            throw new VirialException("The " + shape + " in line " + line
                    + " does not end at its bracket. Put the whole shape on one line, and properties after #.");
        }
        // "n=3" only divides an annulus into rings.
        List<String> arguments = Pattern.compile("[\\s,()]+")
                .splitAsStream(inner.replaceFirst("\\bn\\s*=\\s*\\d+", ""))
                .filter(word -> !word.isEmpty())
                .toList();
        Region whole = composite;
        regions.add(
                whole == null
                        ? new Region(line, systemOf(arguments), shape, arguments, excluded, text, 0)
                        : new Region(
                                line,
                                systemOf(arguments),
                                shape,
                                arguments,
                                excluded || whole.excluded(),
                                whole.text().isEmpty() ? text : whole.text(),
                                whole.composite()));
        composite = goesOn ? composite : null;
    }

    /** With no system named, DS9 takes marked or sexagesimal coordinates as J2000, and bare ones as physical. */
    private String systemOf(List<String> arguments) {
        if (!system.isEmpty()) {
            return system;
        }
        return !arguments.isEmpty() && arguments.get(0).matches(".*[:hdr°].*") ? "fk5" : "physical";
    }
}
