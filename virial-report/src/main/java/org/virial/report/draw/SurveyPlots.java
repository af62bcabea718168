package org.virial.report.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.virial.analysis.Catalogue;
import org.virial.analysis.VirialResult;
import org.virial.report.Chart;
import org.virial.report.table.Findings;
import org.virial.segment.Structure;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;

/** The plots that a survey's paper shows. Error bars are the stated errors. */
public final class SurveyPlots {
    /** A value of a cloud, and its interval given the cloud's errors. */
    private record Quantity(
            String label,
            ToDoubleFunction<VirialResult> value,
            BiFunction<VirialResult, Uncertainty, Interval> errors) {
        double of(VirialResult cloud) {
            return value.applyAsDouble(cloud);
        }
    }

    private static final Quantity ALPHA =
            new Quantity("α 2D", VirialResult::alpha2D, (cloud, errors) -> errors.stated());
    private static final Quantity MASS = new Quantity("M (M☉)", VirialResult::mass, (cloud, errors) -> errors.mass());
    private static final Quantity SIGMA = new Quantity(
            "σ cl, with thermal motion (km/s)",
            cloud -> cloud.kinetic().dispersion(),
            (cloud, errors) -> errors.dispersion());
    private static final Quantity RADIUS = new Quantity(
            "R (pc)",
            VirialResult::radius,
            (cloud, errors) -> new Interval(
                    cloud.radius() * cloud.alpha2D() / errors.distance().high(),
                    cloud.radius() * cloud.alpha2D() / errors.distance().low()));

    /** It shares σ, M and the distance with α_2D, and so takes the same relative error. */
    private static final Quantity CUSTOMARY = new Quantity(
            "α moment, the customary estimate", cloud -> cloud.moments().alpha(), (cloud, errors) -> {
                double ratio = cloud.moments().alpha() / cloud.alpha2D();
                return new Interval(
                        ratio * errors.stated().low(), ratio * errors.stated().high());
            });

    private SurveyPlots() {}

    public static Drawing alphaAgainstMass(Findings findings) {
        return figure(scatter(findings, MASS, ALPHA)
                .level(
                        "α = " + Drawing.tick(VirialResult.CRITICAL_ALPHA),
                        spanOf(findings, MASS),
                        VirialResult.CRITICAL_ALPHA));
    }

    public static Drawing widthAgainstSize(Findings findings) {
        return figure(scatter(findings, RADIUS, SIGMA));
    }

    public static Drawing alphaAgainstCustomary(Findings findings) {
        double[] ends = spanOf(findings, CUSTOMARY);
        return figure(
                scatter(findings, CUSTOMARY, ALPHA).line("equal", ends, ends, Chart.Colour.GREY, Chart.Stroke.DASHED));
    }

    private static Drawing figure(ChartPlan chart) {
        return new Drawing("", 1, List.of(chart::painter));
    }

    /** The powers of ten around the clouds' values, between which the axis runs. */
    private static double[] spanOf(Findings findings, Quantity quantity) {
        DoubleSummaryStatistics range = findings.catalogue().results().stream()
                .mapToDouble(quantity::of)
                .filter(value -> value > 0)
                .map(Math::log10)
                .summaryStatistics();
        return new double[] {
            1.001 * Math.pow(10, Math.floor(range.getMin())), 0.999 * Math.pow(10, Math.ceil(range.getMax()))
        };
    }

    private static ChartPlan scatter(Findings findings, Quantity x, Quantity y) {
        Predicate<Catalogue.Row> isLeaf =
                row -> row.structure().map(Structure::isLeaf).orElse(true);
        Predicate<VirialResult> shown = cloud -> x.of(cloud) > 0;
        List<double[]> bars = new ArrayList<>();
        findings.catalogue().results().stream()
                .filter(shown)
                .forEach(cloud -> findings.errorsOf(cloud).ifPresent(errors -> {
                    Interval across = x.errors().apply(cloud, errors);
                    Interval up = y.errors().apply(cloud, errors);
                    bars.add(new double[] {across.low(), y.of(cloud), across.high(), y.of(cloud)});
                    bars.add(new double[] {x.of(cloud), up.low(), x.of(cloud), up.high()});
                }));
        bars.removeIf(bar -> !Arrays.stream(bar).allMatch(end -> end > 0 && Double.isFinite(end)));
        long hidden =
                findings.catalogue().results().stream().filter(shown.negate()).count();
        ChartPlan chart = ChartPlan.of(hidden == 0 ? "" : "Not shown: " + hidden + " at zero", x.label(), y.label())
                .logarithmic()
                .bars("errors", bars);
        for (Mark mark : List.of(Mark.BOUND, Mark.NOT_BOUND, Mark.CANNOT_TELL)) {
            List<VirialResult> clouds = findings.catalogue().rows().stream()
                    .filter(row -> Mark.of(row, findings) == mark && isLeaf.test(row))
                    .flatMap(row -> row.result().filter(shown).stream())
                    .toList();
            chart = chart.points(
                    mark.words,
                    ChartPlan.values(clouds, x::of),
                    ChartPlan.values(clouds, y::of),
                    mark.colour,
                    mark == Mark.BOUND ? 0 : mark == Mark.NOT_BOUND ? 1 : 3);
        }
        List<VirialResult> branches = findings.catalogue().rows().stream()
                .filter(isLeaf.negate())
                .flatMap(row -> row.result().filter(shown).stream())
                .toList();
        return chart.points(
                "branch", ChartPlan.values(branches, x::of), ChartPlan.values(branches, y::of), Chart.Colour.GREEN, 2);
    }
}
