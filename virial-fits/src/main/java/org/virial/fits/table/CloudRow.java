package org.virial.fits.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.fits.field.FitsObservation;
import org.virial.fits.grid.SkyPosition;
import org.virial.map.Boundary;
import org.virial.map.VelocityRange;
import org.virial.map.Voxels;
import org.virial.segment.Structure;
import org.virial.uncertainty.CatalogueErrors;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Length;

/**
 * All that is known of one cloud, from which its row of a table is made.
 *
 * @param place where it lies, if it was measured in a FITS field
 * @param errors those of the error budget, if any were estimated
 * @param level that of its contour, in a profile
 * @param carried the names of the columns that were taken over from its list
 */
public record CloudRow(Catalogue.Row cloud, Place place, Errors errors, Optional<Double> level, Set<String> carried) {
    /**
     * Where a cloud lies.
     *
     * @param distance in pc
     * @param gradientAngle that of the velocity gradient, in degrees from north through east
     */
    public record Place(Optional<SkyPosition> position, Optional<Double> distance, Optional<Double> gradientAngle) {
        static final Place NONE = new Place(Optional.empty(), Optional.empty(), Optional.empty());

        /** A cloud with no pixels has the field's distance, unless the clouds have distances of their own. */
        public static Place of(Catalogue.Row row, FitsObservation field) {
            row.result().ifPresent(field::requireOwn);
            // A map whose axes are lengths has no place on the sky.
            Optional<VirialResult> onSky =
                    row.result().filter(result -> field.sky().linear.isEmpty());
            return new Place(
                    onSky.map(result -> field.sky().locate(result.shape())),
                    row.result()
                            .map(field::distanceOf)
                            .or(() -> row.boundary().map(pixels -> field.skyOf(pixels).distance))
                            .or(() -> Optional.of(field.sky().distance).filter(shared -> !field.hasOwnDistances()))
                            .map(Length::inParsecs),
                    onSky.filter(result -> result.properties().gradient() > 0)
                            .map(result -> field.sky()
                                    .bearing(result.shape(), result.properties().gradientAngleDegrees())));
        }
    }

    /**
     * A cloud's errors.
     *
     * @param own the cloud's, if they are of use for it alone
     * @param asMember what it adds to the errors of an ensemble
     * @param caveats the doubts about them
     */
    public record Errors(Optional<Uncertainty> own, Optional<Uncertainty> asMember, List<Caveat> caveats) {
        static final Errors NONE = new Errors(Optional.empty(), Optional.empty(), List.of());
    }

    public static CloudRow of(Catalogue.Row cloud) {
        return new CloudRow(cloud, Place.NONE, Errors.NONE, Optional.empty(), Set.of());
    }

    public CloudRow placed(Place where) {
        return new CloudRow(cloud, where, errors, level, carried);
    }

    public CloudRow withErrors(CatalogueErrors all) {
        Errors own = result().map(result -> new Errors(all.of(result), all.asMember(result), all.caveats(result)))
                .orElse(Errors.NONE);
        return new CloudRow(cloud, place, own, level, carried);
    }

    public CloudRow withLevel(double value) {
        return new CloudRow(cloud, place, errors, Optional.of(value), carried);
    }

    public CloudRow carrying(Set<String> names) {
        return new CloudRow(cloud, place, errors, level, names);
    }

    public Optional<VirialResult> result() {
        return cloud.result();
    }

    Optional<Structure> structure() {
        return cloud.structure();
    }

    Optional<VelocityRange> range() {
        return cloud.boundary().flatMap(Boundary::velocityRange);
    }

    Optional<Voxels> voxels() {
        return cloud.boundary().flatMap(Boundary::voxels).or(() -> structure().flatMap(Structure::voxels));
    }

    /** With the stated errors, if there are any. */
    public Optional<TrueRatio> trueRatio() {
        return errors.own()
                .map(Uncertainty::trueRatio)
                .or(() -> result().map(found -> found.trueRatio().heeding(errors.caveats())));
    }

    /** With the stated errors, if there are any. */
    public Optional<VirialBalance> balance() {
        return result().flatMap(VirialResult::balance)
                .map(plain -> errors.own()
                        .map(stated -> stated.widen(plain))
                        .orElseGet(() -> plain.heeding(errors.caveats())));
    }

    List<Caveat> caveats() {
        return Stream.concat(result().stream().flatMap(found -> found.caveats().stream()), errors.caveats().stream())
                .toList();
    }
}
