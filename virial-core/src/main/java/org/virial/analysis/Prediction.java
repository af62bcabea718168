package org.virial.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.virial.check.Doubts;
import org.virial.diagnostic.Caveat;

/**
 * What the calibration expects of one cloud's ln(α_true/α), from which the intervals of its ratio and of its balance are made.
 *
 * @param bias its mean, over the calibrations that may apply
 * @param scatter its standard deviation
 * @param ofModel how far those calibrations lie from their mean
 * @param noise the relative error of α from a rough correction for the beam, and from the noise of the cloud's own spectrum
 */
record Prediction(
        CalibratedRoute route,
        TrueRatio.Basis basis,
        double bias,
        double scatter,
        double ofModel,
        double noise,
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
        return new Prediction(
                first,
                basis,
                bias,
                models.stream()
                        .mapToDouble(model -> model.scatter(e, n))
                        .average()
                        .orElseThrow(),
                Math.abs(models.get(0).bias(e, n) - bias),
                Math.hypot(
                        result.view.reference().beam().scatter(),
                        result.view
                                .reference()
                                .own()
                                .filter(own -> first == CalibratedRoute.OWN_SPECTRUM)
                                .map(own -> Math.log1p(2 * own.dispersionError() / own.dispersion()))
                                .orElse(0.0)),
                Doubts.NONE.plus(caveatsOf(result)));
    }

    /** The interval rests on the reference measurement, so its caveats count too. They take the place of the result's own of their kind. */
    private static List<Caveat> caveatsOf(VirialResult result) {
        List<Caveat> ofReference = result.view.reference().caveats();
        return Stream.concat(
                        result.caveats().stream()
                                .filter(own -> ofReference.stream().noneMatch(caveat -> caveat.kind() == own.kind())),
                        ofReference.stream())
                .toList();
    }
}
