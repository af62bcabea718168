package org.virial.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.virial.check.CaveatCost;
import org.virial.check.Doubts;
import org.virial.diagnostic.Caveat;

/**
 * What the calibration expects of one cloud's ln(α_true/α), from which the intervals of its ratio and of its balance are made.
 *
 * @param bias its mean, over the calibrations that may apply
 * @param scatter its standard deviation
 * @param ofModel how far those calibrations lie from their mean
 * @param noise the relative error of α from the noise of the cloud's own spectrum
 */
record Prediction(
        CalibratedRoute route,
        TrueRatio.Basis basis,
        double bias,
        double scatter,
        double ofModel,
        double noise,
        CaveatCost.Cloud cloud,
        Doubts doubts) {
    static Prediction of(VirialResult result) {
        List<CalibratedRoute> routes = CalibratedRoute.of(result);
        CalibratedRoute first = routes.get(0);
        TrueRatio.Basis basis = first.basisOf(result);
        List<TruthModel> models = routes.stream().map(TruthModel::of).toList();
        double e = basis.envelopeShare();
        double n = basis.nonThermalShare();
        double bias =
                models.stream().mapToDouble(model -> model.bias(e, n)).average().orElseThrow();
        CaveatCost.Cloud cloud = new CaveatCost.Cloud(
                result.alpha2D(),
                n,
                result.boundary().pixels(),
                result.view.beam() / (2 * result.radius()),
                first == CalibratedRoute.OWN_SPECTRUM);
        // The calibration of voxels was made with their lines cut by a level, and so has taken in how narrow that makes
        // them.
        Stream<Caveat> heeded = caveatsOf(result, cloud)
                .filter(caveat -> caveat.kind() != Caveat.Kind.NARROWER_THAN_THERMAL
                        || result.boundary().voxels().isEmpty());
        return new Prediction(
                first,
                basis,
                bias,
                models.stream()
                        .mapToDouble(model -> model.scatter(e, n))
                        .average()
                        .orElseThrow(),
                Math.abs(models.get(0).bias(e, n) - bias),
                result.view
                        .reference()
                        .own()
                        .filter(own -> first == CalibratedRoute.OWN_SPECTRUM)
                        .map(own -> 2 * own.dispersionError() / own.dispersion())
                        .orElse(0.0),
                cloud,
                Doubts.NONE.plus(heeded.toList(), cloud));
    }

    /** The interval rests on the reference measurement, so its caveats count too. Of a kind that both have, the costlier counts. */
    private static Stream<Caveat> caveatsOf(VirialResult result, CaveatCost.Cloud cloud) {
        List<Caveat> costlier = result.view.reference().caveats().stream()
                .filter(caveat -> result.caveats().stream()
                        .noneMatch(own -> own.kind() == caveat.kind()
                                && CaveatCost.of(own, cloud) >= CaveatCost.of(caveat, cloud)))
                .toList();
        return Stream.concat(
                result.caveats().stream()
                        .filter(own -> costlier.stream().noneMatch(caveat -> caveat.kind() == own.kind())),
                costlier.stream());
    }
}
