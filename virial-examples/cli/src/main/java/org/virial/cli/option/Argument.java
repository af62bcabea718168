package org.virial.cli.option;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsField;
import org.virial.fits.SkyPoint;
import org.virial.map.Pixel;
import org.virial.unit.Unit;

/** The text that was typed for an option. It knows the option's name, so that a refusal can give it. */
public sealed class Argument permits FileOrValue {
    private final String text;
    private String option = "";

    Argument(String text) {
        this.text = text;
    }

    /** picocli does not tell a converter which option it serves, so {@link Parsing} gives the name afterwards. */
    final void belongsTo(String name) {
        option = name;
    }

    final String option() {
        return option;
    }

    final String text() {
        return text;
    }

    public final Quantity quantity() {
        return Quantity.parse(option, text);
    }

    final Unit unit() {
        return new Quantity(option, 1, text).naming(() -> Unit.parse(text));
    }

    /** A FITS pixel, "X,Y" in whole numbers with the first at 1,1, or else a position on the sky. */
    public final Pixel pixelOf(FitsField field) {
        Matcher matcher =
                Pattern.compile("\\s*(-?\\d{1,9})\\s*,\\s*(-?\\d{1,9})\\s*").matcher(text);
        try {
            return matcher.matches()
                    ? new Pixel(Integer.parseInt(matcher.group(1)) - 1, Integer.parseInt(matcher.group(2)) - 1)
                    : field.pixelAt(SkyPoint.parse(text));
        } catch (VirialException e) {
            throw new VirialException(
                    option + ": " + e.getMessage() + " A FITS pixel is two whole numbers, such as 144,133.", e);
        }
    }
}
