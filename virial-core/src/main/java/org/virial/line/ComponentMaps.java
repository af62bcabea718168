package org.virial.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.line.LineMaps.Parameter;
import org.virial.line.fit.AmmoniaTemperature;
import org.virial.line.fit.CloudComponents;
import org.virial.map.PixelBox;
import org.virial.numeric.Neighbours;
import org.virial.numeric.Order;

/** The values and the errors of one velocity component in each pixel, while they are collected and put in order. */
final class ComponentMaps {
    /** Pixels are pooled until their median ratio is this many times its error. */
    private static final double POOLED = 5;

    /** A ratio that is expected to be this many times its error gives a cold cloud's temperature to about 15%. Pooling it would blur the map for little gain. */
    private static final double USABLE = 2;

    /** In pixels. The square that is pooled starts at this distance from its centre, which then doubles. */
    private static final int FIRST_REACH = 2;

    private final Map<Parameter, float[]> values = new EnumMap<>(Parameter.class);
    private final Map<Parameter, float[]> errors = new EnumMap<>(Parameter.class);
    private final int width;
    private final int height;

    ComponentMaps(List<Parameter> parameters, int width, int pixels) {
        this.width = width;
        height = pixels / width;
        float[] blank = new float[pixels];
        Arrays.fill(blank, Float.NaN);
        for (Parameter parameter : parameters) {
            values.put(parameter, blank.clone());
            errors.put(parameter, blank.clone());
        }
    }

    List<Parameter> parameters() {
        return List.copyOf(values.keySet());
    }

    float[] values(Parameter which) {
        return known(values, which);
    }

    float[] errors(Parameter which) {
        return known(errors, which);
    }

    private float[] known(Map<Parameter, float[]> maps, Parameter which) {
        float[] map = maps.get(which);
        if (map == null) {
            throw new VirialException("This fit has no " + which + ". It has " + parameters() + ".");
        }
        return map;
    }

    boolean has(int pixel) {
        return !Float.isNaN(values(Parameter.VELOCITY)[pixel]);
    }

    void set(int pixel, LineFit.Component line, double brightness, double toRestFrame) {
        set(Parameter.VELOCITY, pixel, line.velocity(), 1);
        set(Parameter.DISPERSION, pixel, line.dispersion(), toRestFrame);
        set(Parameter.INTENSITY, pixel, line.intensity(), brightness);
        line.opticalDepth().ifPresent(depth -> set(Parameter.OPTICAL_DEPTH, pixel, depth, 1));
        line.excitationTemperature().ifPresent(kelvin -> set(Parameter.EXCITATION_TEMPERATURE, pixel, kelvin, 1));
        line.depthRatio().ifPresent(ratio -> set(Parameter.DEPTH_RATIO, pixel, ratio, 1));
    }

    private void set(Parameter which, int pixel, Estimate estimate, double scale) {
        values(which)[pixel] = (float) (scale * estimate.value());
        errors(which)[pixel] = (float) (scale * estimate.error());
    }

    /** A step to a pixel's first or second line, with the change of velocity that it takes. */
    private record Step(double jump, int pixel, boolean toSecond) {}

    /** Swaps lines with the second maps until these are continuous. From the brightest line, the maps grow by the smallest change of velocity and width first. */
    void takeContinuousLines(ComponentMaps second) {
        float[] intensity = values(Parameter.INTENSITY);
        float[] velocity = values(Parameter.VELOCITY);
        float[] other = second.values(Parameter.VELOCITY);
        float[] widths = values(Parameter.DISPERSION);
        float[] otherWidths = second.values(Parameter.DISPERSION);
        int[] fitted = IntStream.range(0, velocity.length).filter(this::has).toArray();
        BitSet reached = new BitSet();
        PriorityQueue<Step> steps = new PriorityQueue<>(Comparator.comparingDouble(Step::jump)
                .thenComparingInt(Step::pixel)
                .thenComparing(Step::toSecond));
        for (int seed : Order.descending(
                IntStream.range(0, intensity.length)
                        .mapToDouble(pixel -> intensity[pixel])
                        .toArray(),
                fitted,
                fitted.length)) {
            // As for a cloud, a narrow line within a broad one is the core's.
            steps.add(new Step(
                    0,
                    seed,
                    2 * otherWidths[seed] < widths[seed] && Math.abs(other[seed] - velocity[seed]) < widths[seed]));
            while (!steps.isEmpty()) {
                Step step = steps.remove();
                if (reached.get(step.pixel)) {
                    continue;
                }
                reached.set(step.pixel);
                if (step.toSecond) {
                    swap(second, step.pixel);
                }
                for (int side = 0; side < 4; side++) {
                    int next = Neighbours.of(step.pixel, side, width, height);
                    if (next >= 0 && has(next) && !reached.get(next)) {
                        CloudComponents.Family from =
                                new CloudComponents.Family(velocity[step.pixel], widths[step.pixel]);
                        double toFirst = from.distanceTo(velocity[next], widths[next]);
                        double toSecond = from.distanceTo(other[next], otherWidths[next]);
                        steps.add(toSecond < toFirst ? new Step(toSecond, next, true) : new Step(toFirst, next, false));
                    }
                }
            }
        }
    }

