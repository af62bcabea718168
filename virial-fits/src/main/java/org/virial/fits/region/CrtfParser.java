package org.virial.fits.region;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Degrees;
import org.virial.support.Text;

/** Reads CASA's region text format, and gives each shape as DS9 would write it. */
public final class CrtfParser {
    private static final Pattern SHAPE = Pattern.compile("(?i)([+-]?)\\s*(ann\\s+)?([a-z]+)\\s*(\\[.*)");
    private static final Pattern KEYWORD = Pattern.compile(
            "\\s#|(\\w+)\\s*=\\s*(?:'([^']*)'|\"([^\"]*)\"|(\\[[^\\]]*\\]|[^,\\s]*(?:\\h+[kMG]?Hz\\b)?))");
    private static final Pattern SIZE = Pattern.compile("([+-]?[\\d.]+(?:e[+-]?\\d+)?)\\s*(\\S+)");
    private static final Map<String, Integer> COUNTS =
            Map.of("circle", 3, "annulus", 4, "ellipse", 5, "box", 4, "centerbox", 4, "rotbox", 5);

    private static final Map<String, String> SHORT_NAMES =
            Map.of("polygon", "poly", "rotatedbox", "rotbox", "rectangularbox", "box");

    private final Map<String, String> global = new HashMap<>();
    private int line;

    private CrtfParser() {}

    /** Whether text is in this format. CASA also takes shapes with no first line. */
    public static boolean recognises(String text) {
        return Pattern.compile("(?im)\\A\\s*#\\s*CRTF|^\\h*[+-]?\\h*(ann\\h+)?[a-z]+\\h*\\[\\h*\\[")
                .matcher(text)
                .find();
    }

    public static List<Region> parse(String text) {
        CrtfParser parser = new CrtfParser();
        List<Region> regions = new ArrayList<>();
        text.replace('\ufeff', ' ')
                .replaceAll("\\h", " ")
                .lines()
                .forEach(line -> parser.parseLine(line.strip()).ifPresent(regions::add));
        return regions;
    }

    private Optional<Region> parseLine(String text) {
        line++;
        if (text.isEmpty() || text.startsWith("#")) {
            return Optional.empty();
        }
        if (text.toLowerCase(Locale.ROOT).startsWith("global")) {
            global.putAll(keywords(text));
            return Optional.empty();
        }
        Matcher matcher = SHAPE.matcher(text);
        String name = matcher.matches() ? matcher.group(3).toLowerCase(Locale.ROOT) : "";
        String shape = SHORT_NAMES.getOrDefault(name, name);
        if (shape.matches("symbol|text|line|polyline|vector") || (!shape.isEmpty() && matcher.group(2) != null)) {
            return Optional.of(
                    new Region(line, "", matcher.group(2) != null ? "annotation" : shape, List.of(), false, "", 0));
        }
        int end = shape.isEmpty() ? -1 : closingBracket(matcher.group(4));
        if (end < 0 || !(COUNTS.containsKey(shape) || shape.equals("poly"))) {
            throw new VirialException(
                    "Line " + line + " holds " + Text.quote(text)
                            + ", which is not a whole shape of a known kind. Use CASA's circle, ellipse, box, centerbox, rotbox, poly or annulus.");
        }
        if (KEYWORD.matcher(matcher.group(4).substring(end))
                .replaceAll(found -> found.group(1) == null ? "#" : "")
                .matches("[^#]*\\[.*")) {
            throw new VirialException("After the " + shape + " in line " + line
                    + " stands a further shape, or a stray bracket. Give each shape a line of its own.");
        }
        Map<String, String> keywords = new HashMap<>(global);
        keywords.putAll(keywords(matcher.group(4).substring(end)));

        List<String> words = Pattern.compile("[\\[\\],]")
                .splitAsStream(matcher.group(4)
                        .substring(0, end)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[−–]", "-")
                        .replaceAll("[“”″]", "\"")
                        .replaceAll("[‘’′]", "'"))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .toList();
        Region written = new Region(line, "", shape, words, false, "", 0);
        if (shape.equals("poly")
                ? words.size() < 6 || words.size() % 2 != 0
                : !Objects.equals(COUNTS.get(shape), words.size())) {
            throw Outlines.wrongCount(written);
        }
        // With no frame named, CASA takes the image's own.
        String system = words.get(0).endsWith("pix")
                ? "image"
                : keywords.getOrDefault("coord", "wcs").toLowerCase(Locale.ROOT);
        return Optional.of(new Region(
                line,
                system,
                shape.matches("poly|box") ? "polygon" : shape.endsWith("box") ? "box" : shape,
                arguments(written, system.equals("image")),
                matcher.group(1).equals("-"),
                keywords.getOrDefault("label", "").strip(),
                0,
                Map.copyOf(keywords)));
    }

