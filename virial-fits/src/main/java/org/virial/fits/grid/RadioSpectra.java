package org.virial.fits.grid;

import org.virial.repair.CubeFaults;
import org.virial.repair.SpectraView;
import org.virial.unit.Constants;

/** A cube's spectra against radio velocity at a transition's rest frequency, as a fit needs them. Headers often use another convention, or the frequency of another hyperfine component. */
public final class RadioSpectra extends SpectraView {
    private final RegriddedSpectra values;
    private final double overRest;

    /** The spectra for a transition whose rest frequency is that of the cube's own axis divided by {@code overRest}. */
    public RadioSpectra(RegriddedSpectra values, double overRest) {
        super(values);
        this.values = values;
        this.overRest = overRest;
    }

    @Override
    public double velocity(double channel) {
        return Constants.SPEED_OF_LIGHT * (1 - overRest * values.cube().axis.frequencyRatio(channel));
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
}
