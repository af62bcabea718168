package org.virial.report.draw;

import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.decompose.Decomposition;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.PixelBox;
import org.virial.unit.Unit;

/** What the pictures of one cloud show, in a figure and on the page. */
public final class CloudView {
    private CloudView() {}

    /** The split with some map around the cloud, also for the methods that need none. */
    public static Decomposition inContext(VirialAnalysis given, Observation observation, Boundary boundary) {
        VirialAnalysis analysis = given.suitedTo(observation, boundary);
        Decomposer own = analysis.decomposer();
        // A new decomposer asks for the default surroundings.
        Decomposer wide = (column, pixels) -> Decomposition.by(own, column, pixels);
        boolean roomy = own.surroundings(boundary).contains(wide.surroundings(boundary));
        return (roomy ? analysis : analysis.withDecomposer(wide)).decompose(observation, boundary);
    }

    /** The column along the whole line of sight. A set of voxels is measured in the column of those voxels alone, which would show no other gas. */
    public static Map2D wholeColumn(Decomposition parts, Observation observation, PixelBox view) {
        if (parts.boundary().voxels().isEmpty() || observation.hasColumnMap()) {
            return parts.column().crop(view);
        }

        return Map2D.of(
                parts.column().grid().withBox(view),
                Unit.MSUN_PER_PC2,
                observation.column(view).asMass().toArray());
    }

    /** The cloud with a margin. */
    public static PixelBox viewOf(Decomposition parts) {
        PixelBox own = parts.boundary().box();
        int margin = Math.max(3, Math.max(own.width(), own.height()) / 2);
        return own.grow(margin, margin).intersect(parts.column().grid().box()).orElseThrow();
    }
}
