package org.virial.fits.meaning;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.VirialException;
import org.virial.fits.FitsSource;
import org.virial.fits.grid.InputMap;
import org.virial.fits.grid.Registration;
import org.virial.fits.grid.SkyBeam;
import org.virial.fits.grid.SkyGrid;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.fits.image.Plane;
import org.virial.fits.sky.Wcs;
import org.virial.repair.FillValues;
import org.virial.support.Text;
import org.virial.unit.Unit;

/** The files of a field as they are opened, with the account of how each was understood. */
public final class Inputs {
    public final Map<String, String> settings = new LinkedHashMap<>();
    public final List<Path> files = new ArrayList<>();
    private final List<Caveat> caveats = new ArrayList<>();
    private final Map<FitsImage, Optional<SkyBeam>> beams = new HashMap<>();

    /** For each doubt about a header, the files that raise it. */
    private final Map<String, List<String>> doubts = new LinkedHashMap<>();

    /** For those whose effect is known, the factor by which the other reading would change α. */
    private final Map<String, Double> factors = new HashMap<>();

    /** A map with its fill values blanked, a sample of its rows, and what the account says of those values. */
    public record Cleaned(Plane plane, List<double[]> sample, boolean footprint, String description) {}

    public FitsImage open(String role, FitsSource path) {
        FitsImage image = FitsImage.open(role, path);
        image.file().ifPresent(files::add);
        image.naming(() -> Wcs.doubtAbout(image.cards(), image.box())).ifPresent(doubt -> {
            doubt(image, doubt);
            factors.put(doubt, stretchOfOldCar(image.cards()));
        });
        return image;
    }

    /** In the old reading of CAR, a pixel is narrower by the cosine of its latitude, and α goes as one over its size. */
    private static double stretchOfOldCar(Cards cards) {
        int latitude = Arrays.stream(cards.skyAxes())
                .filter(axis -> cards.word("CTYPE" + axis).matches("(DEC-|.LAT)-CAR"))
                .findFirst()
                .orElse(0);
        return latitude == 0
                ? 1
                : 1
                        / Math.sqrt(Math.abs(Math.cos(
                                Math.toRadians(cards.number("CRVAL" + latitude).orElse(0)))));
    }

    public void doubt(FitsImage image, String doubt) {
        doubts.computeIfAbsent(doubt, absent -> new ArrayList<>()).add(nameOf(image));
    }

    public List<Caveat> caveats() {
        return Stream.concat(
                        caveats.stream(),
                        doubts.entrySet().stream()
                                .map(doubt -> new Caveat(
                                                Caveat.Kind.AMBIGUOUS_HEADER,
                                                "The header of " + String.join(" and of ", doubt.getValue())
                                                        + " can be read in two ways. " + doubt.getKey())
                                        .withAlphaWithin(factors.getOrDefault(doubt.getKey(), Caveat.UNKNOWN_FACTOR))
                                        .with(
                                                Caveat.Fact.MISPLACED_MAPS,
                                                factors.containsKey(doubt.getKey())
                                                        ? doubt.getValue().size()
                                                        : Double.NaN)))
                .toList();
    }

    public void caveat(Caveat caveat) {
        caveats.add(caveat);
    }

    public static String nameOf(FitsImage image) {
        return image.path().getFileName()
                + (image.extension() == 0 ? "" : "[" + image.extension() + "]")
                + image.chosenPlane()
                + image.carReading
                + (image.hasCoordinatesOfPrimary ? " (with the primary header's coordinates)" : "");
    }

    public static Cleaned clean(FitsImage image, boolean column) {
        Plane plane = image.plane();
        List<double[]> sample = plane.sample();
        FillValues fill = new FillValues(
                plane.box().width(),
                plane.box().height(),
                sample,
                column,
                image.floatingBlank().orElse(Double.NaN));
        // In the maps that this library writes, zero is a value.
        boolean footprint =
                fill.hasFootprint() && !image.cards().word("CREATOR").startsWith("VIRIAL");
        if (fill.found()) {
            sample.forEach(fill::blank);
        }
        return new Cleaned(
                fill.found() || fill.isSampled() ? plane.without(fill) : plane,
                sample,
                footprint,
                blanks(fill.found() || footprint ? fill.describe() : ""));
    }

    public static String blanks(String fillValues) {
        return fillValues.isEmpty() ? "" : "; taken as blanks: " + fillValues;
    }

    /** An image's beam. One that is wider than the map cannot be in the standard's degrees, and is set aside. */
    public Optional<SkyBeam> beamOf(FitsImage image) {
        return beams.computeIfAbsent(image, this::readBeam);
    }

    /** The narrower FWHM of an image's beam, or of a stated one, in the image's pixels. Zero if it is not known. */
    double beamInPixels(FitsImage image, Optional<SkyBeam> stated) {
        return stated.or(() -> beamOf(image))
                .flatMap(beam -> image.naming(() -> Wcs.of(image.cards(), image.box()))
                        .map(Wcs::referenceSteps)
                        .map(steps -> Math.toRadians(beam.minor().inDegrees())
                                / (steps.meanScale() * Math.sqrt(Math.max(steps.aspect(), 1 / steps.aspect())))))
                .orElse(0.0);
    }

    private Optional<SkyBeam> readBeam(FitsImage image) {
        Optional<SkyBeam> beam = image.naming(() -> SkyBeam.of(image));
        if (beam.isEmpty()) {
            return beam;
        }
        double mapSize = image.naming(() -> Wcs.of(image.cards(), image.box()))
                .map(wcs -> Math.toDegrees(wcs.referenceSteps().meanScale())
                        * Math.max(image.box().width(), image.box().height()))
                .orElse(1.0);
        if (beam.get().major().inDegrees() >= mapSize) {
            settings.merge(
                    "beam ignored",
                    "BMAJ of " + nameOf(image) + " is "
                            + Text.number(beam.get().major().inDegrees()) + " deg, wider than the map",
                    (first, second) -> first + "; " + second);
            return Optional.empty();
        }
        return beam;
    }

    /** A map of a temperature other than the gas's kinetic one, in K. */
    public InputMap temperatureMap(String name, FitsSource file, SkyGrid grid) {
        FitsImage map = open(name + " map", file);
        return map.naming(() -> {
            Optional<String> label = map.cards().text("BUNIT", "UNITS").filter(text -> !map.holdsParameters());
            Unit unit = label.map(Unit::parse).orElse(Unit.KELVIN);
            if (unit.kind() != Unit.Kind.TEMPERATURE) {
                throw new VirialException("Its unit is " + Text.quote(unit.toString())
                        + ", which is not a temperature. Give a map in K.");
            }
            Cleaned cleaned = clean(map, false);
            Registration registration = new Registration(grid, map);
            settings.put(
                    name,
                    nameOf(map) + " in " + unit + (label.isEmpty() ? " (assumed)" : "") + cleaned.description()
                            + registration.describe());
            return new InputMap(
                    cleaned.plane(), registration, value -> unit.toBase(value) > 0 ? unit.toBase(value) : Double.NaN);
        });
    }
}
