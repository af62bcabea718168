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
        /** α_2D without the doubtful pixels, for {@code OUTLYING_PIXELS}. It is absent if the cloud cannot be measured without them. */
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
        SHARE_OF_LINE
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
        TOUCHES_MAP_EDGE,
        /** So few pixels that their size biases the gravitational energy. */
        FEW_PIXELS,
        /** The cloud covers few beams. */
        FEW_BEAMS,
        /** Under 90% of the mass has line data. */
        LOW_LINE_COVERAGE,
        /** Blank column pixels inside the boundary were interpolated. */
        BLANKS_FILLED,
        /** Over 10% of the mass has no temperature of its own and took the cloud's mean. */
        TEMPERATURE_FILLED,
        /** The column density rises out of the boundary from its highest point inside. */
        NO_PEAK,
        /** Too little map around the cloud to measure its envelope. */
        LITTLE_SURROUNDINGS,
        /** A line is narrower than the tracer's thermal width. */
        NARROWER_THAN_THERMAL,
        /** Noise or fine structure rivals the envelope's slope, on which Abel's method depends. */
        NOISY_GRADIENT,
        /** The cloud is too small for the beam correction, and none is given. */
        NO_BEAM_CORRECTION,
        /** The column and the lines were observed with very different beams. */
        BEAMS_DIFFER,
        /** The map's projection stretches or shears the pixels across the cloud. */
        DISTORTED_PIXELS,
        /** The second moment of a hyperfine line is wider than the gas's dispersion. */
        HYPERFINE_TRACER,
        /** Opacity broadens the tracer's line. */
        OPTICALLY_THICK_TRACER,
        /** A cube's threshold cuts off so much of the line that its second moment is low. */
        TRUNCATED_LINE,
        /** No beam is known, so the noise was drawn independently for each pixel. */
        UNCORRELATED_NOISE,
        /** Some noise draws could not be measured. */
        FAILED_DRAWS,
        /** A few pixels that differ grossly from their neighbours decide much of α. */
        OUTLYING_PIXELS,
        /** Fill values or a footprint of zeros in maps that were given as arrays were taken as blanks. */
        FILL_VALUES,
        /** The cloud's values cannot be what their unit says. */
        IMPLAUSIBLE_VALUES,
        /** The boundary encloses pixels that it leaves out, and that are no edge of the cloud. */
        HOLES,
        /** The cube has emission outside the channels that were taken as the cloud's line. */
        OTHER_EMISSION,
        /** Spikes in the cube, or blank channels within the line, were interpolated. */
        BAD_CHANNELS,
        /** No baseline could be fitted beside the line, or none fits. */
        UNCERTAIN_BASELINE,
        /** The line is too bright to be optically thin, so the column from it is too low. */
        LINE_NOT_THIN,
        /** The cube's noise leaves the line's width uncertain. */
        FAINT_LINE,
        /** The line has a beam and the column has none, so the two were not compared. */
        BEAMS_NOT_COMPARED,
        /** A header can be read in two ways. */
        AMBIGUOUS_HEADER,
        /** Errors were asked for, and could not be found. */
        NO_ERRORS,
        /** One member holds most of an ensemble's energy. */
        DOMINANT_MEMBER,
        /** Clouds of an ensemble share pixels. */
        OVERLAPPING_CLOUDS,
        /** The cloud does not stand out in the line, so the envelope's motion stays in its α. */
        NO_OWN_SPECTRUM,
        /** The line maps of a redshifted cloud were taken as given, and not brought to its rest frame. */
        OBSERVED_FRAME,
        /** The dust is too bright to be optically thin, so the column from it is too low. */
        DUST_NOT_THIN,
        /** The channels of the cube were smoothed, which widens the line, and no channel width allows for it. */
        SMOOTHED_CHANNELS
    }

    @Override
    public String toString() {
        return kind + ": " + message;
    }
}
