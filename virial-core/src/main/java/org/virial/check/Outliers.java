package org.virial.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.MeasuredCloud;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;
import org.virial.support.Failures;
import org.virial.support.Text;

/** The doubtful pixels of a cloud's maps. T is a sum of squares and W a sum of products, so one of them can decide α. */
final class Outliers {
    /** A velocity is outlying at this many total dispersions. A width, a temperature and a column are at the next three multiples of their usual value. */
    private static final double DISPERSIONS = 6;

    private static final double WIDER = 5;
    private static final double HIGHER = 4;
    private static final double DENSER = 8;

    /** A compact core can be this many times its surroundings, if it falls off smoothly as a beam makes it. */
    private static final double BRIGHTEST_CORE = 50;

    private static final double CLIFF = 30;

    /** Against the whole cloud, whose parts may truly differ, the limits for width and temperature are this much wider. */
    private static final double GLOBAL_SLACK = 2;

    private static final double MOST_CHANGE = 0.1;

    private final ObservedMaps maps;
    private final Boundary boundary;
    private double columnOffset;
    private final Map<MapKind, OutlierSearch> searches = new EnumMap<>(MapKind.class);

    Outliers(MeasuredCloud cloud) {
        maps = cloud.maps();
        boundary = cloud.boundary();
        if (maps.hasColumnMap() || boundary.voxels().isEmpty()) {
            searchColumn(cloud.decomposition().column());
        }
        // The moments of a few voxels jump from pixel to pixel, and none is a failed fit.
        if (boundary.voxels().isEmpty()) {
            searchLine();
        }
    }

    private void searchLine() {
        ObservedMaps own = maps.crop(boundary.box());
        double[] velocity = own.measurements(MapKind.VELOCITY).toArray();
        double[] dispersion = own.measurements(MapKind.DISPERSION).toArray();
        boolean[] inside = boundary.toMask(boundary.box());
        double kelvin = Order.medianOfFinite(boundary.valuesOf(own.measurements(MapKind.TEMPERATURE)));
        double sound = Math.sqrt(maps.gas().thermalVariance(kelvin));
        double width = Order.medianOfFinite(within(inside, dispersion));
        double total = Math.hypot(width, sound);
        double[] ownVelocity = within(inside, velocity);
        double centre = Order.medianOfFinite(ownVelocity);
        double spread = Math.hypot(total, Order.scatter(ownVelocity, centre));
        search(
                MapKind.VELOCITY,
                velocity,
                inside,
                // Exactly zero is what many programs write for a failed fit, so less of an offset will do.
                (value, usual) -> Math.abs(value - usual) / ((value == 0 ? DISPERSIONS / 3 : DISPERSIONS) * total),
                centre,
                spread / total);
        // A width far below the sound speed is no yardstick, and adds nothing to T.
        search(
                MapKind.DISPERSION,
                dispersion,
                inside,
                (value, usual) -> value / (WIDER * Math.max(usual, sound / 2)),
                width,
                GLOBAL_SLACK);
        for (MapKind which : MapKind.withRole(MapKind.Role.GAS_PROPERTY)) {
            if (own.has(which) && which.isPositive()) {
                double[] values = own.measurements(which).toArray();
                search(
                        which,
                        values,
                        inside,
                        (value, usual) -> value / (HIGHER * usual),
                        Order.medianOfFinite(within(inside, values)),
                        GLOBAL_SLACK);
            }
        }
    }

    private double[] within(boolean[] inside, double[] values) {
        double[] kept = new double[boundary.pixels()];
        for (int i = 0, next = 0; next < kept.length; i++) {
            kept[next] = values[i];
            next += inside[i] ? 1 : 0;
        }
        return kept;
    }

