package org.virial.line;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Neighbours;
import org.virial.internal.Order;
import org.virial.internal.spectrum.AmmoniaTemperature;
import org.virial.line.LineMaps.Parameter;

/** The values and the errors of one velocity component in each pixel, while they are collected and put in order. */
final class ComponentMaps {
    /** Pixels are pooled until their mean ratio is this many times its error. */
    private static final double POOLED = 5;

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

    /** Swaps lines with the second maps until these are continuous. From the brightest line, the maps grow by the smallest change of velocity first. */
    void takeContinuousLines(ComponentMaps second) {
        float[] intensity = values(Parameter.INTENSITY);
        float[] velocity = values(Parameter.VELOCITY);
        float[] other = second.values(Parameter.VELOCITY);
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
            steps.add(new Step(0, seed, false));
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
                        double toFirst = Math.abs(velocity[next] - velocity[step.pixel]);
                        double toSecond = Math.abs(other[next] - velocity[step.pixel]);
                        // Two lines that overlap are not told apart by their velocities, so the brighter stays first.
                        boolean apart = Math.abs(velocity[next] - other[next])
                                > Math.min(
                                        values(Parameter.DISPERSION)[next], second.values(Parameter.DISPERSION)[next]);
                        steps.add(
                                apart && toSecond < toFirst
                                        ? new Step(toSecond, next, true)
                                        : new Step(toFirst, next, false));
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

    /** A pixel keeps its own ratio if that of the pixels around it shows that it can be measured there. Otherwise it takes theirs. */
    void findTemperatures() {
        if (!values.containsKey(Parameter.DEPTH_RATIO)) {
            return;
        }
        float[] ratios = values(Parameter.DEPTH_RATIO);
        float[] ofRatios = errors(Parameter.DEPTH_RATIO);
        List<double[]> tables = Stream.<IntToDoubleFunction>of(
                        pixel -> 1, pixel -> ratios[pixel], pixel -> (double) ofRatios[pixel] * ofRatios[pixel])
                .map(value -> runningSums(pixel -> Float.isNaN(ratios[pixel]) ? 0 : value.applyAsDouble(pixel)))
                .toList();
        for (int pixel = 0; pixel < ratios.length; pixel++) {
            AmmoniaTemperature.Mean around =
                    Float.isNaN(ratios[pixel]) ? null : pooledAround(tables, pixel % width, pixel / width);
            if (around != null && around.isMeasured()) {
                int place = pixel;
                Optional.of(new Estimate(ratios[pixel], ofRatios[pixel]))
                        .filter(own -> around.ratio() > AmmoniaTemperature.MEASURED * own.error())
                        .flatMap(LineFit::temperatureAt)
                        .or(() -> LineFit.temperatureAt(new Estimate(around.ratio(), around.error())))
                        .ifPresent(kelvin -> set(Parameter.TEMPERATURE, place, kelvin, 1));
            }
        }
    }

    /** For each corner, the sum over the pixels below it and to its left. */
    private double[] runningSums(IntToDoubleFunction value) {
        double[] sums = new double[(width + 1) * (height + 1)];
        for (int y = 0; y < height; y++) {
            double row = 0;
            for (int x = 0; x < width; x++) {
                row += value.applyAsDouble(y * width + x);
                sums[(y + 1) * (width + 1) + x + 1] = sums[y * (width + 1) + x + 1] + row;
            }
        }
        return sums;
    }

    private AmmoniaTemperature.Mean pooledAround(List<double[]> tables, int x, int y) {
        for (int reach = 2; ; reach *= 2) {
            int left = Math.max(0, x - reach);
            int right = Math.min(width, x + reach + 1);
            int low = Math.max(0, y - reach) * (width + 1);
            int high = Math.min(height, y + reach + 1) * (width + 1);
            double[] sums = tables.stream()
                    .mapToDouble(
                            table -> table[high + right] - table[high + left] - table[low + right] + table[low + left])
                    .toArray();
            AmmoniaTemperature.Mean mean =
                    new AmmoniaTemperature.Mean(sums[1] / sums[0], Math.sqrt(Math.max(0, sums[2])) / sums[0]);
            if (mean.ratio() > POOLED * mean.error() || reach >= Math.max(width, height)) {
                return mean;
            }
        }
    }
}
