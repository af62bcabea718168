package org.virial.fits.meaning;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.virial.fits.DispersionKind;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.grid.SkyBeam;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** What a builder has been told. It is read once, when the field is opened. */
public final class FieldRequest {
    /** One error for a whole map; without a unit, it is in that of the map's file. */
    public record ConstantError(double value, Optional<Unit> unit, boolean relative) {}

    /** What turns dust emission into mass. */
    public static final class DustRequest {
        /** In µm. */
        public OptionalDouble wavelength = OptionalDouble.empty();

        /** In cm²/g. */
        public OptionalDouble opacity = OptionalDouble.empty();

        public OptionalDouble kelvin = OptionalDouble.empty();
        public Optional<FitsSource> temperatureMap = Optional.empty();

        public boolean isGiven() {
            return wavelength.isPresent() || opacity.isPresent() || kelvin.isPresent() || temperatureMap.isPresent();
        }
    }

    /** The excitation temperature: one value in K, or else a map of it, or a cube of ¹²CO. */
    public record StatedExcitation(double kelvin, Optional<FitsSource> map, Optional<FitsSource> twelveCo) {}

    public final Map<MapKind, FitsSource> files = new EnumMap<>(MapKind.class);
    public final Map<MapKind, Unit> units = new EnumMap<>(MapKind.class);
    public final Map<MapKind, FitsSource> errorFiles = new EnumMap<>(MapKind.class);
    public final Map<MapKind, ConstantError> constantErrors = new EnumMap<>(MapKind.class);
    /** In {@link MapKind#unit()}, the single values that stand in for maps. */
    public final Map<MapKind, Double> values = new EnumMap<>(MapKind.class);

    /** The units in which those were given, and in which a bare error is. */
    public final Map<MapKind, Unit> valueUnits = new EnumMap<>(MapKind.class);

    public final DustRequest dust = new DustRequest();
    public OptionalDouble abundance = OptionalDouble.empty();
    public Gas gas = Gas.withDefaults();
    public boolean allowImplausible;
    public boolean repairs = true;
    public OptionalDouble restFrequency = OptionalDouble.empty();

    public Optional<StatedExcitation> excitation = Optional.empty();

    /** That of the transition, if it was named. */
    public OptionalDouble namedFrequency = OptionalDouble.empty();

    @Nullable
    public SpectralCube cube;

    @Nullable
    public Tracer tracer;

    @Nullable
    public DispersionKind dispersionKind;

    @Nullable
    public Double channelWidth;

    @Nullable
    public Length distance;

    /** The column map's, if it was stated. */
    public Optional<SkyBeam> beam = Optional.empty();

    /** With an excitation temperature, an abundance is that of LTE instead. */
    public OptionalDouble abundanceOfCount() {
        return excitation.isPresent() ? OptionalDouble.empty() : abundance;
    }
}
