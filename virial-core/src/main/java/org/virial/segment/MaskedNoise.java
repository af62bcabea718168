package org.virial.segment;

import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;

/** The noise of a cube that is blank or zero beside its lines, from the values that are left. */
final class MaskedNoise {

    private static final int FEWEST_NEGATIVE = 20;

    /** Where fewer voxels of an empty channel are left, the clip is too high for them to measure the noise. */
    private static final double LEAST_SHARE_LEFT = 0.003;

    private static final double USUAL_CLIP = 3;

    private final DoubleSummaryStatistics negativeSquares = new DoubleSummaryStatistics();
    private final List<DoubleSummaryStatistics> positiveByChannel;
    private final BitSet observed = new BitSet();

    private MaskedNoise(Spectra cube, PixelBox box) {
        positiveByChannel = Stream.generate(DoubleSummaryStatistics::new)
                .limit(cube.channels())
                .toList();
        cube.forEachAbove(Double.NEGATIVE_INFINITY, box, 0, cube.channels() - 1, (x, y, channel, value) -> {
            if (value < 0) {
                negativeSquares.accept(value * value);
            } else if (value > 0) {
                positiveByChannel.get(channel).accept(value);
                observed.set(box.index(x, y));
            }
        });
    }

    /** A mask that is wider than the lines leaves negative values, which are noise alone. */
    static double of(Spectra cube, PixelBox box) {
        MaskedNoise values = new MaskedNoise(cube, box);
        return values.negativeSquares.getCount() >= FEWEST_NEGATIVE
                ? Math.sqrt(values.negativeSquares.getAverage())
                : values.ofClipped(box.pixels());
    }

    /** The share of an empty channel that is left says at how many σ the cube was clipped, and the mean of those values gives σ. */
    private double ofClipped(long pixels) {
        List<DoubleSummaryStatistics> channels = positiveByChannel.stream()
                .filter(channel -> channel.getCount() > 0)
                .sorted(Comparator.comparingLong(DoubleSummaryStatistics::getCount))
                .toList();
        if (channels.isEmpty()) {
            return 0;
        }
        double clip = channels.stream()
                .mapToDouble(DoubleSummaryStatistics::getMin)
                .min()
                .orElseThrow();
        DoubleSummaryStatistics empty = channels.get(channels.size() / 4);
        // A low clip leaves something in every observed pixel, which shows the footprint.
        double ofObserved = (double) empty.getCount() / observed.cardinality();
        double share = ofObserved > 0.05 && 2 * channels.size() > positiveByChannel.size()
                ? ofObserved
                : (double) empty.getCount() / (double) pixels;
        // Tukey's approximation to the quantile of a Gaussian.
        double sigmas = 4.91 * (Math.pow(1 - share, 0.14) - Math.pow(share, 0.14));
        double noise = empty.getAverage() * share * Math.sqrt(2 * Math.PI) * Math.exp(sigmas * sigmas / 2);
        boolean isNoise = share > LEAST_SHARE_LEFT && Math.abs(clip / noise - sigmas) < 0.5;
        return isNoise ? noise : clip / USUAL_CLIP;
    }
}
