package org.virial.calibration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.virial.analysis.TrueRatio;
import org.virial.analysis.TruthModel;
import org.virial.analysis.VirialResult;
import org.virial.calibration.ClumpView.Data;
import org.virial.decompose.Decomposer;
import org.virial.estimator.OwnMotion;
import org.virial.map.Tracer;
import org.virial.report.Chart;
import org.virial.report.Figure;

/** The turbulent calibration's results as tables, and its figure. */
final class TurbulenceTables {
    /** One way to estimate the ratio, from a kind of data by a method. */
    private record Estimate(String name, Data data, String method, Function<VirialResult, Optional<Double>> alpha) {
        List<ClumpView> among(List<ClumpView> views, Tracer tracer) {
            return views.stream()
                    .filter(view -> view.data() == data
                            && view.condition() == ClumpView.Condition.NONE
                            && view.tracer().equals(tracer)
                            && view.result().method().equals(method)
                            && alpha.apply(view.result()).isPresent())
                    .toList();
        }

        double of(ClumpView view) {
            return alpha.apply(view.result()).orElseThrow();
        }
    }

    private static final List<Estimate> ESTIMATES = List.of(
            new Estimate(
                    "5 sigma2 R/GM",
                    Data.MAPS,
                    "clip",
                    result -> Optional.of(result.bm92().alpha())),
            new Estimate("alpha_2d", Data.MAPS, "abel", result -> Optional.of(result.alpha2D())),
            new Estimate(
                    "alpha_2d_own",
                    Data.CUBE,
                    "abel",
                    result -> result.ownMotion().map(OwnMotion::alpha)),
            new Estimate(
                    "alpha_moment of leaves",
                    Data.LEAF,
                    "abel",
                    result -> Optional.of(result.moments().alpha())),
            new Estimate("alpha_2d of leaves", Data.LEAF, "abel", result -> Optional.of(result.alpha2D())),
            new Estimate(
                    "alpha_2d_own of leaves",
                    Data.LEAF,
                    "abel",
                    result -> result.ownMotion().map(OwnMotion::alpha)));

    private TurbulenceTables() {}

    /** The views of the default method with no background, by their basis. A cube with no own spectrum repeats its maps. */
    private static Map<String, List<ModelFit.Sample>> samplesOf(List<ClumpView> views) {
        return views.stream()
                .filter(view -> view.isUsual()
                        && (view.data() != Data.CUBE
                                || view.result().ownMotion().isPresent()))
                .map(ModelFit::sampleOf)
                .collect(Collectors.groupingBy(ModelFit.Sample::basis, TreeMap::new, Collectors.toList()));
    }

    /** The models that the fitting seeds give, for the bases that have enough views. */
    static Map<String, TruthModel> fittedModels(TurbulentCalibration calibration) {
        Map<String, TruthModel> models = new TreeMap<>();
        samplesOf(calibration.fitted).forEach((basis, views) -> {
            if (views.size() >= ModelFit.FEWEST_VIEWS) {
                models.put(basis, ModelFit.of(views));
            }
        });
        return models;
    }

    /** Beside each model stands how much its loss on the other seeds rises without each of its terms. */
    static ResultTable model(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable("basis", "views", "w", "m", "s", "gain_of_w", "gain_of_m");
        Map<String, TruthModel> models = fittedModels(calibration);
        Map<String, List<ModelFit.Sample>> unseen = samplesOf(calibration.unseen);
        samplesOf(calibration.fitted).forEach((basis, views) -> {
            TruthModel model = models.get(basis);
            if (model == null) {
                table.add(basis, views.size(), "", "", "", "", "");
            } else {
                ToDoubleFunction<TruthModel> loss =
                        tried -> ModelFit.loss(ModelFit.missesOf(tried, unseen.getOrDefault(basis, List.of())), 1, 1);
                ToDoubleFunction<TruthModel> gain =
                        without -> loss.applyAsDouble(without) / loss.applyAsDouble(model) - 1;
                table.add(
                        basis,
                        views.size(),
                        model.w(),
                        model.m(),
                        model.s(),
                        gain.applyAsDouble(new TruthModel(0, model.m(), model.s())),
                        gain.applyAsDouble(new TruthModel(model.w(), 0, model.s())));
            }
        });
        return table;
    }

    static ResultTable accuracy(TurbulentCalibration calibration) {
        ResultTable table =
                new ResultTable("estimate", "tracer", "views", "bound", "p16", "median", "p84", "within_1.6", "right");
        for (Tracer tracer : ClumpView.TRACERS) {
            for (Estimate estimate : ESTIMATES) {
                List<ClumpView> views = estimate.among(calibration.unseen, tracer);
                if (!views.isEmpty()) {
                    Spread ratio = Spread.of(views.stream().mapToDouble(view -> view.overTruth(estimate.of(view))));
                    table.add(
                            estimate.name(),
                            tracer.name(),
                            views.size(),
                            share(views, TurbulenceTables::isBound),
                            ratio.low(),
                            ratio.median(),
                            ratio.high(),
                            share(
                                    views,
                                    view -> Math.abs(Math.log(view.overTruth(estimate.of(view)))) <= Math.log(1.6)),
                            share(views, view -> (estimate.of(view) <= VirialResult.CRITICAL_ALPHA) == isBound(view)));
                }
            }
        }
        return table;
    }

