package org.virial.fits.cube;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.SpectralCube;
import org.virial.fits.image.Cards;
import org.virial.fits.image.FitsImage;
import org.virial.map.VelocityRange;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/**
 * A cube's channels.
 *
 * @param axis its number in the file, from 1
 * @param velocities from a channel, counted from 0, to km/s
 * @param frequencyRatios from a velocity in the axis's convention to the observed frequency over the rest frequency
 * @param description how the axis was understood
 * @param doubt what its header contradicts
 * @param middleFrequency the observed frequency of the middle channel in Hz, if the rest frequency is known
 * @param cards the header of the same axis as the third of another cube
 */
public record SpectralAxis(
        int axis,
        int channels,
        DoubleUnaryOperator velocities,
        DoubleUnaryOperator frequencyRatios,
        String description,
        Optional<String> doubt,
        OptionalDouble middleFrequency,
        Map<String, Object> cards) {
    /** In km/s. A finer axis without a unit is more likely in km/s than in the standard's m/s. */
    private static final double FINEST_UNLABELLED = 0.015;

    private static final double LIGHT = Constants.SPEED_OF_LIGHT;
    private static final double MOST_REDSHIFT = 15;

    /** In km/s. Below this, the rest frame differs from the observed one by under 0.1%, and nothing is converted. */
    private static final double SLOWEST_CONVERTED = 300;

    /** The rest frequency in Hz that a header states, also as a wavelength in metres. */
    public static OptionalDouble restFrequencyOf(Cards cards) {
        return Stream.of(
                        cards.positive("RESTFRQ").stream(),
                        cards.positive("RESTFREQ").stream(),
                        cards.positive("RESTWAV").stream().map(metres -> 1000 * LIGHT / metres))
                .flatMapToDouble(values -> values)
                .findFirst();
    }

    public static SpectralAxis of(FitsImage image, SpectralCube request) {
        return of(image, request.restFrequency(), request.spectralUnit());
    }

    /** An image's axis, with any rest frequency in Hz and any unit that were stated in place of its header's. */
    public static SpectralAxis of(FitsImage image, OptionalDouble statedRest, Optional<Unit> statedUnit) {
        int axis = numberIn(image);
        return new Reader(image.cards(), axis, statedRest, statedUnit).read(image.axes()[axis - 1]);
    }

    /** An image's axis, read for the frequencies that it covers. An axis of frequency needs no rest frequency for that. */
    public static SpectralAxis ofAnyLine(FitsImage image, Optional<Unit> statedUnit) {
        return of(
                image,
                new Reader(image.cards(), numberIn(image), OptionalDouble.empty(), statedUnit).referenceFrequency(),
                statedUnit);
    }

    private static int numberIn(FitsImage image) {
        Cards cards = image.cards();
        if (image.holdsParameters()) {
            throw VirialException.of(
                    "It holds fitted parameters, not spectra. " + image.planeAdvice() + " for the velocity",
                    Remedy.VELOCITY,
                    ", and one for the dispersion",
                    Remedy.DISPERSION,
                    ".");
        }
        int[] further = Arrays.stream(image.furtherAxes())
                .filter(axis -> !startsWithStokesI(cards, axis))
                .toArray();
        if (further.length > 1) {
            throw new VirialException("It has more than one axis beyond the sky. Give a cube of Stokes I alone.");
        }
        if (further.length == 0) {
            throw VirialException.of(
                    "It has one plane only, so it is not a cube. Give maps as the velocity",
                    Remedy.VELOCITY,
                    " and the dispersion",
                    Remedy.DISPERSION,
                    ".");
        }
        return further[0];
    }

    private static boolean startsWithStokesI(Cards cards, int axis) {
        return cards.word("CTYPE" + axis).equals("STOKES")
                && cards.number("CRVAL" + axis).orElse(0)
                                + cards.number("CDELT" + axis).orElse(1)
                                        * (1 - cards.number("CRPIX" + axis).orElse(0))
                        == 1;
    }

    public double velocity(double channel) {
        return velocities.applyAsDouble(channel);
    }

    /** The width of a channel in km/s. */
    public double widthAt(double channel) {
        return Math.abs(velocity(channel + 0.5) - velocity(channel - 0.5));
    }

    /** The observed frequency of a channel over the rest frequency. */
    public double frequencyRatio(double channel) {
        return frequencyRatios.applyAsDouble(velocity(channel));
    }

    /** The rest frequency in Hz to which the velocities refer, if it is known. */
    public OptionalDouble restFrequency() {
        return middleFrequency.stream()
                .map(hertz -> hertz / frequencyRatio((channels - 1) / 2.0))
                .findFirst();
    }

    /** The radio velocities that the channels cover for a line of a rest frequency in Hz, if their frequencies are known. */
    public Optional<VelocityRange> bandFor(double hertz) {
        return restFrequency().stream()
                .mapToObj(rest -> VelocityRange.between(
                        LIGHT * (1 - rest * frequencyRatio(0) / hertz),
                        LIGHT * (1 - rest * frequencyRatio(channels - 1) / hertz),
                        Unit.KM_PER_S))
                .findFirst();
    }

    /** 1 + z at a channel. */
    public double redshiftFactor(double channel) {
        return Math.abs(velocity(channel)) < SLOWEST_CONVERTED ? 1 : 1 / frequencyRatio(channel);
    }

    /** A width in the rest frame, which is c Δν over the observed ν, divided by the same width along this axis. */
    public double restFrameWidth(double channel) {
        return toRestFrame(frequencyRatios, velocity(channel));
    }

    private static double toRestFrame(DoubleUnaryOperator frequencyRatios, double velocity) {
        return Math.abs(velocity) < SLOWEST_CONVERTED
                ? 1
                : LIGHT
                        * (frequencyRatios.applyAsDouble(velocity - 1) - frequencyRatios.applyAsDouble(velocity + 1))
                        / (2 * frequencyRatios.applyAsDouble(velocity));
    }

    /**
     * The same at any velocity, for a map whose header keeps the spectral axis of its cube.
     *
     * @param isRadio whether the map is known to be in radio velocity
     */
    public static Optional<DoubleUnaryOperator> toRestFrameOf(Cards cards, boolean isRadio) {
        DoubleUnaryOperator radio = velocity -> 1 - velocity / LIGHT;
        return Optional.of(radio)
                .filter(any -> isRadio)
                .or(() -> IntStream.of(3, 4)
                        .filter(axis -> cards.word("CTYPE" + axis).matches("(FREQ|VRAD|VOPT|FELO|VELO(?!C)).*"))
                        .<DoubleUnaryOperator>mapToObj(axis -> {
                            Reader reader = new Reader(cards, axis, OptionalDouble.empty(), Optional.empty());
                            reader.opticalByDefault = true;
                            return reader::frequencyRatio;
                        })
                        .findFirst())
                .map(ratios -> velocity -> toRestFrame(ratios, velocity));
    }

    /** The frame of the velocities, such as LSRK, if the header names one. */
    public Optional<String> frame() {
        return Optional.ofNullable(cards.get("SPECSYS"))
                .map(name -> frameNamed(name.toString()))
                .or(this::frameOfAips);
    }

    /** Older headers name the frame in their CTYPE, or by a number in VELREF. */
    private Optional<String> frameOfAips() {
        String type = String.valueOf(cards.get("CTYPE3"));
        int code = type.endsWith("-LSR")
                ? 1
                : type.endsWith("-HEL")
                        ? 2
                        : type.endsWith("-OBS") ? 3 : cards.get("VELREF") instanceof Integer number ? number % 256 : 0;
        return Optional.ofNullable(
                Map.of(1, "LSRK", 2, "BARYCENT", 3, "TOPOCENT").get(code));
    }

    /** The FITS standard's name for a frame of velocities. */
    public static String frameNamed(String written) {
        String name = written.strip().toUpperCase(Locale.ROOT);
        return name.equals("LSR")
                ? "LSRK"
                : name.matches("(HELIO|BARY).*")
                        ? "BARYCENT"
                        : name.matches("TOPO|GEO") ? name + (name.equals("GEO") ? "CENTR" : "CENT") : name;
    }

    public double width() {
        return widthAt(channels / 2.0);
    }

    /** Reads one axis, by Greisen et al. (2006) and the older spellings of AIPS. */
    private static final class Reader {
        private final Cards cards;
        private final int axis;
        private final OptionalDouble statedRest;
        private final Optional<Unit> statedUnit;
        private final String type;
        private final OptionalDouble ownRest;
        private String description = "";

        /** As in wcslib, an AIPS axis with no VELREF is optical. That matters only far from zero. */
        private boolean opticalByDefault;

        private Optional<String> doubt = Optional.empty();

        Reader(Cards cards, int axis, OptionalDouble statedRest, Optional<Unit> statedUnit) {
            this.cards = cards;
            this.axis = axis;
            this.statedRest = statedRest;
            this.statedUnit = statedUnit;
            type = cards.word("CTYPE" + axis);
            ownRest = restFrequencyOf(cards);
        }

        SpectralAxis read(int channels) {
            boolean frequency = type.startsWith("FREQ");
            if ((!frequency && !type.matches("(VRAD|VOPT|VEL|FELO|V_?LSR).*"))
                    || type.matches(".{4}-(LOG|TAB|[WVA]2.|GR.)")) {
                throw new VirialException("Its CTYPE" + axis + " is " + Text.quote(type)
                        + ". Give a cube with evenly spaced velocities or frequencies.");
            }
            Unit base = frequency ? Unit.Kind.FREQUENCY.base() : Unit.KM_PER_S;
            double change = increment();
            Unit unit = unit(base, change);
            double reference = unit.convert(cards.number("CRVAL" + axis).orElse(0), base);
            double step = unit.convert(change, base);
            opticalByDefault = !frequency && Math.abs(reference) >= SLOWEST_CONVERTED;
            if (isOptical()
                    && type.startsWith("VELO")
                    && cards.positive("VELREF").isEmpty()) {
                description += ", taken as optical velocity since it has no VELREF";
            }
            double origin = cards.number("CRPIX" + axis).orElse(0) - 1;
            DoubleUnaryOperator offset = channel -> step * (channel - origin);
            DoubleUnaryOperator velocities = frequency
                    ? ofFrequency(channel -> reference + offset.applyAsDouble(channel))
                    : withStatedRest(ofVelocity(reference, offset));
            Map<String, Object> copy = new LinkedHashMap<>();
            copy.put("CTYPE3", type);
            copy.put("CUNIT3", base.toString());
            copy.put("CRVAL3", reference);
            copy.put("CDELT3", step);
            copy.put("CRPIX3", origin + 1);
            (ownRest.isPresent() || !frequency ? ownRest : rest()).ifPresent(hertz -> copy.put("RESTFRQ", hertz));
            cards.text("SPECSYS").ifPresent(system -> copy.put("SPECSYS", system));
            cards.positive("VELREF").ifPresent(code -> copy.put("VELREF", (int) code));
            double ratio = frequencyRatio(velocities.applyAsDouble((channels - 1) / 2.0));
            return new SpectralAxis(
                    axis,
                    channels,
                    velocities,
                    this::frequencyRatio,
                    description,
                    doubt,
                    rest().stream().map(hertz -> hertz * ratio).findFirst(),
                    copy);
        }

        OptionalDouble referenceFrequency() {
            Unit hertz = Unit.Kind.FREQUENCY.base();
            return cards.positive("CRVAL" + axis).stream()
                    .filter(any -> type.startsWith("FREQ"))
                    .map(value -> unit(hertz, increment()).convert(value, hertz))
                    .findFirst();
        }

        private OptionalDouble rest() {
            return statedRest.isPresent() ? statedRest : ownRest;
        }

        private Unit unit(Unit base, double change) {
            Optional<Unit> labelled =
                    statedUnit.or(() -> cards.text("CUNIT" + axis).map(Unit::parse));
            boolean speed = base.equals(Unit.KM_PER_S);
            Unit unit = labelled.orElse(speed ? Unit.parse("m/s") : base);
            double width = Math.abs(unit.convert(change, base));
            if (speed
                    && labelled.isEmpty()
                    && width < FINEST_UNLABELLED
                    && cards.lines().stream()
                            .anyMatch(line -> line.matches("(?i)(COMMENT|C[A-Z]+" + axis + ").*km ?/ ?s.*"))) {
                description = type + " in km/s (from a comment, as it has no CUNIT" + axis + ")";
                return base;
            }
            description = type + " in " + unit + (labelled.isEmpty() ? " (assumed)" : "");
            if (speed
                    && statedUnit.isEmpty()
                    && (width > 100 || width < (labelled.isEmpty() ? FINEST_UNLABELLED : 1e-3))) {
                throw VirialException.of(
                        "Read as " + description + ", its channels are " + Text.number(width)
                                + " km/s wide, which is implausible. Add or correct CUNIT" + axis
                                + ", or state the axis's unit",
                        Remedy.SPECTRAL_UNIT,
                        ".");
            }
            return unit;
        }

        /** As in wcslib, any PC card makes CDELT count, and CD a left-over. */
        private double increment() {
            String element = axis + "_" + axis;
            OptionalDouble pc = cards.number("PC" + element, "PC00" + axis + "00" + axis, "PC0" + axis + "_0" + axis);
            OptionalDouble cdelt = cards.number("CDELT" + axis);
            double scaled = cdelt.orElse(pc.isPresent() ? 1 : 0) * pc.orElse(1);
            double cd = cards.number("CD" + element).orElse(0);
            boolean byCd =
                    cd != 0 && (cdelt.isEmpty() || cards.keys("PC\\d+_?\\d+").isEmpty());
            if (!byCd && scaled == 0) {
                throw new VirialException(
                        "It has no CDELT" + axis + ", so its channel width is unknown. Add that card.");
            }
            if (cd != 0 && scaled != 0 && !(byCd && scaled == 1) && Math.abs(scaled / cd - 1) > 1e-3) {
                doubt = Optional.of("Its CD" + element + " is " + Text.number(cd) + ", and its CDELT" + axis + " gives "
                        + Text.number(scaled) + ". "
                        + (byCd
                                ? "CD" + element + " was used, as there is no PC matrix."
                                : "CDELT" + axis + " was used, as there is a PC matrix.")
                        + " Delete the wrong card.");
            }
            return byCd ? cd : scaled;
        }

        private DoubleUnaryOperator ofFrequency(DoubleUnaryOperator hertz) {
            double rest = rest().orElseThrow(() -> VirialException.of(
                    "Its axis is frequency, and it has no RESTFRQ. State the line's", Remedy.CUBE_REST_FREQUENCY, "."));
            // A wrong unit is off by a factor of a thousand. Anything less may be a redshift, which the distance must
            // then bear out.
            if (!(hertz.applyAsDouble(0) < 1.2 * rest && hertz.applyAsDouble(0) > rest / (1 + MOST_REDSHIFT))) {
                throw VirialException.of(
                        "Its first channel is at " + Text.number(hertz.applyAsDouble(0))
                                + " Hz, far from the rest frequency of " + Text.number(rest)
                                + " Hz. Correct the axis's unit",
                        Remedy.SPECTRAL_UNIT,
                        " or that frequency",
                        Remedy.CUBE_REST_FREQUENCY,
                        ".");
            }
            description += " as radio velocity from " + rest / 1e9 + " GHz";
            return hertz.andThen(value -> LIGHT * (1 - value / rest));
        }

        /** An axis may be labelled in one velocity and evenly spaced in frequency. Its step then holds at the reference channel. */
        private DoubleUnaryOperator ofVelocity(double reference, DoubleUnaryOperator offset) {
            if (!type.startsWith("FELO") && !type.matches(".{4}-F2.")) {
                return offset.andThen(change -> reference + change);
            }
            description += ", evenly spaced in frequency";
            double ratio = frequencyRatio(reference);
            double slope = (frequencyRatio(reference + 1) - frequencyRatio(reference - 1)) / 2;
            return offset.andThen(change -> velocityOf(ratio + slope * change));
        }

        private DoubleUnaryOperator withStatedRest(DoubleUnaryOperator velocities) {
            if (statedRest.isEmpty()) {
                return velocities;
            }
            if (ownRest.isEmpty()) {
                description += "; the stated rest frequency shifts nothing, as the header has no RESTFRQ to shift from";
                return velocities;
            }
            double factor = ownRest.getAsDouble() / statedRest.getAsDouble();
            if (Math.abs(factor - 1) > 0.2) {
                throw VirialException.of(
                        "Its RESTFRQ is " + Text.number(ownRest.getAsDouble()) + " Hz, far from the stated "
                                + Text.number(statedRest.getAsDouble())
                                + " Hz. Correct that",
                        Remedy.CUBE_REST_FREQUENCY,
                        ".");
            }
            description += ", moved from its rest frequency to " + statedRest.getAsDouble() / 1e9 + " GHz";
            return velocities.andThen(velocity -> velocityOf(factor * frequencyRatio(velocity)));
        }

        private boolean isOptical() {
            return type.matches("(VOPT|FELO).*")
                    || (type.matches("VELO-(LSR|HEL|OBS)")
                            && cards.positive("VELREF").orElse(opticalByDefault ? 1 : 257) < 256);
        }

        private boolean isRelativistic() {
            return type.matches("VELO(-F2V)?") && cards.positive("VELREF").isEmpty();
        }

        /** The observed frequency over the rest frequency, in this axis's convention. */
        private double frequencyRatio(double velocity) {
            double beta = velocity / LIGHT;
            return isOptical() ? 1 / (1 + beta) : isRelativistic() ? Math.sqrt((1 - beta) / (1 + beta)) : 1 - beta;
        }

        private double velocityOf(double ratio) {
            return LIGHT
                    * (isOptical()
                            ? 1 / ratio - 1
                            : isRelativistic() ? (1 - ratio * ratio) / (1 + ratio * ratio) : 1 - ratio);
        }
    }
}
