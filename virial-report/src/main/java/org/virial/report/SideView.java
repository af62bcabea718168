package org.virial.report;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.virial.analysis.Catalogue;
import org.virial.fits.SkyView;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.map.Spectra;
import org.virial.map.Voxels;
import org.virial.report.draw.Axis;
import org.virial.report.draw.ColourScale;
import org.virial.report.draw.MapOverlay;
import org.virial.report.draw.Mark;
import org.virial.report.draw.Ticks;
import org.virial.report.table.Findings;
import org.virial.support.Text;
import org.virial.unit.Length;

/** A cube's emission and its clouds in position and velocity, where clouds on one line of sight come apart. */
final class SideView {

    private SideView() {}

    /** @param rows clouds of voxels */
    static MapPanel of(Spectra cube, Observation observation, List<Catalogue.Row> rows, Findings findings) {
        PixelBox sky = observation.grid().box();
        IntSummaryStatistics used = rows.stream()
                .map(row -> row.boundary().flatMap(Boundary::voxels).orElseThrow())
                .flatMapToInt(voxels -> IntStream.of(voxels.firstChannel(), voxels.lastChannel()))
                .summaryStatistics();
        int margin = 2 + (used.getMax() - used.getMin()) / 4;
        int first = Math.max(0, used.getMin() - margin);
        int last = Math.min(cube.channels() - 1, used.getMax() + margin);
        IntUnaryOperator rowOf =
                channel -> cube.velocity(last) >= cube.velocity(first) ? channel - first : last - channel;
        PixelBox box = new PixelBox(sky.x(), 0, sky.width(), last - first + 1);
        Grid grid = new Grid(box, Length.parsecs(1), Length.parsecs(0.8 * box.width() / box.height()));
        double[] peaks = new double[(int) box.pixels()];
        cube.forEachAbove(0, sky, first, last, (x, y, channel, value) -> {
            int at = box.index(x, rowOf.applyAsInt(channel));
            peaks[at] = Math.max(peaks[at], value);
        });
        Map2D map = Map2D.of(grid, cube.unit(), peaks);
        double low = Math.min(cube.velocity(first - 0.5), cube.velocity(last + 0.5));
        double range = Math.abs(cube.velocity(last + 0.5) - cube.velocity(first - 0.5));
        return new MapPanel(
                "Peak brightness in position and velocity",
                map,
                ColourScale.between(map),
                (bottom, most) -> bottom
                        ? Axis.of(SkyView.of(observation), sky, true, most)
                        : new Axis(
                                "velocity (km/s)",
                                Ticks.multiples(low, low + range, 2 * range / most)
                                        .mapToObj(velocity -> new Axis.Tick(
                                                (velocity - low) / range, velocity, Text.number(velocity)))
                                        .toList()),
                new MapOverlay.Content(
                        rows.stream()
                                .map(row -> new MapOverlay.Outline(
                                        outlineOf(row.boundary().orElseThrow(), grid, rowOf),
                                        Mark.of(row, findings),
                                        row.name()))
                                .toList(),
                        Optional.empty(),
                        false,
                        List.of()));
    }

    /** Voxels of another grid than the column's are shown as a rectangle. */
    private static Boundary outlineOf(Boundary cloud, Grid grid, IntUnaryOperator rowOf) {
        Voxels voxels = cloud.voxels().orElseThrow();
        boolean[] inside = new boolean[(int) grid.box().pixels()];
        if (voxels.frame().equals(cloud.frame())) {
            voxels.forEach((x, y, channel) -> inside[grid.box().index(x, rowOf.applyAsInt(channel))] = true);
        } else {
            cloud.forEach((x, y) -> IntStream.rangeClosed(voxels.firstChannel(), voxels.lastChannel())
                    .forEach(channel -> inside[grid.box().index(x, rowOf.applyAsInt(channel))] = true));
        }
        return Boundary.mask(grid, inside);
    }
}
