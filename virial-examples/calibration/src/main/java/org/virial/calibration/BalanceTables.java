package org.virial.calibration;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.virial.analysis.TruthModel;
import org.virial.analysis.VirialBalance;
import org.virial.calibration.ClumpView.Data;
import org.virial.decompose.Removal;

/** The turbulent calibration's results for the surface term and the balance. */
final class BalanceTables {
    private BalanceTables() {}

    private static VirialBalance balanceOf(ClumpView view) {
        return view.result().balance().orElseThrow();
    }

    private static List<ClumpView> withBalance(List<ClumpView> views, Predicate<ClumpView> test) {
        return views.stream()
                .filter(test)
                .filter(view -> view.result().balance().isPresent())
                .toList();
    }

    /** The mean and the scatter of each ratio, as multiples of those of the true α. */
    static ResultTable model(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable(
                "pressure", "views", "gravity_bias", "gravity_scatter", "balance_bias", "balance_scatter");
        Map<String, TruthModel> models = TurbulenceTables.fittedModels(calibration);

        List<ClumpView> views = withBalance(
                calibration.fitted,
                view -> view.isUsual()
                        && models.containsKey(ModelFit.sampleOf(view).basis()));
        Function<ToDoubleFunction<ClumpView>, ModelFit.Multiples> fit =
                overMeasured -> ModelFit.Multiples.of(views.stream()
                        .map(view -> {
                            ModelFit.Sample sample = ModelFit.sampleOf(view);
                            TruthModel model = Objects.requireNonNull(models.get(sample.basis()));
                            return new ModelFit.Miss(
                                    Math.log(overMeasured.applyAsDouble(view)),
                                    model.bias(sample.e(), sample.n()),
                                    model.scatter(sample.e(), sample.n()));
                        })
                        .filter(miss -> Double.isFinite(miss.value()))
                        .toList());
        if (views.size() >= ModelFit.FEWEST_VIEWS) {
            ModelFit.Multiples gravity = fit.apply(view -> view.of().gravityOverPressure()
                    / balanceOf(view).gravityOverPressure().value());
            ModelFit.Multiples balance = fit.apply(
                    view -> view.of().balance() / balanceOf(view).ratio().value());
            table.add("measured", views.size(), gravity.bias(), gravity.scatter(), balance.bias(), balance.scatter());
        }
        return table;
    }

    /** On the seeds that fitted nothing: T_0/T over the truth, how often gravity or pressure is named rightly, and how often each interval holds the truth. */
    static ResultTable accuracy(TurbulentCalibration calibration) {
        ResultTable table = new ResultTable(
                "views_of",
                "views",
                "p16",
                "median",
                "p84",
                "larger_right",
                "decided",
                "right_if_decided",
                "gravity_held",
                "balance_held");
        for (Data data : Data.values()) {
            for (ClumpView.Condition condition : ClumpView.Condition.values()) {
                List<ClumpView> views = withBalance(
                        calibration.unseen,
                        view -> view.data() == data
                                && view.condition() == condition
                                && view.result().removal() == Removal.ABEL_ENVELOPE);
                if (!views.isEmpty()) {
                    addRow(table, data.words() + condition.words, views);
                }
            }
        }
        return table;
    }

    private static void addRow(ResultTable table, String name, List<ClumpView> views) {
        Spread surface = Spread.of(views.stream()
                .mapToDouble(view -> balanceOf(view).terms().surface()
                        / balanceOf(view).terms().kinetic()
                        / (view.of().surfaceTerm() / view.truth().kineticEnergy())));
        Predicate<ClumpView> right =
                view -> (balanceOf(view).gravityOverPressure().value() > 1)
                        == (view.of().gravityOverPressure() > 1);
        List<ClumpView> decided = views.stream()
                .filter(view -> balanceOf(view).confinement() != VirialBalance.Confinement.CANNOT_TELL)
                .toList();
        table.add(
                name,
                views.size(),
                surface.low(),
                surface.median(),
                surface.high(),
                TurbulenceTables.share(views, right),
                (double) decided.size() / views.size(),
                TurbulenceTables.share(decided, right),
                TurbulenceTables.share(
                        views,
                        view -> holds(
                                balanceOf(view).gravityOverPressure(), view.of().gravityOverPressure())),
                TurbulenceTables.share(
                        views, view -> holds(balanceOf(view).ratio(), view.of().balance())));
    }

    private static boolean holds(VirialBalance.Ratio ratio, double truth) {
        return ratio.low() <= truth && truth <= ratio.high();
    }
}
