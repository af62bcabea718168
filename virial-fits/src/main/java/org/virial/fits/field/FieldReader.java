package org.virial.fits.field;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.check.TracerChecks;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.DispersionKind;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.FitsImage;
import org.virial.fits.meaning.DustColumn;
import org.virial.fits.meaning.ErrorMap;
import org.virial.fits.meaning.FieldRequest;
import org.virial.fits.meaning.Inputs;
import org.virial.fits.meaning.LineUnits;
import org.virial.fits.meaning.MapReader;
import org.virial.fits.meaning.MapSample;
import org.virial.fits.meaning.Meaning;
import org.virial.fits.meaning.Plausibility;
import org.virial.fits.meaning.WidthMeaning;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.repair.FillValues;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Gas;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** Opens the files of a field, decides what each means, and notes it for the report. */
public final class FieldReader {

    private final FieldRequest request;
    private final MapReader maps;
    private final Map<MapKind, FitsImage> images = new EnumMap<>(MapKind.class);
    private final LineUnits lineUnits;
    private final Gas gas;

    public final Inputs inputs = new Inputs();

    /** The column map, or the cube that stands in for it. */
    public final FitsImage column;

    public final SkyGrid grid;

    public FieldReader(FieldRequest request) {
        this.request = request;
        Length distance = Require.given(
                request.distance, Message.of("The distance has no default. Give one", Remedy.DISTANCE, "."));
        column = request.cube == null || request.files.containsKey(MapKind.COLUMN)
                ? open(MapKind.COLUMN)
                : inputs.open("cube", request.cube.file());
        lineUnits = new LineUnits(request, inputs);
        gas = lineUnits.gas(column);
        grid = column.naming(() -> SkyGrid.of(column, distance));
        maps = new MapReader(request, inputs, lineUnits, gas, grid);
    }

    public FitsObservation read() {
        boolean hasMap = request.files.containsKey(MapKind.COLUMN);
        CubeReader alone = hasMap ? null : openCube(Objects.requireNonNull(request.cube));
        InputMap columnMap = alone == null ? maps.read(MapKind.COLUMN, column) : columnOf(alone);
        inputs.settings.put("grid", grid + (grid.isSheared() ? "; W is corrected for the shear of the pixels" : ""));
        if (!request.repairs) {
            inputs.settings.put("repairs", "off, so outlying pixels keep their values");
        }
        FitsObservation.Line line =
                request.cube == null ? readLineMaps() : (alone == null ? openCube(request.cube) : alone).line(tracer());
        request.excitation.ifPresent(stated -> checkUse(
                stated,
                line.source() instanceof LineSource.Cube cube
                        && cube.excitation().isPresent(),
                hasMap));
        noteWhatIsIdle();
        Map<MapKind, InputMap> properties = readGasProperties();
        Optional<SkyBeam> beam = readBeam(line.beam());
        inputs.settings.put(
                "tracer",
                (request.dispersionKind == DispersionKind.NONTHERMAL
                                ? "none: the dispersion is non-thermal"
                                : tracer().toString())
                        + "; " + Text.number(request.gas.massPerParticle()) + " m_H per free particle");
        if (line.channelWidth() > 0) {
            inputs.settings.put("channel width", Text.number(line.channelWidth()) + " km/s");
        }
        Map<MapKind, ErrorMap> errors = new EnumMap<>(MapKind.class);
        request.errorFiles.forEach((which, path) -> errors.put(which, maps.readErrors(which, path)));
        request.constantErrors.forEach((which, error) -> errors.put(which, maps.constantError(which, error)));
        FieldKey key = new FieldKey(
                hasMap ? contentOf(column) : column.identity() + rangeOf(Objects.requireNonNull(request.cube)),
                grid.distance.inParsecs());
        return new FitsObservation(
                grid,
                maps.meaning(MapKind.COLUMN),
                new FitsObservation.Column(
                        columnMap,
                        maps.footprint,
                        hasMap,
                        key,
                        maps.dust,
                        false,
                        Map.of(),
                        request.errorFiles.containsKey(MapKind.COLUMN)),
                new FitsObservation.Properties(
                        properties, maps.median(MapKind.TEMPERATURE).orElse(Double.NaN), Optional.empty()),
                Map.copyOf(errors),
                line,
                beam,
                inputs.caveats(),
                boundary -> Optional.empty());
    }

    /** A map is known by its values and its place, however it was packed. One that is too large to read for this is known by its file. */
    private String contentOf(FitsImage map) {
        if (!FillValues.isJudgedWhole(map.box().pixels())) {
            return map.identity();
        }
        long hash = 0;
        for (double value : map.plane().read(map.box())) {
            hash = Long.rotateLeft(hash, 5) * 0x9E3779B97F4A7C15L + Double.doubleToLongBits(value);
        }
        return map.box() + " " + new TreeMap<>(grid.cardsFor(grid.box)) + " " + hash;
    }

    /** Two ranges of one cube's velocities are two columns. */
    private static String rangeOf(SpectralCube cube) {
        return cube.velocityRange()
                .map(range -> " from " + range.low() + " to " + range.high())
                .orElse("");
    }

