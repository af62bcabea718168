package org.virial.volume;

import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.support.Parallel;
import org.virial.unit.Unit;

/**
 * A three-dimensional cloud as an observer sees it (Singh, Matzner and Jumper 2019, §4). Pixels are as large as cells.
 *
 * <p>Mass, momentum and kinetic energy along the line of sight are conserved. The velocity, the non-thermal dispersion
 * and the sound speed are mass-weighted over the cloud's cells alone, and blank elsewhere.
 */
public final class Projection {
    private final ObservedMaps observation;
    private final Map2D cloudColumn;
    private final Boundary boundary;

    private Projection(ObservedMaps observation, Map2D cloudColumn) {
        this.observation = observation;
        this.cloudColumn = cloudColumn;
        boundary = Boundary.where(cloudColumn.grid(), (x, y) -> cloudColumn.get(x, y) > 0);
    }

    /** Projects a cloud. Along an axis this is a plain sum; otherwise each eighth of a cell is shared among pixels. */
    public static Projection of(VolumeCloud cloud, Direction sight) {
        Sums sums = new Sums(cloud, sight);
        Grid grid = sums.grid;
        Function<IntToDoubleFunction, Map2D> speed = value -> Map2D.generate(
                grid, Unit.KM_PER_S, (x, y) -> value.applyAsDouble(grid.box().index(x, y)));
        return new Projection(
                Observation.builder()
                        .columnDensity(Map2D.of(grid, Unit.MSUN_PER_PC2, sums.all))
                        .velocity(speed.apply(i -> sums.drift + sums.momentum[i] / sums.own[i]))
                        .nonThermalDispersion(speed.apply(i -> Math.sqrt(Math.max(
                                0, sums.squares[i] / sums.own[i] - Math.pow(sums.momentum[i] / sums.own[i], 2)))))
                        .soundSpeed(speed.apply(i -> Math.sqrt(sums.thermal[i] / sums.own[i])))
                        .build(),
                Map2D.of(grid, Unit.MSUN_PER_PC2, sums.own));
    }

    /** What can be observed: Σ of all the gas, with the cloud's line maps. */
    public ObservedMaps observation() {
        return observation;
    }

    /** The same with the true Σ_cl as its column, to be measured with nothing subtracted. */
    public ObservedMaps idealObservation() {
        return observation.with(MapKind.COLUMN, cloudColumn);
    }

    /** The true Σ_cl in M☉ pc⁻². */
    public Map2D cloudColumn() {
        return cloudColumn;
    }

    /** The pixels that hold any of the cloud. */
    public Boundary boundary() {
        return boundary;
    }

    @Override
    public String toString() {
        return "Projection: " + cloudColumn.grid() + ", " + boundary.pixels() + " in the cloud";
    }

    /** The sums along each line of sight. */
    private static final class Sums {
        final Grid grid;
        final double[] all;
        final double[] own;
        final double[] momentum;
        final double[] squares;
        final double[] thermal;

        /** Speeds are summed relative to this one, so that a fast cloud keeps its digits. */
        final double drift;

        private final VolumeCloud cloud;
        private final Direction sight;

        Sums(VolumeCloud cloud, Direction sight) {
            this.cloud = cloud;
            this.sight = sight;
            Direction across = sight.across();
            Direction up = sight.up();
            boolean aligned = Math.abs(sight.x()) + Math.abs(sight.y()) + Math.abs(sight.z()) == 1;
            grid = Grid.of(span(across, aligned), span(up, aligned), cloud.grid.cellSize());
            all = new double[grid.width() * grid.height()];
            own = new double[all.length];
            momentum = new double[all.length];
            squares = new double[all.length];
            thermal = new double[all.length];
            drift = speed(IntStream.range(0, cloud.grid.cells())
                    .filter(cloud::holds)
                    .findFirst()
                    .orElseThrow());
            double[] eighthsX = eighths(across);
            double[] eighthsY = eighths(up);
            for (int cell = 0; cell < cloud.grid.cells(); cell++) {
                if (cell % 65_536 == 0) {
                    Parallel.checkInterrupt();
                }
                if (cloud.density[cell] > 0) {
                    double x = offset(cell, across) + grid.width() / 2.0;
                    double y = offset(cell, up) + grid.height() / 2.0;
                    if (aligned) {
                        add(cell, (int) x, (int) y, 1);
                    }
                    for (int part = 0; part < 8 && !aligned; part++) {
                        shareEighth(cell, x + eighthsX[part], y + eighthsY[part]);
                    }
                }
            }
        }

        private int span(Direction axis, boolean aligned) {
            double cells = IntStream.range(0, 3)
                    .mapToDouble(k -> Math.abs(axis.component(k)) * cloud.grid.size(k))
                    .sum();
            return (int) Math.ceil(cells) + (aligned ? 0 : 2);
        }

        private static double[] eighths(Direction axis) {
            return IntStream.range(0, 8)
                    .mapToDouble(part -> (axis.x() * ((part & 1) - 0.5)
                                    + axis.y() * (((part >> 1) & 1) - 0.5)
                                    + axis.z() * ((part >> 2) - 0.5))
                            / 2)
                    .toArray();
        }

        private double offset(int cell, Direction axis) {
            VolumeGrid cells = cloud.grid;
            return (axis.x() * cells.position(cell, 0)
                            + axis.y() * cells.position(cell, 1)
                            + axis.z() * cells.position(cell, 2))
                    / cells.cellSize().inParsecs();
        }

        private double speed(int cell) {
            return sight.x() * cloud.velocity[0][cell]
                    + sight.y() * cloud.velocity[1][cell]
                    + sight.z() * cloud.velocity[2][cell];
        }

        /** An eighth of a cell counts as a square half a pixel wide, which has the same second moments. */
        private void shareEighth(int cell, double x, double y) {
            int left = (int) (x - 0.25);
            int bottom = (int) (y - 0.25);
            double right = Math.max(0, 2 * (x - 0.75 - left));
            double top = Math.max(0, 2 * (y - 0.75 - bottom));
            add(cell, left, bottom, (1 - right) * (1 - top) / 8);
            add(cell, left + 1, bottom, right * (1 - top) / 8);
            add(cell, left, bottom + 1, (1 - right) * top / 8);
            add(cell, left + 1, bottom + 1, right * top / 8);
        }

        private void add(int cell, int x, int y, double share) {
            if (share == 0) {
                return;
            }
            int pixel = y * grid.width() + x;
            double column = share * cloud.density[cell] * cloud.grid.cellSize().inParsecs();
            all[pixel] += column;
            if (cloud.holds(cell)) {
                double speed = speed(cell) - drift;
                own[pixel] += column;
                momentum[pixel] += column * speed;
                squares[pixel] += column * speed * speed;
                thermal[pixel] += column * cloud.soundSpeed[cell] * cloud.soundSpeed[cell];
            }
        }
    }
}
