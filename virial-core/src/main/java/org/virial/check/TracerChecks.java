package org.virial.check;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.estimator.KineticEnergy;
import org.virial.estimator.MeasuredCloud;
import org.virial.line.moments.CloudLine;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.numeric.Order;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** Doubts that follow from the choice of a line. */
public final class TracerChecks {
    /** The abundance of ¹²CO against H₂. */
    private static final double CO_ABUNDANCE = 1e-4;

    /** The optical depth that is plausible for any other thick line. */
    private static final double USUAL_DEPTH = 10;

    private TracerChecks() {}

    /** The doubt about a width that is the second moment of a line, if that line has hyperfine components. */
    public static Optional<Caveat> ofSecondMoment(Tracer tracer) {
        return Optional.of(tracer)
                .filter(Tracer::hyperfine)
                .map(any -> new Caveat(
                                Caveat.Kind.HYPERFINE_TRACER,
                                "The line of " + tracer.name()
                                        + " has hyperfine components, so its second moment is far wider than the gas's dispersion. Fit the line, or take the moments of one hyperfine component by giving its velocity range.")
                        .withMotionBetween(0, 1));
    }

    /** A fit of hyperfine components allows for their optical depth too, and so raises neither doubt. */
    static List<Caveat> of(CloudLine line, MeasuredCloud cloud, KineticEnergy kinetic) {
        return cloud.maps().tracer().filter(any -> !line.fitsHyperfine()).stream()
                .flatMap(tracer -> Stream.of(
                        opacity(tracer, cloud, kinetic)
                                .filter(any -> line.opticalDepth().isEmpty()),
                        ofSecondMoment(tracer).filter(any -> line.cut().cube().isPresent())))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The moments of a line within one or two channels depend on where in them it falls, and say little of its width. */
    static Optional<Caveat> resolution(CloudLine line, MeasuredCloud cloud, KineticEnergy kinetic) {
        double step = line.channelStep().orElse(0);
        if (!(Order.medianOfFinite(cloud.measurements(MapKind.DISPERSION)) < CloudLine.NARROWEST * step)) {
            return Optional.empty();
        }
        double hidden = 1.5 * kinetic.mass() * step * step / 6;
        return Optional.of(new Caveat(
                        Caveat.Kind.UNRESOLVED_LINE,
                        "The line is not resolved by channels of " + Text.rough(step)
                                + " km/s, so its width is poorly known. Finer channels would show it.")
                .with(Caveat.Fact.ALPHA_LOW, 1 - Math.min(hidden, kinetic.nonThermal()) / kinetic.total())
                .with(Caveat.Fact.ALPHA_HIGH, 1 + hidden / 2 / kinetic.total()));
    }

    /** Opacity widens the line of each pixel, and leaves the differences between their velocities as they are. */
    private static Optional<Caveat> opacity(Tracer tracer, MeasuredCloud cloud, KineticEnergy kinetic) {
        if (!tracer.opticallyThick()) {
            return Optional.empty();
        }
        double depth = tracer.equals(Tracer.CO) ? depthOfCo(cloud, kinetic) : USUAL_DEPTH;
        return Optional.of(new Caveat(
                        Caveat.Kind.OPTICALLY_THICK,
                        "The line of " + tracer.name() + " may have an optical depth of about " + Text.rough(depth)
                                + " in this cloud, which broadens it and raises alpha. A rarer isotopologue would show the true width.")
                .orAlphaTimes(1 - kinetic.nonThermal() / kinetic.total() * (1 - 1 / broadening(depth))));
    }

    /** That of ¹²CO 1–0 in LTE (Mangum and Shirley 2015), for the cloud's mean column with its envelope. */
    private static double depthOfCo(MeasuredCloud cloud, KineticEnergy kinetic) {
        double kelvin =
                kinetic.thermal() / (1.5 * kinetic.mass() * cloud.maps().gas().thermalVariance(1));
        double column = cloud.maps()
                .gas()
                .converter(Unit.MSUN_PER_PC2, Unit.H2_PER_CM2)
                .applyAsDouble(
                        cloud.mass() / (1 - cloud.envelopeShare()) / (Math.PI * cloud.radius() * cloud.radius()));
        double width = Math.sqrt(
                2 * Math.PI * (kinetic.nonThermal() / (1.5 * kinetic.mass()) + Tracer.CO.thermalVariance(kelvin)));
        return CO_ABUNDANCE * column * -Math.expm1(-5.53 / kelvin) / (2.31e14 * (kelvin + 0.92) * width);
    }

    /** The variance of a Gaussian line with this optical depth at its centre, over that of a thin one. */
    private static double broadening(double depth) {
        double area = 0;
        double moment = 0;
        for (int step = 0; step < 80; step++) {
            double x = 0.1 * (step + 0.5);
            double brightness = -Math.expm1(-depth * Math.exp(-x * x / 2));
            area += brightness;
            moment += x * x * brightness;
        }
        return moment / area;
    }
}
