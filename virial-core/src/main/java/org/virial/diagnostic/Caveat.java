package org.virial.diagnostic;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A reason to doubt a result, which travels with it. It says how far α may be off, and the interval for the true ratio is widened by that.
 *
 * @param kind what a program tests for
 * @param message what a person reads; its wording may change between releases
 * @param facts the numbers behind the message, for a program to act on
 */
public record Caveat(Kind kind, String message, Map<Fact, Double> facts) {
    /** The cost of a doubt whose size cannot be worked out. */
    public static final double UNKNOWN_FACTOR = 3;

    /** The numbers that a caveat can carry. Later releases may add more. */
    public enum Fact {
        /** How many pixels are concerned. */
        PIXELS,
        /** How many of them are corrupt, so that the input may be meaningless. */
        CORRUPT_PIXELS,
        /** How many maps may lie elsewhere on the sky than they were read. */
        MISPLACED_MAPS,
        /** The fraction of the mass that has data. */
        COVERAGE,
        /** The least factor by which α may have to be multiplied. */
        ALPHA_LOW,
        /** The greatest such factor. */
        ALPHA_HIGH,
        /** The least factor by which the non-thermal energy may have to be multiplied. An analysis turns it into one of α. */
        MOTION_LOW,
        /** The greatest such factor. */
        MOTION_HIGH,
        /** The factor by which the surface term may be off, either way. */
        SURFACE_FACTOR
    }

    /** Copies the facts. */
    public Caveat {
        facts = Map.copyOf(facts);
    }

    /** A caveat with no facts. It costs {@link #UNKNOWN_FACTOR} on the side of its kind's bias. */
    public Caveat(Kind kind, String message) {
        this(kind, message, Map.of());
    }

    /** This caveat with one more fact. A value that is not finite is left out. */
    public Caveat with(Fact fact, double value) {
        Map<Fact, Double> all = new HashMap<>(facts);
        all.put(fact, value);
        return Double.isFinite(value) ? new Caveat(kind, message, all) : this;
    }

    /** This caveat, for a doubt that would multiply α by a factor if it were borne out. */
    public Caveat orAlphaTimes(double factor) {
        return factor > 0 ? with(Fact.ALPHA_LOW, Math.min(1, factor)).with(Fact.ALPHA_HIGH, Math.max(1, factor)) : this;
    }

    /** This caveat, for a doubt that may move α by a factor either way. */
    public Caveat withAlphaWithin(double factor) {
        return with(Fact.ALPHA_LOW, Math.min(factor, 1 / factor)).with(Fact.ALPHA_HIGH, Math.max(factor, 1 / factor));
    }

    /** This caveat, for a doubt that may multiply the non-thermal energy by anything between two factors. */
    public Caveat withMotionBetween(double low, double high) {
        return with(Fact.MOTION_LOW, low).with(Fact.MOTION_HIGH, high);
    }

