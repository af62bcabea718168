package org.virial.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.estimator.Filament;
import org.virial.report.draw.Label;
import org.virial.report.draw.Mark;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;
import org.virial.report.table.Findings;
import org.virial.report.table.Numbers;
import org.virial.uncertainty.Interval;
import org.virial.uncertainty.Uncertainty;
import org.virial.unit.Constants;

/** The plots that a survey's paper shows. Bars are the stated errors, except where a plot's title says otherwise. */
final class SurveyPlots {
    private static final String THREE_D = "Bars: 68% intervals. Marks: the verdict on binding";

    /** An interval may have no real upper end, which must not set the axis. */
    private static final double LONGEST_BAR = 100;

    /** W =  −(3/5) G M² / R. */
    private static final double UNIFORM_SPHERE = 0.6;

    /** A value of a cloud, which is NaN if the cloud has none, and the bar that it is drawn with. */
    private record Quantity(
            String label, ToDoubleFunction<VirialResult> value, Function<VirialResult, Optional<Interval>> bar) {
        double of(VirialResult cloud) {
            return value.applyAsDouble(cloud);
        }
    }

    private final Findings findings;

    private SurveyPlots(Findings findings) {
        this.findings = findings;
    }

    private Quantity withErrors(
            String label,
            ToDoubleFunction<VirialResult> value,
            BiFunction<VirialResult, Uncertainty, Interval> errors) {
        return new Quantity(label, value, cloud -> findings.errorsOf(cloud).map(stated -> errors.apply(cloud, stated)));
    }

    private Quantity ofBalance(String label, Function<VirialBalance, VirialBalance.Ratio> which) {
        return new Quantity(
                label,
                cloud -> findings.balanceOf(cloud)
                        .map(which)
                        .map(VirialBalance.Ratio::value)
                        .orElse(Double.NaN),
                cloud -> findings.balanceOf(cloud)
                        .map(which)
                        .map(ratio -> new Interval(ratio.low(), Math.min(ratio.high(), LONGEST_BAR * ratio.value()))));
    }

    static Figure alphaAgainstMass(Findings findings) {
        SurveyPlots plots = new SurveyPlots(findings);
        Quantity mass = plots.withErrors("M (M☉)", VirialResult::mass, (cloud, errors) -> errors.mass());
        Quantity alpha = new Quantity(
                Label.ALPHA_2D,
                VirialResult::alpha2D,
                cloud ->
                        Optional.of(findings.trueRatioOf(cloud)).map(ratio -> new Interval(ratio.low(), ratio.high())));
        return figure(plots.scatter("Vertical bars: 68% interval of the true ratio", mass, alpha)
                .level(
                        "α = " + Ticks.text(VirialResult.CRITICAL_ALPHA),
                        plots.spanOf(mass),
                        VirialResult.CRITICAL_ALPHA));
    }

    static Figure widthAgainstSize(Findings findings) {
        SurveyPlots plots = new SurveyPlots(findings);
        return figure(plots.scatter(
                "",
                plots.withErrors(
                        "R (pc)",
                        VirialResult::radius,
                        (cloud, errors) -> new Interval(
                                cloud.radius()
                                        * cloud.alpha2D()
                                        / errors.distance().high(),
                                cloud.radius()
                                        * cloud.alpha2D()
                                        / errors.distance().low())),
                plots.withErrors(
                        Label.sub("σ", "cl") + ", with thermal motion (km/s)",
                        cloud -> cloud.kinetic().dispersion(),
                        (cloud, errors) -> errors.dispersion())));
    }

    static Figure alphaAgainstCustomary(Findings findings) {
        SurveyPlots plots = new SurveyPlots(findings);
        // It shares σ, M and the distance with α_2D, and so takes the same relative error.
        Quantity customary = plots.withErrors(
                Label.sub("α", "moment") + ", the customary estimate",
                cloud -> cloud.moments().alpha(),
                (cloud, errors) -> {
                    double ratio = cloud.moments().alpha() / cloud.alpha2D();
                    return new Interval(
                            ratio * errors.stated().low(),
                            ratio * errors.stated().high());
                });
        double[] ends = plots.spanOf(customary);
        return figure(plots.scatter(
                        "",
                        customary,
                        plots.withErrors(Label.ALPHA_2D, VirialResult::alpha2D, (cloud, errors) -> errors.stated()))
                .line("equal", ends, ends, Chart.Colour.GREY, Chart.Stroke.DASHED));
    }

