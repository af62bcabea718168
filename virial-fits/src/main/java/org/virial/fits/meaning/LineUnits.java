package org.virial.fits.meaning;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.SpectralCube;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.image.FitsImage;
import org.virial.fits.sky.Wcs;
import org.virial.map.MapKind;
import org.virial.map.Tracer;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Gas;
import org.virial.unit.ThinLte;
import org.virial.unit.Unit;

/** What turns a line's flux into temperature, its frequencies into velocities, and its intensity into mass. */
public final class LineUnits {
    private static final Pattern SCALE =
            Pattern.compile("(?i)[,(\\[ ._]*T_?\\{?(mb|a|r|b)\\}?\\^?[*']?\\s*[)\\]]?\\s*$");
    private static final Pattern ANTENNA = Pattern.compile("(?i)T_?\\{?a\\}?\\b");

    private static final Pattern HERTZ = Pattern.compile("\\b([kMG]?Hz)((\\^|\\*\\*)?2)?\\b");

    /** As a share of the line's frequency. A header may have that of the band's centre. */
    private static final double MOST_OFF_THE_LINE = 0.02;

    /** In K. Contours and overviews take it where the excitation temperature varies. */
    private static final double USUAL_EXCITATION = 15;

    private final FieldRequest request;
    private final Inputs inputs;

    /** Whether anything has asked for the rest frequency. */
    public boolean usedRestFrequency;

    public LineUnits(FieldRequest request, Inputs inputs) {
        this.request = request;
        this.inputs = inputs;
    }

    /** In Hz: the stated one, or else the image's own, or else that of the field's line. */
    public double restFrequency(FitsImage image) {
        usedRestFrequency = true;
        FitsSource line = request.cube != null ? request.cube.file() : request.files.get(MapKind.VELOCITY);
        return Stream.<Supplier<OptionalDouble>>of(
                        () -> request.cube == null ? OptionalDouble.empty() : request.cube.restFrequency(),
                        () -> request.restFrequency,
                        () -> named(image),
                        () -> SpectralAxis.restFrequencyOf(image.cards()),
                        () -> line == null
                                ? OptionalDouble.empty()
                                : SpectralAxis.restFrequencyOf(
                                        FitsImage.open("line", line).cards()))
                .map(Supplier::get)
                .filter(OptionalDouble::isPresent)
                .findFirst()
                .orElseThrow(() -> VirialException.of(
                        "It has no RESTFRQ, and the line's rest frequency is needed. State it",
                        Remedy.REST_FREQUENCY,
                        ", or name the transition with the tracer, as in '13CO 2-1'."))
                .getAsDouble();
    }

    /** The frequency in Hz at which the line of an integrated map was seen: that of the cube's middle, or of the median velocity. */
    double observedFrequency(FitsImage image) {
        FitsSource centres = request.files.get(MapKind.VELOCITY);
        double velocity = 0;
        if (request.cube != null) {
            FitsImage cube = FitsImage.open("cube", request.cube.file());
            SpectralCube asked = cubeRequest(request.cube, cube);
            SpectralAxis axis = cube.naming(() -> SpectralAxis.of(cube, asked));
            velocity = axis.velocity((axis.channels() - 1) / 2.0);
        } else if (centres != null) {
            FitsImage map = FitsImage.open("velocity map", centres);
            Meaning meaning = map.naming(() -> Meaning.of(MapKind.VELOCITY, map, request, request.gas, this));
            velocity = EvenSample.median(Inputs.clean(map, false).plane(), meaning.conversion());
        }
        return restFrequency(image) * (1 - velocity / Constants.SPEED_OF_LIGHT);
    }

    /** The frequency of the transition that was named, which an image's own must not contradict. */
    private OptionalDouble named(FitsImage image) {
        request.namedFrequency.ifPresent(named -> SpectralAxis.restFrequencyOf(image.cards()).stream()
                .filter(own -> Math.abs(own / named - 1) > MOST_OFF_THE_LINE)
                .forEach(own -> {
                    throw VirialException.of(
                            "Its rest frequency is " + Text.number(own / 1e9)
                                    + " GHz, and the transition that was named lies at " + Text.number(named / 1e9)
                                    + " GHz. Correct the name, or state the frequency",
                            Remedy.REST_FREQUENCY,
                            ".");
                }));
        return request.namedFrequency;
    }

