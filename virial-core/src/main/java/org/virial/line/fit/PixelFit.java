package org.virial.line.fit;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.numeric.Sums;

/**
 * The fit of one pixel's spectra.
 *
 * @param bands with all that this fit has allowed for
 * @param lines with the largest integral first; none unless the outcome is a fit
 * @param chiSquared over all bands, with no allowance for correlated noise
 * @param noise the rms of a channel of the first band
 * @param unexplained the power that the first band's residuals have beyond their noise, over that of the model
 * @param cutLevel the fraction of its peak at which a mask has cut the spectrum
 * @param spikes how many were left out
 */
public record PixelFit(
        List<FitBand> bands,
        Outcome outcome,
        List<FittedLine> lines,
        double chiSquared,
        int freedom,
        double noise,
        double unexplained,
        double cutLevel,
        int spikes) {
    /** Beyond this, the model does not describe the spectrum. */
    public static final double MOST_UNEXPLAINED = 0.05;

    public enum Outcome {
        FITTED,
        NO_SPECTRUM,
        NOT_DETECTED,
        ABSORBED,
        BAND_MISSES_THE_LINE,
        TOO_BROAD,
        NOT_CONVERGED
    }

    public static PixelFit failed(List<FitBand> bands, Outcome outcome, double noise) {
        return new PixelFit(bands, outcome, List.of(), Double.NaN, 0, noise, 0, 0, 0);
    }

    public PixelFit withSpikes(int count) {
        return count == 0
                ? this
                : new PixelFit(bands, outcome, lines, chiSquared, freedom, noise, unexplained, cutLevel, count);
    }

    /** The lines in one band, with no baseline. */
    public double[] linesIn(int band) {
        return BandModel.of(bands.get(band), lines, band > 0);
    }

    /** The same with the baseline that they leave in a spectrum. It is NaN at that spectrum's blanks. */
    public double[] modelOf(int band, double[] spectrum) {
        double[] model = linesIn(band);
        BandSpectrum data = new BandSpectrum(bands.get(band), spectrum);
        data.refineNoise(model, 0);
        return Sums.plus(model, data.baselineUnder(model));
    }

    /** Why pixels have no line, such as "3 with no line above the noise"; empty if all have one. */
    public static String failuresAmong(Stream<Outcome> outcomes) {
        return outcomes
                .filter(outcome -> outcome != Outcome.FITTED)
                .collect(Collectors.groupingBy(outcome -> outcome, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + " " + wordsFor(count.getKey()))
                .collect(Collectors.joining(", "));
    }

    public static String wordsFor(Outcome outcome) {
        return switch (outcome) {
            case FITTED -> "with a fit";
            case NO_SPECTRUM -> "with no spectrum";
            case NOT_DETECTED -> "with no line above the noise";
            case ABSORBED -> "with the line in absorption";
            case BAND_MISSES_THE_LINE -> "where the band misses the main line and holds only satellites";
            case TOO_BROAD -> "with a line too broad to tell from the baseline";
            case NOT_CONVERGED -> "where the fit did not converge";
        };
    }
}
