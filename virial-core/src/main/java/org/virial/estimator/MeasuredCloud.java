package org.virial.estimator;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.virial.decompose.Decomposition;
import org.virial.diagnostic.VirialException;
import org.virial.map.Boundary;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.ObservedMaps;
import org.virial.numeric.FittedPlane;
import org.virial.repair.ColumnSpikes;
import org.virial.support.Lazy;
import org.virial.support.Require;
import org.virial.support.Text;

/**
 * One cloud, separated from its envelope and with its line: all that a term of the virial theorem is estimated from. It is
 * immutable. {@code VirialAnalysis.separate} gives one exactly as the analysis sees it, with its columns in M☉ pc⁻².
 */
public final class MeasuredCloud {
    private final Decomposition parts;
    private final Map2D column;
    private final ObservedMaps lines;
    private final Lazy<PixelMotion> motion;
    private final Lazy<SurroundingColumn> surroundings;
    private final OptionalDouble ownDispersion;

    private MeasuredCloud(
            Decomposition parts,
            Map2D column,
            ObservedMaps lines,
            Lazy<PixelMotion> motion,
            Lazy<SurroundingColumn> surroundings,
            OptionalDouble ownDispersion) {
        this.parts = parts;
        this.column = column;
        this.lines = lines;
        this.motion = motion;
        this.surroundings = surroundings;
        this.ownDispersion = ownDispersion;
    }

    /** The cloud of a decomposition, in maps that hold its velocity and its dispersion. */
    public static MeasuredCloud of(Decomposition parts, ObservedMaps lines) {
        Boundary boundary = parts.boundary();
        Map2D column = parts.cloud().crop(boundary.box());

        return new MeasuredCloud(
                parts,
                column,
                lines,
                new Lazy<>(() -> new PixelMotion(column, boundary, lines.crop(boundary.box()))),
                new Lazy<>(() -> SurroundingColumn.of(parts)),
                OptionalDouble.empty());
    }

    /** This cloud with the dispersion σ_own, in km/s, that its own spectrum has shown. */
    public MeasuredCloud withOwnDispersion(double dispersion) {
        return new MeasuredCloud(
                parts,
                column,
                lines,
                motion,
                surroundings,
                OptionalDouble.of(Require.positive("The cloud's own dispersion", dispersion)));
    }

    /** σ_own in km/s, if the cloud has a spectrum of its own. */
    public OptionalDouble ownDispersion() {
        return ownDispersion;
    }

    /** The cloud's pixels. */
    public Boundary boundary() {
        return parts.boundary();
    }

    /** Σ_cl in M☉ pc⁻², over the boundary's box. */
    public Map2D column() {
        return column;
    }

    /** Σ_env in M☉ pc⁻², over the cloud's surroundings. */
    public Map2D envelope() {
        return parts.envelope();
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
        return boundary().valuesOf(lines.crop(boundary().box()).measurements(which));
    }

    /**
     * The mean of one map, weighted by Σ_cl, over the pixels at which it holds a measurement.
     *
     * @throws VirialException if it holds none where the cloud has mass
     */
    public double mean(MapKind which) {
        double[] values = measurements(which);
        double[] weights = boundary().valuesOf(column);
        double sum = 0;
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                sum += weights[i] * values[i];
                total += weights[i];
            }
        }
        if (total == 0) {
            throw new VirialException("The map of the " + which.label() + " has no value where the cloud has mass.");
        }
        return sum / total;
    }

    /** M in M☉. */
    public double mass() {
        return Arrays.stream(boundary().valuesOf(column)).sum() * column.grid().pixelArea();
    }

    /** The envelope's share of the column inside the boundary. That is counted from the 5th percentile of the surroundings, so a background does not change it. */
    public double envelopeShare() {
        SurroundingColumn around = surroundings();
        double low = ColumnSpikes.lowLevel(around.values());
        double[] all = {0};
        boundary()
                .forEach((x, y) -> all[0] += (around.values()[around.box().index(x, y)] - low)
                        * column.grid().pixelArea());
        return all[0] > mass() ? 1 - mass() / all[0] : 0;
    }

    SurroundingColumn surroundings() {
        return surroundings.get();
    }

    /** R in pc, such that πR² is the boundary's area. */
    public double radius() {
        return boundary().radius(column.grid());
    }

    /** The volume in pc³ of the sphere of that radius. */
    public double volume() {
        return 4 * Math.PI / 3 * Math.pow(radius(), 3);
    }

    /** Its place is the centre of mass, in pixels. */
    FittedPlane centre() {
        FittedPlane.Sums sums = new FittedPlane.Sums();
        boundary().forEach((x, y) -> sums.add(x, y, 0, column.get(x, y)));
        return sums.fit();
    }

    PixelMotion motion() {
        return motion.get();
    }

    @Override
    public String toString() {
        return "MeasuredCloud " + Text.quote(boundary().name()) + ": " + Text.number(mass()) + " Msun in "
                + boundary().pixels() + " pixels";
    }
}
