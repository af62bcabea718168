package org.virial.fits.meaning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Message;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.map.MapKind;
import org.virial.map.PixelBox;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Dust;
import org.virial.unit.Unit;

/** Finds what a map of dust emission is in mass. */
final class DustReader {
    /** An opacity for each gram of dust is a hundred times the usual one for gas, and so lies beyond this factor. */
    private static final double MOST_OPACITY = 10;

    private static final double LEAST_OPACITY = 0.03;
    private static final double LIGHT_UM = 1e9 * Constants.SPEED_OF_LIGHT;
    private static final Message ALLOW = Message.of(" If it is right, allow it", Remedy.ALLOW_IMPLAUSIBLE, ".");

    private final FieldRequest request;
    private final FitsImage image;
    private final SkyGrid grid;
    private final Inputs inputs;

    /** A wavelength in µm, and the card that gave it. */
    private record Band(double wavelength, String card) {}

    DustReader(FieldRequest request, FitsImage image, SkyGrid grid, Inputs inputs) {
        this.request = request;
        this.image = image;
        this.grid = grid;
        this.inputs = inputs;
    }

    DustColumn read(Plane emission, Unit unit) {
        Optional<Band> inHeader = bandOf(image.cards());
        Dust dust = image.naming(() -> dust(unit, inHeader));
        InputMap temperature = request.dust.kelvin.stream()
                .mapToObj(kelvin -> InputMap.constant(grid, kelvin))
                .findFirst()
                .orElseGet(() ->
                        inputs.temperatureMap("dust temperature", request.dust.temperatureMap.orElseThrow(), grid));
        double usual =
                request.dust.kelvin.orElseGet(() -> EvenSample.median(temperature.plane(), temperature.conversion()));
        if (!(usual > 0) || (!request.allowImplausible && !(usual >= 3 && usual <= 1500))) {
            throw VirialException.of(
                    "The dust temperature is " + (request.dust.kelvin.isEmpty() ? "typically " : "")
                            + Text.number(usual) + " K, which is implausible. Correct it",
                    Remedy.DUST_TEMPERATURE,
                    ".",
                    usual > 0 ? ALLOW : "");
        }
        double brightness = image.naming(() -> brightnessOf(unit));
        double each = brightness * dust.surfaceDensityPerBrightness(usual);
        // A pixel's flux does not depend on its size, so its brightness does.
        boolean uneven = unit.kind() == Unit.Kind.FLUX_PER_PIXEL
                && grid.distortionAcross(grid.box).isPresent();
        InputMap factor = InputMap.computed(grid, box -> {
            double[] values = temperature.average(box);
            Arrays.setAll(
                    values,
                    i -> (values[i] > 0 && values[i] != usual
                                    ? brightness * dust.surfaceDensityPerBrightness(values[i])
                                    : each)
                            * (uneven
                                    ? pixelArea(grid.box)
                                            / pixelArea(new PixelBox(
                                                    box.x() + i % box.width(), box.y() + i / box.width(), 1, 1))
                                    : 1));
            return values;
        });
        return new DustColumn(
                emission,
                unit,
                factor,
                temperature,
                dust,
                ", as " + dust + source(dust, inHeader)
                        + (unit.kind() == Unit.Kind.FLUX_PER_BEAM
                                ? "; the beam is taken as a Gaussian, whose area is 1.133 times the square of its FWHM"
                                : "")
                        + "; at "
                        + (request.dust.kelvin.isEmpty() ? "the median of " : "") + Text.number(usual)
                        + " K, a value of 1 stands for " + Text.number(each) + " Msun/pc2, and 1 Jy is "
                        + Text.number(dust.massPerJansky(usual, grid.distance)) + " Msun at " + grid.distance
                        + ", where the dust is thin; brighter dust is corrected for its optical depth");
    }

