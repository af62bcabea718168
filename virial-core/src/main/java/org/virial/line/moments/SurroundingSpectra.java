package org.virial.line.moments;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.numeric.Channels;
import org.virial.numeric.Sums;
import org.virial.repair.ChannelExtremes;
import org.virial.repair.ColumnSpikes;
import org.virial.repair.PreparedSpectra;
import org.virial.support.Failures;

/** The spectra in and around one cloud. Their sum through the cloud's aperture is the spectrum of the cloud alone. */
public final class SurroundingSpectra {
    private static final int FEWEST_FLANK_CHANNELS = 32;
    /** A voxel that gives this many times more to a channel than any other does is a spike. */
    private static final double SPIKE = 10;

    /** The channels of the line, and enough beside them for a baseline. */
    public final Channels band;

    private final PreparedSpectra spectra;
    private final boolean[] inside;

    private final Channels reach;
    private final int[] bad;
    private final SharedGradient gradient;

    /**
     * @param inside for each pixel, whether it lies inside the cloud's boundary
     * @param reach the channels in which the line may lie
     * @param bad the channels to interpolate
     */
    public SurroundingSpectra(PreparedSpectra spectra, boolean[] inside, Channels reach, int[] bad) {
        this(spectra, inside, reach, bad, SharedGradient.NONE);
    }

    /** The same with each spectrum shifted so that a gradient is taken out. The cloud's line gets it back. */
    public SurroundingSpectra(
            PreparedSpectra spectra, boolean[] inside, Channels reach, int[] bad, SharedGradient gradient) {
        this.gradient = gradient;
        this.spectra = spectra;
        this.inside = inside;

        this.reach = reach;
        this.bad = bad;
        band = bandAround(reach).within(new Channels(0, spectra.channels - 1));
    }

    static Channels bandAround(Channels reach) {
        return reach.grow(Math.max(FEWEST_FLANK_CHANNELS, 2 * reach.count()));
    }

    /** 1 for each pixel that was observed, and NaN for the others. */
    public double[] observed() {
        return spectra.arePlain()
                ? DoubleStream.generate(() -> 1).limit(inside.length).toArray()
                : observed(takeCensus(false));
    }

    private double[] observed(SpectrumCensus census) {
        return (census.isComplete() ? census : takeCensus(true)).observed();
    }

    private SpectrumCensus newCensus(boolean countsNoisy) {
        double[] seen = new double[inside.length];
        Arrays.fill(seen, Double.NaN);
        return new SpectrumCensus(seen, band, reach, countsNoisy);
    }

    private SpectrumCensus takeCensus(boolean countsNoisy) {
        SpectrumCensus census = newCensus(countsNoisy);
        spectra.forEachInParts(census::newPart, census::add);
        return census;
    }

    /**
     * The sums through the cloud's aperture. That depends on which pixels were observed, which only all spectra can tell. So that large spectra are
     * read once, one channel predicts those pixels, and the pass that sums the spectra checks the prediction. If it was wrong, the sum is repeated.
     *
     * @param aperture gives the weights from what {@link #observed()} returns
     * @param oneChannel gives the values of a channel within the line
     * */
    public ApertureSums sumThrough(UnaryOperator<double[]> aperture, Supplier<double[]> oneChannel) {
        if (spectra.isInMemory()) {
            return sumWith(aperture.apply(observed()));
        }
        double[] values = oneChannel.get();
        double[] predicted = Arrays.stream(values)
                .map(value -> value != 0 && Double.isFinite(value) ? 1 : Double.NaN)
                .toArray();
        WeightedSum sum;
        try {
            sum = new WeightedSum(aperture.apply(predicted));
        } catch (VirialException notSurrounded) {
            Failures.ofTheCloud(notSurrounded);
            return sumWith(aperture.apply(observed()));
        }
        SpectrumCensus census = newCensus(Arrays.stream(values).anyMatch(value -> value == 0));
        spectra.forEachInParts(() -> new CensusAndSum(census.newPart(), sum.newPart()), part -> {
            census.add(part.census());
            sum.add(part.sum());
        });
        double[] observed = observed(census);
        return Arrays.equals(observed, predicted) ? finished(sum) : sumWith(aperture.apply(observed));
    }

    private record CensusAndSum(SpectrumCensus census, WeightedSum sum) implements PreparedSpectra.Action {
        @Override
        public void at(int pixel, double[] spectrum) {
            census.at(pixel, spectrum);
            sum.at(pixel, spectrum);
        }

        @Override
        public void atPlain(int pixel, double[] spectrum) {
            census.atPlain(pixel, spectrum);
            sum.atPlain(pixel, spectrum);
        }
    }

    /**
     * The weighted sums of the spectra over a band.
     *
     * @param own that of all of them, which is the spectrum of the cloud alone
     * @param whole that of those inside the boundary
     * @param lever the same, with each spectrum times its shift
     * @param ofBackground the share of the emission inside the boundary that the faintest surroundings have too
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record ApertureSums(
            Channels band, double[] own, double[] whole, double[] lever, double shiftVariance, double ofBackground) {}

    /** The sums with given weights, which are 1 inside the boundary. */
    public ApertureSums sumWith(double[] weights) {
        WeightedSum sum = new WeightedSum(weights);
        spectra.forEachInParts(sum::newPart, sum::add);
        return finished(sum);
    }