    private void swap(ComponentMaps second, int pixel) {
        for (Parameter which : parameters()) {
            for (List<float[]> pair : List.of(
                    List.of(values(which), second.values(which)), List.of(errors(which), second.errors(which)))) {
                float own = pair.get(0)[pixel];
                pair.get(0)[pixel] = pair.get(1)[pixel];
                pair.get(1)[pixel] = own;
            }
        }
    }

    /**
     * A pixel takes its own ratio, or else that of the smallest square around it in which the ratio can be measured. That is judged by a wider square, so
     * that noise does not choose the high values.
     */
    void findTemperatures() {
        if (!values.containsKey(Parameter.DEPTH_RATIO)) {
            return;
        }
        float[] ratios = values(Parameter.DEPTH_RATIO);
        float[] ofRatios = errors(Parameter.DEPTH_RATIO);
        double shared = AmmoniaTemperature.pixelsSharingNoise(
                width, ratios.length, pixel -> ratios[pixel], pixel -> ofRatios[pixel]);
        Map<PixelBox, AmmoniaTemperature.Pooled> wide = new HashMap<>();
        for (int pixel = 0; pixel < ratios.length; pixel++) {
            if (Float.isNaN(ratios[pixel])) {
                continue;
            }
            List<AmmoniaTemperature.Pooled> squares = pooledAround(pixel % width, pixel / width, shared, wide);
            AmmoniaTemperature.Pooled widest = squares.get(squares.size() - 1);
            int place = pixel;
            Stream.concat(Stream.of(new AmmoniaTemperature.Pooled(ratios[pixel], ofRatios[pixel])), squares.stream())
                    .filter(pooled -> widest.isMeasured() && widest.ratio() > USABLE * pooled.error())
                    .flatMap(pooled -> LineFit.temperatureAt(new Estimate(pooled.ratio(), pooled.error())).stream())
                    .findFirst()
                    .ifPresent(kelvin -> set(Parameter.TEMPERATURE, place, kelvin, 1));
        }
    }

    /** The wider squares lie on a coarse grid and are kept, so that a map with no (2,2) line does not take the square of its size in time. */
    private List<AmmoniaTemperature.Pooled> pooledAround(
            int x, int y, double shared, Map<PixelBox, AmmoniaTemperature.Pooled> wide) {
        List<AmmoniaTemperature.Pooled> squares = new ArrayList<>();
        for (int reach = FIRST_REACH; ; reach *= 2) {
            int step = reach / FIRST_REACH;
            PixelBox square = new PixelBox(x - x % step, y - y % step, step, step)
                    .grow(reach, reach)
                    .intersect(new PixelBox(0, 0, width, height))
                    .orElseThrow();
            Function<PixelBox, AmmoniaTemperature.Pooled> pool = box -> AmmoniaTemperature.Pooled.of(
                    within(box, values(Parameter.DEPTH_RATIO)), within(box, errors(Parameter.DEPTH_RATIO)), shared);
            AmmoniaTemperature.Pooled pooled = step == 1 ? pool.apply(square) : wide.computeIfAbsent(square, pool);
            squares.add(pooled);
            if (pooled.ratio() > POOLED * pooled.error() || reach >= Math.max(width, height)) {
                return squares;
            }
        }
    }

    private double[] within(PixelBox box, float[] map) {
        return IntStream.range(0, (int) box.pixels())
                .mapToDouble(i -> map[(box.y() + i / box.width()) * width + box.x() + i % box.width()])
                .toArray();
    }
}
