package org.virial.line.moments;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.FitBand;
import org.virial.line.fit.FittedLine;
import org.virial.line.fit.PixelFit;
import org.virial.line.fit.SpectrumFitter;
import org.virial.numeric.Channels;
import org.virial.numeric.Sums;

/** A cloud's own line as the fit of one component to the sum of the spectra through its aperture. */
public final class FittedOwnLine {
    private FittedOwnLine() {}

    /**
     * The cloud's line in the channels of the sums.
     *
     * @param band as the cloud's pixels were fitted in it
     * @param typical the cloud's line in those pixels, and any other cloud's line there, from which the fit starts
     * @param window the channels that hold it
     * @param share the cloud's part of the column
     * @throws OwnLine.NotInTheLine if the line is the envelope's
     * @throws VirialException if the noise hides the cloud's line
     */
    public static LineProfile of(
            SurroundingSpectra.ApertureSums sums,
            FitBand band,
            List<FittedLine> typical,
            Channels window,
            double share) {

        Channels summed = sums.band();
        UnaryOperator<double[]> padded = part -> IntStream.range(0, band.channels())
                .mapToDouble(channel -> summed.contains(channel) ? part[channel - summed.first()] : Double.NaN)
                .toArray();
        PixelFit ofWhole = SpectrumFitter.fitNear(band, padded.apply(sums.whole()), typical)
                .getKey();
        FittedLine whole = ofWhole.lines().stream()
                .findFirst()
                .orElseThrow(
                        () -> new VirialException("The mean of the spectra inside its boundary could not be fitted."));
        Map.Entry<PixelFit, double[]> fit = SpectrumFitter.fitNear(
                band,
                padded.apply(sums.own()),
                Stream.concat(Stream.of(whole), typical.stream().skip(1)).toList());
        double[] own = fit.getValue();
        FittedLine line = fit.getKey().lines().stream().findFirst().orElse(null);
        double error =
                line == null ? whole.error(FittedLine.Quantity.INTEGRAL) : line.error(FittedLine.Quantity.INTEGRAL);
        double integral = line == null ? 0 : line.integral();
        if (integral + 2 * error < OwnLine.LEAST_EMISSION * share * whole.integral()) {
            throw new OwnLine.NotInTheLine(integral / whole.integral(), share);
        }
        if (line == null
                || integral < SpectrumFitter.DETECTED * error
                || 2 * line.error(FittedLine.Quantity.DISPERSION) > OwnLine.MOST_VARIANCE_ERROR * line.dispersion()) {
            throw new VirialException(
                    "Once the envelope's line is subtracted, the noise hides the cloud's. A deeper cube would show it.");
        }
        double[] alone = fit.getKey().linesIn(0);
        double[] model = fit.getKey().modelOf(0, own);
        double width = line.dispersion() / band.width();
        double ofGradient = sums.shiftVariance() == 0
                ? 0
                : sums.shiftVariance() + 2 * covarianceWithShift(padded.apply(sums.lever()), alone, ofWhole.linesIn(0));
        return new LineProfile(
                summed.stream()
                        .mapToDouble(channel -> own[channel] - model[channel] + alone[channel])
                        .toArray(),
                new Channels(window.first() - summed.first(), window.last() - summed.first()),
                band.channelAt(line.velocity()) - summed.first(),
                Math.max(0, width * width + band.blur() + ofGradient),
                2 * width * line.error(FittedLine.Quantity.DISPERSION) / band.width());
    }

    /**
     * The covariance of the shift that was taken out with what is left of the cloud's velocity. The spectra, each times its shift, add up to that covariance times the
     * change of the cloud's line for each channel that it moves, and to some multiple of the whole line.
     */
    private static double covarianceWithShift(double[] lever, double[] own, double[] whole) {
        double[] sums = new double[5];
        for (int i = 1; i + 1 < lever.length; i++) {
            double moved = (own[i - 1] - own[i + 1]) / 2;
            if (!Double.isNaN(lever[i])) {
                Sums.add(sums, new double[] {
                    moved * moved, moved * whole[i], whole[i] * whole[i], moved * lever[i], whole[i] * lever[i]
                });
            }
        }
        return (sums[3] * sums[2] - sums[4] * sums[1]) / (sums[0] * sums[2] - sums[1] * sums[1]);
    }
}
