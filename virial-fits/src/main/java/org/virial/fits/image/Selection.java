package org.virial.fits.image;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.support.Text;

/**
 * What the brackets after a file's name choose: {@code [2]} or {@code [SCI]} an extension, and {@code [plane=4]},
 * {@code [plane=SIGMA]} or CFITSIO's {@code [*,*,4:4]} one plane. {@code [car=old]} or {@code [car=standard]} chooses how a CAR projection is read.
 *
 * @param file the name without the brackets
 * @param extension empty for the first image
 * @param plane empty for all
 * @param car "old", "standard", or empty if that was not chosen
 */
record Selection(Path file, String extension, String plane, String car) {
    private static final Pattern BRACKET = Pattern.compile("(?s)(.+)\\[([^\\[\\]]+)\\]");
    private static final Pattern NAMED = Pattern.compile("(?i)plane\\s*=\\s*['\"]?(.+?)['\"]?");
    private static final Pattern SECTION = Pattern.compile("\\*,\\*,(\\d+)(?::\\1)?(?:,(?:\\*|1|1:1))?");
    private static final Pattern CAR = Pattern.compile("(?i)car\\s*=\\s*(old|standard)");
    private static final int MOST_LISTED = 30;

    static Selection of(Path given, boolean inMemory) {
        Matcher bracket = BRACKET.matcher(String.valueOf(given.getFileName()));
        if ((!inMemory && Files.exists(given)) || !bracket.matches()) {
            return new Selection(given, "", "", "");
        }
        Selection rest = of(given.resolveSibling(bracket.group(1)), inMemory);
        String text = bracket.group(2).strip();
        Matcher car = CAR.matcher(text);
        if (car.matches()) {
            return new Selection(
                    rest.file, rest.extension, rest.plane, car.group(1).toLowerCase(Locale.ROOT));
        }
        Matcher named = NAMED.matcher(text);
        Matcher section = SECTION.matcher(text.replace(" ", ""));
        String plane = named.matches() ? named.group(1) : section.matches() ? section.group(1) : "";
        if (plane.isEmpty()
                ? !rest.extension.isEmpty() || text.matches("(?i).*[*:].*|car *=.*")
                : !rest.plane.isEmpty()) {
            throw new VirialException(
                    "Its " + Text.quote("[" + text + "]")
                            + " is not understood. Brackets may name one extension and one whole plane, as in FILE[1][plane=4], and add [car=old] or [car=standard].");
        }
        return plane.isEmpty()
                ? new Selection(rest.file, text, rest.plane, rest.car)
                : new Selection(rest.file, rest.extension, plane, rest.car);
    }

    /** The name of a plane that counts from 0, or the empty string. pyspeckit numbers its cards from 0, and others from 1. */
    static String nameOf(Cards cards, int plane) {
        return cards.text("PLANE" + (cards.keys("PLANE0").isEmpty() ? plane + 1 : plane))
                .orElse("");
    }

    /** The planes as a user can choose them. */
    static String list(Cards cards, int count) {
        return cards.keys("PLANE\\d+").isEmpty()
                ? "Its planes, 1 to " + count + ", have no names."
                : "Its planes are "
                        + IntStream.range(0, Math.min(count, MOST_LISTED))
                                .mapToObj(i -> ((i + 1) + " " + nameOf(cards, i)).strip())
                                .collect(Collectors.joining(", "))
                        + (count > MOST_LISTED ? ", ..." : ".");
    }

    /** The chosen plane, from 0. */
    int planeAmong(Cards cards, int count) {
        Function<IntPredicate, int[]> where =
                test -> IntStream.range(0, count).filter(test).toArray();
        int[] found = where.apply(i -> plane.matches("\\d{1,9}")
                ? Integer.parseInt(plane) == i + 1
                : nameOf(cards, i).equals(plane));
        found = found.length > 0 ? found : where.apply(i -> nameOf(cards, i).equalsIgnoreCase(plane));
        int named = cards.keys("PLANE\\d+").size();
        if (found.length == 1
                && !plane.matches("\\d{1,9}")
                && named != count
                && nameOf(cards, found[0]).matches("e[A-Z].*")) {
            throw new VirialException(
                    "It has " + count + " planes and " + named + " PLANE cards, so the name " + Text.quote(plane)
                            + " may stand at the wrong plane, as in files that pyspeckit wrote before 2019. Give the plane's number, counted from 1. The errors are the second half of the planes.");
        }
        if (found.length != 1) {
            throw new VirialException("It has " + (found.length == 0 ? "no plane " : found.length + " planes ")
                    + Text.quote(plane) + ". " + list(cards, count) + " Give one's number, counted from 1"
                    + (found.length == 0 ? ", or its name." : "."));
        }
        return found[0];
    }

    /** A header with the cards that say, in the standard's own way, how its CAR projection was chosen to be read. */
    Cards withChosenProjection(Cards cards) {
        if (car.isEmpty()) {
            return cards;
        }
        int[] sky = cards.skyAxes();
        boolean latitudeFirst = cards.word("CTYPE" + sky[0]).matches("(DEC|.LAT).*");
        int longitude = sky[latitudeFirst ? 1 : 0];
        int latitude = sky[latitudeFirst ? 0 : 1];
        if (!cards.word("CTYPE" + longitude).endsWith("CAR")) {
            throw new VirialException(
                    "Its projection is not CAR, so [car=" + car + "] does not apply. Leave that out.");
        }
        if (car.equals("standard")) {
            return cards.text("LATPOLE").isPresent()
                    ? cards
                    : new Cards(Stream.concat(cards.lines().stream(), Stream.of("LATPOLE = 90"))
                            .toList());
        }
        if (!cards.word("CUNIT" + latitude).matches("|DEG.*")) {
            throw new VirialException(
                    "Its latitude is not in degrees, as that of every old CAR file is. Leave [car=old] out.");
        }
        double degrees = cards.number("CRVAL" + latitude).orElse(0);
        Stream<String> upright = Stream.of(
                "PV" + longitude + "_0   = 1", "PV" + longitude + "_1   = 0", "PV" + longitude + "_2   = " + degrees);
        return new Cards(Stream.concat(
                        cards.lines().stream()
                                .filter(line -> !line.matches("(?s)(L(ON|AT)POLE|PV" + longitude + "_[0-4]) *=.*")),
                        upright)
                .toList());
    }
}
