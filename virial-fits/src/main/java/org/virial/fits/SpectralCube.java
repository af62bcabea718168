package org.virial.fits;

import java.nio.file.Path;
import org.virial.fits.cube.CubeRequest;
import org.virial.line.Transition;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * A spectral cube, and how its line is measured. By default, a {@link Transition#known() known} hyperfine line is fitted in each pixel. For any other line, moments
 * are taken: each cloud's line is found in the mean of its spectra, a baseline is removed, and nothing is cut by level. The axes may stand in any order. Frequency is read as radio velocity.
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

    /** Takes the moments of the line, also if it has hyperfine components. */
    public SpectralCube withMoments() {
        return new SpectralCube(request.withFit(request.fit().fitting(false)));
    }

    /** Fits the line. If no known transition lies at the cube's rest frequency, the model is a Gaussian. */
    public SpectralCube withFit() {
        return new SpectralCube(request.withFit(request.fit().fitting(true)));
    }

    /** States the transition, which may be one of your own. It must match the cube's rest frequency, if that is known. */
    public SpectralCube withTransition(Transition transition) {
        return new SpectralCube(request.withFit(request.fit().of(transition)));
    }

    /** Sets the most velocity components that are fitted in a pixel: 1, or the default of 2. */
    public SpectralCube withComponents(int most) {
        return new SpectralCube(request.withFit(
                request.fit().withComponents(Require.count("The number of velocity components", most, 1, 2))));
    }

    /** Fits a baseline in every spectrum, and not only where the spectra call for one. */
    public SpectralCube withBaselines() {
        return new SpectralCube(request.withFit(request.fit().withBaselines()));
    }

    /** Adds NH₃ (2,2) to a cube of (1,1), on any grid and with any channels. The fit then gives the kinetic temperature. */
    public SpectralCube withCube22(Path file) {
        return withCube22(FitsSource.of(file));
    }

    /** The same from FITS data that may be in memory. */
    public SpectralCube withCube22(FitsSource file) {
        return new SpectralCube(request.withFit(request.fit().with22(file.origin)));
    }

    /** Takes all the emission between two velocities, given in either order, as the line, and none beyond. A fit takes the velocity components that lie there. */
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
