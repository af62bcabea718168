package org.virial.fits.cube;

import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.support.Heap;
import org.virial.unit.Unit;

/** A cube as its file has it, on its own grid. */
public record StoredVoxels(CubeFile cube, Unit unit) implements CheckedSpectra {
    @Override
    public CubeFaults faults() {
        return cube.faults();
    }

    @Override
    public int channels() {
        return cube.axis.channels();
    }

    @Override
    public double velocity(double channel) {
        return cube.axis.velocity(channel);
    }

    @Override
    public double[] read(PixelBox box) {
        int channels = channels();
        double[] spectra =
                new double[Heap.length(() -> "The spectra of " + box, box.pixels() * channels, 2 * Double.BYTES)];
        cube.visit(
                box,
                cube.allChannels(),
                (x, y, channel, value) -> spectra[box.index(x, y) * channels + channel] = value);
        return spectra;
    }

    @Override
    public void forEachAbove(double level, PixelBox box, int firstChannel, int lastChannel, VoxelAction action) {
        cube.visitAbove(level, box, new Channels(firstChannel, lastChannel), action::at);
    }
}