    private void search(
            MapKind which,
            double[] values,
            boolean[] inside,
            OutlierSearch.Distance distance,
            double median,
            double slack) {
        OutlierSearch search = new OutlierSearch(boundary.box(), values, distance);
        for (int pixel = 0; pixel < values.length; pixel++) {
            double fromCloud = inside[pixel] ? distance.of(values[pixel], median) : 0;
            if (fromCloud > slack) {
                search.found.putIfAbsent(pixel, median);
            } else if (fromCloud > 0.3) {
                search.testLocally(pixel, (at, usual, neighbours) -> true);
            }
        }
        search.found.keySet().removeIf(pixel -> !inside[pixel]);
        searches.put(which, search);
    }

    /** The surroundings count too, since they give the envelope. Only a pixel as large as the cloud's own can matter. */
    private void searchColumn(Map2D column) {
        PixelBox box = column.grid().box();
        double[] values = column.toArray();
        double typical = Order.medianOfFinite(boundary.valuesOf(column));
        double background = backgroundOf(values, boundary.valuesOf(column), typical);
        if (background > 0) {
            Arrays.setAll(values, i -> values[i] == 0 ? 0 : values[i] - background);
        }
        columnOffset = background;
        double least = Math.abs(typical - background);
        BitSet doubtful = new BitSet();
        for (int y = 0; y < box.height(); y++) {
            blankAndSift(values, y, box.width(), least, doubtful);
        }
        OutlierSearch search = new OutlierSearch(
                box, values, (value, usual) -> Math.abs(value - usual) / ((DENSER - 1) * Math.abs(usual)));
        OutlierSearch.Confirmation confirmation = (pixel, usual, neighbours) ->
                Math.abs(values[pixel] - usual) > (DENSER - 1) * Order.scatter(neighbours, usual)
                        && !isOnSmoothCore(search, pixel, usual);
        for (int pixel = doubtful.nextSetBit(0); pixel >= 0; pixel = doubtful.nextSetBit(pixel + 1)) {
            if (Math.abs(values[pixel]) > CLIFF * least && standsOnACliff(search, pixel)) {
                search.addPatch(pixel, least);
            } else {
                search.testLocally(pixel, confirmation);
            }
        }
        search.acquitCompactCores();
        searches.put(MapKind.COLUMN, search);
    }

    /** The search compares ratios, which a high background would hide. So the part of the map's low level that exceeds the cloud's own height is taken off. */
    private static double backgroundOf(double[] values, double[] inside, double typical) {
        int step = Math.max(1, values.length / 2000) | 1;
        double[] sample = IntStream.range(0, values.length / step)
                .mapToDouble(i -> values[i * step])
                .filter(value -> value != 0 && Double.isFinite(value))
                .toArray();
        double low = sample.length == 0 ? 0 : Order.quantileOfUnsorted(sample, 0.05);
        // The median of a wide boundary misses a compact core, which the mean holds.
        double mean = Arrays.stream(inside).filter(Double::isFinite).average().orElse(typical);
        return low < typical ? Math.max(0, low - (Math.max(typical, mean) - low)) : 0;
    }

    /**
     * Blanks a row's zeros and infinities, and marks the pixels of at least a size that need a closer look. Nearly none does: it is
     * enough that the neighbours which decide whether it is suspect are not far lower. A pixel stands in for those past the edge.
     */
    private static void blankAndSift(double[] values, int y, int width, double least, BitSet doubtful) {
        int step = OutlierSearch.STEP;
        int start = y * width;
        int down = y >= step ? -step * width : 0;
        int up = start < values.length - step * width ? step * width : 0;
        double highest = up == down ? 0 : CLIFF * least;
        for (int pixel = start, end = start + width; pixel < end; pixel++) {
            double value = values[pixel];
            double size = Math.abs(value);
            if (!(size > 0 && size <= Double.MAX_VALUE)) {
                values[pixel] = Double.NaN;
            } else if (size >= least) {
                int left = pixel - step >= start ? pixel - step : pixel;
                int right = pixel + step < end ? pixel + step : pixel;
                double low = value * (1 / (DENSER - 2));
                if (!(low > 0
                        && value <= highest
                        && values[left + down] > low
                        && values[pixel + down] > low
                        && values[right + down] > low
                        && values[left] > low
                        && values[right] > low
                        && values[left + up] > low
                        && values[pixel + up] > low
                        && values[right + up] > low
                        && values[right] + values[left + up] + values[pixel + up] + values[right + up]
                                <= Double.MAX_VALUE)) {
                    doubtful.set(pixel);
                }
            }
        }
    }

