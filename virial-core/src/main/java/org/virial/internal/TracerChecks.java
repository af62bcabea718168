package org.virial.internal;

import java.util.ArrayList;
import java.util.List;
import org.virial.diagnostic.Caveat;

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
}
