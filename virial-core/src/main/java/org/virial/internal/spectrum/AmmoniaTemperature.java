package org.virial.internal.spectrum;

import java.util.List;
import java.util.stream.Stream;

/** The kinetic temperature from the ratio r of the optical depths of NH₃ (2,2) and (1,1), by Swift et al. (2005) and Friesen et al. (2017). */
public final class AmmoniaTemperature {
    /** In K. Above the upper end, the ratio hardly changes. */
    private static final double COLDEST = 3;

    private static final double WARMEST = 300;

    /** A ratio is measured if it is expected to be this many times its error. */
    public static final double MEASURED = 3;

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
     * The plain mean ratio of some lines. Keeping only those in which (2,2) is detected, or weighting them by their errors, would favour the warm ones.
     *
     * @param error that of the mean, for independent pixels
     */
    public record Mean(double ratio, double error) {
        public static Mean of(Stream<FittedLine> lines) {
            List<FittedLine> known =
                    lines.filter(line -> !Double.isNaN(line.ratio())).toList();
            return new Mean(
                    known.stream().mapToDouble(FittedLine::ratio).sum() / known.size(),
                    Math.sqrt(known.stream()
                                    .mapToDouble(line ->
                                            line.covariance(FittedLine.Quantity.RATIO, FittedLine.Quantity.RATIO))
                                    .sum())
                            / known.size());
        }

        public boolean isMeasured() {
            return ratio > MEASURED * error && !Double.isNaN(kelvinAt(ratio));
        }

        /** Whether a line's own ratio serves. That is judged by the mean, so that the line's own noise cannot decide it. */
        public boolean leavesOwn(FittedLine line) {
            return ratio > MEASURED * line.error(FittedLine.Quantity.RATIO) && !Double.isNaN(kelvinAt(line.ratio()));
        }
    }
}
