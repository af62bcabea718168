package org.virial.fits;

import java.nio.file.Path;
import org.virial.fits.cube.CubeRequest;
import org.virial.internal.Require;
import org.virial.internal.Text;
import org.virial.unit.Unit;

/**
 * A spectral cube, and how its moments are taken. By default each cloud's line is found in the mean of its spectra, a
 * baseline is removed, and nothing is cut by level. The axes may stand in any order. Frequency is read as radio velocity.
 */
public final class SpectralCube {
    final CubeRequest request;

    private SpectralCube(CubeRequest request) {
        this.request = request;
    }

    /** A cube in which each cloud's line is looked for in all channels. */
    public static SpectralCube of(Path file) {
        return of(FitsSource.of(file));
    }

    /** The same from FITS data that may be in memory. */
    public static SpectralCube of(FitsSource file) {
        return new SpectralCube(CubeRequest.of(file.origin));
    }

    /** Takes the moments of all channels above a threshold in the cube's own unit, with no baseline removed. */
    public SpectralCube withThreshold(double value) {
        return new SpectralCube(request.withThreshold(Require.notNegative("The threshold", value)));
    }

    /** Takes all the emission between two velocities, given in either order, as the line, and none beyond. */
    public SpectralCube withVelocityRange(double from, double to, Unit unit) {
        double first = Require.finite("The velocity range's start", unit.convert(from, Unit.KM_PER_S));
        double second = Require.finite("The velocity range's end", unit.convert(to, Unit.KM_PER_S));
        return new SpectralCube(request.withRange(Math.min(first, second), Math.max(first, second)));
    }

    /** Sets the line's rest frequency, in place of the header's. A velocity axis is moved to it. */
    public SpectralCube withRestFrequency(double value, Unit unit) {
        return new SpectralCube(request.withRestFrequency(
                Require.positive("The rest frequency", unit.convert(value, Unit.Kind.FREQUENCY.base()))));
    }

    /** Sets the unit of the spectral axis, in place of the header's. */
    public SpectralCube withSpectralUnit(Unit unit) {
        return new SpectralCube(request.withSpectralUnit(unit));
    }

    /** Sets the unit of the cube's values, such as K or Jy/beam, in place of its BUNIT. */
    public SpectralCube withUnit(Unit unit) {
        return new SpectralCube(request.withUnit(unit));
    }

    @Override
    public String toString() {
        return "SpectralCube " + request.file()
                + (request.threshold().isPresent()
                        ? ": threshold " + Text.number(request.threshold().getAsDouble())
                        : ": each cloud's line")
                + (Double.isFinite(request.lowest())
                        ? ", " + Text.number(request.lowest()) + " to " + Text.number(request.highest()) + " km/s"
                        : "");
    }
}
