package org.virial.report.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.analysis.CloudShape;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.AbelProfile;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.estimator.OwnMotion;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.report.Chart;
import org.virial.report.FigureUnits;
import org.virial.report.table.Findings;
import org.virial.unit.Unit;

/** One cloud: its maps, a slice through its components, Abel's profile, its spectrum, and the terms of its virial theorem. */
public final class CloudFigure {
    private CloudFigure() {}

    /** The split with some map around the cloud, also for the methods that need none. */
    public static Decomposition inContext(VirialAnalysis given, Observation observation, Boundary boundary) {
        VirialAnalysis analysis = given.suitedTo(observation, boundary);
        Decomposer own = analysis.decomposer();
        // A new decomposer asks for the default surroundings.
        Decomposer wide = (column, pixels) -> Decomposition.by(own, column, pixels);
        boolean roomy = own.surroundings(boundary).contains(wide.surroundings(boundary));
        return (roomy ? analysis : analysis.withDecomposer(wide)).decompose(observation, boundary);
    }

    public static Drawing of(
            Decomposition parts, VirialResult result, Findings findings, Observation observation, FigureUnits choice) {
        ShownUnits units = ShownUnits.of(choice, findings);
        Boundary boundary = parts.boundary();
        PixelBox view = viewOf(parts);
        BiFunction<String, Map2D, MapPainter> panel = (title, map) -> new MapPainter(title, units.map(map.crop(view)))
                .partOf(observation)
                .outline(boundary);
        Supplier<MapPainter> column = () -> panel.apply("Whole column", wholeColumn(parts, observation, view));
        List<Supplier<Painter>> panels = new ArrayList<>(List.of(
                column::get,
                () -> panel.apply("Cloud", parts.cloud()).scaledLike(column.get()),
                () -> panel.apply("Envelope", parts.envelope()),
                slice(parts, view, result.shape(), units)::painter));
        parts.abelProfile()
                .ifPresent(profile -> profiles(profile, resolutionOf(parts, observation), units)
                        .forEach(chart -> panels.add(chart::painter)));
        CloudSpectrum.of(observation, boundary)
                .ifPresent(mean -> panels.add(spectrum(mean, result.ownMotion().map(OwnMotion::spectrum))::painter));
        panels.add(() -> new TermBars(result, findings.trueRatioOf(result), findings.balanceOf(result)));
        String title = String.format(
                Locale.ROOT,
                "%s (%s):  M = %s M☉,  R = %s pc,  %s = %s",
                boundary.name().length() > 40 ? boundary.name().substring(0, 39) + "…" : boundary.name(),
                result.method(),
                Drawing.tick(result.mass()),
                Drawing.tick(result.radius()),
                Label.ALPHA_2D,
                Drawing.tick(result.alpha2D()));
        return new Drawing(title, (panels.size() + 1) / 2, panels);
    }

    /** The column along the whole line of sight. A set of voxels is measured in the column of those voxels alone, which would show no other gas. */
    public static Map2D wholeColumn(Decomposition parts, Observation observation, PixelBox view) {
        if (parts.boundary().voxels().isEmpty() || observation.hasColumnMap()) {
            return parts.column().crop(view);
        }

        return Map2D.of(
                parts.column().grid().withBox(view),
                Unit.MSUN_PER_PC2,
                observation.column(view).asMass().toArray());
    }

    /** The cloud with a margin. */
    public static PixelBox viewOf(Decomposition parts) {
        PixelBox own = parts.boundary().box();
        int margin = Math.max(3, Math.max(own.width(), own.height()) / 2);
        return own.grow(margin, margin).intersect(parts.column().grid().box()).orElseThrow();
    }

    /** In pc: a pixel, or half of the beam. */
    private static double resolutionOf(Decomposition parts, Observation observation) {
        return Math.sqrt(parts.column().grid().pixelArea())
                * Math.max(
                        1,
                        observation
                                .beam()
                                .map(beam -> beam.fwhm()
                                        / 2
                                        / Math.sqrt(observation.grid().pixelArea()))
                                .orElse(0.0));
    }

