package org.virial.fits.region;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;
import org.virial.fits.sky.Degrees;
import org.virial.support.Text;

/** The numbers of a shape, read with their unit marks. */
final class Arguments {
    private static final String DECIMAL = "(?:\\d+\\.?\\d*|\\.\\d+)";
    private static final Pattern MARKED =
            Pattern.compile("([+-]?" + DECIMAL + "(?:e[+-]?\\d{1,2})?)([dripº°\"']?|''|deg|arcmin|arcsec)");

    private final Region region;

    Arguments(Region region) {
        this.region = region;
    }

    int count() {
        return region.arguments().size();
    }

    private Matcher marked(int index) {
        String word = region.arguments().get(index);
        Matcher matcher = MARKED.matcher(word);
        if (word.length() > 40 || !matcher.matches()) {
            throw region.refusal("has " + Text.quote(word) + " where a number belongs. Correct it.");
        }
        return matcher;
    }

    double number(int index) {
        return Double.parseDouble(marked(index).group(1));
    }

    String mark(int index) {
        return marked(index).group(2);
    }

    /** An angle in degrees; a bare number is in degrees already. */
    double degrees(int index) {
        return number(index)
                * (mark(index).isEmpty() ? 1 : Degrees.per(mark(index)).orElseThrow(() -> wrongMark(index)));
    }

    /** A sky coordinate in degrees. Colons mean hours in the longitude of an equatorial frame. */
    double coordinate(int index, boolean hours) {
        String word = region.arguments().get(index);
        return !word.matches("[+-]?\\d+[:hd°]\\d+[:m'].+")
                ? degrees(index)
                : Degrees.coordinate(word, hours)
                        .orElseThrow(() -> region.refusal(
                                "has the coordinate " + Text.quote(word) + ", which is out of range. Correct it."));
    }

    VirialException wrongMark(int index) {
        return region.refusal("has " + Text.quote(region.arguments().get(index))
                + ", whose unit does not fit the system " + region.system() + ". Correct it.");
    }
}
