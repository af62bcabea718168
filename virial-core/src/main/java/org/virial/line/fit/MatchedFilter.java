package org.virial.line.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.virial.numeric.Sums;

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

    /**
     * The best matches.
     *
     * @param expected among the velocities that the band expects
     * @param beyond among those at which it holds only some hyperfine components
     * @param absorption the signal of the best match to a negative line
     */
    record Matches(Match expected, Match beyond, double absorption) {}

    /**
     * The profile over whole bins from the line's velocity, without its zeros.
     *
     * @param wholeNorms the sum of its squares at each place in a spectrum with no blank
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Template(double dispersion, int bin, int[] offsets, double[] values, double[] wholeNorms) {}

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
        double[] values = Arrays.stream(offsets)
                .mapToDouble(offset -> pattern.profileAt(band.middle() + offset * step, band.middle(), dispersion))
                .toArray();
        double[] ones = DoubleStream.generate(() -> 1).limit(band.channels()).toArray();
        return new Template(dispersion, bin, offsets, values, normsOf(binned(ones, bin), offsets, values));
    }

    /** @param values with no baseline, and zero at blanks */
    Matches search(double[] values, double[] valid) {
        Match expected = Match.NONE;
        Match beyond = Match.NONE;
        double absorption = 0;
        // Where a mask has blanked the spectrum, there is no line.
        boolean whole = band.masked() || Sums.dot(valid, 0, valid, 0, valid.length) == valid.length;
        for (Template template : templates) {
            int last = template.offsets[template.offsets.length - 1];
            double[] products = correlate(binned(values, template.bin), template.offsets, template.values);
            double[] norms = whole
                    ? template.wholeNorms
                    : normsOf(binned(valid, template.bin), template.offsets, template.values);
            for (int place = 0; place < products.length; place++) {
                if (products[place] * Math.abs(products[place]) < -absorption * absorption * norms[place]
                        && norms[place] > 0) {
                    absorption = -products[place] / Math.sqrt(norms[place]);
                }
                double least = Math.min(expected.signal, beyond.signal);
                if (products[place] > 0
                        && norms[place] > 0
                        && products[place] * products[place] > least * least * norms[place]) {
                    double signal = products[place] / Math.sqrt(norms[place]);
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
        return new Matches(expected, beyond, absorption);
    }

    private static double[] binned(double[] values, int bin) {
        double[] sums = new double[(values.length + bin - 1) / bin];
        for (int first = 0; first < bin; first++) {
            for (int channel = first, i = 0; channel < values.length; channel += bin, i++) {
                sums[i] += values[channel];
            }
        }
        return sums;
    }

    private static double[] normsOf(double[] counts, int[] offsets, double[] values) {
        return correlate(
                counts,
                offsets,
                Arrays.stream(values).map(value -> value * value).toArray());
    }

    /** Java vectorises a loop only if its arrays share one index, so the spectrum is first copied to each tap's place. */
    private static double[] correlate(double[] spectrum, int[] offsets, double[] taps) {
        int span = offsets[offsets.length - 1] - offsets[0];
        double[] padded = new double[spectrum.length + 2 * span];
        System.arraycopy(spectrum, 0, padded, span, spectrum.length);
        double[] products = new double[spectrum.length + span];
        double[] shifted = new double[products.length];
        for (int tap = 0; tap < taps.length; tap++) {
            System.arraycopy(padded, offsets[tap] - offsets[0], shifted, 0, shifted.length);
            addScaled(products, shifted, taps[tap]);
        }
        return products;
    }

    private static void addScaled(double[] target, double[] values, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * values[i];
        }
    }
}
