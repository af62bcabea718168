package org.virial.fits.field;

import java.util.Optional;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.CubeRequest;
import org.virial.fits.cube.StoredVoxels;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Remedies;
import org.virial.internal.spectrum.Channels;
import org.virial.map.Boundary;
import org.virial.map.CloudSpectrum;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.segment.Dendrogram;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * A field's cube.
 *
 * @param sky its own grid
 * @param spectra on the column's grid
 * @param unit that of its values, if it is known
 */
public record FieldCube(SkyGrid sky, RegriddedSpectra spectra, CubeRequest request, Optional<Unit> unit) {
    /** How the settings say that a cloud's line is found, unless it is a set of voxels. */
    public static final String FROM_SPECTRA = "each cloud's line is found in the mean of its spectra";

    public CubeFile file() {
        return spectra.cube();
    }

    /** The structures of the stored values within the velocity range, on the cube's own grid. */
    public Tree tree(Dendrogram dendrogram, Optional<SkyBeam> beam) {
        Unit known = unit.orElseThrow(() -> VirialException.of(
                file().image.label() + " has no unit of brightness in which to take the levels. State one",
                Remedies.CUBE_UNIT,
                "."));
        return Tree.of(
                dendrogram.in(known, Gas.withDefaults()),
                new StoredVoxels(file(), known, true),
                sky.grid,
                file().channelsOf(request),
                beam.map(own -> sky.beamAt(sky.box, own)));
    }

    /** Says so if a threshold was given, which clouds of voxels do not use. */
    public Optional<String> idleThreshold() {
        return request.threshold().stream()
                .mapToObj(level -> "The threshold has no effect, since each cloud's own voxels give its line.")
                .findFirst();
    }

    Optional<CloudSpectrum> thresholdedSpectrum(Boundary boundary) {
        Channels channels = file().channelsOf(request);
        return request.threshold().stream()
                .filter(level -> boundary.voxels().isEmpty())
                .mapToObj(level -> CloudSpectrum.above(spectra, boundary, level, channels.first(), channels.last()))
                .findFirst();
    }

    /** Gives the cube and its velocity range to an observation. */
    ObservedMaps.Builder addTo(ObservedMaps.Builder maps, Tracer tracer) {
        maps.cube(spectra, tracer);
        return Double.isFinite(request.lowest())
                ? maps.velocityRange(request.lowest(), request.highest(), Unit.KM_PER_S)
                : maps;
    }
}
