package org.virial.report;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialBalance;
import org.virial.analysis.VirialResult;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.Label;
import org.virial.report.draw.MapOverlay;
import org.virial.report.draw.Mark;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;
import org.virial.report.table.Findings;

/** Figures of many clouds, or of one cloud within many boundaries. */
final class CatalogueFigures {
    private static final String CRITICAL = Ticks.text(VirialResult.CRITICAL_ALPHA);

    static final double ROOM_FOR_NAMES = 1.8;

    private CatalogueFigures() {}

    static Figure overview(Map2D column, Findings findings, Observation observation, Figure.Units units) {
        List<Catalogue.Row> leaves =
                findings.catalogue().rows().stream().filter(Findings::isLeaf).toList();
        Map2D shown = ShownUnits.of(units, findings).map(column);
        MapPanel sky = MapPanel.of(
                leaves.size() < findings.catalogue().rows().size() ? "The leaves, without their branches" : "",
                shown,
                ColourScale.wide(shown),
                observation,
                leaves.stream()
                        .flatMap(row -> row
                                .boundary()
                                .map(cloud -> new MapOverlay.Outline(cloud, Mark.of(row, findings), row.name()))
                                .stream())
                        .toList());
        List<Catalogue.Row> inCube = leaves.stream()
                .filter(row -> row.boundary().flatMap(Boundary::voxels).isPresent())
                .toList();
        return inCube.stream()
                .limit(1)
                .map(row -> row.boundary().orElseThrow())
                .flatMap(cloud -> observation.cutOut(cloud, cloud.box()).cube().stream())
                .findFirst()
                .map(cube -> new Figure(
                        "",
                        2,
                        List.of(sky, SideView.of(cube.spectra(), observation, inCube, findings)),
                        ROOM_FOR_NAMES))
                .orElseGet(() -> new Figure("", 1, List.of(sky), ROOM_FOR_NAMES));
    }

    static Figure profile(ContourProfile profile, Findings findings) {
        List<Integer> measured = IntStream.range(0, profile.levels().size())
                .filter(i -> profile.catalogue().rows().get(i).result().isPresent())
                .boxed()
                .sorted(Comparator.comparing(profile.levels()::get))
                .toList();
        double[] levels = Chart.values(measured, i -> profile.levels().get(i) / ShownUnits.stepOf(profile.unit()));
        List<VirialResult> results = measured.stream()
                .map(i -> findings.catalogue().rows().get(i).result().orElseThrow())
                .toList();
        String axis = "contour level (" + ShownUnits.nameOf(profile.unit()) + ")";
        Chart ratio = curve(
                Chart.of("Virial ratio", axis, "α"),
                Label.ALPHA_2D,
                levels,
                Chart.values(results, VirialResult::alpha2D),
                0);
        return Figure.of(
                "Contours around pixel " + (profile.peak().x() + 1) + ","
                        + (profile.peak().y() + 1),
                3,
                List.of(
                        curve(
                                        ratio,
                                        Label.sub("α", "BM92"),
                                        levels,
                                        Chart.values(
                                                results, result -> result.bm92().alpha()),
                                        1)
                                .level("α = " + CRITICAL, levels, VirialResult.CRITICAL_ALPHA),
                        ofBalance(
                                Chart.of(
                                        "Balance",
                                        axis,
                                        "2T / (" + Label.sub("2T", "0") + " + |W| − " + Label.sub("W", "ext") + ")"),
                                levels,
                                results,
                                result -> findings.balanceOf(result).map(VirialBalance::ratio),
                                "equilibrium"),
                        ofBalance(
                                Chart.of("Gravity over pressure", axis, "|W| / " + Label.sub("2T", "0")),
                                levels,
                                results,
                                result -> findings.balanceOf(result).map(VirialBalance::gravityOverPressure),
                                "equal"),
                        single("Mass", axis, "M (M☉)", levels, Chart.values(results, VirialResult::mass)),
                        single("Radius", axis, "R (pc)", levels, Chart.values(results, VirialResult::radius)),
                        single(
                                "Dispersion",
                                axis,
                                "σ (km/s)",
                                levels,
                                Chart.values(results, result -> result.kinetic().dispersion()))));
    }

    /** A ratio with its intervals. Where no level has one, the chart says so. */
    private static Chart ofBalance(
            Chart chart,
            double[] levels,
            List<VirialResult> results,
            Function<VirialResult, Optional<VirialBalance.Ratio>> which,
            String atOne) {
        List<Optional<VirialBalance.Ratio>> ratios = results.stream()
                .map(which)
                .map(ratio -> ratio.filter(known -> Double.isFinite(known.high())))
                .toList();
        List<double[]> bars = IntStream.range(0, levels.length)
                .boxed()
                .flatMap(i ->
                        ratios
                                .get(i)
                                .map(ratio -> new double[] {levels[i], ratio.low(), levels[i], ratio.high()})
                                .stream())
                .toList();
        return bars.isEmpty()
                ? chart
                : curve(
                                chart.bars("intervals", bars),
                                "measured, with the 3-D interval",
                                levels,
                                Chart.values(
                                        ratios,
                                        ratio -> ratio.map(VirialBalance.Ratio::value)
                                                .orElse(Double.NaN)),
                                0)
                        .level(atOne, levels, 1);
    }

    private static Chart single(String title, String axis, String label, double[] levels, double[] values) {
        return curve(Chart.of(title, axis, label), " " + title, levels, values, 0);
    }

    private static Chart curve(Chart chart, String name, double[] xs, double[] ys, int style) {
        Chart.Colour colour = Chart.Colour.ofSeries(style);
        return chart.line(" line " + name, xs, ys, colour, Chart.Stroke.SOLID).points(name, xs, ys, colour, style);
    }
}
