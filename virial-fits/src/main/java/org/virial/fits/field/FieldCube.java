package org.virial.fits.field;

import java.util.Optional;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.StoredVoxels;
import org.virial.fits.grid.RegriddedSpectra;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Spectra;
import org.virial.map.VelocityRange;
import org.virial.map.Voxels;
import org.virial.segment.Dendrogram;
import org.virial.segment.Structure;
import org.virial.unit.Gas;
import org.virial.unit.Unit;

/**
 * A field's cube.
 *
 * @param sky its own grid
 * @param spectra on the column's grid
 * @param unit that of its values, if it is known
 * @param fit present if the line is fitted
 */
public record FieldCube(
        SkyGrid sky, RegriddedSpectra spectra, SpectralCube request, Optional<Unit> unit, Optional<FieldFit> fit) {

    public CubeFile file() {
        return spectra.cube();
    }

    /** The structures of the stored values within the velocity range, on the cube's own grid. */
    public Tree tree(Dendrogram dendrogram, Optional<SkyBeam> beam) {
        Unit known = unit.orElseThrow(() -> VirialException.of(
                file().image.label() + " has no unit of brightness in which to take the levels. State one",
                Remedy.CUBE_UNIT,
                "."));
        Spectra stored = new StoredVoxels(file(), known);
        Dendrogram given = dendrogram.in(known, Gas.withDefaults());
        Optional<Beam> size = beam.map(own -> sky.beamAt(sky.box, own));
        // The fitted lines have no noise, so the levels that are left out come from the cube itself.
        return deblended()
                .map(lines -> Tree.of(
                        given.chosenFor(stored, sky.grid, size),
                        lines,
                        sky.grid,
                        CubeFile.channelsOf(request, lines.channels(), lines::velocity),
                        size))
                .orElseGet(() -> Tree.of(given, stored, sky.grid, file().channelsOf(request), size));
    }

    /** The fitted lines without their hyperfine structure, if they have any. */
    public Optional<Spectra> deblended() {
        return fit.filter(known -> known.transition().isHyperfine())
                .map(known -> known.own().withoutHyperfine());
    }

    /** A structure of {@link #tree} on the column's grid. One of fitted lines is its outline on the sky, with its range of velocity. */
    public Boundary place(Structure structure, Grid grid) {
        Voxels voxels = structure.voxels().orElseThrow();
        if (fit.isEmpty()) {
            return spectra.footprintOf(voxels, grid);
        }
        Spectra axis = deblended().orElse(fit.get().own());
        Voxels flat = Voxels.of(voxels.frame(), each -> voxels.forEach((x, y, channel) -> each.at(x, y, 0)));
        return spectra.footprintOf(flat, grid)
                .withVelocityRange(VelocityRange.between(
                        axis.velocity(voxels.firstChannel() - 0.5),
                        axis.velocity(voxels.lastChannel() + 0.5),
                        Unit.KM_PER_S));
    }

    /** Says so if a threshold was given, which clouds of voxels do not use. */
    public Optional<String> idleThreshold() {
        return request.threshold().stream()
                .mapToObj(level ->
                        "The threshold has no effect, since the whole line of each cloud's voxels is measured.")
                .findFirst();
    }

    /** The spectra in which clouds are measured, with their fits if the line is fitted. */
    Spectra onColumn() {
        return fit.<Spectra>map(FieldFit::onColumn).orElse(spectra);
    }
}
