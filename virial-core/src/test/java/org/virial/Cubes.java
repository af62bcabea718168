package org.virial;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.virial.analysis.VirialResult;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

/** Cubes of a Gaussian cloud whose line drifts across it, with their true dispersion by direct sums. */
public final class Cubes {
    public static final Grid GRID = Models.square(21);
    public static final double STEP = 0.1;
    public static final double WIDTH = 0.25;
    public static final Map2D COLUMN =
            Models.column(GRID, (x, y) -> 20 + 400 * Math.exp(-(Math.pow(x - 10, 2) + Math.pow(y - 10, 2)) / 40));
    public static final Boundary CLOUD = Boundary.of(GRID, Shape.circle(10, 10, 9));

    /** Something added to each voxel. */
    @FunctionalInterface
    public interface Voxels {
        double at(int x, int y, double velocity);
    }

    private Cubes() {}

    /** A line with a peak of 1 at the cloud's centre, at 5 km/s. */
    public static double line(int x, int y, double velocity) {
        return COLUMN.get(x, y) / 420 * gaussian(velocity - centre(x), WIDTH);
    }

    public static double gaussian(double offset, double width) {
        return Math.exp(-0.5 * offset * offset / (width * width));
    }

    private static double centre(int x) {
        return 5 + 0.03 * (x - 10);
    }

    /** The variance of the weighted sum of the lines. */
    public static double variance(Map2D weights) {
        double[] sums = new double[3];
        CLOUD.forEach((x, y) ->
                IntStream.range(0, 3).forEach(power -> sums[power] += weights.get(x, y) * Math.pow(centre(x), power)));
        return WIDTH * WIDTH + sums[2] / sums[0] - Math.pow(sums[1] / sums[0], 2);
    }

    /** The line lies at two fifths of the band. */
    public static ObservedMaps.Builder observe(int channels, Voxels voxels) {
        double first = 5 - STEP * Math.floor(0.4 * channels);
        int plane = (int) GRID.box().pixels();
        double[] values = new double[plane * channels];
        Arrays.setAll(values, i -> voxels.at(i % 21, i % plane / 21, first + STEP * Math.floorDiv(i, plane)));
        return Observation.builder()
                .columnDensity(COLUMN)
                .cube(Spectra.of(GRID, first, STEP, Unit.KM_PER_S, values), Tracer.CO_13)
                .channelWidth(0, Unit.KM_PER_S)
                .temperature(10, Unit.KELVIN);
    }

    /** The variance of the line that a result rests on. */
    public static double lineVariance(VirialResult result) {
        return (result.kinetic().nonThermal() + result.kinetic().bulk()) / (1.5 * result.mass())
                + Tracer.CO_13.thermalVariance(10);
    }
}
