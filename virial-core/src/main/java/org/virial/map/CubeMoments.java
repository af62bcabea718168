package org.virial.map;

import java.util.List;
import java.util.OptionalDouble;
import org.virial.internal.spectrum.Channels;
import org.virial.internal.spectrum.CubeNoise;
import org.virial.internal.spectrum.LineDefects;
import org.virial.internal.spectrum.PixelMoments;

/** One way to take the moments of one cloud's line from a cube. {@link CloudInCube} makes the maps and checks them. */
sealed interface CubeMoments permits WindowMoments, VoxelMoments {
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

    /** The highest value in the cube's unit, if the cloud's own voxels tell it. */
    OptionalDouble peak();

    CloudSpectrum spectrum();

    /** The pixels whose line stands so far above their neighbours' that it may hold a spike. */
    default List<Pixel> suspects() {
        return List.of();
    }

    /** The channels that have no data, or a spike. */
    int[] badChannels();

    /** For a pixel of the boundary's box, the covariance of its three sums: see {@link CubeNoise#covariance}. */
    double[] covariance(int pixel);

    /** These moments with changes to each pixel's three sums. */
    CubeMoments plus(double[][] changes);
}