    private InputMap columnOf(CubeReader cube) {
        if (request.units.containsKey(MapKind.COLUMN)) {
            throw VirialException.of(
                    "The column's unit was stated, and there is no column map. State the cube's unit",
                    Remedy.CUBE_UNIT,
                    ".");
        }
        Meaning meaning = cube.columnMeaning(gas);
        maps.meanings.put(MapKind.COLUMN, meaning);
        inputs.settings.put("column", "from the cube's line, " + meaning.description());
        return cube.column(meaning);
    }

    private void checkUse(FieldRequest.StatedExcitation stated, boolean correctsLine, boolean hasMap) {
        boolean converts =
                gas.thinLte().isPresent() && maps.meaning(MapKind.COLUMN).unit().kind() == Unit.Kind.LINE_INTENSITY;
        if (converts && Double.isNaN(stated.kelvin()) && (hasMap || !correctsLine)) {
            throw new VirialException(
                    "An excitation temperature that varies converts only the moments of a cube, with no column map, threshold or fit. Leave those out, or give one temperature.");
        }
        if (!converts && !correctsLine) {
            inputs.settings.put(
                    "excitation temperature ignored", "it corrects only the moments of a cube, with no threshold");
        }
    }

    private void noteWhatIsIdle() {
        Stream.of(MapKind.MAGNETIC_FIELD, MapKind.PRESSURE)
                .filter(which -> request.units.containsKey(which) && !request.files.containsKey(which))
                .forEach(which -> inputs.settings.put(which.label() + " unit ignored", "there is no map of it"));
        Unit unit = maps.dust
                .map(DustColumn::unit)
                .orElse(maps.meaning(MapKind.COLUMN).unit());
        if (request.dust.isGiven() && maps.dust.isEmpty()) {
            inputs.settings.put(
                    "dust ignored", "its wavelength, opacity and temperature do not convert a column in " + unit);
        }
        if (request.abundanceOfCount().isPresent() && unit.kind() != Unit.Kind.H2_COLUMN) {
            inputs.settings.put("abundance ignored", "alone, it does not convert a column in " + unit);
        }
        gas.lineConversion()
                .filter(text -> unit.kind() != Unit.Kind.LINE_INTENSITY)
                .ifPresent(
                        text -> inputs.settings.put("conversion ignored", text + ", as the column map is in " + unit));
        if (gas.h2PerMagnitude() != Gas.withDefaults().h2PerMagnitude() && unit.kind() != Unit.Kind.EXTINCTION) {
            inputs.settings.put("extinction ignored", "the H2 for each magnitude does not convert a column in " + unit);
        }
        if (request.restFrequency.isPresent() && request.cube == null && !lineUnits.usedRestFrequency) {
            inputs.settings.put("rest frequency ignored", "no map is in a unit of flux or of frequency");
        }
    }

    private FitsImage open(MapKind which) {
        String missing = "The field has no " + which.label() + ", and there is no default. Give ";

        Message orCube = Message.of(", or a cube", Remedy.CUBE, ".");
        FitsSource path = Require.given(
                request.files.get(which),
                switch (which) {
                    case COLUMN -> Message.of(missing + "one", Remedy.COLUMN, orCube);
                    case VELOCITY -> Message.of(missing + "a map or one value", Remedy.VELOCITY, orCube);
                    case DISPERSION -> Message.of(missing + "a map or one value", Remedy.DISPERSION, orCube);
                    // The other properties of the gas are optional.
                    default -> Message.of(missing + "a map or one value", Remedy.TEMPERATURE, ".");
                });
        FitsImage image = inputs.open(which.label() + " map", path);
        images.forEach((other, earlier) -> {
            if (earlier.isSameAs(image)) {
                throw new VirialException(image.label() + " is also given as the " + other.label()
                        + " map. Give each its own file, extension or plane.");
            }
        });
        images.put(which, image);
        return image;
    }

    private InputMap readMapOrValue(MapKind which) {
        Double value = request.values.get(which);
        return value == null ? maps.read(which, open(which)) : maps.single(which, value);
    }

