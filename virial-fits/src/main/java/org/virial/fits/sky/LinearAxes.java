package org.virial.fits.sky;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.fits.image.Cards;
import org.virial.map.PixelBox;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Axes that state lengths, as those of a simulation's projection do. Such a map has a pixel size, and no place on the sky. */
public record LinearAxes(double width, double height) {

    /** The pixel's sides in pc; empty unless both axes have a step and a unit of length. */
    public static Optional<LinearAxes> of(Cards cards) {
        int[] axes = cards.skyAxes();
        double[] sides = IntStream.of(axes)
                .mapToDouble(axis -> Math.abs(cards.number("CDELT" + axis, "CD" + axis + "_" + axis)
                                        .orElse(0)
                                * cards.number("PC" + axis + "_" + axis).orElse(1))
                        * parsecsIn(cards.text("CUNIT" + axis).orElse("")))
                .toArray();
        boolean turned = Stream.of("CD", "PC")
                .anyMatch(
                        matrix -> cards.number(matrix + axes[0] + "_" + axes[1]).orElse(0) != 0);
        return sides[0] > 0 && sides[1] > 0 && !turned
                ? Optional.of(new LinearAxes(sides[0], sides[1]))
                : Optional.empty();
    }

    /** Zero for anything but a length. */
    private static double parsecsIn(String text) {
        try {
            Unit unit = Unit.parse(text);
            return unit.kind() == Unit.Kind.LENGTH ? unit.toBase(1) : 0;
        } catch (VirialException noUnit) {
            return 0;
        }
    }

    /** A stand-in for sky coordinates, which gives the angles that the pixels would span from a distance. */
    public Wcs seenFrom(Length distance, PixelBox image) {
        Linear steps = new Linear(
                -Math.toDegrees(width / distance.inParsecs()), 0, 0, Math.toDegrees(height / distance.inParsecs()));
        return new Wcs(
                Frame.ICRS,
                new SkyProjection(SkyProjection.Code.TAN, 0, 0),
                new Point((image.width() - 1) / 2.0, (image.height() - 1) / 2.0),
                steps,
                new Wcs.Orientation(0, 0, 180, 90),
                image);
    }

    public boolean matches(LinearAxes other) {
        return Math.abs(width / other.width - 1) < 1e-4 && Math.abs(height / other.height - 1) < 1e-4;
    }

    /** The cards of a map over a part of these axes, whose origin is the whole map's first pixel. */
    public Map<String, Object> cardsFor(PixelBox part) {
        Map<String, Object> cards = new LinkedHashMap<>();
        for (int axis = 1; axis <= 2; axis++) {
            cards.put("CTYPE" + axis, "LINEAR");
            cards.put("CUNIT" + axis, "pc");
            cards.put("CRVAL" + axis, 0.0);
            cards.put("CRPIX" + axis, 1.0 - (axis == 1 ? part.x() : part.y()));
            cards.put("CDELT" + axis, axis == 1 ? width : height);
        }
        return cards;
    }
}
