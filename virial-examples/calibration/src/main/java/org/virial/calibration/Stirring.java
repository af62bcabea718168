package org.virial.calibration;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A solenoidal acceleration made of the waves whose length is the box's side. Each amplitude follows an
 * Ornstein–Uhlenbeck process, and the field is scaled to a fixed rms.
 */
final class Stirring implements Force {
    /** For each axis that a wave runs along: two directions across it, each with a cosine and a sine. */
    private static final int MODES = 12;

    /** The process is drawn on a clock of its own, so that a seed means the same at any resolution. */
    private static final int TICKS_PER_CORRELATION_TIME = 200;

    private final double rms;
    private final double tick;
    private final SplittableRandom random;
    private final double[] amplitudes = new double[MODES];

    /** By the wave's axis, the direction of the push and the position along the wave. */
    private final double[][][] push;

    private double sinceTick;

    Stirring(int cells, double rms, double correlationTime, SplittableRandom random) {
        this.rms = rms;
        this.random = random;
        tick = correlationTime / TICKS_PER_CORRELATION_TIME;
        push = new double[3][3][cells];
        Arrays.setAll(amplitudes, mode -> random.nextGaussian());
        tabulate();
    }

    @Override
    public void advance(double dt) {
        double memory = Math.exp(-1.0 / TICKS_PER_CORRELATION_TIME);
        for (sinceTick += dt; sinceTick >= tick; sinceTick -= tick) {
            Arrays.setAll(
                    amplitudes,
                    mode -> memory * amplitudes[mode] + Math.sqrt(1 - memory * memory) * random.nextGaussian());
        }
        tabulate();
    }

    private void tabulate() {
        double scale = rms
                / Math.sqrt(Arrays.stream(amplitudes)
                        .map(value -> value * value / 2)
                        .sum());
        for (int mode = 0; mode < MODES; mode += 2) {
            int axis = mode / 4;
            double[] wave = push[axis][(axis + 1 + mode / 2 % 2) % 3];
            for (int i = 0; i < wave.length; i++) {
                double phase = 2 * Math.PI * (i + 0.5) / wave.length;
                wave[i] = scale * (amplitudes[mode] * Math.cos(phase) + amplitudes[mode + 1] * Math.sin(phase));
            }
        }
    }

    @Override
    public void row(int y, int z, double[][] acceleration) {
        for (int direction = 0; direction < 3; direction++) {
            for (int x = 0; x < acceleration[direction].length; x++) {
                acceleration[direction][x] = push[0][direction][x] + push[1][direction][y] + push[2][direction][z];
            }
        }
    }
}