    /** A cube's request, with the field's rest frequency unless it has its own. That of a named transition serves if its header has none either. */
    public SpectralCube cubeRequest(SpectralCube given, FitsImage image) {
        OptionalDouble hertz =
                request.restFrequency.isPresent() || given.restFrequency().isPresent()
                        ? request.restFrequency
                        : image.naming(() -> named(image)).stream()
                                .filter(any -> SpectralAxis.restFrequencyOf(image.cards())
                                        .isEmpty())
                                .findFirst();
        return given.restFrequency().isEmpty() && hertz.isPresent()
                ? given.withRestFrequency(hertz.getAsDouble(), Unit.Kind.FREQUENCY.base())
                : given;
    }

    /** The unit of a moment that was taken along frequency, such as "K Hz" or "Hz2", in speeds. Hz alone stays. */
    String inSpeeds(String unit, FitsImage image) {
        // A power for each hertz is a flux density, and no moment.
        return unit.matches(".*\\b(W|erg)\\b.*")
                ? unit
                : HERTZ.matcher(unit)
                        .replaceAll(found -> found.group(2) == null
                                        && unit.replaceAll("(?i)fwhm|sigma|\\W", "")
                                                .equals(found.group())
                                ? found.group()
                                : "("
                                        + Constants.SPEED_OF_LIGHT
                                                * Unit.parse(found.group(1)).toBase(1)
                                                / restFrequency(image)
                                        + " km/s)" + (found.group(2) == null ? "" : "^2"));
    }

    /** By channel, what brings a cube in flux to the beam and the frequency at which its unit was made one of temperature. */
    public IntToDoubleFunction gains(CubeFile cube, boolean givesColumn) {
        SpectralAxis axis = cube.axis;
        double[] major = request.beam.isEmpty() || !givesColumn ? cube.image.beamTable("BMAJ") : new double[0];
        double[] minor = major.length == 0 ? major : cube.image.beamTable("BMIN");
        double usual = inputs.beamOf(cube.image)
                .map(beam -> beam.major().inDegrees() * beam.minor().inDegrees())
                .orElse(Double.NaN);
        // A table has a row for each channel of each polarisation.
        int tabled = cube.image
                .beamTableChannels()
                .orElse(major.length % axis.channels() == 0 ? axis.channels() : major.length);
        boolean perChannel = major.length >= axis.channels() && tabled == axis.channels();
        if (major.length > 0 && !perChannel) {
            inputs.doubt(
                    cube.image,
                    "Its table has " + Math.min(tabled, major.length) + " beams for " + axis.channels()
                            + " channels, so one beam was used for all.");
        }

        double middle = Constants.SPEED_OF_LIGHT - axis.velocity((axis.channels() - 1) / 2.0);
        double[] gains = IntStream.range(0, axis.channels())
                .mapToDouble(channel -> {
                    double beams = perChannel ? usual / (major[channel] * minor[channel]) : 1;
                    // CASA gives a flagged channel a beam of almost nothing.
                    return (beams < 1e4 ? beams : 1)
                            * Math.pow(middle / (Constants.SPEED_OF_LIGHT - axis.velocity(channel)), 2);
                })
                .toArray();
        return channel -> gains[channel];
    }

    /** The gas, with LTE for the line of the image that gives the column, if that was asked for. */
    public Gas gas(FitsImage column) {
        if (request.excitation.isEmpty() || request.abundance.isEmpty()) {
            return request.gas;
        }
        if (request.gas.lineConversion().isPresent()) {
            throw new VirialException("LTE was asked for along with "
                    + request.gas.lineConversion().get() + ". Give one conversion.");
        }
        Tracer tracer = Require.given(request.tracer, "LTE needs the tracer. Give one, such as 13CO.");
        return request.gas.withThinLte(ThinLte.of(
                tracer.name(),
                column.naming(() -> restFrequency(column)),
                request.abundance.getAsDouble(),
                request.excitation
                        .map(FieldRequest.StatedExcitation::kelvin)
                        .filter(Double::isFinite)
                        .orElse(USUAL_EXCITATION)));
    }

    /** A unit of flux in an image's beam as one of temperature. The stated beam is that of the image that gives the column. */
    public Unit asTemperature(Unit flux, FitsImage image, boolean givesColumn, double hertz) {
        SkyBeam beam = request.beam
                .filter(stated -> givesColumn)
                .or(() -> inputs.beamOf(image))
                .orElseThrow(() -> VirialException.of(
                        "Its unit is " + flux + ", and it has no BMAJ to turn that into K. State the beam",
                        Remedy.BEAM,
                        "."));
        return flux.calibrated(
                hertz, 3600 * beam.major().inDegrees(), 3600 * beam.minor().inDegrees());
    }

