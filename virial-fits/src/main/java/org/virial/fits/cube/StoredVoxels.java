package org.virial.fits.cube;

import java.util.Optional;
import org.virial.internal.Heap;
import org.virial.internal.spectrum.Channels;
import org.virial.map.CubeFaults;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.unit.Unit;

/**
 * A cube as its file has it, on its own grid.
 *
 * @param checked false while its faults are being looked for
 */
public record StoredVoxels(CubeFile cube, Unit unit, boolean checked) implements Spectra {
    @Override
    public Optional<CubeFaults> knownFaults() {
        return checked ? Optional.of(cube.faults()) : Optional.empty();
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
