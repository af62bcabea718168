package org.virial.diagnostic;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A reason to doubt a result, which travels with it.
 *
 * @param kind what a program tests for
 * @param message what a person reads; its wording may change between releases
 * @param facts the numbers behind the message, for a program to act on
 */
public record Caveat(Kind kind, String message, Map<Fact, Double> facts) {
    /** The numbers that a caveat can carry. Later releases may add more. */
    public enum Fact {
        /** How many pixels are concerned, for {@code FEW_PIXELS}, {@code BLANKS_FILLED}, {@code HOLES} and {@code OUTLYING_PIXELS}. */
        PIXELS,
        /** How many beams the boundary holds, for {@code FEW_BEAMS}. */
        BEAMS,
        /** α_2D without what is in doubt, for {@code OUTLYING_PIXELS}, {@code UNCERTAIN_ENVELOPE} and {@code NOISE_BIAS}. It is absent if the cloud cannot be measured so. */
        ALPHA_WITHOUT,
        /** The fraction of the mass that has data, for {@code LOW_LINE_COVERAGE} and a cloud's {@code TEMPERATURE_FILLED}. */
        COVERAGE,
        /** The fraction of its peak at which the line is cut, for {@code TRUNCATED_LINE}, where that is known. */
        CUT_LEVEL,
        /** The relative error of the line's variance, for {@code FAINT_LINE}. */
        VARIANCE_ERROR,
        /**
         * The cloud's fraction of the line's emission. {@code NO_OWN_SPECTRUM} has it only where that is too small for the cloud's
         * column, which shows that the line comes from the envelope.
         */
        SHARE_OF_LINE,
        /** What α would be multiplied by if the doubt were borne out in full, where the check that raised it can tell. */
        ALPHA_FACTOR
    }

    /** Copies the facts. */
    public Caveat {
        facts = Map.copyOf(facts);
    }

    /** A caveat with no facts. */
    public Caveat(Kind kind, String message) {
        this(kind, message, Map.of());
    }

    /** This caveat with one more fact. */
    public Caveat with(Fact fact, double value) {
        Map<Fact, Double> all = new HashMap<>(facts);
        all.put(fact, value);
        return new Caveat(kind, message, all);
    }

