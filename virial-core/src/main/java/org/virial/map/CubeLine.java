package org.virial.map;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Channels;
import org.virial.unit.Unit;

/** What a cube shows of one cloud. */
sealed interface CubeLine permits CloudLine, VoxelLine {
    /** The maps of a line over the boundary's box, in km/s. */
    record Maps(Map2D velocity, Map2D dispersion, List<Caveat> caveats) {}

    Boundary boundary();

    /** Refuses a cloud whose spectra show no line. */
    void requireLine();

    /** The maps whose means, weighted by a column over the boundary's box, are those of the weighted sum of the spectra. */
    Maps weightedBy(Map2D column);

    /** The line's integral in K km/s, over a grid that holds the boundary. */
    Map2D integral(Grid window);

    /** What a sum over channels is in K km/s. */
    double perChannel();

    /** The highest value in the cube's unit, if the cloud's own voxels tell it. */
    OptionalDouble peak();

    CloudSpectrum spectrum();

    /** The channels that give the cloud's motion. */
    Channels channels();

    /** The channels that have no data, or a spike. */
    int[] badChannels();

    /** For a pixel of the boundary's box, the covariance of its three sums for noise of 1, in the order 00, 01, 02, 11, 12, 22. */
    double[] covariance(int pixel);

    /** This line with changes to each pixel's sums of the values times the powers 0, 1 and 2 of the channel's offset. */
    CubeLine plus(double[][] changes);

    static double step(Spectra spectra, double channel) {
        return Math.abs(spectra.velocity(channel + 0.5) - spectra.velocity(channel - 0.5));
    }

    static double perChannel(Spectra spectra, double channel) {
        if (spectra.unit().kind() != Unit.Kind.TEMPERATURE) {
            throw new VirialException("The cube is in " + spectra.unit()
                    + ", and only one in K can give the column. Calibrate its unit with its beam.");
        }
        return spectra.unit().toBase(1) * step(spectra, channel);
    }

    /** That covariance for channels at these offsets, less a baseline from so many others; zero for none. */
    static double[] covariance(DoubleStream offsets, int baselineChannels) {
        double[] sums = new double[5];
        offsets.forEach(offset -> Arrays.setAll(sums, power -> sums[power] + Math.pow(offset, power)));
        DoubleBinaryOperator between = (a, b) ->
                sums[(int) (a + b)] + (baselineChannels == 0 ? 0 : sums[(int) a] * sums[(int) b] / baselineChannels);
        return new double[] {
            between.applyAsDouble(0, 0),
            between.applyAsDouble(0, 1),
            between.applyAsDouble(0, 2),
            between.applyAsDouble(1, 1),
            between.applyAsDouble(1, 2),
            between.applyAsDouble(2, 2)
        };
    }
}
