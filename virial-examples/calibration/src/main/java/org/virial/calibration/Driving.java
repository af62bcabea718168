package org.virial.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The force that keeps a periodic box turbulent: all waves from the box's side down to half of it, in every direction, with
 * amplitudes that follow an Ornstein–Uhlenbeck process. Its strength follows the gas, so as to hold the Mach number.
 */
final class Driving implements Force {
    private static final int HIGHEST = 2;
    private static final int TICKS_PER_TURNOVER = 50;

    /** The rms acceleration, in units of speed² over the box's side, at the wanted speed. */
    private static final double STRENGTH = 3;

    private final GasState gas;
    private final double mach;
    private final double tick;
    private final SplittableRandom random;

    /** How much of each push along its wave is kept: none is solenoidal driving, and all is the natural mixture. */
    private final double compression;

    private final List<int[]> waves = new ArrayList<>();

    /** By wave, cosine or sine, and component. */
    private final double[][][] amplitudes;

    private final double[] cos;
    private final double[] sin;
    private double scale;
    private double sinceTick;

    Driving(GasState gas, double mach, double compression, SplittableRandom random) {
        this.gas = gas;
        this.mach = mach;
        this.compression = compression;
        this.random = random;
        int side = gas.grid.nx();
        tick = turnover(side, mach) / TICKS_PER_TURNOVER;
        cos = IntStream.range(0, side)
                .mapToDouble(i -> Math.cos(2 * Math.PI * i / side))
                .toArray();
        sin = IntStream.range(0, side)
                .mapToDouble(i -> Math.sin(2 * Math.PI * i / side))
                .toArray();
        for (int x = 0; x <= HIGHEST; x++) {
            for (int y = x == 0 ? 0 : -HIGHEST; y <= HIGHEST; y++) {
                for (int z = x == 0 && y == 0 ? 1 : -HIGHEST; z <= HIGHEST; z++) {
                    if (x * x + y * y + z * z <= HIGHEST * HIGHEST) {
                        waves.add(new int[] {x, y, z});
                    }
                }
            }
        }
        amplitudes = new double[waves.size()][2][3];
        renew(0);
    }

    /** The time in which gas at this speed crosses half of the box. */
    static double turnover(int side, double mach) {
        return side / (2 * mach);
    }

    @Override
    public void advance(double dt) {
        for (sinceTick += dt; sinceTick >= tick; sinceTick -= tick) {
            renew(Math.exp(-1.0 / TICKS_PER_TURNOVER));
        }
    }

    private void renew(double memory) {
        double power = 0;
        for (int wave = 0; wave < amplitudes.length; wave++) {
            int[] k = waves.get(wave);
            double squared = k[0] * k[0] + k[1] * k[1] + k[2] * k[2];
            for (double[] amplitude : amplitudes[wave]) {
                double[] fresh = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
                double along = (1 - compression) * (fresh[0] * k[0] + fresh[1] * k[1] + fresh[2] * k[2]) / squared;
                for (int axis = 0; axis < 3; axis++) {
                    amplitude[axis] = memory * amplitude[axis]
                            + Math.sqrt((1 - memory * memory) / squared) * (fresh[axis] - along * k[axis]);
                    power += amplitude[axis] * amplitude[axis] / 2;
                }
            }
        }
        double boost = Math.min(2, Math.pow(mach / gas.rmsSpeed(), 6));
        scale = boost * STRENGTH * mach * mach / cos.length / Math.sqrt(power);
    }

    @Override
    public void row(int y, int z, double[][] acceleration) {
        int side = cos.length;
        double[][] even = new double[3][HIGHEST + 1];
        double[][] odd = new double[3][HIGHEST + 1];
        for (int wave = 0; wave < amplitudes.length; wave++) {
            int[] k = waves.get(wave);
            int phase = Math.floorMod(k[1] * y + k[2] * z, side);
            for (int axis = 0; axis < 3; axis++) {
                double a = scale * amplitudes[wave][0][axis];
                double b = scale * amplitudes[wave][1][axis];
                even[axis][k[0]] += a * cos[phase] + b * sin[phase];
                odd[axis][k[0]] += b * cos[phase] - a * sin[phase];
            }
        }
        for (int axis = 0; axis < 3; axis++) {
            double[] c = even[axis];
            double[] s = odd[axis];
            for (int x = 0; x < side; x++) {
                acceleration[axis][x] = c[0]
                        + c[1] * cos[x]
                        + s[1] * sin[x]
                        + c[2] * (2 * cos[x] * cos[x] - 1)
                        + s[2] * 2 * sin[x] * cos[x];
            }
        }
    }
}
