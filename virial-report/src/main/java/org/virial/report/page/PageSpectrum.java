package org.virial.report.page;

import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.line.moments.CloudSpectrum;
import org.virial.map.OwnSpectrum;
import org.virial.report.draw.ShownUnits;
import org.virial.report.draw.Ticks;

/** A cloud's mean spectrum with its axes, as what the page's template puts into SVG. */
final class PageSpectrum {
    private static final int WIDTH = 400;
    private static final int HEIGHT = 130;

    private final CloudSpectrum mean;
    private final Optional<OwnSpectrum> own;
    private final int mostPoints;
    private final double slowest;
    private final double fastest;
    private final double lowest;
    private final double highest;

    /** It shows the channels that were used, and as many again on each side. */
    PageSpectrum(CloudSpectrum mean, Optional<OwnSpectrum> own, int mostPoints) {
        this.mean = mean;
        this.own = own;
        this.mostPoints = mostPoints;
        double[] velocity = mean.velocity();
        double[] used = mean.used();
        DoubleSummaryStatistics line = IntStream.range(0, used.length)
                .filter(i -> Double.isFinite(used[i]))
                .mapToDouble(i -> velocity[i])
                .summaryStatistics();
        DoubleSummaryStatistics band = Arrays.stream(velocity).summaryStatistics();
        double span = line.getCount() == 0
                ? 0
                : line.getMax() - line.getMin() + (band.getMax() - band.getMin()) / velocity.length;
        slowest = span > 0 ? Math.max(band.getMin(), line.getMin() - span) : band.getMin();
        fastest = span > 0 ? Math.min(band.getMax(), line.getMax() + span) : band.getMax();
        DoubleSummaryStatistics values = Stream.concat(
                        binned(velocity, mean.whole()).stream(),
                        own.stream().flatMap(alone -> binned(alone.velocity(), alone.values()).stream()))
                .mapToDouble(Point2D::getY)
                .summaryStatistics();
        values.accept(0);
        double margin = values.getMax() > values.getMin() ? 0.06 * (values.getMax() - values.getMin()) : 1;
        lowest = values.getMin() - margin;
        highest = values.getMax() + margin;
    }

    Map<String, Object> values() {
        double[] velocity = mean.velocity();
        return Map.of(
                "zero",
                PagePictures.format("%.1f", up(0)),
                "brightness",
                ShownUnits.brightnessLabel(mean.unit()),
                "across",
                ticks(slowest, fastest, this::across),
                "up",
                ticks(lowest, highest, this::up),
                "whole",
                points(velocity, mean.whole()),
                "model",
                points(velocity, mean.fitted().orElseGet(mean::used)),
                "own",
                own.map(alone -> points(alone.velocity(), alone.values())).orElse(""),
                "caption",
                "Black: the mean spectrum inside the boundary. Orange: "
                        + (mean.fitted().isPresent() ? "the mean of the fits." : "the part that was used.")
                        + (own.isPresent() ? " Blue: the cloud's own spectrum, without the envelope." : ""));
    }

    private double across(double velocity) {
        return WIDTH * (velocity - slowest) / (fastest - slowest);
    }

    private double up(double value) {
        return HEIGHT * (highest - value) / (highest - lowest);
    }

    private static List<Map<String, String>> ticks(double from, double to, DoubleUnaryOperator place) {
        return Ticks.multiples(from, to, (to - from) / 2.5)
                .mapToObj(tick ->
                        Map.of("at", PagePictures.format("%.1f", place.applyAsDouble(tick)), "text", Ticks.text(tick)))
                .toList();
    }

    /** Where there are too many channels, neighbours are averaged. */
    private List<Point2D> binned(double[] velocity, double[] values) {
        int[] shown = IntStream.range(0, velocity.length)
                .filter(i -> velocity[i] >= slowest && velocity[i] <= fastest && Double.isFinite(values[i]))
                .toArray();
        int step = 1 + shown.length / mostPoints;
        ToDoubleBiFunction<double[], Integer> average = (all, bin) -> Arrays.stream(shown, bin * step, (bin + 1) * step)
                        .mapToDouble(i -> all[i])
                        .sum()
                / step;
        return IntStream.range(0, shown.length / step)
                .<Point2D>mapToObj(bin ->
                        new Point2D.Double(average.applyAsDouble(velocity, bin), average.applyAsDouble(values, bin)))
                .toList();
    }

    private String points(double[] velocity, double[] values) {
        return binned(velocity, values).stream()
                .map(point -> PagePictures.format("%.1f,%.0f", across(point.getX()), up(point.getY())))
                .collect(Collectors.joining(" "));
    }
}
