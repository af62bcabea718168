package org.virial.fits.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.fits.SkyPosition;
import org.virial.map.Boundary;
import org.virial.map.Voxels;
import org.virial.segment.Structure;
import org.virial.uncertainty.Uncertainty;

/**
 * All that is known of one cloud, from which its row of a table is made.
 *
 * @param place where it lies on the sky, if it was measured in a FITS field
 * @param distance in pc
 * @param errors those of the error budget, if it has any
 * @param moreCaveats the doubts about those errors
 * @param pressure the external P/k in K cm⁻³
 * @param level that of its contour, in a profile
 */
public record CloudRow(
        Catalogue.Row cloud,
        Optional<SkyPosition> place,
        Optional<Double> distance,
        Optional<Uncertainty> errors,
        List<Caveat> moreCaveats,
        Optional<Double> pressure,
        Optional<Double> level) {
    public static CloudRow of(Catalogue.Row cloud) {
        return new CloudRow(
                cloud,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                Optional.empty());
    }

    public CloudRow placed(Optional<SkyPosition> position, Optional<Double> parsecs) {
        // A map whose axes are lengths has no place on the sky.
        Optional<SkyPosition> where = position.filter(known -> !Double.isNaN(known.declination()));
        return new CloudRow(cloud, where, parsecs, errors, moreCaveats, pressure, level);
    }

    public CloudRow withErrors(Optional<Uncertainty> found, List<Caveat> doubts) {
        return new CloudRow(cloud, place, distance, found, doubts, pressure, level);
    }

    public CloudRow withPressure(double pressureOverK) {
        return new CloudRow(cloud, place, distance, errors, moreCaveats, Optional.of(pressureOverK), level);
    }

    public CloudRow withLevel(double value) {
        return new CloudRow(cloud, place, distance, errors, moreCaveats, pressure, Optional.of(value));
    }

    Optional<VirialResult> result() {
        return cloud.result();
    }

    Optional<Structure> structure() {
        return cloud.structure();
    }

    Optional<Voxels> voxels() {
        return cloud.boundary().flatMap(Boundary::voxels).or(() -> structure().flatMap(Structure::voxels));
    }

    /** With the stated errors, if there are any. */
    Optional<TrueRatio> trueRatio() {
        return errors.map(Uncertainty::trueRatio).or(() -> result().map(VirialResult::trueRatio));
    }

    List<Caveat> caveats() {
        return Stream.concat(result().stream().flatMap(found -> found.caveats().stream()), moreCaveats.stream())
                .toList();
    }
}
