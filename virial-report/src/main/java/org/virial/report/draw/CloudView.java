package org.virial.report.draw;

import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.PixelBox;

/** What the pictures of one cloud show, in a figure and on the page. */
public final class CloudView {
    private CloudView() {}

    /** The split with some map around the cloud, also for the methods that need none. */
    public static Decomposition inContext(VirialAnalysis analysis, Observation observation, Boundary boundary) {

        Decomposer own = analysis.decomposer();
        // A new decomposer asks for the default surroundings.
        Decomposer wide = (column, pixels) -> Decomposition.by(own, column, pixels);
        boolean roomy = own.surroundings(boundary).contains(wide.surroundings(boundary));
        return (roomy ? analysis : analysis.withDecomposer(wide)).decompose(observation, boundary);
    }

    /** The cloud with a margin. */
    public static PixelBox viewOf(Decomposition parts) {
        PixelBox own = parts.boundary().box();
        int margin = Math.max(3, Math.max(own.width(), own.height()) / 2);
        return own.grow(margin, margin).intersect(parts.column().grid().box()).orElseThrow();
    }
}
