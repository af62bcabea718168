package org.virial.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.virial.analysis.CloudShape;
import org.virial.analysis.VirialResult;
import org.virial.decompose.AbelProfile;
import org.virial.decompose.Decomposition;
import org.virial.estimator.Filament;
import org.virial.estimator.OwnMotion;
import org.virial.line.moments.CloudLine;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.report.draw.CloudView;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.Label;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;
import org.virial.report.table.Findings;

/** One cloud: its maps, a slice through its components, Abel's profile, its spectrum, and the terms of its virial theorem. */
final class CloudFigure {
    private CloudFigure() {}

    static Figure of(
            Decomposition parts, VirialResult result, Findings findings, Observation observation, Figure.Units choice) {
        ShownUnits units = ShownUnits.of(choice, findings);
        Boundary boundary = parts.boundary();
        PixelBox view = CloudView.viewOf(parts);
        BiFunction<String, Map2D, MapPanel> panel = (title, map) -> {
            Map2D shown = units.map(map.crop(view));
            return MapPanel.of(title, shown, ColourScale.linear(shown, boundary), observation, List.of())
                    .outline(boundary);
        };
        MapPanel column = panel.apply("Whole column", parts.column());
        List<Figure.Panel> panels = new ArrayList<>(List.of(
                column,
                panel.apply(result.filament().isPresent() ? "Cloud, with its spine" : "Cloud", parts.cloud())
                        .scaledLike(column)
                        .spines(result.filament().stream().toList()),
                panel.apply("Envelope", parts.envelope()),
                slice(parts, view, result.shape(), units)));
        parts.abelProfile()
                .ifPresent(profile -> panels.addAll(profiles(profile, resolutionOf(parts, observation), units)));
        result.filament().ifPresent(filament -> panels.addAll(ofFilament(filament, units)));
        CloudLine line = CloudLine.of(observation, boundary);
        line.spectrum()
                .ifPresent(mean -> panels.add(spectrum(
                        mean,
                        result.ownMotion().map(OwnMotion::spectrum),
                        line.opticalDepth().isPresent() ? "own, if thin" : "without the envelope")));
        BiConsumer<String, Map2D> add = (name, map) ->
                panels.add(MapPanel.of(name, map.crop(view), ColourScale.linear(map.crop(view)), observation, List.of())
                        .outline(boundary));
        line.opticalDepth().ifPresent(depth -> {
            add.accept("Optical depth at the line's peak", depth.atPeak());
            add.accept("Excitation temperature", depth.temperature());
        });
        panels.add(new TermBars(result, findings.trueRatioOf(result), findings.balanceOf(result)));
        String title = String.format(
                Locale.ROOT,
                "%s (%s):  M = %s M☉,  R = %s pc,  %s = %s",
                boundary.name().length() > 40 ? boundary.name().substring(0, 39) + "…" : boundary.name(),
                result.method(),
                Ticks.text(result.mass()),
                Ticks.text(result.radius()),
                Label.ALPHA_2D,
                Ticks.text(result.alpha2D()));
        int rows = Math.max(2, (panels.size() + 3) / 4);
        return Figure.of(title, (panels.size() + rows - 1) / rows, panels);
    }

    private static List<Chart> ofFilament(Filament filament, ShownUnits units) {
        double[] along = Chart.values(filament.spine(), Filament.Section::along);
        return List.of(
                Chart.of(
                                "Profile across the spine"
                                        + filament.width().stream()
                                                .mapToObj(width -> ": FWHM " + Ticks.text(width) + " pc")
                                                .collect(Collectors.joining()),
                                "offset from the spine (pc)",
                                units.columnLabel())
                        .line(
                                " cloud",
                                Chart.values(filament.profile(), Filament.Level::offset),
                                units.columns(Chart.values(filament.profile(), Filament.Level::column)),
                                Chart.Colour.BLUE,
                                Chart.Stroke.SOLID),
                Chart.of(
                                "Along the spine: " + filament.reading().words(),
                                "distance along the spine (pc)",
                                "line mass (M☉ pc⁻¹)")
                        .level(" zero", along, 0)
                        .line(
                                "measured",
                                along,
                                Chart.values(filament.spine(), Filament.Section::lineMass),
                                Chart.Colour.BLUE,
                                Chart.Stroke.SOLID)
                        .line(
                                "virial, 2σ²/G",
                                along,
                                Chart.values(
                                        filament.spine(),
                                        section -> section.virialLineMass().orElse(Double.NaN)),
                                Chart.Colour.RED,
                                Chart.Stroke.DASHED));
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

    private static Chart spectrum(CloudSpectrum spectrum, Optional<OwnSpectrum> own, String ownLabel) {
        double[] velocity = spectrum.velocity();
        Chart mean = Chart.of("Mean spectrum", "velocity (km/s)", ShownUnits.brightnessLabel(spectrum.unit()))
                .markerSize(4)
                .level(" zero", velocity, 0)
                .spectrum("observed", velocity, spectrum.whole(), Chart.Colour.BLACK);
        Chart chart = spectrum.fitted()
                .map(fit -> mean.line("mean of the fits", velocity, fit, Chart.Colour.RED, Chart.Stroke.SOLID))
                .orElseGet(() -> mean.points("part that was used", velocity, spectrum.used(), Chart.Colour.RED, 0));
        return own.map(alone -> chart.spectrum(ownLabel, alone.velocity(), alone.values(), Chart.Colour.BLUE))
                .orElse(chart);
    }

    private static Chart slice(Decomposition parts, PixelBox view, CloudShape centre, ShownUnits units) {
        PixelBox row = new PixelBox(view.x(), (int) Math.round(centre.y()), view.width(), 1);
        double step = parts.column().grid().pixelWidth().inParsecs();
        double[] xs = IntStream.range(view.x(), view.endX())
                .mapToDouble(x -> step * (x - centre.x()))
                .toArray();
        Function<Map2D, double[]> along = map -> units.columns(map.crop(row).toArray());
        return Chart.of("Slice through the centre", "offset to the right (pc)", units.columnLabel())
                .line("all", xs, along.apply(parts.column()), Chart.Colour.BLACK, Chart.Stroke.SOLID)
                .line("cloud", xs, along.apply(parts.cloud()), Chart.Colour.BLUE, Chart.Stroke.SOLID)
                .line("envelope", xs, along.apply(parts.envelope()), Chart.Colour.RED, Chart.Stroke.DASHED)
                .line("background", xs, along.apply(parts.background()), Chart.Colour.GREY, Chart.Stroke.DOTTED);
    }

    private static List<Chart> profiles(AbelProfile profile, double resolution, ShownUnits units) {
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
        Function<double[], double[]> means = values -> Chart.values(
                shells,
                shell -> shell.stream().mapToDouble(i -> values[i]).average().orElseThrow());
        double[] density = means.apply(fine);
        double[] edge = {profile.cloudRadius(), profile.cloudRadius()};
        return List.of(
                Chart.of("Abel profile", "effective radius (pc)", units.columnLabel())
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
                Chart.of("Density of the equivalent sphere", "radius (pc)", units.densityLabel())
                        .line("density", means.apply(all), density, Chart.Colour.BLACK, Chart.Stroke.SOLID)
                        .line(
                                "cloud's edge",
                                edge,
                                new double[] {0, Arrays.stream(density).max().orElseThrow()},
                                Chart.Colour.GREY,
                                Chart.Stroke.DOTTED));
    }
}