    /** The filaments' line masses against their virial ones. */
    static Figure lineMasses(Findings findings) {
        SurveyPlots plots = new SurveyPlots(findings);
        Quantity virial = new Quantity(
                "virial line mass, 2σ²/G (M☉ pc⁻¹)",
                cloud -> cloud.filament().map(Filament::virialLineMass).orElse(Double.NaN),
                cloud -> Optional.empty());
        Quantity measured = new Quantity(
                "line mass (M☉ pc⁻¹)",
                cloud -> cloud.filament().map(Filament::lineMass).orElse(Double.NaN),
                cloud -> cloud.filament()
                        .flatMap(filament -> findings.errorsOf(cloud)
                                .map(errors -> errors.lineMassRatio(filament))
                                .map(range -> new Interval(
                                        range.low() * filament.virialLineMass(),
                                        range.high() * filament.virialLineMass()))));
        double[] ends = plots.spanOf(virial);
        return figure(plots.scatter("Filaments are transcritical between the lines", virial, measured)
                .line(
                        "twice the virial",
                        ends,
                        new double[] {2 * ends[0], 2 * ends[1]},
                        Chart.Colour.GREY,
                        Chart.Stroke.DASHED)
                .line(
                        "half of it",
                        ends,
                        new double[] {ends[0] / 2, ends[1] / 2},
                        Chart.Colour.GREY,
                        Chart.Stroke.DOTTED));
    }

    /** What holds each cloud, and whether it is in equilibrium. */
    static Figure balanceAgainstConfinement(Findings findings) {
        SurveyPlots plots = new SurveyPlots(findings);
        Quantity held = plots.ofBalance(
                "gravity over pressure, |W| / " + Label.sub("2T", "0"), VirialBalance::gravityOverPressure);
        Quantity balance = plots.ofBalance("virial balance", VirialBalance::ratio);
        return figure(plots.scatter(THREE_D, held, balance)
                .level("equilibrium", plots.spanOf(held), 1)
                .line(
                        "gravity = pressure",
                        new double[] {1, 1},
                        plots.spanOf(balance),
                        Chart.Colour.GREY,
                        Chart.Stroke.DASHED));
    }

    /** σ²/R against Σ, with the equilibria of uniform spheres under several pressures (Field, Blackman and Keto 2011). */
    static Figure widthAgainstColumn(Findings findings, Figure.Units choice) {
        ShownUnits units = ShownUnits.of(choice, findings);
        SurveyPlots plots = new SurveyPlots(findings);
        Quantity column = new Quantity(
                units.columnLabel(),
                cloud -> units.column(cloud.properties().surfaceDensity()),
                cloud -> Optional.empty());
        Quantity width = new Quantity(
                "σ² / R (km² s⁻² pc⁻¹)",
                cloud -> Math.pow(cloud.kinetic().dispersion(), 2) / cloud.radius(),
                cloud -> Optional.empty());
        double[] ends = plots.spanOf(column);
        double[] range = plots.spanOf(width);
        double[] columns = IntStream.rangeClosed(0, 200)
                .mapToDouble(i -> ends[0] * Math.pow(ends[1] / ends[0], i / 200.0))
                .toArray();
        DoubleFunction<double[]> equilibrium = pressure -> Arrays.stream(columns)
                .map(shown -> shown / units.column(1))
                .map(sigma -> (Math.PI * UNIFORM_SPHERE * Constants.GRAVITATIONAL_CONSTANT * sigma
                                + 4 * pressure / Constants.PRESSURE_K_PER_CM3 / sigma)
                        / 3)
                .map(value -> value > range[0] && value < range[1] ? value : Double.NaN)
                .toArray();
        double typical = (double) Math.round(findings.catalogue().results().stream()
                .mapToDouble(cloud -> Math.log10(
                        0.75 * cloud.properties().surfaceDensity() * width.of(cloud) * Constants.PRESSURE_K_PER_CM3))
                .average()
                .orElse(0));
        Chart chart = plots.scatter("Lines: uniform spheres in equilibrium", column, width)
                .line("no pressure", columns, equilibrium.apply(0), Chart.Colour.BLACK, Chart.Stroke.SOLID);
        for (Chart.Stroke stroke : Chart.Stroke.values()) {
            double pressure =
                    Math.pow(10, typical - 1 + List.of(Chart.Stroke.values()).indexOf(stroke));
            chart = chart.line(
                    "P/k = " + Numbers.withPower(pressure).replace("1.00×", "") + " K cm⁻³",
                    columns,
                    equilibrium.apply(pressure),
                    Chart.Colour.GREY,
                    stroke);
        }
        return figure(chart);
    }

