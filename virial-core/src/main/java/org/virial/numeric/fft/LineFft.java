package org.virial.numeric.fft;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The complex transform of a zero-padded line.
 *
 * <p>A length r × m is split by frequency into r JTransforms calls of length m, a power of two. That skips the padding,
 * gives lengths such as 5 × 512 the speed of a power of two, and keeps m under the size at which JTransforms starts
 * its global thread pool. Frequencies come out permuted: see {@link #slot}. Safe across threads.
 */
final class LineFft {
    private static final int LONGEST_BLOCK = 2048;

    private final int length;
    private final int block;
    private final int blocks;
    private final DoubleFFT_1D fft;
    private final double[] twiddle;
    private final double[] root;
    private final int[] slots;
    private final int[] folded;

    LineFft(int length) {
        this.length = length;
        block = Math.min(Math.min(Integer.lowestOneBit(length), length / 2), LONGEST_BLOCK);
        blocks = length / block;
        fft = new DoubleFFT_1D(block);
        twiddle = new double[2 * length];
        root = new double[2 * blocks];
        slots = new int[length + 1];
        folded = new int[length];
        for (int s = 0; s < blocks; s++) {
            setPhase(root, s, (double) s / blocks);
            for (int k = 0; k < block; k++) {
                setPhase(twiddle, s * block + k, (double) s * k / length);
                int frequency = blocks * k + s;
                slots[frequency] = s * block + k;
                folded[s * block + k] = Math.min(frequency, length - frequency);
            }
        }
    }

    /** The shortest quick length at which an even kernel does not wrap around {@code points} points. */
    static int paddedLength(int points) {
        int needed = Math.max(4, 2 * points - 2);
        int step = Math.max(4, Integer.highestOneBit(needed) / 4);
        return needed <= 32 ? Integer.highestOneBit(2 * needed - 1) : (needed + step - 1) / step * step;
    }

    private static void setPhase(double[] table, int index, double turns) {
        table[2 * index] = Math.cos(2 * Math.PI * turns);
        table[2 * index + 1] = -Math.sin(2 * Math.PI * turns);
    }

    int length() {
        return length;
    }

    /** The number of distinct frequencies of a real line. */
    int half() {
        return length / 2 + 1;
    }

    /** Where a frequency from 0 to the length, inclusive, stands in a spectrum. */
    int slot(int frequency) {
        return slots[frequency];
    }

    /** The absolute frequency that a slot holds. */
    int folded(int slot) {
        return folded[slot];
    }

    double[] newLine() {
        return new double[2 * length];
    }

    /** Transforms the first {@code points} complex values of {@code line}, taking the rest as zero. */
    void forward(double[] line, int points, double[] spectrum) {
        int first = 2 * Math.min(points, block);
        for (int s = 0; 2 * s <= blocks; s++) {
            int mirror = (blocks - s) % blocks;
            if (mirror == s || points <= block) {
                foldAlone(line, points, spectrum, s, first);
                if (mirror != s) {
                    foldAlone(line, points, spectrum, mirror, first);
                }
            } else {
                foldPair(line, points, spectrum, s);
            }
        }
        for (int s = 0; s < blocks; s++) {
            fft.complexForward(spectrum, 2 * s * block);
        }
    }

    /** Sums the line's blocks, each turned by its phase for residue {@code s}, into that residue's block. */
    private void foldAlone(double[] line, int points, double[] spectrum, int s, int first) {
        int base = 2 * s * block;
        if (s > 0 && points <= block) {
            twiddle(line, 0, spectrum, base, first, 1);
        } else {
            System.arraycopy(line, 0, spectrum, base, first);
        }
        Arrays.fill(spectrum, base + first, base + 2 * block, 0);
        for (int j = 1; j * block < points; j++) {
            int r = 2 * (j * s % blocks);
            addRotated(line, 2 * j * block, spectrum, base, Math.min(block, points - j * block), root[r], root[r + 1]);
        }
        if (s > 0 && points > block) {
            twiddle(spectrum, base, spectrum, base, first, 1);
        }
    }

    /** The same for residue {@code s} and its mirror image, whose phases are conjugate and so share their two real sums. */
    private void foldPair(double[] line, int points, double[] spectrum, int s) {
        int cosines = 2 * s * block;
        int sines = 2 * (blocks - s) * block;
        System.arraycopy(line, 0, spectrum, cosines, 2 * block);
        Arrays.fill(spectrum, sines, sines + 2 * block, 0);
        for (int j = 1; j * block < points; j++) {
            double cos = root[2 * (j * s % blocks)];
            double sin = root[2 * (j * s % blocks) + 1];
            int start = 2 * j * block;
            for (int i = 0, count = 2 * Math.min(block, points - j * block); i < count; i++) {
                double value = line[start + i];
                spectrum[cosines + i] += cos * value;
                spectrum[sines + i] += sin * value;
            }
        }
        for (int i = 0; i < 2 * block; i += 2) {
            double cosRe = spectrum[cosines + i];
            double cosIm = spectrum[cosines + i + 1];
            double sinRe = spectrum[sines + i];
            double sinIm = spectrum[sines + i + 1];
            setTwiddled(spectrum, cosines + i, cosRe - sinIm, cosIm + sinRe);
            setTwiddled(spectrum, sines + i, cosRe + sinIm, cosIm - sinRe);
        }
    }

    private void setTwiddled(double[] spectrum, int at, double re, double im) {
        double cos = twiddle[at];
        double sin = twiddle[at + 1];
        spectrum[at] = re * cos - im * sin;
        spectrum[at + 1] = re * sin + im * cos;
    }

    /** The first {@code points} values of the unscaled inverse. Overwrites the spectrum. */
    void inverse(double[] spectrum, double[] line, int points) {
        Arrays.fill(line, 0, 2 * points, 0);
        for (int s = 0; s < blocks; s++) {
            int base = 2 * s * block;
            fft.complexInverse(spectrum, base, false);
            if (s > 0) {
                twiddle(spectrum, base, spectrum, base, 2 * Math.min(points, block), -1);
            }
            for (int j = 0; j * block < points; j++) {
                int r = 2 * (j * s % blocks);
                int count = Math.min(block, points - j * block);
                addRotated(spectrum, base, line, 2 * j * block, count, root[r], -root[r + 1]);
            }
        }
    }

    private void twiddle(double[] from, int start, double[] to, int base, int doubles, double sign) {
        double[] phases = twiddle;
        for (int i = 0; i < doubles; i += 2) {
            double cos = phases[base + i];
            double sin = sign * phases[base + i + 1];
            double re = from[start + i];
            double im = from[start + i + 1];
            to[base + i] = re * cos - im * sin;
            to[base + i + 1] = re * sin + im * cos;
        }
    }

    /** The sum of a spectrum's power times an even function of the frequency, which is given from 0 to half the length. */
    double weightedPower(double[] spectrum, double[] weights) {
        double rising = 0;
        double falling = 0;
        for (int s = 0; s < blocks; s++) {
            int low = 2 * s * block;
            int high = low + 2 * block - 2;
            // The two halves of a block are summed apart, which also lets their additions overlap.
            for (int k = 0; k < block / 2; k++) {
                rising += (spectrum[low + 2 * k] * spectrum[low + 2 * k]
                                + spectrum[low + 2 * k + 1] * spectrum[low + 2 * k + 1])
                        * weights[blocks * k + s];
                falling += (spectrum[high - 2 * k] * spectrum[high - 2 * k]
                                + spectrum[high - 2 * k + 1] * spectrum[high - 2 * k + 1])
                        * weights[blocks * k + blocks - s];
            }
        }
        return rising + falling;
    }

    private static void addRotated(double[] from, int start, double[] to, int at, int count, double cos, double sin) {
        for (int i = 0; i < 2 * count; i += 2) {
            double re = from[start + i];
            double im = from[start + i + 1];
            to[at + i] += re * cos - im * sin;
            to[at + i + 1] += re * sin + im * cos;
        }
    }
}
