package org.virial.calibration;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.virial.analysis.VirialResult;
import org.virial.decompose.Decomposer;

/** The calibration's results as tables. */
final class CalibrationTables {
    private static final List<String> TABLE1_COLUMNS = List.of("clip", "edge", "abel", "true");
    private static final List<String> QUANTITIES = List.of("kinetic", "gravitational", "alpha");

    private CalibrationTables() {}

    private static Optional<VirialResult> estimate(Calibration.View view, String method) {
        return method.equals("true")
                ? Optional.of(view.ideal())
                : Optional.ofNullable(view.recovered().get(method));
    }

    private static Optional<Double> value(Calibration.View view, String method, String quantity) {
        return estimate(view, method).map(result -> switch (quantity) {
            case "kinetic" -> view.kineticRatio(result);
            case "gravitational" -> view.gravitationalRatio(result);
            case "alpha" -> result.alpha2D();
            case "alpha_over_alpha_cl" -> result.alpha2D() / view.truth().alpha();
            default -> result.gravitationalEnergy() / view.ideal().gravitationalEnergy();
        });
    }

    static ResultTable table1(Calibration calibration) {
        ResultTable table = new ResultTable("quantity", "clip", "edge", "abel", "true");
        for (String quantity : QUANTITIES) {
            Stream<Object> cells = TABLE1_COLUMNS.stream()
                    .map(method -> value(calibration.last(), method, quantity)
                            .<Object>map(number -> number)
                            .orElse(""));
            table.add(Stream.concat(Stream.of(quantity), cells).toArray());
        }
        return table;
    }

    static ResultTable spread(Calibration calibration) {
        ResultTable table = new ResultTable("quantity", "method", "views", "lowest", "p16", "median", "p84", "highest");
        for (String quantity :
                List.of("kinetic", "gravitational", "alpha", "alpha_over_alpha_cl", "gravitational_over_true")) {
            for (String method : List.of("clip", "edge", "abel", "nonlocal", "true")) {
                addSpread(
                        table,
                        calibration.at(Calibration.NATIVE).stream()
                                .flatMap(view -> value(view, method, quantity).stream())
                                .toList(),
                        quantity,
                        method);
            }
        }
        return table;
    }

    private static void addSpread(ResultTable table, List<Double> sample, Object... labels) {
        if (!sample.isEmpty()) {
            Spread spread = Spread.of(sample.stream().mapToDouble(Double::doubleValue));
            table.add(Stream.concat(
                            Arrays.stream(labels),
                            Stream.of(
                                    spread.count(),
                                    spread.lowest(),
                                    spread.low(),
                                    spread.median(),
                                    spread.high(),
                                    spread.highest()))
                    .toArray());
        }
    }

    static ResultTable views(Calibration calibration) {
        ResultTable table = new ResultTable(
                "time",
                "resolution",
                "axis",
                "kinetic",
                "gravitational",
                "alpha_cl",
                "alpha_2d",
                "alpha_bm92",
                "axis_ratio");
        for (Calibration.View view : calibration.views()) {
            VirialResult ideal = view.ideal();
            table.add(
                    view.time(),
                    view.resolution(),
                    "xyz".substring(view.axis(), view.axis() + 1),
                    view.kineticRatio(ideal),
                    view.gravitationalRatio(ideal),
                    view.truth().alpha(),
                    ideal.alpha2D(),
                    ideal.bm92().alpha(),
                    ideal.shape().axisRatio());
        }
        return table;
    }

    static ResultTable projection(LongCalibration calibration) {
        ResultTable table =
                new ResultTable("axis_ratio_from", "scatter", "views", "lowest", "p16", "median", "p84", "highest");
        for (int bin = 0; bin < LongCalibration.AXIS_RATIO_BINS.size(); bin++) {
            List<LongCalibration.Angle> views = calibration.inBin(bin);
            if (!views.isEmpty()) {
                addSpread(
                        table,
                        views.stream().map(LongCalibration.Angle::alphaRatio).toList(),
                        LongCalibration.AXIS_RATIO_BINS.get(bin),
                        LongCalibration.scatter(views));
            }
        }
        return table;
    }

    static ResultTable bias(LongCalibration calibration) {
        ResultTable table = new ResultTable(
                "quantity", "family", "method", "refused", "views", "lowest", "p16", "median", "p84", "highest");
        Map<String, ToDoubleFunction<VirialResult>> quantities = new LinkedHashMap<>();
        quantities.put("mass", VirialResult::mass);
        quantities.put("gravitational", VirialResult::gravitationalEnergy);
        quantities.put("alpha", VirialResult::alpha2D);
        quantities.forEach((name, quantity) -> {
            for (Family family : Family.values()) {
                for (Decomposer method : Decomposer.builtIn()) {
                    List<LongCalibration.Recovery> views = calibration.recoveries().stream()
                            .filter(view ->
                                    view.family() == family && view.method().equals(method.name()))
                            .toList();
                    List<Double> ratios = views.stream()
                            .flatMap(view -> view
                                    .recovered()
                                    .map(result ->
                                            quantity.applyAsDouble(result) / quantity.applyAsDouble(view.ideal()))
                                    .stream())
                            .toList();
                    addSpread(table, ratios, name, family.label(), method.name(), views.size() - ratios.size());
                }
            }
        });
        return table;
    }

    /** How often the interval for the true ratio holds it, among clouds that took no part in its fit. */
    static ResultTable held(LongCalibration calibration) {
        ResultTable table = new ResultTable("family", "method", "views", "held");
        for (Family family : Family.values()) {
            for (Decomposer method : Decomposer.builtIn()) {
                DoubleSummaryStatistics held = calibration.recoveries().stream()
                        .filter(view -> view.family() == family && view.method().equals(method.name()))
                        .flatMap(view -> view.recovered().map(VirialResult::trueRatio).stream()
                                .map(ratio -> ratio.low() <= view.truth() && view.truth() <= ratio.high()))
                        .mapToDouble(holds -> holds ? 1 : 0)
                        .summaryStatistics();
                table.add(
                        family.label(), method.name(), held.getCount(), held.getCount() == 0 ? "" : held.getAverage());
            }
        }
        return table;
    }
}
