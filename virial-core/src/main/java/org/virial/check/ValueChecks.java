package org.virial.check;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.MeasuredCloud;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.numeric.Order;
import org.virial.support.Plausible;
import org.virial.support.Text;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/** Doubts that follow from values that no cloud has, as a wrong unit gives them. */
final class ValueChecks {
    private static final double MOST_WIDTHS = 25;

    /** In pc. */
    private static final double LARGEST_CLOUD = 100;

    private ValueChecks() {}

    static List<Caveat> of(MeasuredCloud cloud) {
        Boundary boundary = cloud.boundary();
        ObservedMaps maps = cloud.maps().crop(boundary.box());
        double perH2 = maps.gas().converter(Unit.MSUN_PER_PC2, Unit.H2_PER_CM2).applyAsDouble(1);
        double[] column = boundary.valuesOf(maps.map(MapKind.COLUMN));

        double width = medianAboveZero(boundary.valuesOf(maps.map(MapKind.DISPERSION)));
        double[] velocity = boundary.valuesOf(maps.map(MapKind.VELOCITY));
        double spread = 1.35 * Order.scatter(velocity, Order.medianOfFinite(velocity));
        Map<MapKind, Optional<String>> problems = new EnumMap<>(MapKind.class);
        problems.put(
                MapKind.COLUMN, Plausible.column(perH2 * Order.medianOfFinite(column), perH2 * highestFinite(column)));
        // The distance is not known here, so only the spread can be judged. Large motions come with wide lines.
        problems.put(
                MapKind.VELOCITY,
                spread > MOST_WIDTHS * Math.max(maps.channelWidth(), Math.hypot(width, 0.15))
                        ? Optional.of("spread over " + Text.number(spread) + " km/s, where the line is "
                                + Text.number(width) + " km/s wide")
                        : Optional.empty());
        // A non-thermal width may be as small as it likes, and so may a line within one channel.
        problems.put(
                MapKind.DISPERSION,
                MapKind.DISPERSION
                        .implausibility(
                                maps.tracer().isEmpty()
                                        ? Math.max(1, width)
                                        : Math.max(width, maps.channelWidth() / Math.sqrt(12)))
                        .filter(problem -> !Plausible.isWidthInAGalaxy(width, cloud.radius() > LARGEST_CLOUD)));
        MapKind.withRole(MapKind.Role.GAS_PROPERTY).stream()
                .filter(maps::has)
                .forEach(which ->
                        problems.put(which, which.implausibility(Order.medianOfFinite(cloud.measurements(which)))));
        return problems.entrySet().stream()
                .flatMap(entry -> entry.getValue().stream()
                        .map(problem -> new Caveat(
                                Caveat.Kind.IMPLAUSIBLE_VALUES,
                                "The " + entry.getKey().label() + " is implausible: in this cloud its values " + problem
                                        + ". Check its unit.")))
                .toList();
    }

    /** The line's peak is that of a Gaussian with each pixel's integral and width. */
    static Optional<Caveat> thinness(CloudLine line) {
        ObservedMaps cut = line.maps();
        Boundary boundary = line.boundary();
        ThinLte lte = cut.gas()
                .thinLte()
                .filter(any -> line.opticalDepth().isEmpty() || cut.hasColumnMap())
                .filter(known -> cut.column(boundary.box()).unit().kind() == Unit.Kind.LINE_INTENSITY)
                .orElse(null);
        if (lte == null) {
            return Optional.empty();
        }

        double[] integral = boundary.valuesOf(cut.column(boundary.box()).to(Unit.K_KM_PER_S));
        double[] width = boundary.valuesOf(cut.map(MapKind.DISPERSION));
        double[] peaks = IntStream.range(0, width.length)
                .filter(i -> width[i] > 0)
                .mapToDouble(i -> integral[i] / (Math.sqrt(2 * Math.PI) * Math.max(width[i], 0.4 * cut.channelWidth())))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double peak = peaks.length == 0 ? 0 : Order.quantile(peaks, 0.95);
        double depth = -Math.log1p(-peak / lte.opaqueBrightness());
        return Optional.of(new Caveat(
                        Caveat.Kind.OPTICALLY_THICK,
                        "The line reaches " + Text.number(peak) + " K, and "
                                + (Double.isFinite(depth)
                                        ? "so an optical depth of " + Text.number(Math.rint(100 * depth) / 100)
                                                + ". The mass is too low."
                                        : "at this excitation temperature it cannot pass "
                                                + Text.number(lte.opaqueBrightness()) + " K.")
                                + " Only the moments of a cube that gives the column, with no threshold, can be corrected for that.")
                .orAlphaTimes(depth > 0 ? -Math.expm1(-depth) / depth : Double.isNaN(depth) ? Double.NaN : 1));
    }

    private static double medianAboveZero(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] > 0 ? values[i] : Double.NaN;
        }
        return Order.medianOfFinite(values);
    }

    private static double highestFinite(double[] values) {
        double highest = Double.NaN;
        for (double value : values) {
            highest = !(value <= highest) && Double.isFinite(value) ? value : highest;
        }
        return highest;
    }
}
