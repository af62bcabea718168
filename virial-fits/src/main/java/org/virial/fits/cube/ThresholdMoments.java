package org.virial.fits.cube;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.support.Heap;
import org.virial.support.Text;

/** The moment maps of a cube's channels above a stated threshold, summed while its voxels stream past. */
public final class ThresholdMoments {
    /** In the cube's unit times km/s, and in km/s. They hold the running sums until the last voxel has passed. */
    public final double[] integral;

    public final double[] centroid;
    public final double[] dispersion;
    public final double[] peak;

    /** Sums are taken about each pixel's first channel, so that one channel alone has a variance of exactly zero. */
    private final int[] origin;

    public ThresholdMoments(CubeFile cube, Channels channels, double threshold, IntToDoubleFunction gain) {
        PixelBox box = cube.image.box();
        int pixels = Heap.length(() -> "Taking the moments of " + box, box.pixels(), 4 * Double.BYTES + Integer.BYTES);
        integral = new double[pixels];
        centroid = new double[pixels];
        dispersion = new double[pixels];
        peak = new double[pixels];
        origin = new int[pixels];
        cube.faults()
                .forEachRepairedAbove(
                        threshold,
                        channels.first(),
                        channels.last(),
                        (x, y, channel, value) -> add(box.index(x, y), channel, gain.applyAsDouble(channel) * value));
        finish(cube.axis);
        if (Arrays.stream(dispersion).allMatch(Double::isNaN)) {
            throw VirialException.of(
                    "It has no line data: no pixel has two channels above the threshold " + Text.number(threshold)
                            + ". Give a lower one",
                    Remedy.THRESHOLD,
                    ".");
        }
    }

    private void add(int pixel, int channel, double value) {
        if (integral[pixel] == 0) {
            origin[pixel] = channel;
        }
        double offset = channel - origin[pixel];
        integral[pixel] += value;
        centroid[pixel] += value * offset;
        dispersion[pixel] += value * offset * offset;
        peak[pixel] = Math.max(peak[pixel], value);
    }

    private void finish(SpectralAxis axis) {
        for (int pixel = 0; pixel < integral.length; pixel++) {
            double mean = centroid[pixel] / integral[pixel];
            double variance = dispersion[pixel] / integral[pixel] - mean * mean;
            double centre = origin[pixel] + mean;
            double width = integral[pixel] == 0 ? 0 : axis.widthAt(centre) * axis.restFrameWidth(centre);
            centroid[pixel] = axis.velocity(centre);
            dispersion[pixel] = variance > 0 ? width * Math.sqrt(variance) : Double.NaN;
            integral[pixel] *= width == 0 ? 0 : width * axis.redshiftFactor(centre);
        }
    }
}
