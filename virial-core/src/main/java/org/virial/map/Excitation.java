package org.virial.map;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.support.Require;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/**
 * The excitation temperature of a cube's line, with which its moments and its column are corrected for optical depth.
 *
 * @param restHertz the line's rest frequency
 * @param isEstimate whether the temperatures come from another line, and so may be too low where that is thin or self-absorbed
 */
public record Excitation(double restHertz, Temperatures kelvin, boolean isEstimate) {
    /** An opaque line tells its temperature only where its peak is this many times its noise. */
    private static final double DETECTED = 5;

    /** Gives the temperatures around one cloud. */
    @FunctionalInterface
    public interface Temperatures {
        /** Those of a box's pixels in K, row-major and NaN where none is known, for the gas within a range of velocities. */
        double[] over(PixelBox box, VelocityRange line);
    }

    /** Refuses a frequency that is not above zero. */
    public Excitation {
        Require.positive("The rest frequency", restHertz);
    }

    /** One temperature in K for the whole field. */
    public static Excitation of(double restHertz, double kelvin) {
        Require.between("The excitation temperature in K", kelvin, 2.8, 1e4);
        return new Excitation(
                restHertz,
                (box, line) ->
                        DoubleStream.generate(() -> kelvin).limit(box.pixels()).toArray(),
                false);
    }

    /** A map on the column's grid. */
    public static Excitation of(double restHertz, Map2D temperature) {
        Map2D kelvin = temperature.to(Unit.KELVIN);
        return new Excitation(restHertz, (box, line) -> kelvin.crop(box).toArray(), false);
    }

    /** From the peak of an opaque line, as ¹²CO's is, within each cloud's velocities. Its cube is on the column's grid, in a unit of temperature. */
    public static Excitation ofOpaqueLine(double restHertz, Spectra opaque, double itsRestHertz) {
        return new Excitation(
                restHertz,
                (box, line) -> {
                    Channels within = IntStream.range(0, opaque.channels())
                            .filter(channel -> line.overlaps(VelocityRange.between(
                                    opaque.velocity(channel - 0.5), opaque.velocity(channel + 0.5), Unit.KM_PER_S)))
                            .mapToObj(channel -> new Channels(channel, channel))
                            .reduce(Channels::union)
                            .orElseThrow(
                                    () -> new VirialException(
                                            "The 12CO cube has no channel at the cloud's velocities, " + line
                                                    + ". Check its rest frequency, and that both cubes have the same frame of velocity."));
                    double toKelvin = opaque.unit().convert(opaque.restFrameBrightness(within.middle()), Unit.KELVIN);
                    return IntStream.range(box.y(), box.endY())
                            .mapToObj(y -> opaque.read(new PixelBox(box.x(), y, box.width(), 1)))
                            .flatMap(row -> IntStream.range(0, box.width())
                                    .mapToObj(x -> Arrays.copyOfRange(
                                            row, x * opaque.channels(), (x + 1) * opaque.channels())))
                            .mapToDouble(spectrum ->
                                    ThinLte.excitationOfOpaque(itsRestHertz, toKelvin * peakOf(spectrum, within)))
                            .toArray();
                },
                true);
    }

    /** The highest channel of a flat top is too high by its noise, so this is the median of the top. */
    private static double peakOf(double[] spectrum, Channels within) {
        int peak = within.peak(spectrum);
        double noise = Channels.noise(spectrum);
        Channels top = within.above(spectrum, peak, spectrum[peak] - 4 * noise);
        return spectrum[peak] > DETECTED * noise
                ? Order.medianOfFinite(Arrays.copyOfRange(spectrum, top.first(), top.last() + 1))
                : Double.NaN;
    }
}
