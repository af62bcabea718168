package org.virial.check;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.support.Text;

/** Doubts about a step of the method that could not do its job. */
public final class MethodChecks {
    private MethodChecks() {}

    /**
     * The doubt about a fit that has left other velocity components out.
     *
     * @param others α with both components, and perhaps with the other one alone; NaN where that cannot be measured
     */
    static Optional<Caveat> secondComponent(double alpha, double[] others) {
        List<String> choices = IntStream.range(0, others.length)
                .filter(i -> others[i] > 0)
                .mapToObj(i -> Text.rough(others[i]) + (i == 0 ? " with both" : " with the other one alone"))
                .toList();
        DoubleSummaryStatistics factors = DoubleStream.concat(
                        DoubleStream.of(alpha), Arrays.stream(others).filter(other -> other > 0))
                .map(each -> each / alpha)
                .summaryStatistics();
        return choices.isEmpty()
                ? Optional.empty()
                : Optional.of(new Caveat(
                                Caveat.Kind.OTHER_EMISSION,
                                "The fit has found a second velocity component, which was not counted as the cloud's. In place of "
                                        + Text.rough(alpha) + ", alpha_2D is " + String.join(", and ", choices)
                                        + ". To choose the components yourself, give a velocity range.")
                        .with(Caveat.Fact.ALPHA_LOW, factors.getMin())
                        .with(Caveat.Fact.ALPHA_HIGH, factors.getMax()));
    }

    /** The caveat for a cloud whose mass by Abel's method is far from that by the nonlocal one, as when the map has a dip near it. */
    public static Optional<Caveat> envelope(double mass, double nonlocal) {
        return Optional.of(mass / nonlocal)
                .filter(factor -> Math.max(factor, 1 / factor) > 1.7)
                .map(factor -> new Caveat(
                                Caveat.Kind.UNCERTAIN_ENVELOPE,
                                "Abel's method gives " + Text.rough(factor)
                                        + " times the mass that the nonlocal method gives, so the envelope is poorly known. Look at the map for a dip or a neighbour near the cloud, and compare the two methods.")
                        .orAlphaTimes(factor));
    }
}
