package org.virial.fits.field;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.RegriddedLine;
import org.virial.internal.Order;
import org.virial.internal.spectrum.LineDefects;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Where a field's velocities and dispersions come from. */
sealed interface LineSource {
    /** Gives the line to the cut-out of one cloud, whose maps lie on {@code grid}. */
    void addTo(ObservedMaps.Builder cut, Boundary boundary, Grid grid);

    /** Whether a cloud's line is found in a cube when it is cut out. */
    default boolean readsCubeFor(Boundary boundary) {
        return false;
    }

    /** Refuses a cut-out whose line, known only now, cannot be right. */
    default void check(ObservedMaps cut, Boundary boundary) {}

    /**
     * Two maps.
     *
     * @param tracer empty if the dispersion is non-thermal
     * @param cutOff for a cube's moments, the threshold over each pixel's peak
     * @param single those of the two that are one value
     */
    record Maps(
            InputMap velocity,
            InputMap dispersion,
            Optional<Tracer> tracer,
            Optional<InputMap> cutOff,
            Set<MapKind> single)
            implements LineSource {

        @Override
        public void addTo(ObservedMaps.Builder cut, Boundary boundary, Grid grid) {
            RegriddedLine line = new RegriddedLine(velocity, dispersion, boundary.box());
            Function<double[], Map2D> map = values -> Map2D.of(grid.withBox(boundary.box()), Unit.KM_PER_S, values)
                    .extendTo(grid.box(), Double.NaN);
            cut.velocity(map.apply(line.velocity));
            single.forEach(cut::oneMeasurement);
            Map2D widths = map.apply(line.dispersion);
            tracer.ifPresentOrElse(known -> cut.dispersion(widths, known), () -> cut.nonThermalDispersion(widths));
            double fraction = cutOff.map(fractions ->
                            Order.medianOfFinite(boundary.valuesOf(map.apply(fractions.average(boundary.box())))))
                    .orElse(0.0);
            LineDefects.ofCut(LineDefects.Limit.THRESHOLD, Double.isNaN(fraction) ? 0 : fraction)
                    .caveats()
                    .forEach(cut::caveat);
        }
    }

    /**
     * A cube, in which each cloud's line is found.
     *
     * @param checkedAt the field's distance, unless implausible values are allowed
     * @param thresholded its moments above a stated threshold, which serve all clouds but sets of voxels
     */
    record Cube(FieldCube cube, Tracer tracer, Optional<Length> checkedAt, Optional<Maps> thresholded)
            implements LineSource {
        @Override
        public boolean readsCubeFor(Boundary boundary) {
            return thresholded.isEmpty() || boundary.voxels().isPresent();
        }

        @Override
        public void addTo(ObservedMaps.Builder cut, Boundary boundary, Grid grid) {
            if (readsCubeFor(boundary)) {
                cube.addTo(cut, tracer);
            } else {
                thresholded.orElseThrow().addTo(cut, boundary, grid);
            }
        }

        /** The width of chosen voxels says nothing about units: it may be that of one channel. */
        @Override
        public void check(ObservedMaps cut, Boundary boundary) {
            checkedAt
                    .filter(distance ->
                            thresholded.isEmpty() && boundary.voxels().isEmpty())
                    .ifPresent(distance -> Plausibility.checkMoments(
                            cube.file().image.label(),
                            boundary.valuesOf(cut.map(MapKind.VELOCITY)),
                            boundary.valuesOf(cut.map(MapKind.DISPERSION)),
                            cube.file().axis.width(),
                            distance));
        }
    }
}
