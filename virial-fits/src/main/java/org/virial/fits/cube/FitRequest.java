package org.virial.fits.cube;

import java.util.Optional;
import java.util.OptionalInt;
import org.virial.fits.image.Origin;
import org.virial.line.Transition;

/**
 * Whether a cube's line is fitted, and how.
 *
 * @param fits empty if that is left to the line: one that has known hyperfine components is fitted
 * @param transition as it was stated
 * @param components as it was stated
 */
public record FitRequest(
        Optional<Boolean> fits,
        Optional<Transition> transition,
        OptionalInt components,
        Optional<Origin> cube22,
        boolean baselines) {
    static final FitRequest UNSTATED =
            new FitRequest(Optional.empty(), Optional.empty(), OptionalInt.empty(), Optional.empty(), false);

    public FitRequest fitting(boolean chosen) {
        return new FitRequest(Optional.of(chosen), transition, components, cube22, baselines);
    }

    public FitRequest of(Transition line) {
        return new FitRequest(fits, Optional.of(line), components, cube22, baselines);
    }

    public FitRequest withComponents(int most) {
        return new FitRequest(fits, transition, OptionalInt.of(most), cube22, baselines);
    }

    public FitRequest with22(Origin file) {
        return new FitRequest(fits, transition, components, Optional.of(file), baselines);
    }

    public FitRequest withBaselines() {
        return new FitRequest(fits, transition, components, cube22, true);
    }
}
