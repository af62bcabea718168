package org.virial.diagnostic;

/**
 * A reason to doubt a result, which travels with it.
 *
 * @param kind what a program tests for
 * @param message what a person reads; its wording may change between releases
 */
public record Caveat(Kind kind, String message) {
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
        NO_OWN_SPECTRUM
    }

    @Override
    public String toString() {
        return kind + ": " + message;
    }
}
