package org.virial.map;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Text;
import org.virial.unit.Unit;

/** Where an observation's velocity and dispersion come from. Each source gives one cloud's motion as those two maps, with its caveats. */
sealed interface MotionSource permits MotionSource.Maps, MotionSource.WholeCube, CloudInCube {
    /** A crop of an observation, with the velocity and the dispersion of the cloud inside a boundary. */
    ObservedMaps cutOut(ObservedMaps crop, Boundary boundary);

    /** An observation whose line maps are those of a cloud with a given Σ_cl. */
    ObservedMaps weightedBy(ObservedMaps observation, Map2D cloudColumn, Boundary boundary);

    /** The doubts about the line. */
    default List<Caveat> caveats() {
        return List.of();
    }

    /** The column of a whole field, if this source gives it in place of a map. */
    default Optional<Map2D> column(Grid grid) {
        return Optional.empty();
    }

    /** This source, if it is one cloud's line in a cube. */
    default Optional<CloudInCube> inCube() {
        return Optional.empty();
    }

    /**
     * The observation's own maps.
     *
     * @param fromCube whether they were made from a cube, and so can serve a set of voxels
     */
    record Maps(boolean fromCube) implements MotionSource {
        @Override
        public ObservedMaps cutOut(ObservedMaps crop, Boundary boundary) {
            if (boundary.voxels().isPresent() && !fromCube) {
                throw new VirialException("The cloud " + Text.quote(boundary.name())
                        + " is a set of voxels, and the line was given as maps. Give the cube.");
            }
            return crop;
        }

        @Override
        public ObservedMaps weightedBy(ObservedMaps observation, Map2D cloudColumn, Boundary boundary) {
            return observation;
        }
    }

    /** A cube in which no cloud has been chosen yet. */
    record WholeCube(PreparedCube cube) implements MotionSource {
        @Override
        public ObservedMaps cutOut(ObservedMaps crop, Boundary boundary) {
            Function<PreparedCube, CubeMoments> measure = view -> view.momentsOf(
                    boundary, crop.columnMapOver(boundary), crop.grid().box());
            PreparedCube own = cube.forCloud(boundary);
            CubeMoments moments = measure.apply(own);
            return own.withoutSpikesAt(moments.suspects(), moments.channels())
                    .map(repaired -> withMoments(crop, repaired, measure.apply(repaired)))
                    .orElseGet(() -> withMoments(crop, own, moments));
        }

        private static ObservedMaps withMoments(ObservedMaps crop, PreparedCube cube, CubeMoments moments) {
            if (!cube.givesColumn) {
                return CloudInCube.addTo(crop, cube, moments);
            }
            double scale = cube.intensityPerSum(moments.channels());
            Map2D.PixelFunction sums = moments.sums(crop.grid());
            Map2D column = Map2D.generate(crop.grid(), Unit.K_KM_PER_S, (x, y) -> scale * sums.at(x, y));
            return CloudInCube.addTo(crop.with(MapKind.COLUMN, column), cube, moments);
        }

        @Override
        public ObservedMaps weightedBy(ObservedMaps observation, Map2D cloudColumn, Boundary boundary) {
            return observation.cutOut(boundary, observation.grid().box()).weightedBy(cloudColumn, boundary);
        }

        @Override
        public Optional<Map2D> column(Grid grid) {
            return cube.givesColumn ? Optional.of(cube.integral(grid)) : Optional.empty();
        }
    }
}