    /** One of the facts, if this caveat has it. */
    public OptionalDouble fact(Fact fact) {
        Double value = facts.get(fact);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** Whether another caveat has the same kind and message. The facts only repeat what the message says. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Caveat that && kind == that.kind && message.equals(that.message);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind.name(), message);
    }

    /** The kinds of doubt. Later releases may add more. */
    public enum Kind {
        /** The boundary touches the map's edge or its blank part, so the cloud may go on unseen. */
        TOUCHES_MAP_EDGE(Bias.EITHER),
        /** So few pixels that their size biases the gravitational energy. */
        FEW_PIXELS(Bias.TOO_HIGH),
        /** The cloud covers few beams. */
        FEW_BEAMS(Bias.TOO_HIGH),
        /** Under 90% of the mass has line data. */
        LOW_LINE_COVERAGE(Bias.EITHER),
        /** Blank column pixels inside the boundary were interpolated. */
        BLANKS_FILLED(Bias.TOO_HIGH),
        /** Over 10% of the mass has no temperature of its own and took the cloud's mean. */
        TEMPERATURE_FILLED(Bias.EITHER),
        /** The column density rises out of the boundary from its highest point inside. */
        NO_PEAK(Bias.EITHER),
        /** Too little map around the cloud to measure its envelope. */
        LITTLE_SURROUNDINGS(Bias.TOO_HIGH),
        /** A line is narrower than the tracer's thermal width. */
        NARROWER_THAN_THERMAL(Bias.TOO_HIGH),
        /** Noise or fine structure rivals the envelope's slope, on which Abel's method depends. */
        NOISY_GRADIENT(Bias.TOO_LOW),
        /** The cloud is too small for the beam correction, and none is given. */
        NO_BEAM_CORRECTION(Bias.TOO_HIGH),
        /** The column and the lines were observed with very different beams. */
        BEAMS_DIFFER(Bias.TOO_HIGH),
        /** The map's projection stretches or shears the pixels across the cloud. */
        DISTORTED_PIXELS(Bias.EITHER),
        /** The second moment of a hyperfine line is wider than the gas's dispersion. */
        HYPERFINE_TRACER(Bias.TOO_HIGH),
        /** Opacity broadens the tracer's line. */
        OPTICALLY_THICK_TRACER(Bias.TOO_HIGH),
        /** A cube's threshold cuts off so much of the line that its second moment is low. */
        TRUNCATED_LINE(Bias.TOO_LOW),
        /** No beam is known, so the noise was drawn independently for each pixel. */
        UNCORRELATED_NOISE(Bias.NONE),
        /** Some noise draws could not be measured. */
        FAILED_DRAWS(Bias.NONE),
        /** A few pixels that differ grossly from their neighbours decide much of α. */
        OUTLYING_PIXELS(Bias.EITHER),
        /** Fill values or a footprint of zeros in maps that were given as arrays were taken as blanks. */
        FILL_VALUES(Bias.NONE),
        /** The cloud's values cannot be what their unit says. */
        IMPLAUSIBLE_VALUES(Bias.EITHER),
        /** The boundary encloses pixels that it leaves out, and that are no edge of the cloud. */
        HOLES(Bias.TOO_HIGH),
        /** The cube has emission outside the channels that were taken as the cloud's line. */
        OTHER_EMISSION(Bias.TOO_LOW),
        /** Spikes in the cube, or blank channels within the line, were interpolated. */
        BAD_CHANNELS(Bias.EITHER),
        /** No baseline could be fitted beside the line, or none fits. */
        UNCERTAIN_BASELINE(Bias.EITHER),
        /** The line is too bright to be optically thin, so the column from it is too low. */
        LINE_NOT_THIN(Bias.TOO_HIGH),
        /** The cube's noise leaves the line's width uncertain. */
        FAINT_LINE(Bias.EITHER),
        /** The line has a beam and the column has none, so the two were not compared. */
        BEAMS_NOT_COMPARED(Bias.NONE),
        /** A header can be read in two ways. */
        AMBIGUOUS_HEADER(Bias.EITHER),
        /** Errors were asked for, and could not be found. */
        NO_ERRORS(Bias.EITHER),
        /** One member holds most of an ensemble's energy. */
        DOMINANT_MEMBER(Bias.NONE),
        /** Clouds of an ensemble share pixels. */
        OVERLAPPING_CLOUDS(Bias.NONE),
        /** The cloud does not stand out in the line, so the envelope's motion stays in its α. */
        NO_OWN_SPECTRUM(Bias.TOO_HIGH),
        /** The line maps of a redshifted cloud were taken as given, and not brought to its rest frame. */
        OBSERVED_FRAME(Bias.EITHER),
        /** The dust is too bright to be optically thin, so the column from it is too low. */
        DUST_NOT_THIN(Bias.TOO_HIGH),
        /** The channels of the cube were smoothed, which widens the line, and no channel width allows for it. */
        SMOOTHED_CHANNELS(Bias.TOO_HIGH),
        /** The cloud is unlike the simulated clumps from which the interval for its true ratio comes. */
        OUTSIDE_CALIBRATION(Bias.EITHER),
        /** Most of the motion is one gradient, such as rotation, of which a line of sight shows only a part. */
        ORDERED_MOTION(Bias.TOO_LOW),
        /** The density at the cloud's surface comes out above its mean density, so its surface term is doubtful. */
        NO_DENSITY_PEAK(Bias.NONE),
        /** The fit has found a second velocity component, which was not counted as the cloud's. */
        SECOND_COMPONENT(Bias.TOO_LOW),
        /** The model of the line leaves much of the cloud's spectra unexplained. */
        POOR_FIT(Bias.EITHER),
        /** The line is so optically thick that the cloud's own spectrum comes out too narrow. */
        THICK_OWN_SPECTRUM(Bias.TOO_LOW),
        /** NH₃ (2,2) is too faint in the cloud, so the stated temperature was used. */
        NO_FITTED_TEMPERATURE(Bias.NONE),
        /** Abel's method and the nonlocal one give very different masses. */
        UNCERTAIN_ENVELOPE(Bias.EITHER),
        /** The stated noise is large enough to bias the ratio, and not only to scatter it. */
        NOISE_BIAS(Bias.EITHER),
        /** A few pixels of the rim, or a bright neighbour, decide the surface term, or noise can erase it. */
        DOUBTFUL_SURFACE(Bias.NONE);

        private final Bias bias;

        Kind(Bias bias) {
            this.bias = bias;
        }

        /** Which way this kind of doubt can have moved the measured α. */
        public Bias bias() {
            return bias;
        }
    }

    /** Which way a doubt can have moved the measured α. The verdict heeds it: see {@code TrueRatio}. */
    public enum Bias {
        /** It does not move α. */
        NONE,
        /** The measured α may be too high, so a verdict of "not bound" is in doubt. */
        TOO_HIGH,
        /** The measured α may be too low, so a verdict of "bound" is in doubt. */
        TOO_LOW,
        /** It may be either. */
        EITHER
    }

    @Override
    public String toString() {
        return kind + ": " + message;
    }
}
