package org.virial.check;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.virial.diagnostic.Caveat;

/**
 * What one caveat can cost: the factor by which α may be off in the direction of its kind's {@link Caveat.Bias bias}. Where no
 * such factor can be shown, it is infinite. The manual's page on the true ratio lists the rules, and a test shows each.
 */
public final class CaveatCost {
    private static final double UNKNOWN = Double.POSITIVE_INFINITY;

    /** A smaller boundary shows nothing of the cloud's structure. */
    private static final int FEWEST_PIXELS = 9;

    /** The variance of a line of optical depth 100, over that of a thin one. */
    private static final double OPACITY_BROADENING = 3.6;

    /** The central pixels of a peaked cloud hold up to this many times their share of its mass. */
    private static final double PEAK_OVER_MEAN = 3;

    /**
     * What the costs depend on beside a caveat's own facts.
     *
     * @param nonThermalShare that of T
     * @param beamOverDiameter the wider of the column's and the line's beam, over the boundary's diameter
     */
    public record Cloud(
            double alpha, double nonThermalShare, int pixels, double beamOverDiameter, boolean hasOwnSpectrum) {}

    private CaveatCost() {}

    /** It is 1 or more. */
    public static double of(Caveat caveat, Cloud cloud) {
        double moving = cloud.nonThermalShare();
        ToDoubleBiFunction<Caveat.Fact, DoubleUnaryOperator> by =
                (fact, rule) -> caveat.fact(fact).stream().map(rule).findFirst().orElse(UNKNOWN);
        return switch (caveat.kind()) {
            case UNCORRELATED_NOISE,
                    FAILED_DRAWS,
                    FILL_VALUES,
                    BEAMS_NOT_COMPARED,
                    DOMINANT_MEMBER,
                    OVERLAPPING_CLOUDS,
                    NO_DENSITY_PEAK,
                    NO_FITTED_TEMPERATURE,
                    DOUBTFUL_SURFACE -> 1;
            case TOUCHES_MAP_EDGE,
                    FEW_BEAMS,
                    NO_PEAK,
                    NO_BEAM_CORRECTION,
                    HYPERFINE_TRACER,
                    IMPLAUSIBLE_VALUES,
                    UNCERTAIN_BASELINE,
                    LINE_NOT_THIN,
                    DUST_NOT_THIN,
                    NO_ERRORS,
                    OUTSIDE_CALIBRATION,
                    ORDERED_MOTION,
                    POOR_FIT -> UNKNOWN;
            case NARROWER_THAN_THERMAL,
                    DISTORTED_PIXELS,
                    AMBIGUOUS_HEADER,
                    OBSERVED_FRAME,
                    SMOOTHED_CHANNELS,
                    SECOND_COMPONENT -> by.applyAsDouble(Caveat.Fact.ALPHA_FACTOR, CaveatCost::eitherWay);
            case OUTLYING_PIXELS, UNCERTAIN_ENVELOPE, NOISE_BIAS ->
                by.applyAsDouble(Caveat.Fact.ALPHA_WITHOUT, without -> eitherWay(without / cloud.alpha()));
            case FEW_PIXELS -> cloud.pixels() < FEWEST_PIXELS ? UNKNOWN : 1 + 2.0 / cloud.pixels();
            case BLANKS_FILLED ->
                by.applyAsDouble(Caveat.Fact.PIXELS, pixels -> 1 + PEAK_OVER_MEAN * pixels / cloud.pixels());
            // W goes as the square of the mass, and a hole loses all of its own.
            case HOLES ->
                by.applyAsDouble(Caveat.Fact.PIXELS, pixels -> 1 + 2 * PEAK_OVER_MEAN * pixels / cloud.pixels());
            case LITTLE_SURROUNDINGS -> 1.4;
            case NOISY_GRADIENT -> 1.2;
            // The own spectrum has taken in the further lines near the cloud's, and the simulated clumps show what the
            // rest costs.
            case OTHER_EMISSION -> cloud.hasOwnSpectrum() ? 1.35 : UNKNOWN;
            case BAD_CHANNELS -> 1.05;
            // At an optical depth of 10, the dispersion came out 10% low.
            case THICK_OWN_SPECTRUM -> 1.25;
            // The gas without a line may have no non-thermal motion at all.
            case LOW_LINE_COVERAGE ->
                by.applyAsDouble(Caveat.Fact.COVERAGE, covered -> 1 / (1 - (1 - covered) * moving));
            // The temperature that was filled in may be off by a factor of two.
            case TEMPERATURE_FILLED -> by.applyAsDouble(Caveat.Fact.COVERAGE, covered -> 2 - covered);
            case FAINT_LINE -> by.applyAsDouble(Caveat.Fact.VARIANCE_ERROR, error -> 1 + error);
            case TRUNCATED_LINE -> by.applyAsDouble(Caveat.Fact.CUT_LEVEL, level -> 1 / varianceAbove(level));
            case OPTICALLY_THICK_TRACER -> 1 / (1 - moving + moving / OPACITY_BROADENING);
            // A line's variance grows about in proportion to the size that a beam takes in.
            case BEAMS_DIFFER -> Math.hypot(1, cloud.beamOverDiameter());
            // If the line is the envelope's, the cloud may have thermal motion alone.
            case NO_OWN_SPECTRUM -> caveat.fact(Caveat.Fact.SHARE_OF_LINE).isPresent() ? 1 / (1 - moving) : 1;
        };
    }

    /** The direction of one caveat. That of outlying pixels is known, if the cloud could be measured without them. */
    static Caveat.Bias biasOf(Caveat caveat, Cloud cloud) {
        return caveat.fact(Caveat.Fact.ALPHA_WITHOUT).stream()
                .mapToObj(without -> without > cloud.alpha() ? Caveat.Bias.TOO_LOW : Caveat.Bias.TOO_HIGH)
                .findFirst()
                .orElse(caveat.kind().bias());
    }

    private static double eitherWay(double factor) {
        return Math.max(factor, 1 / factor);
    }

    /** The variance of a Gaussian that is cut at a fraction of its peak, over that of the whole one. */
    private static double varianceAbove(double level) {
        double end = Math.sqrt(-2 * Math.log(Math.min(1, level)));
        double area = 0;
        double moment = 0;
        for (int step = 0; step < 50; step++) {
            double x = end * (step + 0.5) / 50;
            area += Math.exp(-x * x / 2);
            moment += x * x * Math.exp(-x * x / 2);
        }
        return moment / area;
    }
}