    /** The moments of the cloud's line. {@code share} is the cloud's part of the column inside the boundary. */
    public OwnLine momentsOf(ApertureSums sums, double share, double correlation, IntPredicate isOtherLine) {
        return new OwnLine(
                        sums.own,
                        sums.whole,
                        withinBand(reach),
                        share,
                        correlation,
                        channel -> isOtherLine.test(band.first() + channel))
                .withGradient(sums.shiftVariance, sums.lever);
    }

    private ApertureSums finished(WeightedSum sum) {
        double[] own = sum.own;
        double[] whole = sum.whole;
        double[] largest = sum.largest.first;
        double[] second = sum.largest.second;
        for (int i = 0; i < own.length; i++) {
            own[i] = second[i] > 0 && Math.abs(largest[i]) > SPIKE * second[i] && isAlone(largest, i)
                    ? Double.NaN
                    : own[i];
        }
        // Bad channels that could not be bridged have become zeros, which are no measurement of a baseline.
        Arrays.stream(bad)
                .filter(channel ->
                        band.contains(channel) && gradient.variance() == 0 && whole[channel - band.first()] == 0)
                .forEach(channel -> {
                    own[channel - band.first()] = Double.NaN;
                    whole[channel - band.first()] = Double.NaN;
                });
        Channels.bridgeGaps(own);
        double ofBackground = ColumnSpikes.lowLevel(sum.integrals) / integralOf(whole);
        return new ApertureSums(
                band, own, whole, sum.lever, gradient.variance(), ofBackground > 0 ? Math.min(1, ofBackground) : 0);
    }

    /** The line's sum in a spectrum over the band, less the level beside it. */
    private double integralOf(double[] spectrum) {
        double within = withinBand(reach).sum(spectrum);
        int beside = band.count() - reach.count();
        return beside == 0 ? within : within - (withinBand(band).sum(spectrum) - within) * reach.count() / beside;
    }

    /** Over the band: the sum of all spectra, and of those inside the boundary. */
    private final class WeightedSum implements PreparedSpectra.Action {
        private final double[] own = new double[band.count()];
        private final double[] whole = new double[band.count()];
        /** The spectra inside the boundary, each times its shift. */
        private final double[] lever = new double[band.count()];

        private final double[] shifted = new double[band.count()];
        private final ChannelExtremes largest = new ChannelExtremes(band.count());
        private final double[] weights;
        private final double scale;

        /** Of the line of a sample of the pixels. The parts share it, since each has pixels of its own. */
        private final double[] integrals;

        WeightedSum(double[] weights) {
            this(
                    weights,
                    1.0
                            / IntStream.range(0, inside.length)
                                    .filter(pixel -> inside[pixel] && weights[pixel] > 0)
                                    .count(),
                    new double[inside.length]);
            Arrays.fill(integrals, Double.NaN);
        }

        private WeightedSum(double[] weights, double scale, double[] integrals) {
            this.integrals = integrals;
            this.weights = weights;
            this.scale = scale;
        }

        WeightedSum newPart() {
            return new WeightedSum(weights, scale, integrals);
        }

        @Override
        public void at(int pixel, double[] spectrum) {
            for (int channel : bad) {
                spectrum[channel] = Double.NaN;
            }
            Channels.bridgeGaps(spectrum);
            for (int channel = 0; channel < spectrum.length; channel++) {
                spectrum[channel] = Double.isNaN(spectrum[channel]) ? 0 : spectrum[channel];
            }
            addShifted(pixel, spectrum);
        }

        @Override
        public void atPlain(int pixel, double[] spectrum) {
            if (bad.length > 0) {
                at(pixel, spectrum);
            } else {
                addShifted(pixel, spectrum);
            }
        }

        private void addShifted(int pixel, double[] spectrum) {
            gradient.undo(pixel, spectrum, band, shifted);
            double weight = scale * weights[pixel];
            integrals[pixel] = weight == 0 || pixel % ColumnSpikes.sampleStep(integrals.length) != 0
                    ? Double.NaN
                    : integralOf(shifted);
            double[] sums = own;
            double[] second = largest.second;
            for (int i = 0; i < sums.length; i++) {
                double part = weight * shifted[i];
                sums[i] += part;
                if (Math.abs(part) > second[i]) {
                    largest.offer(i, part);
                }
            }
            double shift = gradient.shift().applyAsDouble(pixel);
            for (int i = 0, end = inside[pixel] ? whole.length : 0; i < end; i++) {
                whole[i] += weight * shifted[i];
                lever[i] += weight * shift * shifted[i];
            }
        }

        void add(WeightedSum later) {
            Sums.add(own, later.own);
            Sums.add(whole, later.whole);
            Sums.add(lever, later.lever);
            largest.add(later.largest);
        }
    }

    private static boolean isAlone(double[] values, int i) {
        return IntStream.of(i - 2, i + 2)
                .noneMatch(
                        next -> next >= 0 && next < values.length && 3 * Math.abs(values[next]) > Math.abs(values[i]));
    }

    private Channels withinBand(Channels channels) {
        return new Channels(channels.first() - band.first(), channels.last() - band.first());
    }
}
