package org.virial.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Voxels;
import org.virial.segment.Contour;

/** The boundaries that an observer would draw around a clump: of all contours, the one that best fits its outline on the sky. */
final class Outlines {
    /** The shared pixels over those of either. With less, the observer has found another cloud. */
    private static final double LEAST_OVERLAP = 0.5;

    private static final int LEVELS = 24;

    final Telescope.Sky sky;
    private final Telescope telescope;
    private final Boundary outline;

    /** The clump's own emission, by voxel as x, y and channel. */
    private final Map<List<Integer>, Double> emission = new LinkedHashMap<>();

    Outlines(Telescope telescope, GasState gas, Clump clump) {
        this.telescope = telescope;
        int side = telescope.grid.width();
        Pixel origin = telescope.project(IntStream.range(0, 3)
                .map(axis -> Clump.lowest(clump.cells(), axis) + (Clump.extent(clump.cells(), axis) - side) / 2)
                .toArray());
        sky = telescope.from(origin);
        boolean[] covered = new boolean[side * side];
        for (int[] place : clump.cells()) {
            int x = telescope.project(place).x() - origin.x();
            int y = telescope.project(place).y() - origin.y();
            int cell = gas.wrapped(place);
            covered[y * side + x] = true;
            emission.merge(
                    List.of(x, y, (int) Math.round(telescope.channelOf(cell))),
                    telescope.emissionOf(cell),
                    Double::sum);
        }
        outline = Boundary.mask(telescope.grid, covered);
    }

    double radiusInPixels() {
        return Math.sqrt(outline.pixels() / Math.PI);
    }

    Optional<Boundary> contour(Map2D column) {
        double[] levels = Arrays.stream(outline.valuesOf(column)).sorted().toArray();
        Pixel peak = Map2D.generate(
                        column.grid(), column.unit(), (x, y) -> outline.contains(x, y) ? column.get(x, y) : 0)
                .peak()
                .orElseThrow();
        return best(IntStream.range(0, LEVELS)
                .mapToObj(i -> Contour.at(levels[i * levels.length / (2 * LEVELS)], column.unit())
                        .around(column, peak)));
    }

    /** The sky with noise, which is so many times lower than the clump's brightest voxel. */
    Telescope.Sky withNoise(double peakOverNoise) {
        List<Integer> seed = brightest();
        return sky.withNoise(sky.at(seed.get(0), seed.get(1), seed.get(2)) / peakOverNoise);
    }

    private List<Integer> brightest() {
        return Collections.max(emission.entrySet(), Map.Entry.comparingByValue())
                .getKey();
    }

    /** The connected voxels around the clump's brightest, above a level of at least three times the noise. */
    Optional<Boundary> voxels(Telescope.Sky seen) {
        List<Integer> seed = brightest();
        double peak = sky.at(seed.get(0), seed.get(1), seed.get(2));
        return best(IntStream.rangeClosed(1, 2 * LEVELS)
                .mapToDouble(i -> peak * Math.pow(0.85, i))
                .takeWhile(level -> level > 3 * seen.noise)
                .mapToObj(level -> above(seen, level, seed).footprint(telescope.grid))
                .takeWhile(found -> found.pixels() * LEAST_OVERLAP <= outline.pixels()));
    }

    private Voxels above(Telescope.Sky sky, double level, List<Integer> seed) {
        PixelBox box = telescope.grid.box();
        List<int[]> found = new ArrayList<>();
        found.add(new int[] {seed.get(0), seed.get(1), seed.get(2)});
        BitSet seen = new BitSet();
        for (int done = 0; done < found.size(); done++) {
            for (int way = 0; way < 6; way++) {
                int[] next = found.get(done).clone();
                next[way / 2] += way % 2 * 2 - 1;
                int index = box.index(next[0], next[1]) * telescope.channels + next[2];
                if (box.contains(next[0], next[1]) && !seen.get(index) && sky.at(next[0], next[1], next[2]) > level) {
                    seen.set(index);
                    found.add(next);
                }
            }
        }
        return Voxels.of(box, action -> found.forEach(voxel -> action.at(voxel[0], voxel[1], voxel[2])));
    }

    private Optional<Boundary> best(Stream<Boundary> candidates) {
        return candidates
                .max(Comparator.comparingDouble(this::overlap))
                .filter(found -> overlap(found) >= LEAST_OVERLAP);
    }

    private double overlap(Boundary found) {
        int[] shared = {0};
        outline.forEach((x, y) -> shared[0] += found.contains(x, y) ? 1 : 0);
        return (double) shared[0] / (outline.pixels() + found.pixels() - shared[0]);
    }
}
