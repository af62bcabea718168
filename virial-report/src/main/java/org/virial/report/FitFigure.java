package org.virial.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.virial.fits.CubeFit;
import org.virial.line.FittedSpectrum;
import org.virial.line.LineMaps;
import org.virial.line.LineMaps.Parameter;
import org.virial.map.Map2D;
import org.virial.map.Pixel;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.MapOverlay;
import org.virial.unit.Unit;

/** The maps of a fitted cube, and three of its spectra with their fits and residuals. */
final class FitFigure {
    private FitFigure() {}

    static Figure of(CubeFit fit) {
        LineMaps maps = fit.maps();
        Map<String, Map2D> shown = new LinkedHashMap<>();
        shown.put("Integrated intensity", maps.map(Parameter.INTENSITY));
        shown.put("Velocity", maps.map(Parameter.VELOCITY));
        shown.put("Dispersion σ", maps.map(Parameter.DISPERSION));
        if (maps.parameters().contains(Parameter.TEMPERATURE)) {
            shown.put("Kinetic temperature", maps.map(Parameter.TEMPERATURE));
        } else if (maps.parameters().contains(Parameter.OPTICAL_DEPTH)) {
            shown.put("Optical depth τ", maps.map(Parameter.OPTICAL_DEPTH));
        } else {
            shown.put("Noise", maps.noise());
        }
        shown.put("Reduced χ²", maps.reducedChiSquared());

        // The cube is at no known distance, so its maps have no scale bar.
        MapOverlay.Content bare = new MapOverlay.Content(List.of(), Optional.empty(), false, List.of());
        List<Figure.Panel> panels = new ArrayList<>();
        shown.forEach((title, map) ->
                panels.add(new MapPanel(title, map, ColourScale.between(map), MapPanel.Axes.of(fit.sky(), map), bare)));
        // The margins leave the colour bar with whole numbers alone.
        panels.add(new MapPanel(
                "Velocity components",
                maps.count(),
                new ColourScale(-0.25, 2.25, false),
                MapPanel.Axes.of(fit.sky(), maps.count()),
                bare));
        Map<String, Pixel> chosen = new LinkedHashMap<>();
        chosen.put("Brightest", pixelAtRank(maps.map(Parameter.INTENSITY), 1));
        chosen.put("Median", pixelAtRank(maps.map(Parameter.INTENSITY), 0.5));
        chosen.put("Highest χ²", pixelAtRank(maps.reducedChiSquared(), 1));
        // A unit that was calibrated with a beam is one of temperature, and is shown as such.
        boolean inKelvin = fit.cube().unit().kind() == Unit.Kind.TEMPERATURE;
        String unit = inKelvin
                ? "brightness (K)"
                : "brightness" + fit.unit().map(text -> " (" + text + ")").orElse("");
        List<List<FittedSpectrum>> spectra =
                chosen.values().stream().map(fit.cube()::spectraAt).toList();
        for (int line = 0; line < spectra.get(0).size(); line++) {
            int place = 0;
            for (Map.Entry<String, Pixel> pixel : chosen.entrySet()) {
                FittedSpectrum spectrum = spectra.get(place++).get(line);
                String title = pixel.getKey() + ": pixel " + (pixel.getValue().x() + 1) + ","
                        + (pixel.getValue().y() + 1)
                        + (spectrum.transition().isHyperfine()
                                ? ", " + spectrum.transition().name()
                                : "");
                panels.add(chartOf(
                        title, unit, spectrum, inKelvin ? fit.cube().unit().toBase(1) : 1));
            }
        }
        return Figure.of("", 3, panels);
    }

    /** The pixel at a fraction of the way from the lowest value to the highest. */
    private static Pixel pixelAtRank(Map2D map, double fraction) {
        double[] values = map.toArray();
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        double wanted = sorted[(int) (fraction * (sorted.length - 1))];
        int index = IntStream.range(0, values.length)
                .filter(i -> values[i] == wanted)
                .findFirst()
                .orElseThrow();
        return new Pixel(index % map.grid().width(), index / map.grid().width());
    }

    private static Chart chartOf(String title, String unit, FittedSpectrum spectrum, double scale) {
        double[] observed =
                Arrays.stream(spectrum.observed()).map(value -> scale * value).toArray();
        double[] model =
                Arrays.stream(spectrum.model()).map(value -> scale * value).toArray();
        double[] residuals = IntStream.range(0, model.length)
                .mapToDouble(i -> observed[i] - model[i])
                .toArray();
        double below = Arrays.stream(observed).filter(Double::isFinite).min().orElse(0)
                - Arrays.stream(residuals).filter(Double::isFinite).max().orElse(0)
                - 0.05 * Arrays.stream(observed).filter(Double::isFinite).max().orElse(0);
        return Chart.of(title, "velocity (km/s)", unit)
                .spectrum("data", spectrum.velocity(), observed, Chart.Colour.BLACK)
                .spectrum(
                        "residuals, shifted down",
                        spectrum.velocity(),
                        Arrays.stream(residuals).map(value -> value + below).toArray(),
                        Chart.Colour.GREY)
                .line("fit", spectrum.velocity(), model, Chart.Colour.RED, Chart.Stroke.SOLID);
    }
}
