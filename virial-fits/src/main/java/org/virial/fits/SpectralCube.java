package org.virial.fits;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.virial.line.Transition;
import org.virial.map.VelocityRange;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * A spectral cube, and how its line is measured. By default, a {@link Transition#known() known} hyperfine line is fitted in each pixel. For any other line, moments
 * are taken: each cloud's line is found in the mean of its spectra, a baseline is removed, and nothing is cut by level. The axes may stand in any order. Frequency is read as radio velocity.
 */
public final class SpectralCube {
    private final FitsSource file;
    private final Choices choices;

    /** Only a fresh copy is ever changed, before its cube is made. */
    private static final class Choices {
        OptionalDouble threshold = OptionalDouble.empty();
        Optional<VelocityRange> range = Optional.empty();
        OptionalDouble restFrequency = OptionalDouble.empty();
        Optional<Unit> spectralUnit = Optional.empty();
        Optional<Unit> unit = Optional.empty();
        Optional<Boolean> fitted = Optional.empty();
        Optional<Transition> transition = Optional.empty();
        OptionalInt components = OptionalInt.empty();
        Optional<FitsSource> cube22 = Optional.empty();
        boolean baselines;
    }

    private SpectralCube(FitsSource file, Choices choices) {
        this.file = file;
        this.choices = choices;
    }

    private SpectralCube with(Consumer<Choices> change) {
        Choices copy = new Choices();
        copy.threshold = choices.threshold;
        copy.range = choices.range;
        copy.restFrequency = choices.restFrequency;
        copy.spectralUnit = choices.spectralUnit;
        copy.unit = choices.unit;
        copy.fitted = choices.fitted;
        copy.transition = choices.transition;
        copy.components = choices.components;
        copy.cube22 = choices.cube22;
        copy.baselines = choices.baselines;
        change.accept(copy);
        return new SpectralCube(file, copy);
    }

    /** A cube in which each cloud's line is looked for in all channels. */
    public static SpectralCube of(Path file) {
        return of(FitsSource.of(file));
    }

    /** A cube from any source, such as bytes in memory. */
    public static SpectralCube of(FitsSource file) {
        return new SpectralCube(file, new Choices());
    }

    /** Takes the moments of all channels above a threshold in the cube's own unit, with no baseline removed. */
    public SpectralCube withThreshold(double value) {
        return with(copy -> copy.threshold = OptionalDouble.of(Require.notNegative("The threshold", value)));
    }

    /** Takes the moments of the line, also if it has hyperfine components. */
    public SpectralCube withMoments() {
        return with(copy -> copy.fitted = Optional.of(false));
    }

    /** Fits the line. If no known transition lies at the cube's rest frequency, the model is a Gaussian. */
    public SpectralCube withFit() {
        return with(copy -> copy.fitted = Optional.of(true));
    }

    /** States the transition, which may be one of your own. It must match the cube's rest frequency, if that is known. */
    public SpectralCube withTransition(Transition transition) {
        return with(copy -> copy.transition = Optional.of(transition));
    }

    /** Sets the most velocity components that are fitted in a pixel: 1, or the default of 2. */
    public SpectralCube withComponents(int most) {
        Require.count("The number of velocity components", most, 1, 2);
        return with(copy -> copy.components = OptionalInt.of(most));
    }

    /** Fits a baseline in every spectrum, and not only where the spectra call for one. */
    public SpectralCube withBaselines() {
        return with(copy -> copy.baselines = true);
    }

    /** Adds NH₃ (2,2) to a cube of (1,1), on any grid and with any channels. The fit then gives the kinetic temperature. */
    public SpectralCube withCube22(Path file) {
        return withCube22(FitsSource.of(file));
    }

    /** Adds a cube of NH₃ (2,2), from any source. */
    public SpectralCube withCube22(FitsSource file) {
        return with(copy -> copy.cube22 = Optional.of(file));
    }

    /** Takes all the emission between two velocities, given in either order, as the line, and none beyond. A fit takes the velocity components that lie there. */
    public SpectralCube withVelocityRange(double from, double to, Unit unit) {
        return with(copy -> copy.range = Optional.of(VelocityRange.between(from, to, unit)));
    }

    /** Sets the line's rest frequency, in place of the header's. A velocity axis is moved to it. */
    public SpectralCube withRestFrequency(double value, Unit unit) {
        double hertz = Require.positive("The rest frequency", unit.convert(value, Unit.Kind.FREQUENCY.base()));
        return with(copy -> copy.restFrequency = OptionalDouble.of(hertz));
    }

    /** Sets the unit of the spectral axis, in place of the header's. */
    public SpectralCube withSpectralUnit(Unit unit) {
        return with(copy -> copy.spectralUnit = Optional.of(unit));
    }

    /** Sets the unit of the cube's values, such as K or Jy/beam, in place of its BUNIT. */
    public SpectralCube withUnit(Unit unit) {
        return with(copy -> copy.unit = Optional.of(unit));
    }

    /** Where the cube is read from. */
    public FitsSource file() {
        return file;
    }

    /** The stated threshold, in the cube's own unit. */
    public OptionalDouble threshold() {
        return choices.threshold;
    }

    /** The stated range of the line. */
    public Optional<VelocityRange> velocityRange() {
        return choices.range;
    }

    /** The stated rest frequency, in Hz. */
    public OptionalDouble restFrequency() {
        return choices.restFrequency;
    }

    /** The stated unit of the spectral axis. */
    public Optional<Unit> spectralUnit() {
        return choices.spectralUnit;
    }

    /** The stated unit of the values. */
    public Optional<Unit> unit() {
        return choices.unit;
    }

    /** True if a fit was asked for, false for moments, and empty if that is left to the line. */
    public Optional<Boolean> fitted() {
        return choices.fitted;
    }

    /** The stated transition. */
    public Optional<Transition> transition() {
        return choices.transition;
    }

    /** The stated limit on the velocity components. */
    public OptionalInt components() {
        return choices.components;
    }

    /** The cube of NH₃ (2,2), if one was added. */
    public Optional<FitsSource> cube22() {
        return choices.cube22;
    }

    /** Whether a baseline is fitted in every spectrum. */
    public boolean baselines() {
        return choices.baselines;
    }

    @Override
    public String toString() {
        return "SpectralCube " + file
                + (threshold().isPresent()
                        ? ": threshold " + Text.number(threshold().getAsDouble())
                        : ": each cloud's line")
                + velocityRange().map(range -> ", " + range).orElse("");
    }
}
