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
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.analysis.CloudShape;
import org.virial.analysis.OwnMotion;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.decompose.AbelProfile;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.CloudSpectrum;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.report.Chart;
import org.virial.report.table.Findings;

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

    public static Drawing of(Decomposition parts, VirialResult result, Findings findings, Observation observation) {
        Boundary boundary = parts.boundary();
        PixelBox view = viewOf(parts);
        BiFunction<String, Map2D, MapPainter> panel = (title, map) ->
                new MapPainter(title, map.crop(view)).partOf(observation).outline(boundary);
        Supplier<MapPainter> column = () -> panel.apply("Column Σ", parts.column());
        List<Supplier<Painter>> panels = new ArrayList<>(List.of(
                column::get,
                () -> panel.apply("Cloud", parts.cloud()).scaledLike(column.get()),
                () -> panel.apply("Envelope", parts.envelope()),
                slice(parts, view, result.shape())::painter));
        parts.abelProfile()
                .ifPresent(profile -> profiles(profile, resolutionOf(parts, observation))
                        .forEach(chart -> panels.add(chart::painter)));
        // Beside a column map, a cube need not have a unit.
        observation
                .spectrum(boundary)
                .ifPresent(mean -> panels.add(spectrum(
                        mean,
                        result.ownMotion().map(OwnMotion::spectrum),
                        observation.hasColumnMap()
                                ? "in the cube's unit"
                                : mean.unit().toString())::painter));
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

    private static ChartPlan spectrum(CloudSpectrum spectrum, Optional<OwnSpectrum> own, String unit) {
        ChartPlan chart = withLine(
                ChartPlan.of("Mean spectrum", "velocity (km/s)", unit).markerSize(5),
                "all",
                spectrum.velocity(),
                spectrum.whole(),
                spectrum.used(),
                Chart.Colour.BLACK);
        return own.map(alone ->
                        withLine(chart, "own", alone.velocity(), alone.values(), alone.used(), Chart.Colour.RED))
                .orElse(chart);
    }

    /** A spectrum as steps, with a point in each channel that was used. */
    private static ChartPlan withLine(
            ChartPlan chart, String name, double[] velocity, double[] values, double[] used, Chart.Colour colour) {
        double half = (velocity[velocity.length - 1] - velocity[0]) / (2 * Math.max(1, velocity.length - 1));
        List<Integer> channels = IntStream.range(0, used.length)
                .filter(channel -> Double.isFinite(used[channel]))
                .boxed()
                .toList();
        boolean whole = colour == Chart.Colour.BLACK;
        return chart.line(
                        name,
                        Arrays.stream(velocity)
                                .flatMap(middle -> DoubleStream.of(middle - half, middle + half))
                                .toArray(),
                        Arrays.stream(values)
                                .flatMap(level -> DoubleStream.of(level, level))
                                .toArray(),
                        colour,
                        Chart.Stroke.SOLID)
                .points(
                        whole ? "used" : " own, used",
                        ChartPlan.values(channels, channel -> velocity[channel]),
                        ChartPlan.values(channels, channel -> used[channel]),
                        whole ? Chart.Colour.BLUE : colour,
                        0);
    }

    private static ChartPlan slice(Decomposition parts, PixelBox view, CloudShape centre) {
        PixelBox row = new PixelBox(view.x(), (int) Math.round(centre.y()), view.width(), 1);
        double step = parts.column().grid().pixelWidth().inParsecs();
        double[] xs = IntStream.range(view.x(), view.endX())
                .mapToDouble(x -> step * (x - centre.x()))
                .toArray();
        return ChartPlan.of("Slice through the centre", "offset to the right (pc)", Drawing.COLUMN_UNIT)
                .line("Σ", xs, parts.column().crop(row).toArray(), Chart.Colour.BLACK, Chart.Stroke.SOLID)
                .line("cloud", xs, parts.cloud().crop(row).toArray(), Chart.Colour.BLUE, Chart.Stroke.SOLID)
                .line("envelope", xs, parts.envelope().crop(row).toArray(), Chart.Colour.RED, Chart.Stroke.DASHED)
                .line("background", xs, parts.background().crop(row).toArray(), Chart.Colour.GREY, Chart.Stroke.DOTTED);
    }

    private static List<ChartPlan> profiles(AbelProfile profile, double resolution) {
        double[] all = profile.radius();
        int shown = Math.max(1, (int) Arrays.stream(all)
                .filter(radius -> radius <= 3 * profile.cloudRadius())
                .count());
        double[] radius = Arrays.copyOf(all, shown);
        // ρ is a derivative of Σ, so finer steps than the resolution show only the grain of the pixels.
        double[] fine = profile.density();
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
                ChartPlan.of("Abel profile", "effective radius (pc)", Drawing.COLUMN_UNIT)
                        .line(
                                "Σ less background",
                                radius,
                                Arrays.copyOf(profile.column(), shown),
                                Chart.Colour.BLACK,
                                Chart.Stroke.SOLID)
                        .line(
                                "cloud",
                                radius,
                                Arrays.copyOf(profile.cloudColumn(), shown),
                                Chart.Colour.BLUE,
                                Chart.Stroke.SOLID),
                ChartPlan.of("Density of the equivalent sphere", "radius (pc)", "M☉ pc⁻³")
                        .line("ρ", means.apply(all), density, Chart.Colour.BLACK, Chart.Stroke.SOLID)
                        .line(
                                "cloud's edge",
                                edge,
                                new double[] {0, Arrays.stream(density).max().orElseThrow()},
                                Chart.Colour.GREY,
                                Chart.Stroke.DOTTED));
    }
}
