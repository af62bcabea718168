package org.virial.line;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.virial.line.fit.AmmoniaTemperature;
import org.virial.line.fit.FittedLine;
import org.virial.line.fit.FittedLine.Quantity;
import org.virial.line.fit.HyperfinePattern;
import org.virial.line.fit.PixelFit;

/** The fit of one spectrum, or of the two ammonia spectra of one pixel. */
public final class LineFit {
    /** How a fit has ended. */
    public enum Outcome {
        /** One or two velocity components were fitted. */
        FITTED,
        /** The spectrum is blank or zero. */
        NO_SPECTRUM,
        /** No line stands five times above the noise. */
        NOT_DETECTED,
        /** The line lies under the continuum, so it is not that of all the gas. */
        ABSORBED,
        /** The main line lies beyond the band, which holds only some satellites. */
        BAND_MISSES_THE_LINE,
        /** The line is too broad to be told from the baseline. */
        TOO_BROAD,
        /** The fit did not settle, or the data do not fix its parameters. */
        NOT_CONVERGED
    }

    /**
     * One velocity component.
     *
     * @param velocity the radio velocity of the gas in km/s
     * @param dispersion σ in km/s, with its thermal part and without the channels' own width
     * @param intensity the integral over the band, in the spectrum's unit times km/s
     * @param opticalDepth that of all hyperfine components together. Noise can make that of a thin line negative. It is empty for a plain Gaussian
     * @param excitationTemperature in K, for a spectrum in K that fills its beam; empty unless the optical depth is over three times its error
     * @param depthRatio the optical depth of NH₃ (2,2) over that of (1,1); empty without (2,2)
     */
    public record Component(
            Estimate velocity,
            Estimate dispersion,
            Estimate intensity,
            Optional<Estimate> opticalDepth,
            Optional<Estimate> excitationTemperature,
            Optional<Estimate> depthRatio) {
        /**
         * The kinetic temperature in K, if the ratio is over three times its error. Among faint spectra, those that pass this test are the ones that noise has made warm.
         * So do not average these values: {@link LineMaps} pools the ratios instead.
         */
        public Optional<Estimate> temperature() {
            return depthRatio
                    .filter(ratio -> ratio.value() > AmmoniaTemperature.MEASURED * ratio.error())
                    .flatMap(LineFit::temperatureAt);
        }

        @Override
        public String toString() {
            return "v = " + velocity + " km/s, sigma = " + dispersion + " km/s"
                    + opticalDepth.map(depth -> ", tau = " + depth).orElse("")
                    + temperature().map(kelvin -> ", T = " + kelvin + " K").orElse("");
        }
    }

    /** In K (Fixsen 2009). */
    private static final double BACKGROUND = 2.7255;

    /** h/k in K per Hz. */
    private static final double KELVIN_PER_HERTZ = 4.799243073e-11;

    private final PixelFit fit;
    private final Transition transition;
    private final double kelvinPerUnit;

    /** @param kelvinPerUnit NaN if the spectrum is not a temperature */
    LineFit(PixelFit fit, Transition transition, double kelvinPerUnit) {
        this.fit = fit;
        this.transition = transition;
        this.kelvinPerUnit = kelvinPerUnit;
    }

    static Optional<Estimate> temperatureAt(Estimate ratio) {
        return Optional.of(AmmoniaTemperature.kelvinAt(ratio.value()))
                .filter(Double::isFinite)
                .map(kelvin -> new Estimate(kelvin, AmmoniaTemperature.errorAt(kelvin, ratio.error())));
    }

    /** How the fit has ended. */
    public Outcome outcome() {
        return Outcome.valueOf(fit.outcome().name());
    }

    /** The velocity components, the brighter one first. There are none unless the outcome is {@code FITTED}. */
    public List<Component> components() {
        return fit.lines().stream()
                .map(line -> new Component(
                        new Estimate(line.velocity(), line.error(Quantity.VELOCITY)),
                        new Estimate(line.dispersion(), line.error(Quantity.DISPERSION)),
                        new Estimate(line.integral(), line.error(Quantity.INTEGRAL)),
                        Optional.of(new Estimate(line.depth(), line.error(Quantity.DEPTH)))
                                .filter(depth -> transition.isHyperfine()),
                        excitationOf(line),
                        Optional.of(new Estimate(line.ratio(), line.error(Quantity.RATIO)))
                                .filter(ratio -> !Double.isNaN(ratio.value()))))
                .toList();
    }

    /** J(T_ex) = J(T_background) + P / (1 − exp(−0.3τ)), where J is the Rayleigh–Jeans temperature of a black body. */
    private Optional<Estimate> excitationOf(FittedLine line) {
        if (Double.isNaN(kelvinPerUnit)
                || !(line.depth() > 3 * line.error(Quantity.DEPTH) && line.error(Quantity.DEPTH) > 0)) {
            return Optional.empty();
        }
        double quantum = KELVIN_PER_HERTZ * transition.hertz();
        double absorbed = -Math.expm1(-HyperfinePattern.REFERENCE_SHARE * line.depth());
        double byAmplitude = kelvinPerUnit / absorbed;
        double byDepth = -byAmplitude * line.amplitude() * HyperfinePattern.REFERENCE_SHARE * (1 - absorbed) / absorbed;
        double radiation = quantum / Math.expm1(quantum / BACKGROUND) + byAmplitude * line.amplitude();
        double variance = byAmplitude * byAmplitude * line.covariance(Quantity.AMPLITUDE, Quantity.AMPLITUDE)
                + 2 * byAmplitude * byDepth * line.covariance(Quantity.AMPLITUDE, Quantity.DEPTH)
                + byDepth * byDepth * line.covariance(Quantity.DEPTH, Quantity.DEPTH);
        double kelvin = quantum / Math.log1p(quantum / radiation);
        return Optional.of(new Estimate(
                kelvin, Math.sqrt(Math.max(0, variance)) * kelvin * kelvin / (radiation * (radiation + quantum))));
    }

    /** χ² over all channels of the one or two spectra, with no allowance for correlated noise. Empty if nothing was fitted. */
    public OptionalDouble chiSquared() {
        return fit.lines().isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(fit.chiSquared());
    }

    /** The number of channels, less that of the parameters and the baselines. */
    public int degreesOfFreedom() {
        return fit.freedom();
    }

    /** The rms of one channel of the first spectrum, in its unit. Empty if there is no spectrum. */
    public OptionalDouble noise() {
        return DoubleStream.of(fit.noise()).filter(Double::isFinite).findFirst();
    }

    @Override
    public String toString() {
        return fit.lines().isEmpty()
                ? "A spectrum " + PixelFit.wordsFor(fit.outcome())
                : components().stream()
                        .map(Component::toString)
                        .collect(Collectors.joining("\n  ", "Fit of " + transition.name() + ":\n  ", ""));
    }
}
