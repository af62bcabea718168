package org.virial.estimator;

import java.util.Arrays;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.VirialException;
import org.virial.internal.Text;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;

/** One cloud, separated from its envelope and with its line: all that a term of the virial theorem is estimated from. It is immutable. */
public final class MeasuredCloud {
    private final Decomposition parts;
    private final Map2D column;
    private final ObservedMaps lines;

    private MeasuredCloud(Decomposition parts, ObservedMaps observation) {
        this.parts = parts;
        Boundary boundary = parts.boundary();
        column = parts.cloud().crop(boundary.box());
        lines = observation.weightedBy(column, boundary);
    }

    /**
     * The cloud of a decomposition, in the observation whose column was decomposed.
     *
     * @throws VirialException if the observation is a cube that shows no line inside the boundary
     */
    public static MeasuredCloud of(Decomposition parts, ObservedMaps observation) {
        return new MeasuredCloud(parts, observation);
    }

    /** The cloud's pixels. */
    public Boundary boundary() {
        return parts.boundary();
    }

    /** Σ_cl in M☉ pc⁻², over the boundary's box. */
    public Map2D column() {
        return column;
    }

    /** Σ, Σ_cl, Σ_env and Σ_bg, over the cloud's surroundings. */
    public Decomposition decomposition() {
        return parts;
    }

    /** The observation around the cloud, whose velocity and dispersion are those of this cloud. */
    public ObservedMaps maps() {
        return lines;
    }

    /** One map's values at the cloud's pixels, in row-major order. They are NaN where the map holds no measurement. */
    public double[] measurements(MapKind which) {
        return boundary().valuesOf(lines.cutOut(boundary(), boundary().box()).measurements(which));
    }

    /** M in M☉. */
    public double mass() {
        return Arrays.stream(boundary().valuesOf(column)).sum() * column.grid().pixelArea();
    }

    @Override
    public String toString() {
        return "MeasuredCloud " + Text.quote(boundary().name()) + ": " + Text.number(mass()) + " Msun in "
                + boundary().pixels() + " pixels";
    }
}