    /** A block with a straight side is the majority among its own neighbours, but no beam lets a map jump like this. */
    private static boolean standsOnACliff(OutlierSearch search, int pixel) {
        return neighbours(search, pixel)
                .anyMatch(neighbour -> CLIFF * Math.abs(search.values[neighbour]) < Math.abs(search.values[pixel]));
    }

    private static IntStream neighbours(OutlierSearch search, int pixel) {
        return IntStream.range(0, 4)
                .map(side -> Neighbours.of(pixel, side, search.box.width(), search.box.height()))
                .filter(neighbour -> neighbour >= 0);
    }

    private static boolean isOnSmoothCore(OutlierSearch search, int pixel, double usual) {
        double value = search.values[pixel];
        return value > 0
                && value < BRIGHTEST_CORE * Math.abs(usual)
                && neighbours(search, pixel).noneMatch(neighbour -> search.values[neighbour] < value / 4);
    }

    /**
     * The caveat, if leaving the outlying pixels out moves α.
     *
     * @param measure gives α from changed maps
     */
    Optional<Caveat> caveat(double alpha, ToDoubleFunction<ObservedMaps> measure) {
        Set<Pixel> pixels = new HashSet<>();
        ObservedMaps cleaned = maps;
        String worst = "";
        double farthest = 0;
        for (Map.Entry<MapKind, OutlierSearch> entry : searches.entrySet()) {
            MapKind which = entry.getKey();
            OutlierSearch search = entry.getValue();
            PixelBox box = search.box;
            for (Map.Entry<Integer, Double> outlier : search.found.entrySet()) {
                int index = outlier.getKey();
                Pixel pixel = new Pixel(box.x() + index % box.width(), box.y() + index / box.width());
                pixels.add(pixel);
                if (search.distanceOf(index) > farthest) {
                    farthest = search.distanceOf(index);
                    double offset = which.role() == MapKind.Role.COLUMN ? columnOffset : 0;
                    worst = "the " + which.label() + " at " + pixel + ": " + Text.number(search.values[index] + offset)
                            + " " + which.unit() + " among values near " + Text.number(outlier.getValue() + offset);
                }
            }
            if (!search.found.isEmpty()) {
                Map2D map = maps.map(which);
                cleaned = cleaned.with(
                        which,
                        Map2D.generate(
                                map.grid(),
                                map.unit(),
                                (x, y) -> box.contains(x, y) && search.found.containsKey(box.index(x, y))
                                        ? Double.NaN
                                        : map.get(x, y)));
            }
        }
        if (pixels.isEmpty()) {
            return Optional.empty();
        }
        boolean one = pixels.size() == 1;
        String outcome;
        Map<Caveat.Fact, Double> facts = new EnumMap<>(Map.of(Caveat.Fact.PIXELS, (double) pixels.size()));
        try {
            double without = measure.applyAsDouble(cleaned);
            if (Math.max(without / alpha, alpha / without) <= 1 + MOST_CHANGE) {
                return Optional.empty();
            }
            facts.put(Caveat.Fact.ALPHA_WITHOUT, without);
            outcome = "alpha_2D is " + Text.number(without);
        } catch (VirialException tooMany) {
            Failures.ofTheCloud(tooMany);
            outcome = "the cloud cannot be measured";
        }
        return Optional.of(new Caveat(
                Caveat.Kind.OUTLYING_PIXELS,
                (one
                                ? "1 pixel differs grossly from its neighbours: "
                                : pixels.size() + " pixels differ grossly from their neighbours. The worst is ")
                        + worst + ". Without " + (one ? "it, " : "them, ") + outcome
                        + ". Look at the map, and blank what is wrong.",
                facts));
    }
}
