package org.virial.line;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.map.Grid;
import org.virial.map.Spectra;
import org.virial.unit.Unit;

/** Spectra from the textbook formula T = A(1 − exp(−τφ)), and seeded noise. */
public final class Spectrum {
    private Spectrum() {}

    public static double[] axis(int channels, double first, double step) {
        return IntStream.range(0, channels).mapToDouble(i -> first + step * i).toArray();
    }

    /** The mean over each channel, by Gauss's rule of three points in each part of it that is as wide as the line. */
    public static double[] of(
            Transition line, double[] axis, double amplitude, double velocity, double sigma, double depth) {
        double[] mean = new double[axis.length];
        double width = Math.abs(axis[1] - axis[0]);
        int parts = (int) Math.ceil(width / sigma);
        for (int point = 0; point < 3 * parts; point++) {
            double offset = width * ((Math.floorDiv(point, 3) + 0.5 + (point % 3 - 1) * Math.sqrt(0.15)) / parts - 0.5);
            mean = plus(
                    mean,
                    at(
                            line,
                            axis,
                            amplitude * (point % 3 == 1 ? 8 : 5) / (18 * parts),
                            velocity + offset,
                            sigma,
                            depth));
        }
        return mean;
    }

    public static double[] smoothed(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(i ->
                        (values[Math.max(0, i - 1)] + 2 * values[i] + values[Math.min(values.length - 1, i + 1)]) / 4)
                .toArray();
    }

    private static double[] at(
            Transition line, double[] axis, double amplitude, double velocity, double sigma, double depth) {
        return Arrays.stream(axis)
                .map(at -> -amplitude
                        * Math.expm1(-depth
                                * line.components().stream()
                                        .mapToDouble(part -> {
                                            double z = (at - velocity - part.offset() * (1 - velocity / 299_792.458))
                                                    / sigma;
                                            return Math.abs(z) > 12 ? 0 : part.strength() * Math.exp(-z * z / 2);
                                        })
                                        .sum()))
                .toArray();
    }

    /** The optical depth of (2,2) over that of (1,1). */
    public static double ratioAt(double kelvin) {
        return 2.225 * Math.exp(-41.19 * (1 + kelvin / 41.18 * Math.log(1 + 0.6 * Math.exp(-15.7 / kelvin))) / kelvin);
    }

    public static double[] plus(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] + second[i])
                .toArray();
    }

    public static double[] noise(int channels, double rms, boolean hanning, SplittableRandom random) {
        double[] white =
                DoubleStream.generate(random::nextGaussian).limit(channels + 2).toArray();
        return IntStream.range(0, channels)
                .mapToDouble(i ->
                        rms * (hanning ? (white[i] + 2 * white[i + 1] + white[i + 2]) / Math.sqrt(6) : white[i]))
                .toArray();
    }

    public static Spectra cube(Grid grid, double[] axis, BiFunction<Integer, Integer, double[]> spectrumAt) {
        int plane = grid.width() * grid.height();
        double[] values = new double[plane * axis.length];
        for (int pixel = 0; pixel < plane; pixel++) {
            double[] spectrum = spectrumAt.apply(pixel % grid.width(), pixel / grid.width());
            for (int channel = 0; channel < axis.length; channel++) {
                values[channel * plane + pixel] = spectrum[channel];
            }
        }
        return Spectra.of(grid, axis[0], axis[1] - axis[0], Unit.KM_PER_S, values);
    }
}
