package org.virial.report.draw;

import java.awt.Color;
import java.util.stream.IntStream;

/** A colour map from dark violet to yellow whose perceived lightness rises evenly: a path in Ottosson's Oklab space. */
public final class ColourRamp {
    /** Neutral, and so unlike any colour of the ramp. */
    static final Color BLANK = new Color(200, 200, 200);

    private static final int[] TABLE =
            IntStream.range(0, 256).map(i -> compute(i / 255.0)).toArray();

    private ColourRamp() {}

    public static int rgb(double fraction) {
        return Double.isNaN(fraction)
                ? BLANK.getRGB()
                : TABLE[(int) Math.round(255 * Math.max(0, Math.min(1, fraction)))];
    }

    private static int compute(double fraction) {
        double lightness = 0.22 + 0.72 * fraction;
        double hue = Math.toRadians(305 - 200 * fraction);
        double chroma = 0.085 + 0.085 * fraction * fraction;
        double a = chroma * Math.cos(hue);
        double b = chroma * Math.sin(hue);
        double l = Math.pow(lightness + 0.39634 * a + 0.21580 * b, 3);
        double m = Math.pow(lightness - 0.10556 * a - 0.06385 * b, 3);
        double s = Math.pow(lightness - 0.08948 * a - 1.29149 * b, 3);
        return new Color(
                        encode(4.07674 * l - 3.30771 * m + 0.23097 * s),
                        encode(-1.26844 * l + 2.60976 * m - 0.34132 * s),
                        encode(-0.00420 * l - 0.70342 * m + 1.70761 * s))
                .getRGB();
    }

    private static float encode(double linear) {
        double value = Math.max(0, Math.min(1, linear));
        return (float) (value <= 0.0031308 ? 12.92 * value : 1.055 * Math.pow(value, 1 / 2.4) - 0.055);
    }
}
