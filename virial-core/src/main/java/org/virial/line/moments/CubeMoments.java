package org.virial.line.moments;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.virial.diagnostic.Caveat;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.numeric.Channels;

/** One way to measure one cloud's line in a cube. {@link CloudInCube} makes the maps and checks them. */
sealed interface CubeMoments permits WindowMoments, FittedMoments {
    Boundary boundary();

    /** The channels that give the cloud's motion. */
    Channels channels();

    /** Refuses a cloud whose spectra show no line. */
    void requireLine();

    /** The moments over the boundary's box whose means, weighted by a column, are those of the weighted sum of the spectra. */
    PixelMoments weightedBy(Map2D column);

    LineDefects defects();

    /** The line's sum over its channels, in the cube's unit, at each pixel of a grid that holds the boundary. */
    Map2D.PixelFunction sums(Grid around);

    CloudSpectrum spectrum();

    /** The pixels whose line stands so far above their neighbours' that it may hold a spike. */
    default List<Pixel> suspects() {
        return List.of();
    }

    /** One that the cloud's spectra share, if they do. */
    default Optional<PreparedCube.Correction> curvedBaseline() {
        return Optional.empty();
    }

    /** What ends the line of all the gas before it has faded, if the own line is to be judged by itself. */
    default Optional<LineDefects.Limit> endOfLine() {
        return Optional.empty();
    }

    /** The channels that have no data, or a spike. */
    int[] badChannels();

    /** For a pixel of the boundary's box, the covariance of its three sums: see {@link CubeNoise#covariance}. {@code gain} multiplies the noise of a channel. */
    double[] covariance(int pixel, IntToDoubleFunction gain);

    /** These moments with changes to each pixel's three sums. {@code deviates} gives a further map of unit noise. */
    CubeMoments plus(double[][] changes, Supplier<double[]> deviates);

    /** The cloud's own line, from the sums through its aperture. {@code share} is the cloud's part of the column. */
    LineProfile ownLine(
            SurroundingSpectra around, SurroundingSpectra.ApertureSums sums, double share, Consumer<Caveat> doubts);

    /** The kinetic temperature in K over the boundary's box, if the line gives one. */
    default Optional<double[]> temperature() {
        return Optional.empty();
    }

    /** The doubts that only this way of measuring can have. */
    default List<Caveat> caveats() {
        return List.of();
    }

    /** If a fit has left velocity components out: the moments with them, and perhaps with them alone. */
    default List<CubeMoments> withOtherComponents() {
        return List.of();
    }
}
