package org.virial.estimator;

import java.util.function.IntToDoubleFunction;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Tracer;
import org.virial.support.Lazy;
import org.virial.support.Require;
import org.virial.unit.Unit;

/** The motion in each pixel of a cloud, in row-major order. Every estimator that needs it starts here. */
final class PixelMotion {

    /** Σ_cl in M☉ pc⁻². */
    final double[] column;

    final double total;

    /** NaN where there is no line data. */
    final double[] velocity;

    /** The sum of Σ_cl over the pixels that have line data. */
    final double covered;

    /** v_CM. */
    final double centre;

    private final Boundary boundary;
    private final ObservedMaps maps;
    private final Lazy<Widths> widths = new Lazy<>(this::findWidths);

    /**
     * @param temperature with blanks filled
     * @param thermal σ_th²
     * @param excess σ_NT², which is negative where the line is narrower than its temperature allows
     * @param tracer the tracer's own thermal variance
     * @param known the fraction of the mass that has a temperature of its own
     * @param fill the temperature that the rest takes
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Widths(
            double[] temperature, double[] thermal, double[] excess, double[] tracer, double known, double fill) {}

    /** @param maps whose line is that of this cloud */
    PixelMotion(Map2D cloudColumn, Boundary boundary, ObservedMaps maps) {
        this.boundary = boundary;
        this.maps = maps;
        column = boundary.valuesOf(cloudColumn.crop(boundary.box()).to(Unit.MSUN_PER_PC2, maps.gas()));
        velocity = boundary.valuesOf(maps.measurements(MapKind.VELOCITY));
        double all = 0;
        double observed = 0;
        double momentum = 0;
        for (int i = 0; i < column.length; i++) {
            all += Require.notNegative("A value of the cloud's column", column[i]);
            if (hasLine(i)) {
                observed += column[i];
                momentum += column[i] * velocity[i];
            }
        }
        if (all == 0) {
            throw new VirialException("The boundary holds no mass: the cloud's column is zero in all " + column.length
                    + " pixels. Draw it around a peak of the column density, or use the method clip.");
        }
        if (observed == 0) {
            throw new VirialException(
                    "The cloud has no line data: no pixel with mass has a finite velocity and a dispersion above zero. The line was not observed there, or not detected.");
        }
        total = all;
        covered = observed;
        centre = momentum / observed;
    }

    boolean hasLine(int pixel) {
        return !Double.isNaN(velocity[pixel]);
    }

    /** They are found apart from the velocities, so that a cloud with too little line data is refused for that first. */
    Widths widths() {
        return widths.get();
    }

    private Widths findWidths() {
        double[] temperature = boundary.valuesOf(maps.measurements(MapKind.TEMPERATURE));
        double weight = 0;
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
            if (!Double.isNaN(temperature[i])) {
                weight += column[i];
                sum += column[i] * temperature[i];
            }
        }
        double fill = weight > 0
                ? sum / weight
                : maps.usualTemperature()
                        .orElseThrow(
                                () -> new VirialException(
                                        "The temperature map has no value above zero. Give one temperature for the field, such as 12K."));
        double[] dispersion = boundary.valuesOf(maps.map(MapKind.DISPERSION));
        double channel = maps.channelWidth() * maps.channelWidth() / 12;
        Tracer tracer = maps.tracer().orElse(null);
        Widths found = new Widths(
                temperature,
                new double[column.length],
                new double[column.length],
                new double[column.length],
                weight / total,
                fill);
        for (int i = 0; i < column.length; i++) {
            temperature[i] = Double.isNaN(temperature[i]) ? found.fill : temperature[i];
            found.thermal[i] = maps.gas().thermalVariance(temperature[i]);
            found.tracer[i] = tracer == null ? 0 : tracer.thermalVariance(temperature[i]);
            found.excess[i] = dispersion[i] * dispersion[i] - channel - found.tracer[i];
        }
        return found;
    }

    /** The mean of a quantity over the pixels with line data, weighted by Σ_cl. */
    double mean(IntToDoubleFunction quantity) {
        double sum = 0;
        for (int i = 0; i < column.length; i++) {
            sum += hasLine(i) ? column[i] * quantity.applyAsDouble(i) : 0;
        }
        return sum / covered;
    }

    /** (v − v_CM)². */
    double bulk(int pixel) {
        return (velocity[pixel] - centre) * (velocity[pixel] - centre);
    }

    /** σ_th² + σ_NT² + (v − v_CM)². */
    double variance(int pixel) {
        Widths all = widths();
        return all.thermal[pixel] + Math.max(0, all.excess[pixel]) + bulk(pixel);
    }
}
