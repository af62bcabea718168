package org.virial.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.virial.diagnostic.Caveat;
import org.virial.line.moments.CloudLine;
import org.virial.map.Tracer;

/** Doubts that follow from the choice of a line. */
public final class TracerChecks {
    private TracerChecks() {}

    /** {@code hyperfineMoment} is whether the width is the second moment of a line with hyperfine parts. */
    public static List<Caveat> of(String name, boolean opticallyThick, boolean hyperfineMoment) {
        List<Caveat> caveats = new ArrayList<>();
        if (opticallyThick) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.OPTICALLY_THICK_TRACER,
                            "The line of " + name
                                    + " is usually optically thick, which broadens it and raises alpha. Use a rarer isotopologue."));
        }
        if (hyperfineMoment) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.HYPERFINE_TRACER,
                            "The line of " + name
                                    + " has hyperfine components, so its second moment is far wider than the gas's dispersion. Fit the line, or take the moments of one hyperfine component by giving its velocity range."));
        }
        return caveats;
    }

    /** Those of a cloud whose line comes from a cube. A fit of hyperfine components allows for their optical depth too. */
    static List<Caveat> of(CloudLine line, Optional<Tracer> tracer) {
        return tracer.filter(any -> line.isSecondMoment().orElse(false))
                .map(known -> of(known.name(), known.opticallyThick(), known.hyperfine()))
                .orElse(List.of());
    }
}