    private FitsObservation.Line readLineMaps() {
        Set<MapKind> single = singleLineValues();
        for (MapKind which : single) {
            if (request.units.containsKey(which)
                    || (which == MapKind.DISPERSION && request.dispersionKind == DispersionKind.VARIANCE)) {
                throw new VirialException(
                        "The " + which.label()
                                + " is one value in km/s, and a map's unit or the kind variance was stated for it. Leave that out.");
            }
        }
        InputMap centres = readMapOrValue(MapKind.VELOCITY);
        if (single.equals(Set.of(MapKind.DISPERSION))) {
            centres = maps.withoutFailedFits(centres);
        }
        InputMap widths = readMapOrValue(MapKind.DISPERSION);
        Optional<FitsImage> image = Optional.ofNullable(images.get(MapKind.DISPERSION));
        MapSample velocity = maps.samples.get(MapKind.VELOCITY);
        MapSample dispersion = maps.samples.get(MapKind.DISPERSION);
        if (velocity != null && dispersion != null && !request.allowImplausible) {
            Plausibility.checkOrder(velocity, dispersion);
        }
        Optional<Tracer> tracer =
                request.dispersionKind == DispersionKind.NONTHERMAL ? Optional.empty() : Optional.of(tracer());
        tracer.filter(any -> maps.meaning(MapKind.DISPERSION) instanceof WidthMeaning width
                        && image.filter(width::isSecondMoment).isPresent())
                .flatMap(TracerChecks::ofSecondMoment)
                .ifPresent(inputs::caveat);
        return new FitsObservation.Line(
                new LineSource.Maps(
                        repaired(MapKind.VELOCITY, centres),
                        repaired(MapKind.DISPERSION, widths),
                        tracer,
                        Optional.empty(),
                        restFrameOfMaps(),
                        single),
                Objects.requireNonNullElse(request.channelWidth, 0.0),
                image.or(() -> Optional.ofNullable(images.get(MapKind.VELOCITY)))
                        .flatMap(inputs::beamOf));
    }

    private InputMap repaired(MapKind which, InputMap map) {
        FitsImage image = images.get(which);
        return image == null ? map : maps.repaired(which, image, map);
    }

    /** Moments that were taken along frequency have been read as radio velocities. */
    private Optional<DoubleUnaryOperator> restFrameOfMaps() {
        Optional<DoubleUnaryOperator> toRestFrame = Stream.of(MapKind.DISPERSION, MapKind.VELOCITY)
                .filter(images::containsKey)
                .flatMap(which -> SpectralAxis.toRestFrameOf(
                        Objects.requireNonNull(images.get(which)).cards(),
                        maps.meaning(which).unit().kind() == Unit.Kind.FREQUENCY)
                        .stream())
                .findFirst();
        toRestFrame
                .map(factor ->
                        factor.applyAsDouble(maps.median(MapKind.VELOCITY).orElse(0)))
                .filter(factor -> factor != 1)
                .ifPresent(factor -> inputs.settings.put(
                        "rest frame",
                        "the maps' widths and differences of velocity are multiplied by about " + Text.number(factor)
                                + ", by the convention of their spectral axis"));
        return toRestFrame;
    }

    private Tracer tracer() {
        return Require.given(request.tracer, "The tracer has no default. Give one, such as NH3.");
    }

    private CubeReader openCube(SpectralCube cube) {
        if (MapKind.withRole(MapKind.Role.LINE).stream()
                        .anyMatch(which -> request.files.containsKey(which) || request.units.containsKey(which))
                || request.dispersionKind != null
                || !singleLineValues().isEmpty()) {
            throw new VirialException(
                    "A cube was given along with velocity or dispersion maps, or their unit or kind. Give either the cube or the maps.");
        }
        boolean hasMap = request.files.containsKey(MapKind.COLUMN);
        FitsImage image = hasMap ? inputs.open("cube", cube.file()) : column;
        return new CubeReader(
                image, lineUnits.cubeRequest(cube, image), request, grid, inputs, !hasMap, Optional.of(tracer()));
    }

    private Set<MapKind> singleLineValues() {
        return MapKind.withRole(MapKind.Role.LINE).stream()
                .filter(request.values::containsKey)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(MapKind.class)));
    }

    /** Those that were given. The temperature has no default, and so is asked for unless the fit gives it. */
    private Map<MapKind, InputMap> readGasProperties() {
        Map<MapKind, InputMap> properties = new EnumMap<>(MapKind.class);
        for (MapKind which : MapKind.withRole(MapKind.Role.GAS_PROPERTY)) {
            if ((which == MapKind.TEMPERATURE && !fitsTemperature())
                    || request.files.containsKey(which)
                    || request.values.containsKey(which)) {
                properties.put(which, repaired(which, readMapOrValue(which)));
            }
        }
        if (fitsTemperature()) {
            inputs.settings.merge(
                    MapKind.TEMPERATURE.label(),
                    "from the fit",
                    (stated, fitted) -> fitted + "; where (2,2) is not detected, " + stated);
        }
        return properties;
    }

    private boolean fitsTemperature() {
        return request.cube != null && request.cube.cube22().isPresent();
    }

    private Optional<SkyBeam> readBeam(Optional<SkyBeam> ofLine) {
        Optional<SkyBeam> beam = request.beam.or(() -> inputs.beamOf(column));
        inputs.settings.put(
                "beam",
                beam.map(known -> known
                                        + (request.beam.isPresent()
                                                ? " (stated)"
                                                : request.files.containsKey(MapKind.COLUMN)
                                                        ? " (from the column's header)"
                                                        : " (from the cube's header)")
                                        + "; W is corrected for it in the true ratio and the balance")
                                .orElse("none is known for the column, so W is not corrected for it")
                        + ofLine.filter(own -> !beam.equals(ofLine))
                                .map(own -> "; the line's beam is " + own.mean()
                                        + ", and the maps are not smoothed to one beam")
                                .orElse(""));
        return beam;
    }
}