    private static Figure figure(Chart chart) {
        return Figure.of("", 1, List.of(chart));
    }

    private static boolean fitsLogarithmicAxis(double value) {
        return value > 0 && Double.isFinite(value);
    }

    /** The range of the clouds' values and bars. They are not finite if no cloud has a value. */
    private double[] spanOf(Quantity quantity) {
        DoubleSummaryStatistics range = findings.catalogue().results().stream()
                .flatMapToDouble(cloud -> DoubleStream.concat(
                        DoubleStream.of(quantity.of(cloud)),
                        quantity.bar().apply(cloud).stream()
                                .flatMapToDouble(bar -> DoubleStream.of(bar.low(), bar.high()))))
                .filter(SurveyPlots::fitsLogarithmicAxis)
                .summaryStatistics();
        return range.getCount() == 0
                ? new double[] {Double.NaN, Double.NaN}
                : new double[] {range.getMin() / 1.1, range.getMax() * 1.1};
    }

    private Chart scatter(String title, Quantity x, Quantity y) {

        Predicate<VirialResult> shown = cloud -> fitsLogarithmicAxis(x.of(cloud)) && fitsLogarithmicAxis(y.of(cloud));
        List<double[]> bars = new ArrayList<>();
        findings.catalogue().results().stream().filter(shown).forEach(cloud -> {
            x.bar()
                    .apply(cloud)
                    .ifPresent(
                            across -> bars.add(new double[] {across.low(), y.of(cloud), across.high(), y.of(cloud)}));
            y.bar()
                    .apply(cloud)
                    .ifPresent(up -> bars.add(new double[] {x.of(cloud), up.low(), x.of(cloud), up.high()}));
        });
        bars.removeIf(bar -> !Arrays.stream(bar).allMatch(SurveyPlots::fitsLogarithmicAxis));
        long hidden =
                findings.catalogue().results().stream().filter(shown.negate()).count();
        Chart chart = Chart.of(
                        (title + (hidden == 0 ? "" : " (" + hidden + " without a value)")).strip(),
                        x.label(),
                        y.label())
                .logarithmic()
                .bars("errors", bars);
        for (boolean leaves : List.of(true, false)) {
            for (Mark mark : List.of(Mark.BOUND, Mark.NOT_BOUND, Mark.CANNOT_TELL)) {
                List<VirialResult> clouds = findings.catalogue().rows().stream()
                        .filter(row -> Mark.of(row, findings) == mark && Findings.isLeaf(row) == leaves)
                        .flatMap(row -> row.result().filter(shown).stream())
                        .toList();
                chart = chart.points(
                        (leaves ? "" : "branch: ") + mark.words,
                        Chart.values(clouds, x::of),
                        Chart.values(clouds, y::of),
                        mark.colour,
                        !leaves ? 2 : mark == Mark.BOUND ? 0 : mark == Mark.NOT_BOUND ? 1 : 3);
            }
        }
        return chart;
    }
}
