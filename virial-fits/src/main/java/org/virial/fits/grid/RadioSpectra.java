package org.virial.fits.grid;

import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.repair.CheckedSpectra;
import org.virial.repair.CubeFaults;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/**
 * A cube's spectra against radio velocity at a transition's rest frequency, as a fit needs them. Headers often use another convention, or the frequency of another hyperfine component.
 *
 * @param overRest the rest frequency of the cube's own axis over the transition's
 * @param unit that of the values, or {@link Unit#OF_THE_MAP}
 */
public record RadioSpectra(RegriddedSpectra values, double overRest, Unit unit) implements CheckedSpectra {
    private double frequencyRatio(double channel) {
        return overRest * values.cube().axis.frequencyRatio(channel);
    }

    @Override
    public int channels() {
        return values.channels();
    }

    @Override
    public double velocity(double channel) {
        return Constants.SPEED_OF_LIGHT * (1 - frequencyRatio(channel));
    }

    @Override
    public double[] read(PixelBox box) {
        return values.read(box);
    }

    @Override
    public double[] read(PixelBox box, Voxels voxels) {
        return values.read(box, voxels);
    }

    @Override
    public void readPlanes(PixelBox box, double[][] planes) {
        values.readPlanes(box, planes);
    }

    @Override
    public CubeFaults faults() {
        return values.faults();
    }

    /** In radio velocity, a width changes by the same 1 + z as a brightness. */
    @Override
    public double restFrameWidth(double channel) {
        return values.restFrameBrightness(channel);
    }

    @Override
    public double restFrameBrightness(double channel) {
        return values.restFrameBrightness(channel);
    }
}
