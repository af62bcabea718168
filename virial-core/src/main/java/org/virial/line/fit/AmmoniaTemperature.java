package org.virial.line.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.numeric.Order;

/** The kinetic temperature from the ratio r of the optical depths of NH₃ (2,2) and (1,1), by Swift et al. (2005) and Friesen et al. (2017). */
public final class AmmoniaTemperature {
    /** In K. Above the upper end, the ratio hardly changes. */
    private static final double COLDEST = 3;

    private static final double WARMEST = 300;

    /** A ratio is measured if it is expected to be this many times its error. */
    public static final double MEASURED = 3;

    /** The line's place and width are known, and the temperature follows ln r. So a cloud's ratio of this many errors gives it within 15%. */
    private static final double TENTATIVE = 2;

    /** Half of a Gaussian lies within this many σ of its centre. */
    private static final double MEDIAN_DEVIATE = 0.6745;

    private AmmoniaTemperature() {}

    public static double ratioAt(double kelvin) {
        double rotational = kelvin / (1 + kelvin / 41.18 * Math.log1p(0.6 * Math.exp(-15.7 / kelvin)));
        return 2.225 * Math.exp(-41.19 / rotational);
    }

    /** NaN for a ratio that no temperature gives. */
    public static double kelvinAt(double ratio) {
        if (!(ratio > ratioAt(COLDEST) && ratio < ratioAt(WARMEST))) {
            return Double.NaN;
        }
        double rotational = -41.19 / Math.log(ratio / 2.225);
        double kelvin = rotational;
        // Solved for its left side, the relation between the two temperatures converges from below.
        for (double before = 0; kelvin - before > 1e-10 * kelvin; ) {
            before = kelvin;
            kelvin = rotational / (1 - rotational / 41.18 * Math.log1p(0.6 * Math.exp(-15.7 / kelvin)));
        }
        return kelvin;
    }

    /** The error of the temperature that follows from one of the ratio. */
    public static double errorAt(double kelvin, double ofRatio) {
        return ofRatio * 2e-4 * kelvin / (ratioAt(1.0001 * kelvin) - ratioAt(0.9999 * kelvin));
    }

    /**
     * How many pixels of a map of ratios share their noise. Neighbours differ by less than their errors if a beam spans both, and a
     * Gaussian beam that correlates them by ρ has the area π / −ln ρ.
     *
     * @param ratio gives a pixel's, or NaN, as {@code error} does
     */
    public static double pixelsSharingNoise(
            int width, int pixels, IntToDoubleFunction ratio, IntToDoubleFunction error) {
        double difference = Order.medianOfFinite(IntStream.range(0, 2 * pixels)
                        .mapToDouble(pair -> {
                            int pixel = pair / 2;
                            int next = pixel + (pair % 2 == 0 ? 1 : width);
                            return next >= pixels || (pair % 2 == 0 && next % width == 0)
                                    ? Double.NaN
                                    : Math.abs(ratio.applyAsDouble(pixel) - ratio.applyAsDouble(next))
                                            / Math.hypot(error.applyAsDouble(pixel), error.applyAsDouble(next));
                        })
                        .toArray())
                / MEDIAN_DEVIATE;
        return difference < 1 ? Math.max(1, Math.PI / -Math.log1p(-difference * difference)) : 1;
    }

    /**
     * The median ratio of some pixels. Keeping only those in which (2,2) is detected would favour the warm ones. So would the mean,
     * since the line saturates, so that noise raises a fitted ratio further than it lowers one.
     */
    public record Pooled(double ratio, double error) {
        /** Blanks are NaN in both arrays. */
        public static Pooled of(double[] ratios, double[] errors, double pixelsSharingNoise) {
            double independent = Arrays.stream(ratios).filter(Double::isFinite).count() / pixelsSharingNoise;
            return new Pooled(
                    Order.medianOfFinite(ratios),
                    Order.medianOfFinite(errors) * Math.sqrt(Math.min(1, Math.PI / 2 / independent)));
        }

        /** That of the lines over a box of some width. */
        public static Pooled of(List<Optional<FittedLine>> lines, int width) {
            double[] ratios = lines.stream()
                    .mapToDouble(line -> line.map(FittedLine::ratio).orElse(Double.NaN))
                    .toArray();
            double[] errors = lines.stream()
                    .mapToDouble(line -> line.filter(own -> !Double.isNaN(own.ratio()))
                            .map(own -> own.error(FittedLine.Quantity.RATIO))
                            .orElse(Double.NaN))
                    .toArray();
            return of(
                    ratios,
                    errors,
                    pixelsSharingNoise(width, ratios.length, pixel -> ratios[pixel], pixel -> errors[pixel]));
        }

        public boolean isMeasured() {
            return ratio > TENTATIVE * error && !Double.isNaN(kelvinAt(ratio));
        }

        /** Whether a line's own ratio serves. That is judged by the median, so that the line's own noise cannot decide it. */
        public boolean leavesOwn(FittedLine line) {
            return ratio > MEASURED * line.error(FittedLine.Quantity.RATIO) && !Double.isNaN(kelvinAt(line.ratio()));
        }
    }
}
