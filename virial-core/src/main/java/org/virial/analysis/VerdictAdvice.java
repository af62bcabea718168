package org.virial.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virial.check.Doubts;
import org.virial.diagnostic.Caveat;

/**
 * What is said about an interval for the true ratio, beside its numbers.
 *
 * @param ifAbove why the measured ratio would lie above the interval
 * @param ifBelow why it would lie below
 * @param toNarrow what would narrow the interval
 * @param unlisted says where those caveats of the interval come from that the result does not list
 */
record VerdictAdvice(String ifAbove, String ifBelow, String toNarrow, Optional<String> unlisted) {
    static final String MEND_CAVEATS = "data that give fewer caveats";

    /** With more envelope than this, a boundary that holds more of the cloud helps most. */
    private static final double MUCH_ENVELOPE = 0.5;

    static VerdictAdvice of(VirialResult cloud, Prediction prediction) {
        double overReference = cloud.overReference();
        String method = "the method " + cloud.method();
        String tooHigh = "the line holds motion of the gas in front of the cloud and behind it";
        String tooLow = "in simulated clumps like this one, some of the envelope is mistaken for the cloud";
        return new VerdictAdvice(
                Math.log(overReference) > Math.max(0, -prediction.bias())
                        ? method + " takes away some of the cloud's own mass with the envelope"
                        : tooHigh,
                -Math.log(overReference) > Math.max(0, prediction.bias())
                        ? method + " counts gas in front of the cloud and behind it as the cloud's mass"
                        : tooLow,
                toNarrow(prediction),
                unlisted(cloud, prediction.doubts()));
    }

    private static Optional<String> unlisted(VirialResult cloud, Doubts doubts) {
        return Optional.of(cloud.view.reference().caveats().stream()
                        .map(Caveat::kind)
                        .filter(kind -> !cloud.has(kind) && doubts.widenedBy().contains(kind))
                        .distinct()
                        .toList())
                .filter(kinds -> !kinds.isEmpty())
                .map(kinds -> "For this interval the envelope was removed by the nonlocal method, which gave "
                        + Doubts.named(kinds) + ".");
    }

    private static String toNarrow(Prediction prediction) {
        if (prediction.doubts().widenedBy().contains(Caveat.Kind.NO_OWN_SPECTRUM)) {
            return "a tracer that shows the cloud itself";
        }
        if (prediction.doubts().widest() > prediction.scatter()) {
            return MEND_CAVEATS;
        }
        if (prediction.noise() > prediction.scatter()) {
            return prediction.route() == CalibratedRoute.OWN_SPECTRUM
                    ? "a deeper cube or a smaller beam"
                    : "a smaller beam";
        }
        TrueRatio.Basis basis = prediction.basis();
        List<String> ways = new ArrayList<>();
        if (basis.envelopeShare() > MUCH_ENVELOPE) {
            ways.add("a wider boundary or a lower level, so that less of the column inside it is envelope");
        }
        if (prediction.route().isOfWholeLineOfSight() && basis.nonThermalShare() > 0.5 && basis.envelopeShare() > 0.2) {
            ways.add("the cloud's own spectrum (from a cube, by Abel's method)");
        }
        if (prediction.ofModel() > 0) {
            ways.add("the tracer's formula");
        }
        ways.add("an ensemble of such clouds");
        return String.join(", or with ", ways);
    }
}