    static ResultTable coverage(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable("views_of", "views", "held", "half_width", "decided", "right_if_decided");
        Map<String, Predicate<ClumpView>> groups = new LinkedHashMap<>();
        for (Data data : Data.values()) {
            for (ClumpView.Condition condition : ClumpView.Condition.values()) {
                String name = data.words() + condition.words;
                Predicate<ClumpView> seenSo = view -> view.data() == data && view.condition() == condition;
                Decomposer.builtIn()
                        .forEach(method -> groups.put(
                                name + ", " + method.name(),
                                seenSo.and(view -> view.result().method().equals(method.name()))));
            }
        }
        calibration.unseen.stream()
                .map(ClumpView::box)
                .distinct()
                .forEach(box -> groups.put(
                        "Mach " + (int) box.mach() + ", seed " + box.seed(),
                        view -> view.isUsual() && view.box().equals(box)));
        groups.forEach((name, test) -> {
            List<ClumpView> views = calibration.unseen.stream().filter(test).toList();
            List<ClumpView> decided = views.stream()
                    .filter(view -> view.result().trueRatio().verdict() != TrueRatio.Verdict.CANNOT_TELL)
                    .toList();
            if (!decided.isEmpty()) {
                table.add(
                        name,
                        views.size(),
                        share(views, ClumpView::isHeld),
                        Spread.of(views.stream()
                                        .map(view -> view.result().trueRatio())
                                        .mapToDouble(ratio -> Math.sqrt(ratio.high() / ratio.low())))
                                .median(),
                        (double) decided.size() / views.size(),
                        share(
                                decided,
                                view -> (view.result().trueRatio().verdict() == TrueRatio.Verdict.BOUND)
                                        == isBound(view)));
            }
        });
        return table;
    }

    /** α of a thick line once it is corrected, over that of the thin line in the same view. */
    static ResultTable opticalDepth(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable("views_of", "views", "p16", "median", "p84", "within_8_percent");
        Function<ClumpView, List<?>> place = view -> List.of(view.box(), view.output(), view.clump(), view.axis());
        Map<List<?>, Double> thin = calibration.unseen.stream()
                .filter(view -> view.condition() == ClumpView.Condition.THIN_LINE)
                .collect(Collectors.toMap(place, view -> view.result().alpha2D()));
        for (ClumpView.Condition depth : List.of(ClumpView.Condition.THICK_LINE, ClumpView.Condition.THICKER_LINE)) {
            List<ClumpView> views = calibration.unseen.stream()
                    .filter(view -> view.condition() == depth && thin.containsKey(place.apply(view)))
                    .toList();
            ToDoubleFunction<ClumpView> overThin =
                    view -> view.result().alpha2D() / Objects.requireNonNull(thin.get(place.apply(view)));
            if (!views.isEmpty()) {
                Spread ratio = Spread.of(views.stream().mapToDouble(overThin));
                table.add(
                        "cube" + depth.words,
                        views.size(),
                        ratio.low(),
                        ratio.median(),
                        ratio.high(),
                        share(views, view -> Math.abs(overThin.applyAsDouble(view) - 1) <= 0.08));
            }
        }
        return table;
    }

    static ResultTable views(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable(
                "use",
                "mach",
                "seed",
                "output",
                "clump",
                "axis",
                "tracer",
                "data",
                "condition",
                "method",
                "alpha_true",
                "alpha_2d",
                "alpha_2d_own",
                "envelope_share",
                "nonthermal_share",
                "alpha_true_low",
                "alpha_true_high");
        BiConsumer<String, ClumpView> add = (use, view) -> {
            VirialResult result = view.result();
            TrueRatio.Basis basis = TrueRatio.basesOf(result).get(0);
            table.add(
                    use,
                    view.box().mach(),
                    view.box().seed(),
                    view.output(),
                    view.clump(),
                    view.axis(),
                    view.tracer().name(),
                    view.data(),
                    view.condition(),
                    result.method(),
                    view.truth().alpha(),
                    result.alpha2D(),
                    result.ownMotion().<Object>map(OwnMotion::alpha).orElse(""),
                    basis.envelopeShare(),
                    basis.nonThermalShare(),
                    result.trueRatio().low(),
                    result.trueRatio().high());
        };
        calibration.fitted.forEach(view -> add.accept("fit", view));
        calibration.unseen.forEach(view -> add.accept("test", view));
        return table;
    }

    static Figure figure(TurbulentCalibration calibration) {
        List<Figure.Panel> panels = new ArrayList<>();
        double[] ends = {0.3, 30};
        double[] critical = {VirialResult.CRITICAL_ALPHA, VirialResult.CRITICAL_ALPHA};
        for (Estimate estimate : ESTIMATES.subList(0, 3)) {
            String name = List.of("5σ²R/GM", CalibrationFigures.ALPHA_2D, Chart.subscript("α", "own"))
                    .get(panels.size());
            Chart chart = Chart.of(name, "true α of the 3-D clump", "estimate")
                    .logarithmic()
                    .markerSize(4);
            for (int i = 0; i < ClumpView.TRACERS.size(); i++) {
                List<ClumpView> views = estimate.among(calibration.unseen, ClumpView.TRACERS.get(i));
                chart = chart.points(
                        i == 0 ? "all gas" : "dense gas",
                        Chart.values(views, view -> view.truth().alpha()),
                        Chart.values(views, estimate::of),
                        Chart.Colour.ofSeries(i),
                        i);
            }
            panels.add(chart.line(" equal", ends, ends, Chart.Colour.BLACK, Chart.Stroke.SOLID)
                    .level(" level", ends, VirialResult.CRITICAL_ALPHA)
                    .line(" upright", critical, ends, Chart.Colour.GREY, Chart.Stroke.DOTTED));
        }
        return Figure.of("Three estimates against the truth  (dotted: α = 2)", 3, panels);
    }

    private static boolean isBound(ClumpView view) {
        return view.truth().alpha() <= VirialResult.CRITICAL_ALPHA;
    }

    static double share(List<ClumpView> views, Predicate<ClumpView> test) {
        return (double) views.stream().filter(test).count() / views.size();
    }
}
