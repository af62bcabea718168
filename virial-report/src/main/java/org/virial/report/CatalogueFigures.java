package org.virial.report;

import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.analysis.ContourProfile;
import org.virial.analysis.VirialResult;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Voxels;
import org.virial.segment.Structure;

/** Figures of many clouds, or of one cloud within many boundaries. */
final class CatalogueFigures {
    private static final String CRITICAL = Figure.tick(VirialResult.CRITICAL_ALPHA);

    private static final double ROOM_FOR_NAMES = 1.8;

    private CatalogueFigures() {}

    static Figure overview(Map2D column, Findings findings, Observation observation) {
        List<Catalogue.Row> leaves = findings.catalogue().rows().stream()
                .filter(row -> row.structure().map(Structure::isLeaf).orElse(true))
                .toList();
        Supplier<Painter> sky = () -> {
            MapPainter map = new MapPainter(
                            leaves.size() < findings.catalogue().rows().size()
                                    ? "The leaves, without their branches"
                                    : "",
                            column)
                    .logarithmic()
                    .partOf(observation);
            leaves.forEach(row ->
                    row.boundary().ifPresent(boundary -> map.overlay.add(boundary, findings.markOf(row), row.name())));
            return map;
        };
        List<Catalogue.Row> inCube = leaves.stream()
                .filter(row -> row.boundary().flatMap(Boundary::voxels).isPresent())
                .toList();
        return inCube.stream()
                .limit(1)
                .flatMap(row -> row.boundary().flatMap(observation::spectrum).stream())
                .findFirst()
                .map(spectrum -> new Figure(
                        "",
                        2,
                        List.of(sky, fromTheSide(inCube, spectrum.velocity(), findings)::painter),
                        ROOM_FOR_NAMES))
                .orElseGet(() -> new Figure("", 1, List.of(sky), ROOM_FOR_NAMES));
    }

    /** Outlines against velocity, in which clouds on one line of sight come apart. */
    private static Chart fromTheSide(List<Catalogue.Row> rows, double[] velocity, Findings findings) {
        double step = (velocity[velocity.length - 1] - velocity[0]) / Math.max(1, velocity.length - 1);
        Chart chart = Chart.of("", "x (pixel of the cube)", "velocity (km/s)");
        for (Mark mark : Mark.values()) {
            DoubleStream.Builder xs = DoubleStream.builder();
            DoubleStream.Builder ys = DoubleStream.builder();
            rows.stream()
                    .filter(row -> findings.markOf(row) == mark)
                    .forEach(row ->
                            trace(row.boundary().flatMap(Boundary::voxels).orElseThrow(), xs, ys));
            chart = chart.line(
                    mark.words,
                    xs.build().toArray(),
                    ys.build().map(channel -> velocity[0] + step * channel).toArray(),
                    mark.colour,
                    mark.stroke);
        }
        return chart;
    }

    /** Adds the closed curve around the first and last channel at each x, and a gap after it. */
    private static void trace(Voxels voxels, DoubleStream.Builder xs, DoubleStream.Builder ys) {
        TreeMap<Integer, IntSummaryStatistics> channels = new TreeMap<>();
        voxels.forEach((x, y, channel) -> channels.computeIfAbsent(x + 1, absent -> new IntSummaryStatistics())
                .accept(channel));
        channels.forEach((x, range) -> {
            xs.add(x - 0.5).add(x + 0.5);
            ys.add(range.getMin() - 0.5).add(range.getMin() - 0.5);
        });
        channels.descendingMap().forEach((x, range) -> {
            xs.add(x + 0.5).add(x - 0.5);
            ys.add(range.getMax() + 0.5).add(range.getMax() + 0.5);
        });
        xs.add(channels.firstKey() - 0.5).add(channels.firstKey() - 0.5);
        ys.add(channels.firstEntry().getValue().getMin() - 0.5).add(Double.NaN);
    }

    static Figure profile(ContourProfile profile) {
        List<Integer> measured = IntStream.range(0, profile.levels().size())
                .filter(i -> profile.catalogue().rows().get(i).result().isPresent())
                .boxed()
                .sorted(Comparator.comparing(profile.levels()::get))
                .toList();
        double[] levels = Chart.values(measured, profile.levels()::get);
        List<VirialResult> results = measured.stream()
                .map(i -> profile.catalogue().rows().get(i).result().orElseThrow())
                .toList();
        String axis = "contour level (" + profile.unit() + ")";
        Chart ratio = curve(
                Chart.of("Virial ratio", axis, "α"), "α 2D", levels, Chart.values(results, VirialResult::alpha2D), 0);
        return Figure.of(
                "Contours around pixel " + (profile.peak().x() + 1) + ","
                        + (profile.peak().y() + 1),
                2,
                List.of(
                        curve(
                                        ratio,
                                        "α BM92",
                                        levels,
                                        Chart.values(
                                                results, result -> result.bm92().alpha()),
                                        1)
                                .level("α = " + CRITICAL, levels, VirialResult.CRITICAL_ALPHA),
                        curve(
                                Chart.of("Mass", axis, "M (M☉)"),
                                " M",
                                levels,
                                Chart.values(results, VirialResult::mass),
                                0),
                        curve(
                                Chart.of("Radius", axis, "R (pc)"),
                                " R",
                                levels,
                                Chart.values(results, VirialResult::radius),
                                0),
                        curve(
                                Chart.of("Dispersion", axis, "σ (km/s)"),
                                " σ",
                                levels,
                                Chart.values(results, result -> result.kinetic().dispersion()),
                                0)));
    }

    private static Chart curve(Chart chart, String name, double[] xs, double[] ys, int style) {
        Chart.Colour colour = Chart.Colour.ofSeries(style);
        return chart.line(" line " + name, xs, ys, colour, Chart.Stroke.SOLID).points(name, xs, ys, colour, style);
    }
}
