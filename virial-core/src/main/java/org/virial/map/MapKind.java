package org.virial.map;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.support.Plausible;
import org.virial.unit.Unit;

/**
 * The maps of an observation. Each constant describes its map: the unit, the part that it plays, and the values that it may hold.
 * Reading, regridding, the checks and the noise draws all follow from that description. Later releases may add more.
 */
public enum MapKind {
    /** The column density Σ. */
    COLUMN(Unit.MSUN_PER_PC2, Role.COLUMN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
    /** The line-of-sight velocity. */
    VELOCITY(Unit.KM_PER_S, Role.LINE, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
    /** The velocity dispersion σ. */
    DISPERSION(Unit.KM_PER_S, Role.LINE, 0.01, 40),
    /** The kinetic temperature. */
    TEMPERATURE(Unit.KELVIN, Role.GAS_PROPERTY, 2.7, 2e4),
    /** The strength of the magnetic field, as its user states it. */
    MAGNETIC_FIELD(Unit.MICROGAUSS, Role.GAS_PROPERTY, 0.01, 1e7),
    /** The pressure P/k of the gas around a cloud. It takes the place of the one that is measured from the maps. */
    PRESSURE(Unit.K_PER_CM3, Role.GAS_PROPERTY, 10, Double.POSITIVE_INFINITY, true);

    /** The part that a map plays in a measurement. */
    public enum Role {
        /** It sets the grid, and is needed around a cloud as well as inside it. Its noise has the column's beam, and its zeros may be a footprint. */
        COLUMN,
        /** It is a moment of the line, which a cube can give. The moments are regridded together, and count only where a pixel has line data. */
        LINE,
        /** It describes the gas inside a cloud, and is regridded by area. If it is uniform, its error does not average down. */
        GAS_PROPERTY
    }

    @SuppressWarnings("ImmutableEnumChecker") // A unit is immutable.
    private final Unit unit;

    private final Role role;
    private final double leastMedian;
    private final double mostMedian;

    private final boolean zeroIsValid;

    /** The last two give the range of plausible medians. A quantity whose range starts above zero is never negative. */
    MapKind(Unit unit, Role role, double leastMedian, double mostMedian) {
        this(unit, role, leastMedian, mostMedian, false);
    }

    MapKind(Unit unit, Role role, double leastMedian, double mostMedian, boolean zeroIsValid) {
        this.zeroIsValid = zeroIsValid;
        this.unit = unit;
        this.role = role;
        this.leastMedian = leastMedian;
        this.mostMedian = mostMedian;
    }

    /** The maps that play one part. */
    public static List<MapKind> withRole(Role role) {
        return Stream.of(values()).filter(kind -> kind.role == role).toList();
    }

    /** The unit in which the library works with this map. */
    public Unit unit() {
        return unit;
    }

    /** The part that this map plays. */
    public Role role() {
        return role;
    }

    /** The setting that states this map's unit. */
    public Remedy unitRemedy() {
        return Remedy.valueOf(name() + "_UNIT");
    }

    /** The name in lower case, as messages use it. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Whether the quantity is above zero wherever it was measured. Surveys write zero for a failed fit. */
    public boolean isPositive() {
        return leastMedian > 0 && !zeroIsValid;
    }

    /** What is wrong with a median in {@link #unit()}, if it suggests a wrong unit. The words complete "its values". */
    public Optional<String> implausibility(double median) {
        return Plausible.median(median, leastMedian, mostMedian, unit.toString())
                .filter(problem -> median != 0 || !zeroIsValid);
    }
}