    private static int closingBracket(String text) {
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
            if (depth == 0) {
                return i + 1;
            }
        }
        return -1;
    }

    private static Map<String, String> keywords(String text) {
        Map<String, String> keywords = new HashMap<>();
        for (Matcher found = KEYWORD.matcher(text); found.find() && found.group(1) != null; ) {
            keywords.put(
                    found.group(1).toLowerCase(Locale.ROOT),
                    IntStream.rangeClosed(2, 4)
                            .mapToObj(found::group)
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElseThrow());
        }
        return keywords;
    }

    private static List<String> arguments(Region written, boolean inPixels) {
        int coordinates =
                written.shape().matches("poly|box") ? written.arguments().size() : 2;
        List<String> all = IntStream.range(0, written.arguments().size())
                .mapToObj(i -> i < coordinates
                        ? coordinate(written, i, inPixels)
                        // An ellipse's first axis points north at an angle of zero, and in DS9 west.
                        : size(written, i, i == 4 && written.shape().equals("ellipse") ? 90 : 0))
                .toList();
        return written.shape().equals("box")
                ? IntStream.of(0, 1, 2, 1, 2, 3, 0, 3).mapToObj(all::get).toList()
                : all;
    }

    private static String coordinate(Region written, int index, boolean inPixels) {
        String word = written.arguments().get(index);
        if (inPixels && word.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d+)?\\s*pix")) {
            return Double.toString(Double.parseDouble(word.replace("pix", "")) + 1)
                    .toLowerCase(Locale.ROOT);
        }
        if (index % 2 == 1 && word.contains(":")) {
            throw written.refusal("has the latitude " + Text.quote(word)
                    + ", and to CASA colons mean hours. Write it like -024.23.57.0 or -24d23m57s.");
        }
        return Degrees.coordinate(word, true).stream()
                .filter(degrees -> !inPixels && !word.matches("[+-]?\\d*\\.?\\d*"))
                .mapToObj(degrees -> BigDecimal.valueOf(degrees).toPlainString())
                .findFirst()
                .orElseThrow(() -> written.refusal("has " + Text.quote(word)
                        + " where a coordinate belongs. Give all of them on the sky with a unit, or all in pix."));
    }

    private static String size(Region written, int index, double turn) {
        Matcher size = SIZE.matcher(written.arguments().get(index));
        boolean number = size.matches() && size.group(1).matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)(e[+-]?\\d{1,2})?");
        if (number && size.group(2).equals("pix") && index < 4) {
            return size.group(1) + "i";
        }
        OptionalDouble each = number ? Degrees.per(size.group(2)) : OptionalDouble.empty();
        if (each.isEmpty()) {
            throw written.refusal("has " + Text.quote(written.arguments().get(index))
                    + " where a size or an angle belongs. Write it with its unit, like 30arcsec.");
        }
        return BigDecimal.valueOf(turn + each.getAsDouble() * Double.parseDouble(size.group(1)))
                        .toPlainString() + "d";
    }
}
