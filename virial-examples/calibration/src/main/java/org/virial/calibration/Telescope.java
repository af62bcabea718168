package org.virial.calibration;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.virial.map.Beam;
import org.virial.map.Boundary;
import org.virial.map.Excitation;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.Tracer;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/** What an observer gets of a periodic box along one axis: a column map, and a thin line's cube and moment maps. */
final class Telescope {
    private static final double KELVIN = 10;
    private static final double SOUND_SPEED = Math.sqrt(Gas.withDefaults().thermalVariance(KELVIN));
    private static final Length CELL = Length.parsecs(0.02);

    /** In sound speeds. */
    private static final double CHANNEL = 0.35;

    /** Channels with no line, at each end of the band. */
    private static final int MARGIN = 24;

    /** Each cell's gas is spread over this many velocities, so that a smooth flow gives a smooth line. */
    private static final int PARTS = 4;

    /** Over the mean density. Below it, a tracer of dense gas fades. */
    private static final double CRITICAL_DENSITY = 20;

    final Grid grid;
    final int channels;
    private final GasState gas;
    private final int axis;
    private final int side;
    private final Tracer tracer;
    private final boolean ofDenseGas;
    private final double columnPerCell;
    private final double[] column;
    private final double[] cube;

    /** The sums of each spectrum times the powers 0, 1 and 2 of the velocity. */
    private final double[][] sums;

    Telescope(GasState gas, double gravitationalConstant, int axis, Tracer tracer) {
        this.gas = gas;
        this.axis = axis;
        this.tracer = tracer;
        ofDenseGas = tracer.kind() == Tracer.Kind.DENSE_GAS;
        side = gas.grid.nx();
        grid = Grid.of(side, side, CELL);
        columnPerCell = gravitationalConstant
                * SOUND_SPEED
                * SOUND_SPEED
                / (Constants.GRAVITATIONAL_CONSTANT * CELL.inParsecs());
        channels = 2 * ((int) Math.ceil(gas.fastestSignal() / CHANNEL) + MARGIN);
        column = new double[side * side];
        cube = new double[side * side * channels];
        sums = new double[3][side * side];
        // Sharing gas between two channels widens the line by Δv²/6, and a channel itself by only half of that.
        double variance = tracer.thermalVariance(KELVIN) / Math.pow(SOUND_SPEED * CHANNEL, 2) - 1.0 / 12;
        double[] profile = IntStream.rangeClosed(-5, 5)
                .mapToDouble(offset -> Math.exp(-offset * offset / (2 * variance)))
                .toArray();
        IntStream.range(0, side * side).parallel().forEach(pixel -> observe(pixel, profile));
    }

    /** The two coordinates on the sky of a cell. */
    Pixel project(int[] cell) {
        return new Pixel(cell[(axis + 1) % 3], cell[(axis + 2) % 3]);
    }

    /** The channel, not rounded, at which a cell shines. */
    double channelOf(int cell) {
        return gas.momentum[axis][cell] / gas.density[cell] / CHANNEL + channels / 2.0;
    }

    double emissionOf(int cell) {
        double density = gas.density[cell];
        return ofDenseGas ? density * density / (density + CRITICAL_DENSITY) : density;
    }

    private void observe(int pixel, double[] profile) {
        int start = pixel % side * gas.grid.stride((axis + 1) % 3) + pixel / side * gas.grid.stride((axis + 2) % 3);
        IntUnaryOperator cellAt = depth -> start + Math.floorMod(depth, side) * gas.grid.stride(axis);
        double[] cold = new double[channels];
        for (int depth = 0; depth < side; depth++) {
            int cell = cellAt.applyAsInt(depth);
            double centre = channelOf(cell);
            double back = centre - channelOf(cellAt.applyAsInt(depth - 1));
            double ahead = channelOf(cellAt.applyAsInt(depth + 1)) - centre;
            double change = back * ahead > 0 ? Math.copySign(Math.min(Math.abs(back), Math.abs(ahead)), back) : 0;
            column[pixel] += columnPerCell * gas.density[cell];
            for (int part = 0; part < PARTS; part++) {
                double at = centre + change * ((part + 0.5) / PARTS - 0.5);
                cold[(int) at] += emissionOf(cell) * (1 - at % 1);
                cold[(int) at + 1] += emissionOf(cell) * (at % 1);
            }
        }
        double scale = columnPerCell
                / (PARTS * CHANNEL * SOUND_SPEED * Arrays.stream(profile).sum());
        for (int channel = 0; channel < channels; channel++) {
            for (int k = 0; k < profile.length && cold[channel] > 0; k++) {
                cube[pixel * channels + channel + k - profile.length / 2] += scale * profile[k] * cold[channel];
            }
        }
        for (int channel = 0; channel < channels; channel++) {
            for (int power = 0; power < sums.length; power++) {
                sums[power][pixel] += cube[pixel * channels + channel] * Math.pow(velocityOf(channel), power);
            }
        }
    }

    private double velocityOf(double channel) {
        return (channel - channels / 2.0) * CHANNEL * SOUND_SPEED;
    }