    private Dust dust(Unit unit, Optional<Band> inHeader) {
        FieldRequest.DustRequest asked = request.dust;
        List<Message> missing = new ArrayList<>();
        if (asked.wavelength.isEmpty() && inHeader.isEmpty()) {
            missing.add(Message.of("its wavelength", Remedy.WAVELENGTH));
        }
        if (asked.opacity.isEmpty()) {
            missing.add(Message.of("the opacity for each gram of gas", Remedy.DUST_OPACITY));
        }
        if (asked.kelvin.isEmpty() && asked.temperatureMap.isEmpty()) {
            missing.add(Message.of("the dust's temperature", Remedy.DUST_TEMPERATURE));
        }
        if (!missing.isEmpty()) {
            throw VirialException.of(
                    "Its unit is " + Text.quote(unit.toString()) + ". If it is dust emission, give ",
                    missing.stream()
                            .reduce((first, second) -> Message.of(first, " and ", second))
                            .orElseThrow(),
                    ". If it is a column with a wrong label, state the true unit",
                    MapKind.COLUMN.unitRemedy(),
                    ", such as cm-2.");
        }
        Dust dust = Dust.of(
                asked.wavelength.orElseGet(() -> inHeader.orElseThrow().wavelength()),
                Unit.MICROMETRE,
                asked.opacity.getAsDouble(),
                Unit.CM2_PER_G);
        double ratio = dust.opacity() / dust.usualOpacity();
        if (!request.allowImplausible && (ratio > MOST_OPACITY || ratio < LEAST_OPACITY)) {
            throw VirialException.of(
                    "The opacity " + Text.number(dust.opacity()) + " cm2/g is implausible: at "
                            + Text.number(dust.wavelength())
                            + " um, a gram of gas has about " + Text.number(dust.usualOpacity()) + " cm2. "
                            + (ratio > 1
                                    ? "If it is for a gram of dust, divide it by the ratio of gas to dust, such as 100"
                                    : "Check it"),
                    Remedy.DUST_OPACITY,
                    ".",
                    ALLOW);
        }
        return dust;
    }

    private String source(Dust dust, Optional<Band> inHeader) {
        return inHeader.map(band -> request.dust.wavelength.isEmpty()
                        ? " (the wavelength is from " + band.card() + ")"
                        : Math.abs(band.wavelength() / dust.wavelength() - 1) > 0.05
                                ? " (as stated, though " + band.card() + " gives " + Text.number(band.wavelength())
                                        + " um)"
                                : "")
                .orElse("");
    }

    /** Herschel writes micrometres and the JCMT metres. A value between those may be in millimetres, and is not used. */
    private static Optional<Band> bandOf(Cards cards) {
        Stream<Band> lengths = Stream.of("WAVELNTH", "WAVELEN", "WAVE", "WAVELENG", "WAVECENT", "RESTWAV")
                .flatMap(key -> cards.positive(key).stream()
                        .mapToObj(value -> new Band(value < 0.03 ? 1e6 * value : value, key)));
        Stream<Band> axes = Stream.of("3", "4")
                .filter(axis -> cards.word("CTYPE" + axis).startsWith("FREQ")
                        && cards.word("CUNIT" + axis).matches("|[KMGT]?HZ"))
                .map(axis -> new Band(
                        LIGHT_UM
                                / Unit.parse(cards.text("CUNIT" + axis).orElse("Hz"))
                                        .toBase(cards.number("CRVAL" + axis).orElse(0)
                                                + cards.number("CDELT" + axis).orElse(0)
                                                        * (1
                                                                - cards.number("CRPIX" + axis)
                                                                        .orElse(1))),
                        "its frequency axis"));
        Stream<Band> frequencies = Stream.of("RESTFRQ", "RESTFREQ", "FREQ")
                .flatMap(key -> cards.positive(key).stream().mapToObj(hertz -> new Band(LIGHT_UM / hertz, key)));
        return Stream.of(lengths, axes, frequencies)
                .flatMap(bands -> bands)
                .filter(band -> band.wavelength() >= 20 && band.wavelength() <= 3e4)
                .findFirst();
    }

    /** What 1 of a unit is in MJy/sr. */
    private double brightnessOf(Unit unit) {
        if (unit.isLogarithmic()) {
            throw new VirialException("Its unit is " + unit + ". Give dust emission in a linear unit.");
        }
        if (unit.kind() == Unit.Kind.SURFACE_BRIGHTNESS) {
            return unit.toBase(1);
        }
        if (unit.kind() == Unit.Kind.FLUX_PER_PIXEL) {
            return 1e-6 * unit.toBase(1) / pixelArea(grid.box);
        }
        double width = Math.toRadians(request.beam
                .or(() -> inputs.beamOf(image))
                .map(SkyBeam::mean)
                .orElseThrow(() -> VirialException.of(
                        "Its unit is " + unit + ", and it has no BMAJ to give the beam's area. State the beam",
                        Remedy.BEAM,
                        "."))
                .inDegrees());
        return 1e-6 * unit.toBase(1) / (Math.PI / (4 * Math.log(2)) * width * width);
    }

    private double pixelArea(PixelBox place) {
        return grid.gridAt(place, place).pixelArea() / Math.pow(grid.distance.inParsecs(), 2);
    }
}
