package org.virial.line;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virial.line.fit.PixelFit;

/** Counts how fits have ended. */
final class Census {
    final Map<LineFit.Outcome, Integer> outcomes = new EnumMap<>(LineFit.Outcome.class);

    private int doubles;

    void add(LineFit fit) {
        outcomes.merge(fit.outcome(), 1, Integer::sum);
        doubles += fit.components().size() > 1 ? 1 : 0;
    }

    @Override
    public String toString() {
        int pixels = outcomes.values().stream().mapToInt(count -> count).sum();
        Stream<String> fitted = Stream.of(
                (outcomes.getOrDefault(LineFit.Outcome.FITTED, 0) - doubles) + " with one velocity component",
                doubles + " with two components");
        Stream<String> failed = outcomes.entrySet().stream()
                .filter(count -> count.getKey() != LineFit.Outcome.FITTED)
                .map(count -> count.getValue() + " "
                        + PixelFit.wordsFor(
                                PixelFit.Outcome.valueOf(count.getKey().name())));
        return Stream.concat(fitted, failed)
                .filter(part -> !part.startsWith("0 "))
                .collect(Collectors.joining(", ", pixels + (pixels == 1 ? " pixel: " : " pixels: "), ""));
    }
}
