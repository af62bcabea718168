package org.virial.map;

import org.virial.diagnostic.VirialException;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

/**
 * A spectral cube on the column map's grid. A file format implements this interface to read only
 * what a cloud needs. Implementations are immutable and safe across threads.
 */
public interface Spectra {
    /**
     * A copy of a cube in memory, with evenly spaced channels.
     *
     * @param first the first channel's velocity
     * @param step the change from one channel to the next, which may be negative
     * @param unit the unit of those two
     * @param values one row-major plane after another, as in FITS; NaN for a blank. They are in K, if they are to give the column
     */
    static Spectra of(Grid grid, double first, double step, Unit unit, double[] values) {
        return new StoredSpectra(
                grid.box(), unit.convert(first, Unit.KM_PER_S), unit.convert(step, Unit.KM_PER_S), values);
    }

    /** The number of channels. */
    int channels();

    /** The velocity in km/s at a channel, which counts from 0 and need not be whole. */
    double velocity(double channel);

    /** A fresh array with the spectra of a box's pixels, one after another in row-major order. */
    double[] read(PixelBox box);

    /** The same a channel at a time, as most files have them: sets the start of each channel's array to the box's pixels, in row-major order. An empty array skips its channel. */
    default void readPlanes(PixelBox box, double[][] planes) {
        double[] spectra = read(box);
        for (int channel = 0; channel < planes.length; channel++) {
            for (int pixel = 0; pixel < Math.min(box.pixels(), planes[channel].length); pixel++) {
                planes[channel][pixel] = spectra[pixel * planes.length + channel];
            }
        }
    }

    /** Receives one voxel. */
    @FunctionalInterface
    interface VoxelAction {
        /** Takes its pixel, its channel and its value. */
        void at(int x, int y, int channel, double value);
    }

    /** Visits the voxels of a box that lie above a level, from one channel to another, both included, and in any order. */
    default void forEachAbove(double level, PixelBox box, int firstChannel, int lastChannel, VoxelAction action) {
        int channels = channels();
        int rows = (int) Math.max(1, (1 << 20) / ((long) box.width() * channels));
        for (int y = box.y(); y < box.endY(); y += rows) {
            Parallel.checkInterrupt();
            double[] band = read(new PixelBox(box.x(), y, box.width(), Math.min(rows, box.endY() - y)));
            for (int pixel = 0; pixel < band.length / channels; pixel++) {
                for (int channel = firstChannel; channel <= lastChannel; channel++) {
                    if (band[pixel * channels + channel] > level) {
                        action.at(
                                box.x() + pixel % box.width(),
                                y + pixel / box.width(),
                                channel,
                                band[pixel * channels + channel]);
                    }
                }
            }
        }
    }

    /** What a difference of velocity along the axis, near a channel, is multiplied by to give the difference in the source's rest frame. */
    default double restFrameWidth(double channel) {
        return 1;
    }

    /** The same for a brightness temperature, which is 1 + z. */
    default double restFrameBrightness(double channel) {
        return 1;
    }

    /** The unit of the values. */
    default Unit unit() {
        return Unit.KELVIN;
    }

    /** The same as {@link #read(PixelBox)} for the channels from the voxels' first to their last, with zero at all other voxels. */
    default double[] read(PixelBox box, Voxels voxels) {
        int channels = channels();
        int depth = voxels.lastChannel() - voxels.firstChannel() + 1;
        if (voxels.lastChannel() >= channels || !box.contains(voxels.box())) {
            throw new VirialException(
                    "The cloud's " + voxels + " do not lie within the cube. Choose them in this cube.");
        }
        double[] all = read(box);
        double[] own = new double[(int) box.pixels() * depth];

        voxels.forEach((x, y, channel) -> own[box.index(x, y) * depth + channel - voxels.firstChannel()] =
                all[box.index(x, y) * channels + channel]);
        return own;
    }
}
