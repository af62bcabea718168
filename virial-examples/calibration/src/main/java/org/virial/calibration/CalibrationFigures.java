package org.virial.calibration;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.decompose.AbelDecomposer;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.report.Chart;
import org.virial.report.Figure;
import org.virial.report.MapPanel;
import org.virial.volume.Projection;

/** Our versions of Figures 2 to 6 of Singh, Matzner and Jumper (2019), and the scatter from projection. */
final class CalibrationFigures {
    static final String ALPHA_2D = Chart.subscript("α", "2D");

    private static final String STYLES = "solid: as simulated;  dashed: half the resolution;  dotted: twice";
    private static final String TRUE_RATIO = "true α of the 3-D cloud";

    private CalibrationFigures() {}

    static Figure energies(Calibration calibration) {
        double[] times = Chart.values(calibration.views(), Calibration.View::time);
        String time = "time (free-fall times)";
        return Figure.of(
                "Apparent energies  (" + STYLES + ")",
                2,
                List.of(
                        byAxis(
                                        Chart.of("Gravitational", time, Chart.subscript("W", "2D") + " / W"),
                                        calibration,
                                        Calibration.View::time,
                                        view -> view.gravitationalRatio(view.ideal()))
                                .level(" one", times, 1),
                        byAxis(
                                        Chart.of("Kinetic", time, Chart.subscript("T", "2D") + " / T"),
                                        calibration,
                                        Calibration.View::time,
                                        view -> view.kineticRatio(view.ideal()))
                                .level(" one", times, 1)));
    }

    static Figure ratios(Calibration calibration) {
        Chart chart = byAxis(
                Chart.of(STYLES, TRUE_RATIO, ALPHA_2D),
                calibration,
                view -> view.truth().alpha(),
                view -> view.ideal().alpha2D());
        return Figure.of("The estimated virial ratio", 1, List.of(withEquality(chart, calibration.views())));
    }

    static Figure comparison(Calibration calibration) {
        List<Calibration.View> views = calibration.at(Calibration.NATIVE);
        Chart chart = Chart.of(
                "circles: " + ALPHA_2D + ";  triangles: " + Chart.subscript("α", "BM92"), TRUE_RATIO, "estimate");
        for (int axis = 0; axis < 3; axis++) {
            List<Calibration.View> along = along(views, axis);
            double[] truth = Chart.values(along, view -> view.truth().alpha());
            chart = chart.points(
                    axisName(axis),
                    truth,
                    Chart.values(along, view -> view.ideal().alpha2D()),
                    Chart.Colour.ofSeries(axis),
                    0);
            chart = chart.points(
                    " BM92 " + axis,
                    truth,
                    Chart.values(along, view -> view.ideal().bm92().alpha()),
                    Chart.Colour.ofSeries(axis),
                    1);
        }
        return Figure.of("The direct and the classical estimate", 1, List.of(withEquality(chart, views)));
    }

    private static Chart withEquality(Chart chart, List<Calibration.View> views) {
        double[] truth = views.stream()
                .mapToDouble(view -> view.truth().alpha())
                .sorted()
                .toArray();
        return chart.line("equality", truth, truth, Chart.Colour.BLACK, Chart.Stroke.SOLID);
    }

    private static List<Calibration.View> along(List<Calibration.View> views, int axis) {
        return views.stream().filter(view -> view.axis() == axis).toList();
    }

    private static String axisName(int axis) {
        return "along " + "xyz".charAt(axis);
    }

    private static Chart byAxis(
            Chart chart,
            Calibration calibration,
            ToDoubleFunction<Calibration.View> x,
            ToDoubleFunction<Calibration.View> y) {
        for (double resolution : List.of(Calibration.NATIVE, 0.5, 2.0)) {
            for (int axis = 0; axis < 3; axis++) {
                List<Calibration.View> views = along(calibration.at(resolution), axis);
                chart = chart.line(
                        (resolution == Calibration.NATIVE ? "" : " " + resolution) + axisName(axis),
                        Chart.values(views, x),
                        Chart.values(views, y),
                        Chart.Colour.ofSeries(axis),
                        resolution == Calibration.NATIVE
                                ? Chart.Stroke.SOLID
                                : resolution < 1 ? Chart.Stroke.DASHED : Chart.Stroke.DOTTED);
            }
        }
        return chart;
    }

    private static Decomposition split(Projection view, Decomposer method) {
        return method.decompose(view.observation().column(), view.boundary());
    }

    static Figure maps(Projection view) {
        MapPanel column = MapPanel.of("Column Σ", view.observation().column()).outline(view.boundary());
        return Figure.of(
                "The last output along z  (code units: a cell is 1 pc)",
                2,
                List.of(
                        column,
                        MapPanel.of("True cloud", view.cloudColumn()).scaledLike(column),
                        MapPanel.of(
                                        "Cloud by edge subtraction",
                                        split(view, Decomposer.edge()).cloud())
                                .scaledLike(column),
                        MapPanel.of(
                                        "Cloud by Abel's method",
                                        split(view, AbelDecomposer.withDefaults())
                                                .cloud())
                                .scaledLike(column)));
    }

    static Figure slice(Projection view) {
        Map2D column = view.observation().column();
        int y = view.cloudColumn().peak().orElseThrow().y();
        PixelBox row = new PixelBox(0, y, column.grid().width(), 1);
        double[] xs = IntStream.rangeClosed(1, row.width()).asDoubleStream().toArray();
        double[] total = column.crop(row).toArray();
        Function<Map2D, double[]> rest = cloud -> IntStream.range(0, total.length)
                .mapToDouble(x -> total[x] - cloud.get(x, y))
                .toArray();
        Map2D abel = split(view, AbelDecomposer.withDefaults()).cloud();
        return Figure.of(
                "A slice through the peak, at y = " + (y + 1),
                1,
                List.of(Chart.of(
                                "solid: from the simulation;  dashed: by Abel's method",
                                "x (cell)",
                                "column (code units)")
                        .line("Σ", xs, total, Chart.Colour.BLACK, Chart.Stroke.SOLID)
                        .line(
                                "cloud",
                                xs,
                                view.cloudColumn().crop(row).toArray(),
                                Chart.Colour.BLUE,
                                Chart.Stroke.SOLID)
                        .line(" Abel cloud", xs, abel.crop(row).toArray(), Chart.Colour.BLUE, Chart.Stroke.DASHED)
                        .line("envelope", xs, rest.apply(view.cloudColumn()), Chart.Colour.RED, Chart.Stroke.SOLID)
                        .line(" Abel envelope", xs, rest.apply(abel), Chart.Colour.RED, Chart.Stroke.DASHED)
                        .line(
                                "edge level",
                                xs,
                                rest.apply(split(view, Decomposer.edge()).cloud()),
                                Chart.Colour.GREY,
                                Chart.Stroke.DOTTED)));
    }

    static Figure projection(LongCalibration calibration) {
        Chart chart =
                Chart.of("", "projected axis ratio", ALPHA_2D + " / true α").markerSize(4);
        for (Family family : Family.values()) {
            List<LongCalibration.Angle> views = calibration.angles().stream()
                    .filter(angle -> angle.family() == family)
                    .toList();
            int style = List.of(Family.values()).indexOf(family);
            chart = chart.points(
                    family.label(),
                    Chart.values(views, LongCalibration.Angle::axisRatio),
                    Chart.values(views, LongCalibration.Angle::alphaRatio),
                    Chart.Colour.ofSeries(style),
                    style);
        }
        return Figure.of("The scatter from the viewing angle", 1, List.of(chart));
    }
}
