package org.virial.line.moments;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.numeric.Sums;

/** The moments of a cloud's own voxels, pixel by pixel, with no baseline removed. Offsets are in channels from the middle one. */
public final class VoxelSums {
    /** In channels. A pixel of one channel has line data, and no width. */
    private static final double NARROWEST = 1e-6;

    /** How many blank voxels were interpolated. */
    public final int interpolated;

    private final double[] values;
    private final int depth;
    private final FaintPixels faint;
    /** By power of the offset, and then by pixel. */
    private final double[][] sums;

    /** @param spectra one after another, with zero at the voxels of other clouds; their blanks are filled in place */
    public VoxelSums(double[] spectra, int depth) {
        values = spectra;
        this.depth = depth;
        sums = new double[3][spectra.length / depth];
        interpolated = IntStream.range(0, sums[0].length)
                .map(pixel -> interpolate(values, pixel * depth, (pixel + 1) * depth))
                .sum();
        for (int pixel = 0, i = 0; i < values.length; pixel++) {
            for (int channel = 0; channel < depth; channel++, i++) {
                double offset = channel - (depth - 1) / 2.0;
                sums[0][pixel] += values[i];
                sums[1][pixel] += values[i] * offset;
                sums[2][pixel] += values[i] * offset * offset;
            }
        }
        faint = new FaintPixels(values, depth, sums);
    }

    /** These sums with changes, by power and pixel. */
    public VoxelSums(VoxelSums other, double[][] changes) {
        values = other.values;
        depth = other.depth;
        faint = other.faint;
        interpolated = other.interpolated;
        sums = new double[3][];
        for (int power = 0; power < 3; power++) {
            sums[power] = Sums.plus(other.sums[power], changes[power]);
        }
    }

    /** Fills the blanks of one spectrum along straight lines, and counts them. One that has nothing else stays blank. */
    private static int interpolate(double[] values, int start, int end) {
        int count = 0;
        for (int first = start; first < end; first++) {
            if (Double.isFinite(values[first])) {
                continue;
            }
            if (Arrays.stream(values, start, end).noneMatch(value -> Double.isFinite(value) && value != 0)) {
                Arrays.fill(values, start, end, Double.NaN);
                return 0;
            }
            int next = IntStream.range(first, end)
                    .filter(i -> Double.isFinite(values[i]))
                    .findFirst()
                    .orElse(end);
            double before = first == start ? 0 : values[first - 1];
            values[first] = before + ((next == end ? 0 : values[next]) - before) / (next - first + 1);
            count++;
        }
        return count;
    }
    /** The sum of a pixel's voxels. */
    public double integral(int pixel) {
        return sums[0][pixel];
    }

    public boolean holdsEmission() {
        return Arrays.stream(sums[0]).filter(Double::isFinite).sum() > 0;
    }

    public OptionalDouble peak() {
        return Arrays.stream(values).filter(Double::isFinite).max();
    }

    public PixelMoments moments() {
        double[][] own = Arrays.stream(sums).map(faint::pooled).toArray(double[][]::new);
        double[] centroid = new double[own[0].length];
        double[] variance = new double[centroid.length];
        for (int i = 0; i < centroid.length; i++) {
            centroid[i] = own[0][i] > 0 ? own[1][i] / own[0][i] : Double.NaN;
            variance[i] = Math.max(NARROWEST * NARROWEST, own[2][i] / own[0][i] - centroid[i] * centroid[i]);
        }
        return new PixelMoments(centroid, variance, faint.error);
    }

    /** The offsets of a pixel's voxels. */
    public DoubleStream offsets(int pixel) {
        return IntStream.range(0, depth)
                .filter(i -> Math.abs(values[pixel * depth + i]) > 0)
                .mapToDouble(i -> i - (depth - 1) / 2.0);
    }

    /** The highest of a pixel's voxels; zero if it has none. */
    public double peak(int pixel) {
        double highest = 0;
        for (int i = pixel * depth; i < (pixel + 1) * depth; i++) {
            highest = values[i] > highest ? values[i] : highest;
        }
        return highest;
    }

    /** The mean of the cloud's voxels. */
    public double mean() {
        return Arrays.stream(values)
                .filter(value -> Math.abs(value) > 0)
                .average()
                .orElse(Double.NaN);
    }

    /** The lowest of the cloud's voxels that lies above zero. */
    public double lowest() {
        return Arrays.stream(values).filter(value -> value > 0).min().orElse(Double.NaN);
    }
}
