package org.virial.fits.field;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.RegriddedLine;
import org.virial.line.moments.LineDefects;
import org.virial.map.Boundary;
import org.virial.map.Excitation;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.numeric.Order;
import org.virial.numeric.Sums;
import org.virial.support.Text;
import org.virial.unit.Constants;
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

    /**
     * Two maps.
     *
     * @param tracer empty if the dispersion is non-thermal
     * @param cutOff for a cube's moments, the threshold over each pixel's peak
     * @param toRestFrame at a velocity, what differences of it are multiplied by; empty if the maps' convention is not known
     * @param single those of the two that are one value
     */
    record Maps(
            InputMap velocity,
            InputMap dispersion,
            Optional<Tracer> tracer,
            Optional<InputMap> cutOff,
            Optional<DoubleUnaryOperator> toRestFrame,
            Set<MapKind> single)
            implements LineSource {
        /** Beyond this, the frame of a width changes α by over 2%. */
        private static final double MOST_REDSHIFT = 0.01;

        @Override
        public void addTo(ObservedMaps.Builder cut, Boundary boundary, Grid grid) {
            RegriddedLine line = new RegriddedLine(velocity, dispersion, boundary.box());
            Function<double[], Map2D> map = values -> Map2D.of(grid.withBox(boundary.box()), Unit.KM_PER_S, values)
                    .extendTo(grid.box(), Double.NaN);
            double centre = Order.medianOfFinite(boundary.valuesOf(map.apply(line.velocity)));
            double factor = toRestFrame
                    .filter(any -> Double.isFinite(centre))
                    .map(at -> at.applyAsDouble(centre))
                    .orElse(1.0);
            cut.velocity(map.apply(
                    factor == 1
                            ? line.velocity
                            : Arrays.stream(line.velocity)
                                    .map(value -> centre + factor * (value - centre))
                                    .toArray()));
            if (toRestFrame.isEmpty() && Math.abs(centre) > MOST_REDSHIFT * Constants.SPEED_OF_LIGHT) {
                double square = Math.pow(1 + Math.abs(centre) / Constants.SPEED_OF_LIGHT, 2);
                cut.caveat(new Caveat(
                                Caveat.Kind.AMBIGUOUS_HEADER,
                                "The cloud is at a redshift of " + Text.number(centre / Constants.SPEED_OF_LIGHT)
                                        + ", and its maps of velocity and width were taken as given. A width in the rest frame is 1 + z times that in radio velocity, and 1/(1 + z) times that in optical velocity. Name the convention in their headers, as CTYPE3 = 'VRAD' or 'VOPT'.")
                        .withMotionBetween(1 / square, square));
            }
            single.forEach(cut::oneMeasurement);
            // A cube's moments have their widths in the rest frame already, and so has one value that was stated.
            Sums.scale(line.dispersion, cutOff.isPresent() || single.contains(MapKind.DISPERSION) ? 1 : factor);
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
     *
     */
    record Cube(
            FieldCube cube,
            Tracer tracer,
            boolean givesColumn,
            Optional<Length> checkedAt,
            Optional<Maps> thresholded,
            Optional<Excitation> excitation)
            implements LineSource {
        @Override
        public boolean readsCubeFor(Boundary boundary) {
            return thresholded.isEmpty() || boundary.voxels().isPresent();
        }

        @Override
        public void addTo(ObservedMaps.Builder cut, Boundary boundary, Grid grid) {
            cut.cube(
                    new ObservedMaps.Cube(
                            cube.file().image.label(),
                            cube.onColumn(),
                            cube.request().velocityRange(),
                            givesColumn,
                            cube.request().threshold(),
                            checkedAt,
                            excitation),
                    tracer);
            if (!readsCubeFor(boundary)) {
                addThresholded(thresholded.orElseThrow(), cut, boundary, grid);
            }
        }

        private void addThresholded(Maps moments, ObservedMaps.Builder cut, Boundary boundary, Grid grid) {
            if (boundary.velocityRange().isPresent()) {
                throw VirialException.of(
                        "The cloud has a velocity range of its own, and moments above a threshold are taken once for the whole cube. Leave the threshold out",
                        Remedy.THRESHOLD,
                        ".");
            }
            moments.addTo(cut, boundary, grid);
        }
    }
}
