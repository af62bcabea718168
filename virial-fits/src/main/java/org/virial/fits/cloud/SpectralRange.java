package org.virial.fits.cloud;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.cube.SpectralAxis;
import org.virial.fits.region.Region;
import org.virial.map.VelocityRange;
import org.virial.support.Text;
import org.virial.unit.Constants;
import org.virial.unit.Unit;

/** The channels of a cube that the range of a CASA region chooses. Its ends may be channels from 0, velocities or frequencies. */
final class SpectralRange {
    private static final String QUANTITY = "\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*([A-Za-z/]*)\\s*";
    private static final Pattern RANGE = Pattern.compile("\\[" + QUANTITY + "," + QUANTITY + "]");

    private final Map<String, String> keywords;
    private final SpectralAxis axis;

    private SpectralRange(Region region, SpectralAxis axis) {
        keywords = region.keywords();
        this.axis = axis;
    }

    static boolean isGiven(Region region) {
        return region.keywords().containsKey("range");
    }

    /** The velocities of those channels, in the convention of the cube's axis. Empty if the region has no range. */
    static Optional<VelocityRange> of(Region region, SpectralAxis axis) {
        return Optional.ofNullable(region.keywords().get("range")).map(new SpectralRange(region, axis)::read);
    }

    private VelocityRange read(String text) {
        Matcher ends = RANGE.matcher(text);
        if (!ends.matches()) {
            throw new VirialException(
                    "Its range " + Text.quote(text) + " is not understood. Write it like [3km/s, 6km/s].");
        }
        double first = channelAt(Double.parseDouble(ends.group(1)), ends.group(2));
        double second = channelAt(Double.parseDouble(ends.group(3)), ends.group(4));
        // The margin keeps a channel that lies exactly on an end.
        return VelocityRange.between(
                axis.velocity(Math.min(first, second) - 1e-3),
                axis.velocity(Math.max(first, second) + 1e-3),
                Unit.KM_PER_S);
    }

    private double channelAt(double value, String unitText) {
        if (unitText.matches("(?i)chan(nels?)?|pix|")) {
            return value;
        }
        requireSameFrame();
        Unit unit = Unit.parse(unitText);
        if (unit.kind() == Unit.Kind.FREQUENCY) {
            return channelWhere(axis::frequencyRatio, unit.toBase(value) / restFrequency());
        }
        double velocity = unit.convert(value, Unit.KM_PER_S);
        if (!keywords.containsKey("veltype") && !keywords.containsKey("restfreq")) {
            return channelWhere(axis::velocity, velocity);
        }
        double beta = velocity / Constants.SPEED_OF_LIGHT;
        double ratio = switch (keywords.getOrDefault("veltype", "radio").toLowerCase(Locale.ROOT)) {
            case "radio" -> 1 - beta;
            case "optical", "z" -> 1 / (1 + beta);
            case "true", "beta", "relativistic" -> Math.sqrt((1 - beta) / (1 + beta));
            default -> throw new VirialException("Its veltype is not understood. Give RADIO, OPTICAL or TRUE.");
        };
        return channelWhere(axis::frequencyRatio, ratio * statedRestOverOwn());
    }

    private double statedRestOverOwn() {
        Matcher stated = Pattern.compile(QUANTITY).matcher(keywords.getOrDefault("restfreq", ""));
        return stated.matches() && axis.middleFrequency().isPresent()
                ? Unit.parse(stated.group(2)).convert(Double.parseDouble(stated.group(1)), Unit.Kind.FREQUENCY.base())
                        / restFrequency()
                : 1;
    }

    private double restFrequency() {
        return axis.middleFrequency()
                        .orElseThrow(() -> VirialException.of(
                                "Its range is in frequency, and the cube has no RESTFRQ. State the line's",
                                Remedy.CUBE_REST_FREQUENCY,
                                "."))
                / axis.frequencyRatio((axis.channels() - 1) / 2.0);
    }

    private void requireSameFrame() {
        Optional<String> stated = Optional.ofNullable(keywords.get("frame")).map(SpectralAxis::frameNamed);
        if (stated.isPresent() && axis.frame().isPresent() && !stated.equals(axis.frame())) {
            throw new VirialException(
                    "Its range is in the frame " + stated.get() + ", and the cube's velocities are in "
                            + axis.frame().get() + ". Give the range in the cube's frame, or in channels.");
        }
    }

    /** By Newton's method. An axis is so nearly linear that a few steps are exact. */
    private double channelWhere(DoubleUnaryOperator along, double wanted) {
        double channel = axis.channels() / 2.0;
        for (int step = 0; step < 4; step++) {
            double value = along.applyAsDouble(channel);
            channel += (wanted - value) / (along.applyAsDouble(channel + 1) - value);
        }
        return channel;
    }
}
