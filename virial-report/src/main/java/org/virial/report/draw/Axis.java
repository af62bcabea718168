package org.virial.report.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.LongStream;
import org.virial.fits.SkyView;
import org.virial.map.PixelBox;

/**
 * The ticks along the bottom or the left edge of a map.
 *
 * @param title what they measure
 */
public record Axis(String title, List<Tick> ticks) {
    private static final int SAMPLES = 256;

    /** In seconds of arc or of time. */
    private static final double[] SEXAGESIMAL = {
        0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200,
        1800, 3600, 7200, 10_800, 21_600, 36_000, 54_000, 108_000, 216_000
    };

    /**
     * One tick.
     *
     * @param fraction its place along the edge, from the map's lower left corner
     * @param value in degrees, or in FITS pixels
     */
    public record Tick(double fraction, double value, String label) {}

    /** An edge shows the coordinate that changes most along it, so a map that is turned by 90° has its latitude below. */
    public static Axis of(Optional<SkyView> view, PixelBox box, boolean bottom, int most) {
        return view.flatMap(sky -> {
                    double x = box.x() + (box.width() - 1) / 2.0;
                    double y = box.y() + (box.height() - 1) / 2.0;
                    boolean upright = Math.abs(sky.latitude(x, y + 0.5) - sky.latitude(x, y))
                            >= Math.abs(sky.latitude(x + 0.5, y) - sky.latitude(x, y));
                    return onSky(sky, box, bottom, bottom == upright, most);
                })
                .orElseGet(() -> inPixels(
                        bottom ? box.x() : box.y(), bottom ? box.width() : box.height(), bottom ? "x" : "y", most));
    }

    private static Axis inPixels(int first, int count, String name, int most) {
        double step = Ticks.roundBelow(Math.max(1, 2.4 * count / most));
        return new Axis(
                name + " (pixel)",
                LongStream.rangeClosed((long) Math.ceil((first + 1) / step), (long) Math.floor((first + count) / step))
                        .mapToObj(i -> new Tick(
                                (i * step - 0.5 - first) / count, i * step, Long.toString(Math.round(i * step))))
                        .toList());
    }

    /** Empty if the edge is off the sky. */
    private static Optional<Axis> onSky(SkyView sky, PixelBox box, boolean bottom, boolean longitude, int most) {
        double[] values = new double[SAMPLES + 1];
        double last = Double.NaN;
        for (int i = 0; i <= SAMPLES; i++) {
            double x = box.x() - 0.5 + (bottom ? (double) box.width() * i / SAMPLES : 0);
            double y = box.y() - 0.5 + (bottom ? 0 : (double) box.height() * i / SAMPLES);
            double value = longitude ? sky.longitude(x, y) : sky.latitude(x, y);
            // A longitude runs on through 180°.
            values[i] = Double.isNaN(last) ? value : last + Math.IEEEremainder(value - last, 360);
            last = Double.isNaN(value) ? last : values[i];
        }
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        if (!(range.getMax() > range.getMin())) {
            return Optional.empty();
        }
        double least = (range.getMax() - range.getMin()) / most;
        double perDegree = longitude ? 240 : 3600;
        double step = sky.isEquatorial()
                ? Arrays.stream(SEXAGESIMAL)
                                .filter(seconds -> seconds >= least * perDegree)
                                .findFirst()
                                .orElse(216_000)
                        / perDegree
                : Ticks.roundBelow(2.5 * least);
        List<Tick> ticks = new ArrayList<>();
        for (int i = 0; i < SAMPLES; i++) {
            double value = step * Math.floor(Math.max(values[i], values[i + 1]) / step);
            if (value > Math.min(values[i], values[i + 1])) {
                ticks.add(new Tick(
                        (i + (value - values[i]) / (values[i + 1] - values[i])) / SAMPLES,
                        value,
                        sky.isEquatorial() ? sexagesimal(value, step, longitude) : decimal(value, step, longitude)));
            }
        }
        return Optional.of(new Axis(sky.axisName(longitude), ticks));
    }

    private static int decimals(double step) {
        return (int) Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
    }

    private static String decimal(double degrees, double step, boolean longitude) {
        double shown = longitude ? (degrees + 720 + 1e-9) % 360 : degrees + 0.0;
        return String.format(Locale.ROOT, "%." + decimals(step) + "f°", shown).replace('-', '−');
    }

    /** With as many parts as the step needs. */
    private static String sexagesimal(double degrees, double step, boolean hours) {
        double perDegree = hours ? 240 : 3600;
        long thousandths = Math.round(1000 * perDegree * (hours ? degrees + 720 : Math.abs(degrees)))
                % (hours ? 86_400_000 : Long.MAX_VALUE);
        double seconds = step * perDegree * (1 + 1e-9);
        String marks = hours ? "ʰᵐˢ" : "°′″";
        int places = decimals(seconds);
        return (hours ? "" : degrees < 0 ? "−" : "+")
                + thousandths / 3_600_000
                + marks.charAt(0)
                + (seconds >= 3600
                        ? ""
                        : String.format(Locale.ROOT, "%02d%c", thousandths / 60_000 % 60, marks.charAt(1)))
                + (seconds >= 60
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                "%0" + (places == 0 ? 2 : 3 + places) + "." + places + "f%c",
                                thousandths % 60_000 / 1000.0,
                                marks.charAt(2)));
    }
}
