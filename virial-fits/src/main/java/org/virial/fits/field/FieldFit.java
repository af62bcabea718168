package org.virial.fits.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.line.FittedCube;
import org.virial.line.LineFit;
import org.virial.line.Transition;
import org.virial.map.Boundary;
import org.virial.map.Pixel;

/**
 * The fit of a field's cube.
 *
 * @param onColumn on the column's grid, where the clouds are measured
 * @param own on the cube's own grid; the same object if the two grids are one
 */
public record FieldFit(FittedCube onColumn, FittedCube own, boolean with22, boolean baselines) {
    /** A masked cube is blank around every cloud, so only a rim above this fraction of the cloud's peak is a cut. */
    private static final double BRIGHT_RIM = 0.2;

    public Transition transition() {
        return own.lineFitter().transition();
    }

    public String description() {
        return "fitted in each pixel as " + transition().name()
                + (transition().isHyperfine() ? " with its hyperfine components" : "")
                + (with22 ? " together with (2,2)" : "")
                + (own.lineFitter().components() == 1
                        ? ", with one velocity component"
                        : ", with up to two velocity components")
                + (baselines ? " and a baseline" : "");
    }

    /** The caveat for a cloud that was found in the fitted lines, if the cube ends where its line is still bright. */
    public Optional<Caveat> cutOf(Boundary cloud) {
        ToDoubleFunction<Pixel> intensity = pixel -> onColumn.at(pixel).components().stream()
                .mapToDouble(line -> line.intensity().value())
                .sum();
        List<Pixel> pixels = new ArrayList<>();
        cloud.forEach((x, y) -> pixels.add(new Pixel(x, y)));
        // This fits all of the cloud's pixels in one reading.
        onColumn.account(List.of(cloud));
        double bright =
                BRIGHT_RIM * pixels.stream().mapToDouble(intensity).max().orElse(0);
        return pixels.stream()
                .filter(pixel -> cloud.isOnRim(pixel.x(), pixel.y()) && intensity.applyAsDouble(pixel) > bright)
                .flatMap(pixel -> Stream.of(
                        new Pixel(pixel.x() - 1, pixel.y()),
                        new Pixel(pixel.x() + 1, pixel.y()),
                        new Pixel(pixel.x(), pixel.y() - 1),
                        new Pixel(pixel.x(), pixel.y() + 1)))
                .filter(next -> cloud.frame().contains(next.x(), next.y())
                        && !cloud.contains(next.x(), next.y())
                        && onColumn.at(next).outcome() == LineFit.Outcome.NO_SPECTRUM)
                .findFirst()
                .map(
                        any -> new Caveat(
                                Caveat.Kind.TOUCHES_MAP_EDGE,
                                "The cloud borders on pixels at which the cube has ended, or is blank or zero, so it may go on beyond them. Use a cube that covers all of the cloud."));
    }
}