    /** The unit of a cube's values, as stated or as its BUNIT has it, if that is one of brightness. */
    public static Optional<Unit> brightnessUnit(FitsImage image, SpectralCube cube) {
        Optional<Unit> unit = cube.unit()
                .or(() -> image.cards().text("BUNIT", "UNITS").flatMap(LineUnits::parse))
                .filter(own -> !own.isLogarithmic()
                        && Set.of(
                                        Unit.Kind.TEMPERATURE,
                                        Unit.Kind.FLUX_PER_BEAM,
                                        Unit.Kind.FLUX_PER_PIXEL,
                                        Unit.Kind.SURFACE_BRIGHTNESS)
                                .contains(own.kind()));
        if (unit.isEmpty() && cube.unit().isPresent()) {
            throw VirialException.of(
                    "Its stated unit " + cube.unit().get() + " is not a brightness. State one like K or Jy/beam",
                    Remedy.CUBE_UNIT,
                    ".");
        }
        return unit;
    }

    /** Single dishes name their temperature scale beside the K, or in its place. */
    private static Optional<Unit> parse(String text) {
        String bare = SCALE.matcher(text).replaceFirst("");
        try {
            return Optional.of(bare.isBlank() && !text.isBlank() ? Unit.KELVIN : Unit.parse(bare));
        } catch (VirialException e) {
            return Optional.empty();
        }
    }

    /** The text by which a header names an antenna temperature. */
    public static Optional<String> antennaLabel(FitsImage image) {
        return Stream.of("BUNIT", "TEMPSCAL")
                .flatMap(key -> image.cards().text(key).stream())
                .filter(ANTENNA.asPredicate())
                .findFirst();
    }

    public static OptionalDouble efficiencyOf(FitsImage image) {
        return image.cards().positive("BEAMEFF").stream()
                .filter(share -> share <= 1)
                .findFirst();
    }

    /** A cube's unit as one of main-beam temperature, if it is an antenna temperature and its header has the efficiency. */
    public Unit onMainBeamScale(Unit unit, FitsImage image, boolean isNeeded) {
        Optional<String> antenna = antennaLabel(image);
        OptionalDouble beam = efficiencyOf(image);
        if (antenna.isEmpty() || unit.kind() != Unit.Kind.TEMPERATURE) {
            return unit;
        }
        if (beam.isEmpty()) {
            antenna.filter(any -> isNeeded)
                    .ifPresent(
                            text -> inputs.doubt(
                                    image,
                                    "It names an antenna temperature, " + Text.quote(text)
                                            + ", and has no BEAMEFF, so that was taken as the brightness. For a beam efficiency of 0.5, state the cube's unit as '2 K'."));
            return unit;
        }
        double factor = image.cards().positive("FORWEFF").orElse(1) / beam.getAsDouble();
        inputs.settings.merge(
                "temperature scale",
                Inputs.nameOf(image) + " is multiplied by " + Text.number(factor) + ", by its FORWEFF and BEAMEFF",
                (first, second) -> first + "; " + second);
        return Unit.parse(unit.toBase(factor) + " K");
    }

    /** A unit of surface brightness or of flux in a pixel as one of Rayleigh–Jeans temperature, which needs no beam. */
    public static Unit asTemperatureWithoutBeam(Unit unit, FitsImage image, double hertz) {
        // 1 MJy/sr is 1 Jy in a millionth of a steradian.
        double steradians = unit.kind() == Unit.Kind.SURFACE_BRIGHTNESS
                ? 1e-6
                : Math.abs(Wcs.of(image.cards(), image.box())
                        .orElseThrow(() -> new VirialException("Its unit is " + unit
                                + ", and it has no sky coordinates to give a pixel's area. Add them."))
                        .stepsAt(image.box().width() / 2.0, image.box().height() / 2.0)
                        .determinant());
        double arcseconds = 3600 * Math.toDegrees(Math.sqrt(steradians * 4 * Math.log(2) / Math.PI));
        return Unit.parse(unit.toBase(1)
                        * Unit.parse("Jy/beam")
                                .calibrated(hertz, arcseconds, arcseconds)
                                .toBase(1) + " K");
    }
}
