package org.virial.map;

import org.virial.unit.Unit;

/**
 * A spectral cube on the column map's grid, in any unit of intensity. A file format implements this interface to read only
 * what a cloud needs. Implementations are immutable and safe across threads.
 */
public interface Spectra {
    /**
     * A copy of a cube in memory, with evenly spaced channels.
     *
     * @param first the first channel's velocity
     * @param step the change from one channel to the next, which may be negative
     * @param unit the unit of those two
     * @param values one row-major plane after another, as in FITS; NaN for a blank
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
}
