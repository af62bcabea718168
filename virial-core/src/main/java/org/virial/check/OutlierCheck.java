package org.virial.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.MeasuredCloud;
import org.virial.line.moments.CloudLine;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.numeric.Order;
import org.virial.repair.ColumnSpikes;
import org.virial.repair.FailedFits;
import org.virial.support.Failures;
import org.virial.support.Text;

/** Looks for the outlying pixels that no repair has removed, and measures the cloud again without them. */
public final class OutlierCheck {
    /** Against the whole cloud, whose parts may truly differ, the limits of a repair are this much wider. */
    private static final double GLOBAL_SLACK = 2;

    /** With no beam to tell, a peak of the column is in doubt at this many times the height of its neighbours. */
    private static final double SHARP_PEAK = 8;

    /** No telescope makes a patch that jumps by this factor. */
    private static final double CORRUPT = 30;

    private final MeasuredCloud cloud;
    private final List<String> findings = new ArrayList<>();
    private ObservedMaps cleaned;
    private int pixels;
    private int corrupt;

    private OutlierCheck(MeasuredCloud cloud) {
        this.cloud = cloud;
        cleaned = cloud.maps();
    }

    /**
     * The doubt about a cloud that has such pixels.
     *
     * @param alphaOf measures the cloud again by the method that gave {@code alpha}
     */
    public static Optional<Caveat> of(MeasuredCloud cloud, double alpha, ToDoubleFunction<CloudLine> alphaOf) {
        OutlierCheck check = new OutlierCheck(cloud);
        check.searchColumn();
        check.searchLineAndGas();
        return check.pixels == 0 ? Optional.empty() : Optional.of(check.caveat(alpha, alphaOf));
    }

    /** The surroundings count too, since they give the envelope. */
    private void searchColumn() {
        Map2D column = cloud.decomposition().column();
        double[] values = column.toArray();
        int width = column.grid().width();
        double mean = cloud.mass() / (Math.PI * cloud.radius() * cloud.radius());
        double[] inside = cloud.boundary().valuesOf(column);
        double low = ColumnSpikes.lowLevel(values);
        // Not the median, which is that of empty sky in a loose boundary.
        double typical = Order.quantileOfUnsorted(
                        Arrays.stream(inside).filter(Double::isFinite).toArray(), 0.75)
                - low;
        BitSet found = ColumnSpikes.patches(values, width, SHARP_PEAK, low, typical);
        corrupt = found.isEmpty()
                ? 0
                : ColumnSpikes.patches(values, width, CORRUPT, low, typical).cardinality();
        // Only a pixel that stands out by more than the cloud's own mean column can matter.
        found.or(ColumnSpikes.find(values, width, SHARP_PEAK, Math.min(mean, typical)));
        leaveOut(MapKind.COLUMN, column, found);
    }

    private void searchLineAndGas() {
        Boundary boundary = cloud.boundary();
        ObservedMaps own = cloud.maps().crop(boundary.box());
        boolean[] inside = boundary.toMask(boundary.box());
        ToDoubleFunction<MapKind> median = which -> Order.medianOfFinite(cloud.measurements(which));
        FailedFits.Yardstick yardstick = new FailedFits.Yardstick(
                median.applyAsDouble(MapKind.DISPERSION),
                Math.sqrt(own.gas().thermalVariance(median.applyAsDouble(MapKind.TEMPERATURE))));
        for (MapKind which : List.of(MapKind.VELOCITY, MapKind.DISPERSION, MapKind.TEMPERATURE)) {
            Map2D map = own.measurements(which);
            double[] values = map.toArray();
            FailedFits rule = new FailedFits(which, yardstick);
            double usual = median.applyAsDouble(which);
            double slack = which == MapKind.VELOCITY
                    ? Math.hypot(1, Order.scatter(cloud.measurements(which), usual) / yardstick.total())
                    : GLOBAL_SLACK;
            BitSet found = rule.find(values, map.grid().width(), 0);
            IntStream.range(0, values.length)
                    .forEach(i -> found.set(i, inside[i] && (found.get(i) || rule.distance(values[i], usual) > slack)));
            leaveOut(which, map, found);
        }
    }

    /** @param found pixels of {@code searched}, which is a part of the map */
    private void leaveOut(MapKind which, Map2D searched, BitSet found) {
        if (found.isEmpty()) {
            return;
        }
        PixelBox box = searched.grid().box();
        double[] values = searched.toArray();
        double usual = Order.medianOfFinite(cloud.boundary().valuesOf(searched));
        int worst = found.stream()
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(values[i] - usual)))
                .orElseThrow();
        pixels += found.cardinality();
        findings.add("the " + which.label() + " is " + Text.number(values[worst]) + " " + which.unit() + " at "
                + new Pixel(box.x() + worst % box.width(), box.y() + worst / box.width())
                + ", where the cloud's median is " + Text.number(usual));
        Map2D map = cleaned.map(which);
        cleaned = cleaned.with(
                which,
                Map2D.generate(
                        map.grid(),
                        map.unit(),
                        (x, y) -> box.contains(x, y) && found.get(box.index(x, y)) ? Double.NaN : map.get(x, y)));
    }

    private Caveat caveat(double alpha, ToDoubleFunction<CloudLine> alphaOf) {
        double without;
        try {
            without = alphaOf.applyAsDouble(CloudLine.ofMaps(cleaned, cloud.boundary()));
        } catch (VirialException tooMany) {
            Failures.ofTheCloud(tooMany);
            without = Double.NaN;
        }
        Caveat caveat = new Caveat(
                        Caveat.Kind.OUTLYING_PIXELS,
                        (pixels == 1 ? "1 pixel differs" : pixels + " pixels differ")
                                + " grossly from the surroundings: " + String.join("; ", findings) + ". Without "
                                + (pixels == 1 ? "it, " : "them, ")
                                + (Double.isNaN(without)
                                        ? "the cloud cannot be measured"
                                        : "alpha_2D is " + Text.number(without))
                                + ". Look at the map, and blank what is wrong.")
                .with(Caveat.Fact.PIXELS, pixels)
                .orAlphaTimes(without / alpha);
        return corrupt > 0 && CaveatCost.matters(caveat) ? caveat.with(Caveat.Fact.CORRUPT_PIXELS, corrupt) : caveat;
    }
}
