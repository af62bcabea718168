package org.virial.map;

import org.virial.diagnostic.VirialException;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;

/** A cube in memory. */
final class StoredSpectra implements Spectra {
    private final PixelBox whole;
    private final double first;
    private final double step;
    private final double[] values;

    StoredSpectra(PixelBox whole, double first, double step, double[] values) {
        if (values.length % whole.pixels() != 0 || values.length < 2 * whole.pixels()) {
            throw new VirialException("The cube has " + values.length + " values, but the grid has " + whole
                    + ". Give two or more whole planes.");
        }
        Require.positive("The channel width in km/s", Math.abs(step));
        this.whole = whole;
        this.first = Require.finite("The first channel's velocity", first);
        this.step = step;
        this.values = values.clone();
    }

    @Override
    public int channels() {
        return (int) (values.length / whole.pixels());
    }

    @Override
    public double velocity(double channel) {
        return first + step * channel;
    }

    @Override
    public void readPlanes(PixelBox box, double[][] planes) {
        requireWithin(box);
        for (int channel = 0; channel < planes.length; channel++) {
            for (int y = box.y(); y < box.endY() && planes[channel].length > 0; y++) {
                int start = channel * (int) whole.pixels() + whole.index(box.x(), y);
                System.arraycopy(values, start, planes[channel], box.index(box.x(), y), box.width());
            }
        }
    }

    private void requireWithin(PixelBox box) {
        if (!whole.contains(box)) {
            throw new VirialException("The box of " + box + " does not lie within the cube's " + whole
                    + ". Put the cube on the column's grid.");
        }
    }

    @Override
    public double[] read(PixelBox box) {
        requireWithin(box);
        int channels = channels();
        int plane = (int) whole.pixels();
        double[] spectra = new double[(int) box.pixels() * channels];
        for (int channel = 0; channel < channels; channel++) {
            for (int y = box.y(); y < box.endY(); y++) {
                for (int x = box.x(); x < box.endX(); x++) {
                    spectra[box.index(x, y) * channels + channel] = values[channel * plane + whole.index(x, y)];
                }
            }
        }
        return spectra;
    }

    @Override
    public String toString() {
        return "Spectra: " + whole + " in " + channels() + " channels from " + Text.number(first) + " to "
                + Text.number(velocity(channels() - 1)) + " km/s";
    }

    @Override
    public void forEachAbove(double level, PixelBox box, int firstChannel, int lastChannel, VoxelAction action) {
        requireWithin(box);
        for (int channel = firstChannel; channel <= lastChannel; channel++) {
            Parallel.checkInterrupt();
            for (int y = box.y(); y < box.endY(); y++) {
                int row = channel * (int) whole.pixels() + whole.index(0, y);
                for (int x = box.x(); x < box.endX(); x++) {
                    if (values[row + x] > level) {
                        action.at(x, y, channel, values[row + x]);
                    }
                }
            }
        }
    }
}