    /** A map of the periodic sky through a round beam, whose FWHM is in pixels. */
    private double[] smoothed(double[] map, double fwhm) {
        double sigma = fwhm / Beam.FWHM_PER_SIGMA;
        int reach = (int) Math.ceil(4 * sigma);
        double[] bell = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(i -> i == 0 ? 1 : Math.exp(-0.5 * i * i / (sigma * sigma)))
                .toArray();
        double total = Arrays.stream(bell).sum();
        // Each pass smooths along x and swaps the axes.
        UnaryOperator<double[]> pass = values -> {
            double[] turned = new double[values.length];
            for (int pixel = 0; pixel < values.length; pixel++) {
                int x = pixel % side;
                for (int i = 0; i < bell.length; i++) {
                    turned[x * side + pixel / side] +=
                            bell[i] / total * values[pixel - x + Math.floorMod(x + i - reach, side)];
                }
            }
            return turned;
        };
        return pass.apply(pass.apply(map));
    }

    /** The sky, moved through the periodic walls so that a pixel comes to the origin. */
    Sky from(Pixel origin) {
        return new Sky(origin, 0, DoubleUnaryOperator.identity());
    }

    /** One pointing. Its cube is in K, of which 1 K km/s is 1 M☉ pc⁻². */
    final class Sky implements Spectra {
        private final Pixel origin;

        /** The rms of one voxel, in K. */
        final double noise;

        /** From the brightness of a thin line to the one that is seen. */
        private final DoubleUnaryOperator seen;

        private Sky(Pixel origin, double noise, DoubleUnaryOperator seen) {
            this.origin = origin;
            this.noise = noise;
            this.seen = seen;
        }

        Sky withNoise(double rms) {
            return new Sky(origin, rms, seen);
        }

        boolean showsAllGas() {
            return !ofDenseGas;
        }

        private int index(int x, int y) {
            return Math.floorMod(y + origin.y(), side) * side + Math.floorMod(x + origin.x(), side);
        }

        double at(int x, int y, int channel) {
            int voxel = index(x, y) * channels + channel;
            return seen.applyAsDouble(cube[voxel])
                    + (noise == 0 ? 0 : noise * new SplittableRandom(voxel).nextGaussian());
        }

        @Override
        public int channels() {
            return channels;
        }

        @Override
        public double velocity(double channel) {
            return velocityOf(channel);
        }

        @Override
        public double[] read(PixelBox box) {
            double[] spectra = new double[(int) box.pixels() * channels];
            for (int y = box.y(); y < box.endY(); y++) {
                for (int x = box.x(); x < box.endX(); x++) {
                    for (int channel = 0, start = box.index(x, y) * channels; channel < channels; channel++) {
                        spectra[start + channel] = at(x, y, channel);
                    }
                }
            }
            return spectra;
        }

        Map2D column() {
            return Map2D.generate(grid, Unit.MSUN_PER_PC2, (x, y) -> column[index(x, y)]);
        }

        private ObservedMaps.Builder start() {
            return Observation.builder()
                    .temperature(KELVIN, Unit.KELVIN)
                    .channelWidth(CHANNEL * SOUND_SPEED, Unit.KM_PER_S);
        }

        /** The column with the moments of the whole line of sight, through a beam whose FWHM is in pixels, or through none if that is zero. */
        ObservedMaps maps(double fwhm) {
            double[] mass = smoothed(column, fwhm);
            double[][] seen =
                    Arrays.stream(sums).map(sum -> smoothed(sum, fwhm)).toArray(double[][]::new);
            BiFunction<Unit, IntToDoubleFunction, Map2D> map =
                    (unit, value) -> Map2D.generate(grid, unit, (x, y) -> value.applyAsDouble(index(x, y)));
            ObservedMaps.Builder maps = start().columnDensity(map.apply(Unit.MSUN_PER_PC2, i -> mass[i]))
                    .velocity(map.apply(Unit.KM_PER_S, i -> seen[1][i] / seen[0][i]))
                    .dispersion(
                            map.apply(
                                    Unit.KM_PER_S,
                                    i -> Math.sqrt(seen[2][i] / seen[0][i] - Math.pow(seen[1][i] / seen[0][i], 2))),
                            tracer);
            return (fwhm > 0 ? maps.beam(Beam.of(Length.parsecs(fwhm * CELL.inParsecs()))) : maps).build();
        }

        ObservedMaps columnAndCube() {
            return start().columnDensity(column()).cube(this, tracer).build();
        }

        /** The cube alone, as ¹³CO 1–0 in LTE with this optical depth at the peak of a cloud. The abundance is the one that gives that depth. */
        ObservedMaps inLte(double depth, Boundary cloud) {
            double hertz = ThinLte.restFrequencyOf("13CO 1-0").orElseThrow();
            double opaque = ThinLte.opaqueBrightness(hertz, KELVIN);
            double[] peak = {0};
            cloud.forEach((x, y) ->
                    IntStream.range(0, channels).forEach(channel -> peak[0] = Math.max(peak[0], at(x, y, channel))));
            double gain = depth * opaque / peak[0];
            double trial = 1e-6;
            double abundance = trial
                    * gain
                    * Gas.withDefaults()
                            .withThinLte(ThinLte.of("13CO", hertz, trial, KELVIN))
                            .converter(Unit.K_KM_PER_S, Unit.MSUN_PER_PC2)
                            .applyAsDouble(1);
            return new Sky(origin, 0, thin -> -opaque * Math.expm1(-gain * thin / opaque))
                    .cubeAlone(Gas.withDefaults().withThinLte(ThinLte.of("13CO", hertz, abundance, KELVIN)))
                    .excitation(Excitation.of(hertz, KELVIN))
                    .build();
        }

        ObservedMaps.Builder cubeAlone(Gas composition) {
            return start().columnFromCube(grid).gas(composition).cube(this, tracer);
        }
    }
}
