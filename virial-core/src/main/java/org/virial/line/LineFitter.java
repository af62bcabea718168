package org.virial.line;

import java.util.List;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.BandSample;
import org.virial.line.fit.BrightSpectra;
import org.virial.line.fit.FitBand;
import org.virial.line.fit.PixelFit;
import org.virial.line.fit.SpectrumFitter;
import org.virial.map.Grid;
import org.virial.map.Spectra;
import org.virial.numeric.VelocityAxis;
import org.virial.repair.ChannelSmoothing;
import org.virial.repair.CheckedSpectra;
import org.virial.support.Require;

/**
 * Fits a line with hyperfine structure, or a plain Gaussian, by least squares. It is immutable and safe across threads.
 *
 * <pre>
 * φ(u) = Σ s · exp(−(u − v − δ(1 − v/c))² / 2σ²)
 * T(u) = P · (1 − exp(−τφ)) / (1 − exp(−0.3τ)) + a baseline
 * </pre>
 *
 * Here u is radio velocity at the transition's rest frequency, and δ and s are the offsets and strengths of its components. NH₃ (2,2) shares P, v and σ with (1,1), and
 * has the optical depth rτ. A line is detected if its correlation with the thin profile is five times the noise. A second velocity component is accepted if it lowers χ² by
 * k ln n, for k more parameters and n channels. The noise, and its correlation between channels, are measured from the data. Zeros and NaN are blanks.
 *
 * <p>The model is averaged over each channel, so σ is that of the gas. A curved baseline, hyperfine anomalies, a line of another transition and
 * an offset between the two ammonia lines are allowed for where the spectra show them.
 */
public final class LineFitter {
    /** In channels. */
    private static final double MOST_UNEVEN = 0.05;

    private final Transition transition;
    private final int components;
    private final double shift;
    final boolean baselines;

    private LineFitter(Transition transition, int components, double shift, boolean baselines) {
        this.baselines = baselines;
        this.transition = Require.given(transition, "The transition is null. Give one, such as Transition.NH3_1_1.");
        this.components = Require.count("The number of velocity components", components, 1, 2);
        this.shift = Require.finite("The offset of the observed hyperfine component", shift);
    }

    /** A fitter of one transition, with up to two velocity components. */
    public static LineFitter of(Transition transition) {
        return new LineFitter(transition, 2, 0, false);
    }

    /** Sets the most velocity components in a spectrum: 1 or 2. */
    public LineFitter withComponents(int most) {
        return new LineFitter(transition, most, shift, baselines);
    }

    /** For a band that was centred on one hyperfine component, at an offset in km/s: the gas may then have a velocity at which the main line lies beyond the band. */
    public LineFitter withObservedOffset(double offset) {
        return new LineFitter(transition, components, offset, baselines);
    }

    /**
     * Fits a straight baseline in every spectrum. By default, that is done only if the typical spectrum of the cube calls for one, and otherwise in those
     * spectra that do.
     */
    public LineFitter withBaselines() {
        return new LineFitter(transition, components, shift, true);
    }

    /** The transition. */
    public Transition transition() {
        return transition;
    }

    /** The most velocity components in a spectrum. */
    public int components() {
        return components;
    }

    /** Fits one spectrum in K, whose evenly spaced channels lie at the given radio velocities in km/s. */
    public LineFit fit(double[] velocities, double[] spectrum) {
        return fit(List.of(bandOf(transition, velocities, spectrum)), List.of(spectrum));
    }

    /** Fits NH₃ (1,1) together with (2,2). Each has its own channels, in velocities at its own rest frequency. */
    public LineFit fit(double[] velocities, double[] spectrum, double[] velocities22, double[] spectrum22) {
        requireAmmonia();
        return fit(
                List.of(bandOf(transition, velocities, spectrum), bandOf(Transition.NH3_2_2, velocities22, spectrum22)),
                List.of(spectrum, spectrum22));
    }

    private LineFit fit(List<FitBand> bands, List<double[]> spectra) {
        BrightSpectra only = new BrightSpectra();
        only.add(spectra);
        return new LineFit(only.adapt(new SpectrumFitter(bands, components)).fit(spectra), transition, 1);
    }

    private FitBand bandOf(Transition line, double[] velocities, double[] spectrum) {
        Require.count("The number of velocities", velocities.length, spectrum.length, spectrum.length);
        FitBand band = bandOf(
                line,
                velocities.length,
                channel -> (velocities[(int) Math.floor(channel)] + velocities[(int) Math.ceil(channel)]) / 2);
        FitBand measured = BandSample.measure(band, List.of(spectrum), ChannelSmoothing.NONE, baselines);
        // With no other spectrum to share it, a lone hump may as well be a line as a curved baseline.
        return !measured.noise().ripples().isEmpty()
                        && new SpectrumFitter(List.of(band), 2)
                                        .fit(List.of(spectrum))
                                        .outcome()
                                == PixelFit.Outcome.TOO_BROAD
                ? band
                : measured;
    }

    FitBand bandOf(Transition line, int channels, VelocityAxis axis) {
        FitBand band = FitBand.of(line.pattern(), channels, axis, line.equals(transition) ? -shift : 0);
        if (!IntStream.range(0, channels)
                .allMatch(channel -> Math.abs(band.channelAt(axis.at(channel)) - channel) < MOST_UNEVEN)) {
            throw new VirialException(
                    "The channels of " + line.name()
                            + " are not evenly spaced. Resample the spectrum, or fill the gaps in its axis with blank channels.");
        }
        return band;
    }

    /** A cube on a grid, whose velocities are radio velocities at the transition's rest frequency. Its spectra are fitted when they are first needed. */
    public FittedCube fit(Spectra cube, Grid grid) {
        return new LazilyFittedCube(this, List.of(CheckedSpectra.of(cube, grid.box())), grid);
    }

    /** The same for NH₃ (1,1) with (2,2). The two cubes lie on one grid and have units of one kind. Their channels may differ. */
    public FittedCube fit(Spectra cube, Spectra cube22, Grid grid) {
        requireAmmonia();
        return new LazilyFittedCube(
                this, List.of(CheckedSpectra.of(cube, grid.box()), CheckedSpectra.of(cube22, grid.box())), grid);
    }

    private void requireAmmonia() {
        if (!transition.equals(Transition.NH3_1_1)) {
            throw new VirialException("NH3 (2,2) is fitted only together with NH3 (1,1), and the first line is "
                    + transition.name() + ".");
        }
    }

    @Override
    public String toString() {
        return "LineFitter of " + transition
                + (components == 1 ? "; one velocity component" : "; up to two velocity components");
    }
}
