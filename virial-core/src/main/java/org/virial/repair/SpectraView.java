package org.virial.repair;

import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.Voxels;
import org.virial.unit.Unit;

/** A cube that is another one in all that it does not override. */
public abstract class SpectraView implements CheckedSpectra {
    private final Spectra cube;

    protected SpectraView(Spectra cube) {
        this.cube = cube;
    }

    @Override
    public int channels() {
        return cube.channels();
    }

    @Override
    public double velocity(double channel) {
        return cube.velocity(channel);
    }

    @Override
    public double[] read(PixelBox box) {
        return cube.read(box);
    }

    @Override
    public double[] read(PixelBox box, Voxels voxels) {
        return cube.read(box, voxels);
    }

    @Override
    public void readPlanes(PixelBox box, double[][] planes) {
        cube.readPlanes(box, planes);
    }

    @Override
    public void forEachAbove(double level, PixelBox box, int firstChannel, int lastChannel, VoxelAction action) {
        cube.forEachAbove(level, box, firstChannel, lastChannel, action);
    }

    @Override
    public double restFrameWidth(double channel) {
        return cube.restFrameWidth(channel);
    }

    @Override
    public double restFrameBrightness(double channel) {
        return cube.restFrameBrightness(channel);
    }

    @Override
    public Unit unit() {
        return cube.unit();
    }
}
