package org.virial.internal.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Looks for a line by correlating a spectrum with the thin profile, at widths that double. Wide profiles are matched in binned channels. */
final class MatchedFilter {
    /** In channels. */
    private static final double NARROWEST = 0.7;

    /** In dispersions. */
    private static final double REACH = 3.5;

    /**
     * The best match.
     *
     * @param height that of the profile φ which fits best
     * @param signal the match's significance, times the noise and √F
     */
    record Match(double velocity, double dispersion, double height, double signal) {
        static final Match NONE = new Match(0, 1, 0, 0);
    }

    /** The best match among the velocities that the band expects, and the best among those at which it holds only some hyperfine components. */
    record Matches(Match expected, Match beyond) {}

    /** The profile over whole bins from the line's velocity, without its zeros. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Template(double dispersion, int bin, int[] offsets, double[] values) {}

    private final FitBand band;
    private final List<Template> templates = new ArrayList<>();

    MatchedFilter(FitBand band) {
        this.band = band;
        for (int scale = 1; scale == 1 || NARROWEST * scale * band.width() <= band.widest(); scale *= 2) {
            templates.add(template(NARROWEST * scale * band.width(), Math.max(1, scale / 2)));
        }
    }

    private Template template(double dispersion, int bin) {
        HyperfinePattern pattern = band.pattern();
        double step = bin * band.step();
        int[] offsets = IntStream.range(0, pattern.size())
                .flatMap(component -> {
                    double centre = (pattern.velocityOf(component, band.middle()) - band.middle()) / step;
                    double reach = REACH * dispersion / Math.abs(step);
                    return IntStream.rangeClosed((int) Math.ceil(centre - reach), (int) Math.floor(centre + reach));
                })
                .distinct()
                .sorted()
                .toArray();
        return new Template(
                dispersion,
                bin,
                offsets,
                Arrays.stream(offsets)
                        .mapToDouble(
                                offset -> pattern.profileAt(band.middle() + offset * step, band.middle(), dispersion))
                        .toArray());
    }

    /** @param values with no baseline, and zero at blanks */
    Matches search(double[] values, double[] valid) {
        Match expected = Match.NONE;
        Match beyond = Match.NONE;
        for (Template template : templates) {
            int bins = (values.length + template.bin - 1) / template.bin;
            double[] sums = new double[bins];
            double[] counts = new double[bins];
            for (int channel = 0; channel < values.length; channel++) {
                sums[channel / template.bin] += values[channel];
                // Where a mask has blanked the spectrum, there is no line.
                counts[channel / template.bin] += band.masked() ? 1 : valid[channel];
            }
            int last = template.offsets[template.offsets.length - 1];
            double[] products = new double[bins + last - template.offsets[0]];
            double[] norms = new double[products.length];
            for (int tap = 0; tap < template.offsets.length; tap++) {
                addScaled(products, last - template.offsets[tap], sums, template.values[tap]);
                addScaled(norms, last - template.offsets[tap], counts, template.values[tap] * template.values[tap]);
            }
            for (int place = 0; place < products.length; place++) {
                double signal = products[place] > 0 && norms[place] > 0 ? products[place] / Math.sqrt(norms[place]) : 0;
                if (signal > Math.min(expected.signal, beyond.signal)) {
                    double velocity = band.velocityAt((place - last + 0.5) * template.bin - 0.5);
                    boolean inBand = band.expects(velocity);
                    if (signal > (inBand ? expected : beyond).signal) {
                        Match match = new Match(velocity, template.dispersion, products[place] / norms[place], signal);
                        expected = inBand ? match : expected;
                        beyond = inBand ? beyond : match;
                    }
                }
            }
        }
        return new Matches(expected, beyond);
    }

    private static void addScaled(double[] target, int start, double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            target[start + i] += factor * values[i];
        }
    }
}
