package org.virial.analysis;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.virial.diagnostic.VirialException;
import org.virial.estimator.MeasuredCloud;
import org.virial.support.Failures;

/** How one term is estimated. The library's terms and a user's own are alike. */
record TermEstimator(String name, String unit, ToDoubleFunction<MeasuredCloud> estimator) {
    /** A refusal, or a value that is not finite, leaves the term empty with the reason. */
    Term measure(MeasuredCloud cloud) {
        try {
            double value = estimator.applyAsDouble(cloud);
            return Double.isFinite(value)
                    ? new Term(name, unit, OptionalDouble.of(value), "")
                    : new Term(name, unit, OptionalDouble.empty(), "Its estimator gave " + value + ".");
        } catch (VirialException refusal) {
            return new Term(
                    name,
                    unit,
                    OptionalDouble.empty(),
                    Failures.ofTheCloud(refusal).message().naming(remedy -> Optional.empty()));
        }
    }
}