    /** One of the facts, if this caveat has it. */
    public OptionalDouble fact(Fact fact) {
        Double value = facts.get(fact);
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** Returns the factor, 1 or less, by which this caveat lowers the interval's lower end. */
    public double lowFactor() {
        return fact(Fact.ALPHA_LOW)
                .orElse(kind.bias == Bias.TOO_HIGH || kind.bias == Bias.EITHER ? 1 / UNKNOWN_FACTOR : 1);
    }

    /** Returns the factor, 1 or more, by which this caveat raises the interval's upper end. */
    public double highFactor() {
        return fact(Fact.ALPHA_HIGH).orElse(kind.bias == Bias.TOO_LOW || kind.bias == Bias.EITHER ? UNKNOWN_FACTOR : 1);
    }

    /** Whether the input may be meaningless, so that no verdict is given. */
    public boolean withholdsVerdict() {
        return kind == Kind.IMPLAUSIBLE_VALUES || facts.containsKey(Fact.CORRUPT_PIXELS);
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

    /** The kinds of doubt, each with when it is given and what it costs. The manual's table is made from these. Later releases may add more. */
    public enum Kind {
        TOUCHES_MAP_EDGE(
                Bias.EITHER,
                "The boundary touches an edge, a blank or a footprint of zeros: of the map, of the cube, or of the file in which the cloud was found",
                "3"),
        UNRESOLVED(
                Bias.NONE,
                "The cloud is too small for the extrapolation to no beam, so its gravity has only the rough correction. Or it has under 20 pixels",
                "Half the logarithm of that correction is added to the scatter. For N pixels, α may be too high by 1 + 2/N"),
        NO_PEAK(Bias.EITHER, "The cloud's highest pixel is on its rim, and the column is higher still outside", "3"),
        HOLES(
                Bias.EITHER,
                "Blank column pixels were interpolated, or the boundary has a hole that is not an edge of the cloud",
                "Blanks: 1 + their share of the column. A hole of k of N pixels: too high by 1 + 6k/N"),
        OUTLYING_PIXELS(
                Bias.EITHER,
                "Pixels that were not repaired differ grossly from their surroundings",
                "α without those pixels, divided by α. A patch of corrupt columns also withholds the verdict"),
        IMPLAUSIBLE_VALUES(
                Bias.EITHER,
                "The cloud's values are outside the ranges for their unit. This is not checked if you have changed G",
                "3, and the verdict is withheld"),
        AMBIGUOUS_HEADER(
                Bias.EITHER,
                "A header can be read in two ways, or does not say in which frame a redshifted line's maps are",
                "α by the other reading, divided by α, if that can be computed"),
        DISTORTED_PIXELS(
                Bias.EITHER,
                "The projection changes the pixels' size across the cloud",
                "The ratio of the largest size to the smallest"),
        UNCERTAIN_ENVELOPE(
                Bias.EITHER,
                "Data cover under 85% of the cloud's surroundings; or Abel's method and the nonlocal method give masses that differ by a factor of more than 1.7; or the envelope could not be removed",
                "Too high by 1.4; the ratio of the two masses; 3"),
        LOW_LINE_COVERAGE(
                Bias.EITHER,
                "Part of the mass has no line data",
                "That part may have half or twice the non-thermal energy"),
        UNCERTAIN_TEMPERATURE(
                Bias.EITHER,
                "Part of the mass has no temperature of its own, for the gas or for the dust. Or the line is narrower than its temperature allows",
                "The temperature that was filled in may be off by 30%, and the gas may be as cold as its line requires"),
        HYPERFINE_TRACER(
                Bias.TOO_HIGH,
                "The width of a line such as NH₃, N₂H⁺, HCN or C¹⁷O is a second moment. It was taken from a cube without a fit, or from a map whose unit, name or header marks it as a moment",
                "The gas may have thermal motion alone"),
        OPTICALLY_THICK(
                Bias.TOO_HIGH,
                "The tracer is ¹²CO, HCO⁺, HCN, HNC or CS, and has no excitation temperature; or a line or dust is too bright to be corrected; or a column in LTE comes from an integrated map; or a fitted optical depth above 6 narrows the own spectrum",
                "For a tracer, the broadening by the optical depth that the cloud's column gives to ¹²CO, or by a depth of 10. For what is too bright, up to 3. For an integrated map, the mass that the line's peak implies. For the own spectrum, too low by 1.25"),
        TRUNCATED_LINE(
                Bias.EITHER,
                "A threshold, a mask, a velocity range or the band's end cuts the line; or its wings sink into the noise",
                "Too low by the variance that a Gaussian loses when it is cut at that level. Wings that were taken from a model may be off by half"),
        OTHER_EMISSION(
                Bias.TOO_LOW,
                "More than 2% of a cube's emission in the boundary lies outside the cloud's line; or the line holds a second peak that does not follow Σ; or a fit found a second velocity component",
                "3, or 1.35 if the cloud has its own spectrum. For a fit, α with both components divided by α"),
        BAD_CHANNELS(
                Bias.EITHER,
                "Spikes or bad channels within the line were interpolated",
                "5% of the line's variance for each channel"),
        UNCERTAIN_BASELINE(
                Bias.EITHER,
                "The band has too few free channels for a baseline; or the baseline misses the spectrum by more than 0.6% of the peak and twice the noise; or it may be real emission; or the line dips below it",
                "3"),
        UNRESOLVED_LINE(
                Bias.EITHER,
                "The second moment of a cube's line is under 0.55 channels",
                "Its variance may be too high by Δv²/6, or too low by Δv²/12"),
        FAINT_LINE(
                Bias.EITHER,
                "A cube's noise leaves the line's variance uncertain",
                "1 + the relative error of that variance"),
        POOR_FIT(
                Bias.EITHER,
                "The fit leaves much of the spectrum unexplained, in pixels that give more than 10% of the cloud's emission",
                "3"),
        NO_OWN_SPECTRUM(
                Bias.NONE,
                "The cloud does not stand out in the line, so it has no α_own",
                "If the line is the envelope's, the cloud may have thermal motion alone"),
        OUTSIDE_CALIBRATION(
                Bias.EITHER,
                "The cloud's Mach number is above that of any simulated clump; or one velocity gradient that may be rotation holds more than 60% of the kinetic energy",
                "The square root of the ratio of the Mach numbers; too low by 1 + 1.3 times the gradient's share"),
        DOUBTFUL_SURFACE(
                Bias.NONE,
                "A few pixels of the rim, or a brighter neighbour, change the surface term by more than a factor of 1.5. Or the density at the cloud's surface comes out above its mean density, or as zero under an envelope",
                "That change, or else 3, in the surface term. It does not move α"),
        DOUBTFUL_ERRORS(
                Bias.NONE,
                "Noise was drawn with no beam known; or noisy copies had no mass or no surface term; or adding the stated noise once more changes the median α by more than 25%",
                "That change of α"),
        NO_ERRORS(Bias.EITHER, "Among many clouds, this one has no error bars. The caveat gives the reason", "3"),
        DOMINANT_MEMBER(
                Bias.NONE,
                "One cloud holds more than half of an ensemble's T or W. The caveat gives α_tot without that cloud",
                "None"),
        OVERLAPPING_CLOUDS(Bias.NONE, "Members of an ensemble share pixels of a column map, or voxels", "None");

        private final Bias bias;
        private final String when;
        private final String cost;

        Kind(Bias bias, String when, String cost) {
            this.bias = bias;
            this.when = when;
            this.cost = cost;
        }

        /** Which way this kind of doubt can have moved the measured α, unless a caveat's facts say more. */
        public Bias bias() {
            return bias;
        }

        /** When it is given, in words. */
        public String when() {
            return when;
        }

        /** The factor by which it widens the interval, in words. */
        public String cost() {
            return cost;
        }
    }

    /** Which way a doubt can have moved the measured α. */
    public enum Bias {
        /** It does not move α. */
        NONE,
        /** The measured α may be too high. */
        TOO_HIGH,
        /** The measured α may be too low. */
        TOO_LOW,
        /** It may be either. */
        EITHER
    }

    @Override
    public String toString() {
        return kind + ": " + message;
    }
}