    private static ChartPlan spectrum(CloudSpectrum spectrum, Optional<OwnSpectrum> own) {
        double[] velocity = spectrum.velocity();
        ChartPlan mean = ChartPlan.of("Mean spectrum", "velocity (km/s)", ShownUnits.brightnessLabel(spectrum.unit()))
                .markerSize(4)
                .level(" zero", velocity, 0)
                .spectrum("observed", velocity, spectrum.whole(), Chart.Colour.BLACK);
        ChartPlan chart = spectrum.fitted()
                .map(fit -> mean.line("mean of the fits", velocity, fit, Chart.Colour.RED, Chart.Stroke.SOLID))
                .orElseGet(() -> mean.points("part that was used", velocity, spectrum.used(), Chart.Colour.RED, 0));
        return own.map(alone ->
                        chart.spectrum("without the envelope", alone.velocity(), alone.values(), Chart.Colour.BLUE))
                .orElse(chart);
    }

    private static ChartPlan slice(Decomposition parts, PixelBox view, CloudShape centre, ShownUnits units) {
        PixelBox row = new PixelBox(view.x(), (int) Math.round(centre.y()), view.width(), 1);
        double step = parts.column().grid().pixelWidth().inParsecs();
        double[] xs = IntStream.range(view.x(), view.endX())
                .mapToDouble(x -> step * (x - centre.x()))
                .toArray();
        return ChartPlan.of("Slice through the centre", "offset to the right (pc)", units.columnLabel())
                .line(
                        "all",
                        xs,
                        units.columns(parts.column().crop(row).toArray()),
                        Chart.Colour.BLACK,
                        Chart.Stroke.SOLID)
                .line(
                        "cloud",
                        xs,
                        units.columns(parts.cloud().crop(row).toArray()),
                        Chart.Colour.BLUE,
                        Chart.Stroke.SOLID)
                .line(
                        "envelope",
                        xs,
                        units.columns(parts.envelope().crop(row).toArray()),
                        Chart.Colour.RED,
                        Chart.Stroke.DASHED)
                .line(
                        "background",
                        xs,
                        units.columns(parts.background().crop(row).toArray()),
                        Chart.Colour.GREY,
                        Chart.Stroke.DOTTED);
    }

    private static List<ChartPlan> profiles(AbelProfile profile, double resolution, ShownUnits units) {
        double[] all = profile.radius();
        int shown = Math.max(1, (int) Arrays.stream(all)
                .filter(radius -> radius <= 3 * profile.cloudRadius())
                .count());
        double[] radius = Arrays.copyOf(all, shown);
        // ρ is a derivative of Σ, so finer steps than the resolution show only the grain of the pixels.
        double[] fine = units.densities(profile.density());
        List<List<Integer>> shells = List.copyOf(IntStream.range(0, shown)
                .boxed()
                .collect(Collectors.groupingBy(i -> (int) (all[i] / resolution), TreeMap::new, Collectors.toList()))
                .values());
        Function<double[], double[]> means = values -> ChartPlan.values(
                shells,
                shell -> shell.stream().mapToDouble(i -> values[i]).average().orElseThrow());
        double[] density = means.apply(fine);
        double[] edge = {profile.cloudRadius(), profile.cloudRadius()};
        return List.of(
                ChartPlan.of("Abel profile", "effective radius (pc)", units.columnLabel())
                        .line(
                                "cloud and envelope",
                                radius,
                                units.columns(Arrays.copyOf(profile.column(), shown)),
                                Chart.Colour.BLACK,
                                Chart.Stroke.SOLID)
                        .line(
                                "cloud",
                                radius,
                                units.columns(Arrays.copyOf(profile.cloudColumn(), shown)),
                                Chart.Colour.BLUE,
                                Chart.Stroke.SOLID),
                ChartPlan.of("Density of the equivalent sphere", "radius (pc)", units.densityLabel())
                        .line("density", means.apply(all), density, Chart.Colour.BLACK, Chart.Stroke.SOLID)
                        .line(
                                "cloud's edge",
                                edge,
                                new double[] {0, Arrays.stream(density).max().orElseThrow()},
                                Chart.Colour.GREY,
                                Chart.Stroke.DOTTED));
    }
}
