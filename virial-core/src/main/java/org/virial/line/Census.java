package org.virial.line;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.line.fit.FitBand;
import org.virial.line.fit.PixelFit;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Text;

/** Counts how fits have ended, and what they have allowed for. */
final class Census {

    private final List<FitBand> plain;
    private final List<Transition> lines;
    private final Map<PixelFit.Outcome, Integer> outcomes = new EnumMap<>(PixelFit.Outcome.class);
    private final DoubleSummaryStatistics offsets = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics otherLines = new DoubleSummaryStatistics();
    private int doubles;
    private int anomalous;

    /** @param plain the bands, before any part of the cube has changed them */
    Census(List<FitBand> plain, List<Transition> lines) {
        this.plain = plain;
        this.lines = lines;
    }

    void add(PixelFit fit) {
        outcomes.merge(fit.outcome(), 1, Integer::sum);
        if (!fit.lines().isEmpty()) {
            FitBand first = fit.bands().get(0);
            doubles += fit.lines().size() - 1;
            anomalous += first.pattern().equals(plain.get(0).pattern()) ? 0 : 1;
            first.skipped().stream().limit(1).forEach(other -> otherLines.accept(first.velocityAt(other.middle())));
            fit.bands().stream()
                    .skip(1)
                    .mapToDouble(second -> plain.get(1).middle() - second.middle())
                    .filter(offset -> offset != 0)
                    .forEach(offsets);
        }
    }

    int count(PixelFit.Outcome outcome) {
        return outcomes.getOrDefault(outcome, 0);
    }

    @Override
    public String toString() {
        int pixels = outcomes.values().stream().mapToInt(count -> count).sum();
        Stream<String> fitted = Stream.of(
                (count(PixelFit.Outcome.FITTED) - doubles) + " with one velocity component",
                doubles + " with two components");
        Stream<String> failed = outcomes.entrySet().stream()
                .filter(count -> count.getKey() != PixelFit.Outcome.FITTED)
                .map(count -> count.getValue() + " " + PixelFit.wordsFor(count.getKey()));
        StringBuilder text = new StringBuilder(Stream.concat(fitted, failed)
                .filter(part -> !part.startsWith("0 "))
                .collect(Collectors.joining(", ", pixels + (pixels == 1 ? " pixel: " : " pixels: "), "")));
        if (anomalous > 0) {
            text.append(". Hyperfine anomalies were fitted in ")
                    .append(anomalous)
                    .append(" of them");
        }
        if (otherLines.getCount() > 0) {
            text.append(
                            ". Channels with absorption or with a line that does not fit the hyperfine pattern were left out near ")
                    .append(spanOf(otherLines, VelocityAxis::rounded));
        }
        if (offsets.getCount() > 0) {
            text.append(". The (2,2) line was fitted at an offset from (1,1) of ")
                    .append(spanOf(offsets, Text::rough));
        }
        IntStream.range(0, plain.size())
                .forEach(i -> describe(
                        plain.get(i),
                        ". The spectra"
                                + (plain.size() > 1 ? " of " + lines.get(i).name() : ""),
                        text));
        return text.toString();
    }

    private static String spanOf(DoubleSummaryStatistics values, DoubleFunction<String> format) {
        return DoubleStream.of(values.getMin(), values.getMax())
                .mapToObj(format)
                .distinct()
                .collect(Collectors.joining(" to ", "", " km/s"));
    }

    private static void describe(FitBand band, String subject, StringBuilder text) {
        if (band.noise().offset() != 0) {
            text.append(subject)
                    .append(" share an offset of ")
                    .append(Math.round(100 * band.noise().offset()))
                    .append("% of their noise, which was removed");
        }
        if (!band.noise().ripples().isEmpty()) {
            text.append(band.noise().ripples().stream()
                    .map(rate -> rate * band.channels() < 2 * Math.PI
                            ? "a curved baseline"
                            : "a standing wave with a period of " + Text.rough(2 * Math.PI / rate * band.width())
                                    + " km/s")
                    .distinct()
                    .collect(Collectors.joining(" and ", subject + " were fitted with ", "")));
        }
    }
}
