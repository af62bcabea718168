package org.virial.map;

import org.virial.diagnostic.VirialException;
import org.virial.internal.spectrum.OwnLine;
import org.virial.internal.spectrum.SurroundingSpectra;
import org.virial.unit.Unit;

/**
 * The spectra in and around one cloud, in the channels of its line and enough beside them for a baseline.
 *
 * @deprecated This is a step of the analysis. Take the cloud's own spectrum from its result, or from {@link ObservedMaps#ownSpectrum}.
 */
@Deprecated(since = "0.3.0")
public final class NearbySpectra {
    private final SurroundingSpectra spectra;
    private final PreparedCube cube;
    private final Map2D observed;

    NearbySpectra(CloudInCube cloud, Grid grid) {
        spectra = cloud.surroundings(grid);
        cube = cloud.cube();
        observed = Map2D.of(grid, Unit.KELVIN, spectra.observed());
    }

    /** 1 where there is a spectrum, and blank elsewhere. */
    public Map2D observed() {
        return observed;
    }

    /**
     * The line in the weighted sum of the spectra.
     *
     * @param weights one for each pixel of {@link #observed()}: 1 inside the boundary
     * @param share the part of the column inside the boundary that is the cloud's
     * @throws VirialException if the cloud does not stand out in the line
     */
    public OwnSpectrum through(double[] weights, double share) {
        try {
            return new OwnSpectrum(
                    spectra.band.stream().mapToDouble(cube.axis::at).toArray(),
                    spectra.momentsOf(spectra.sumWith(weights), share).profile(),
                    cube.spectra.restFrameWidth(spectra.band.middle()));
        } catch (OwnLine.NotInTheLine faint) {
            throw new VirialException(faint.reason, faint);
        }
    }

    @Override
    public String toString() {
        return "NearbySpectra: " + observed.grid().box() + " in " + spectra.band.count() + " channels";
    }
}
