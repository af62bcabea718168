package org.virial.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.virial.diagnostic.VirialException;
import org.virial.map.Map2D;
import org.virial.map.Observation;
import org.virial.map.Pixel;
import org.virial.map.PixelBox;
import org.virial.segment.Contour;
import org.virial.support.Failures;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.support.Text;
import org.virial.unit.Unit;

/**
 * One peak measured inside a series of contours, which shows how much the choice of boundary decides.
 *
 * @param peak the pixel that every contour surrounds
 * @param unit the unit of the levels: that of the column as it was given
 * @param levels the contour levels
 * @param catalogue one row for each level, in the same order
 */
public record ContourProfile(Pixel peak, Unit unit, List<Double> levels, Catalogue catalogue) {
    private static final int DEFAULT_LEVELS = 10;

    /** Copies the levels. */
    public ContourProfile {
        levels = List.copyOf(levels);
    }

    /** Measures at ten levels in equal ratios, from 80% down to 15% of the column at the peak. */
    public static ContourProfile of(VirialAnalysis analysis, Observation observation, Pixel peak) {
        return of(analysis, observation, peak, usualLevels(observation, peak));
    }

    /** Those ten levels. */
    public static List<Double> usualLevels(Observation observation, Pixel peak) {
        Map2D at = columnAt(observation, peak);
        double top = Require.positive("The column at " + peak + ",", at.unit().toBase(at.get(peak.x(), peak.y())));
        return IntStream.range(0, DEFAULT_LEVELS)
                .mapToObj(i -> at.unit().fromBase(0.8 * top * Math.pow(0.15 / 0.8, i / (DEFAULT_LEVELS - 1.0))))
                // Rounded as they are printed, so that a printed level gives the same contour again.
                .map(level -> Double.valueOf(Text.number(level)))
                .toList();
    }

    /** Measures at the given levels, in the unit of the column as it was given. One above the peak keeps an empty row. */
    public static ContourProfile of(VirialAnalysis analysis, Observation observation, Pixel peak, List<Double> levels) {
        return of(analysis, observation, peak, levels, () -> {});
    }

    /** The same, calling {@code progress} from any of its threads after each level. */
    public static ContourProfile of(
            VirialAnalysis analysis, Observation observation, Pixel peak, List<Double> levels, Runnable progress) {
        Require.positive("The number of contour levels", levels.size());
        Unit unit = columnAt(observation, peak).unit();
        List<Catalogue.Row> rows = Parallel.map(levels.size(), analysis.threads(), i -> {
            Catalogue.Row row = measure(analysis, observation, Contour.at(levels.get(i), unit), peak, levels.get(i));
            progress.run();
            return row;
        });
        return new ContourProfile(peak, unit, levels, new Catalogue(rows));
    }

    private static Catalogue.Row measure(
            VirialAnalysis analysis, Observation observation, Contour contour, Pixel peak, double level) {
        try {
            return analysis.analyzeAll(observation, List.of(contour.around(observation, peak)))
                    .rows()
                    .get(0);
        } catch (VirialException aboveThePeak) {
            return Catalogue.Row.withoutPixels(
                    "contour " + Text.number(level),
                    Failures.ofTheCloud(aboveThePeak).message());
        }
    }

    private static Map2D columnAt(Observation observation, Pixel peak) {
        if (!observation.grid().box().contains(peak.x(), peak.y())) {
            throw new VirialException("The profile's " + peak + " is off the map of "
                    + observation.grid().box() + ". Give a pixel on it.");
        }
        return observation.column(new PixelBox(peak.x(), peak.y(), 1, 1));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("ContourProfile around " + peak);
        for (int i = 0; i < levels.size(); i++) {
            text.append("\n  ")
                    .append(Text.number(levels.get(i)))
                    .append(' ')
                    .append(unit)
                    .append(": ");
            text.append(catalogue
                    .rows()
                    .get(i)
                    .result()
                    .map(result ->
                            "M = " + Text.number(result.mass()) + " Msun, alpha_2D = " + Text.number(result.alpha2D()))
                    .orElse("not measured"));
        }
        return text.toString();
    }
}
