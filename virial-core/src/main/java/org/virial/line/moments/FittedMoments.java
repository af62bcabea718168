package org.virial.line.moments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.line.fit.AmmoniaTemperature;
import org.virial.line.fit.CloudComponents;
import org.virial.line.fit.FitBand;
import org.virial.line.fit.FittedLine;
import org.virial.line.fit.FittedLine.Quantity;
import org.virial.line.fit.FittedSpectra;
import org.virial.line.fit.HyperfinePattern;
import org.virial.line.fit.PixelFit;
import org.virial.line.fit.SpectrumFitter;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.map.PixelBox;
import org.virial.numeric.Channels;
import org.virial.numeric.Order;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Text;

/**
 * A cloud's line from the fit of each of its pixels.
 *
 * @param fits over the boundary's box, as are the two lists of lines
 * @param lines the cloud's
 * @param others the lines that the cloud would have with both velocity components, and with the other one alone
 * @param ratio the median of (2,2) over (1,1) as it was measured. Noisy copies keep it, to decide alike which pixels have a temperature of their own
 */
record FittedMoments(
        PreparedCube cube,
        FittedSpectra source,
        Boundary boundary,
        List<PixelFit> fits,
        List<Optional<FittedLine>> lines,
        List<List<Optional<FittedLine>>> others,
        AmmoniaTemperature.Pooled ratio)
        implements CubeMoments {
    /** The share of a cloud's pixels that may have two components, for one to describe the cloud's own spectrum. */
    private static final double MOST_BLENDED = 0.25;

    /** In dispersions. */
    private static final double REACH = 4;

    /** Beyond this optical depth, the cloud's own spectrum is over 5% too narrow. */
    private static final double MOST_DEPTH = 6;

    /** A hyperfine component with this part of the strongest one's strength can give the width by itself. */
    private static final double LEAST_STRENGTH = 0.25;

    /** @param column over the boundary's box; blank if the line is to give it */
    static FittedMoments of(PreparedCube cube, FittedSpectra source, Boundary boundary, Map2D column) {
        PixelBox box = boundary.box();
        List<PixelFit> fits = source.fitsOf(box.x(), box.y(), box.width(), boundary.toMask(box));
        CloudComponents chosen = cube.velocities
                .map(range -> CloudComponents.within(fits, range.low(), range.high()))
                .orElseGet(() -> CloudComponents.of(
                        fits, cube.givesColumn ? null : WindowMoments.positive(column, boundary), box.width()));
        return new FittedMoments(
                cube,
                source,
                boundary,
                fits,
                chosen.own,
                List.of(chosen.all, chosen.other),
                AmmoniaTemperature.Pooled.of(chosen.own, box.width()));
    }

    private FitBand band() {
        return source.fitter().bands.get(0);
    }

    private Stream<FittedLine> found() {
        return lines.stream().flatMap(Optional::stream);
    }

    private double[] valuesOf(ToDoubleFunction<FittedLine> value) {
        return lines.stream()
                .mapToDouble(line -> line.map(value::applyAsDouble).orElse(Double.NaN))
                .toArray();
    }

    /** The component with the median velocity. */
    private FittedLine typical() {
        List<FittedLine> sorted =
                found().sorted(Comparator.comparingDouble(FittedLine::velocity)).toList();
        return sorted.get(sorted.size() / 2);
    }

    @Override
    public Channels channels() {
        HyperfinePattern pattern = band().pattern();
        DoubleSummaryStatistics offsets = Arrays.stream(pattern.offsets()).summaryStatistics();
        DoubleSummaryStatistics ends = found().flatMapToDouble(line -> DoubleStream.of(
                        line.velocity() + offsets.getMin() - REACH * line.dispersion(),
                        line.velocity() + offsets.getMax() + REACH * line.dispersion()))
                .map(band()::channelAt)
                .summaryStatistics();
        return ends.getCount() == 0
                ? cube.band
                : new Channels((int) Math.floor(ends.getMin()), (int) Math.ceil(ends.getMax())).within(cube.band);
    }

    @Override
    public void requireLine() {
        if (found().findAny().isEmpty()) {
            double elsewhere = Order.medianOfFinite(fits.stream()
                    .flatMap(fit -> fit.lines().stream())
                    .mapToDouble(FittedLine::velocity)
                    .toArray());
            boolean[] inside = boundary.toMask(boundary.box());
            throw Double.isNaN(elsewhere)
                    ? new VirialException("The cloud has no line data: no pixel could be fitted in the band from "
                            + cube.axis.span(cube.band) + ". It has "
                            + PixelFit.failuresAmong(IntStream.range(0, inside.length)
                                    .filter(pixel -> inside[pixel])
                                    .mapToObj(pixel -> fits.get(pixel).outcome()))
                            + ". Check the band and the rest frequency.")
                    : VirialException.of(
                            "The cloud has no line data: its fitted lines lie near " + VelocityAxis.rounded(elsewhere)
                                    + " km/s, outside its velocity range. For a fit, the range must hold the velocity of the gas. To take the moments of one hyperfine component instead, do not fit the line",
                            Remedy.MOMENTS,
                            ".");
        }
    }

    @Override
    public PixelMoments weightedBy(Map2D column) {
        double middle = channels().middle();
        double width = cube.axis.widthAt(middle);
        double[] weights = column.toArray();
        double[] variances = valuesOf(line -> line.dispersion() * line.dispersion());
        double[] errors = valuesOf(line ->
                line.dispersion() * Math.min(2 * line.error(Quantity.DISPERSION), line.dispersion() + band().width()));
        double[] ofNoise = valuesOf(FittedLine::varianceFromNoise);
        double sum = 0;
        double squares = 0;
        double removed = 0;
        for (int i = 0; i < weights.length; i++) {
            variances[i] -= ofNoise[i];
            if (weights[i] > 0 && !Double.isNaN(variances[i])) {
                sum += weights[i] * variances[i];
                squares += Math.pow(weights[i] * errors[i], 2);
                removed += weights[i] * ofNoise[i];
            }
        }
        // Moments include the channels' width, which the cloud's motion is corrected for later.
        Arrays.setAll(variances, i -> variances[i] / (width * width) + band().blur());
        // The correction is only of first order, so all of it counts as uncertain.
        return new PixelMoments(
                valuesOf(line -> band().channelAt(line.velocity()) - middle),
                variances,
                sum > 0 ? Math.hypot(Math.sqrt(squares), removed) / sum : 0);
    }

    @Override
    public Optional<double[]> temperature() {
        double median = AmmoniaTemperature.kelvinAt(Order.medianOfFinite(valuesOf(FittedLine::ratio)));
        double pooled = Double.isNaN(median) ? AmmoniaTemperature.kelvinAt(ratio.ratio()) : median;
        return Optional.of(ratio)
                .filter(AmmoniaTemperature.Pooled::isMeasured)
                .map(measured -> valuesOf(line -> measured.leavesOwn(line)
                        ? AmmoniaTemperature.kelvinAt(line.ratio())
                        : Double.isNaN(line.ratio()) ? Double.NaN : pooled));
    }

    @Override
    public LineDefects defects() {
        if (found().findAny().isEmpty()) {
            return LineDefects.NONE;
        }
        FittedLine line = typical();
        int[] bad = source.badChannels();
        // A few missing channels cost a fit nothing, unless one of them lies on the line.
        List<Double> onTheLine = Arrays.stream(bad)
                .filter(channel -> channel > 0 && channel < cube.band.last())
                .mapToDouble(cube.axis::at)
                .filter(at ->
                        band().pattern().profileAt(at, line.velocity(), Math.max(line.dispersion(), band().width() / 2))
                                > 0.1)
                .boxed()
                .toList();
        double masked = Order.medianOfFinite(fits.stream()
                .filter(fit -> !fit.lines().isEmpty())
                .mapToDouble(PixelFit::cutLevel)
                .toArray());
        return new LineDefects(
                Optional.empty(),
                onTheLine,
                fits.stream().mapToInt(PixelFit::spikes).sum(),
                Optional.of(new LineDefects.Cut(LineDefects.Limit.DATA, Math.max(masked, cutLevel(line, bad)))),
                Optional.empty(),
                0);
    }

    /** The fraction of its peak at which the good channels end, for the strong hyperfine component that is cut least. */
    private double cutLevel(FittedLine line, int[] bad) {
        HyperfinePattern pattern = band().pattern();
        IntSummaryStatistics good = cube.band.stream()
                .filter(channel -> Arrays.binarySearch(bad, channel) < 0)
                .summaryStatistics();
        double strong =
                LEAST_STRENGTH * Arrays.stream(pattern.strengths()).max().orElseThrow();
        double room = IntStream.range(0, pattern.size())
                .filter(component -> pattern.strengths()[component] >= strong)
                .mapToDouble(component -> band().channelAt(pattern.velocityOf(component, line.velocity())))
                .map(centre -> Math.max(0, Math.min(centre - good.getMin(), good.getMax() - centre)))
                .max()
                .orElseThrow();
        return Math.exp(-0.5 * Math.pow(room * band().width() / line.dispersion(), 2));
    }

    @Override
    public List<Caveat> caveats() {
        List<Caveat> caveats = new ArrayList<>();
        double[] weights = valuesOf(FittedLine::integral);
        double poor = IntStream.range(0, weights.length)
                        .filter(i -> weights[i] > 0 && fits.get(i).unexplained() > PixelFit.MOST_UNEXPLAINED)
                        .mapToDouble(i -> weights[i])
                        .sum()
                / found().mapToDouble(FittedLine::integral).sum();
        if (poor > 0.1) {
            caveats.add(
                    new Caveat(
                            Caveat.Kind.POOR_FIT,
                            "In the pixels that give " + Text.percent(poor)
                                    + " of the cloud's emission, the fit leaves much of the spectrum unexplained. There may be more velocity components than were fitted, self-absorption, a curved baseline or another transition. Look at the cloud's spectrum."));
        }
        if (cube.givesTemperature() && !ratio.isMeasured()) {
            caveats.add(new Caveat(
                            Caveat.Kind.UNCERTAIN_TEMPERATURE,
                            "NH3 (2,2) gives no temperature for this cloud, even from all of its pixels together, so the stated temperature was used.")
                    .orAlphaTimes(1));
        } else if (cube.givesTemperature() && ratio.ratio() < AmmoniaTemperature.MEASURED * ratio.error()) {
            double kelvin = AmmoniaTemperature.kelvinAt(ratio.ratio());
            double share = AmmoniaTemperature.errorAt(kelvin, ratio.error()) / kelvin;
            caveats.add(new Caveat(
                            Caveat.Kind.UNCERTAIN_TEMPERATURE,
                            "NH3 (2,2) is only " + Text.rough(ratio.ratio() / ratio.error())
                                    + " times its noise in all of the cloud's pixels together, so the temperature is uncertain by "
                                    + Text.percent(share) + ".")
                    .orAlphaTimes(1 + share));
        }
        return caveats;
    }

    @Override
    public List<CubeMoments> withOtherComponents() {
        return others.stream()
                .filter(other -> !other.equals(lines))
                .<CubeMoments>map(other -> new FittedMoments(cube, source, boundary, fits, other, List.of(), ratio))
                .toList();
    }

    @Override
    public LineProfile ownLine(
            SurroundingSpectra around, SurroundingSpectra.ApertureSums sums, double share, Consumer<Caveat> doubts) {
        long blended = IntStream.range(0, fits.size())
                .filter(i -> lines.get(i)
                        .filter(line ->
                                fits.get(i).lines().stream().noneMatch(fitted -> fitted.velocity() == line.velocity()))
                        .isPresent())
                .count();
        if (blended > MOST_BLENDED * found().count()) {
            throw new VirialException(
                    "Its velocity range holds two velocity components, and the own spectrum is fitted with one. Give each component a range of its own.");
        }
        LineProfile own = FittedOwnLine.of(
                sums,
                fits.get(lines.indexOf(Optional.of(typical()))).bands().get(0),
                Stream.concat(Stream.of(typical()), brightestOther().stream()).toList(),
                channels(),
                share);
        double depth =
                found().mapToDouble(line -> line.integral() * Math.max(0, line.depth() - line.error(Quantity.DEPTH)))
                                .sum()
                        / found().mapToDouble(FittedLine::integral).sum();
        if (depth > MOST_DEPTH) {
            doubts.accept(new Caveat(
                            Caveat.Kind.OPTICALLY_THICK,
                            "The line's total optical depth is about " + Math.round(depth)
                                    + ". Its envelope then hides some of the cloud, and the dispersion of the cloud's own spectrum may be 10% too low.")
                    .orAlphaTimes(1.25));
        }
        return own;
    }

    /** The line of another cloud on the same lines of sight. One at the cloud's own velocity is its envelope, which the aperture removes. */
    private Optional<FittedLine> brightestOther() {
        FittedLine typical = typical();
        return IntStream.range(0, fits.size())
                .boxed()
                .flatMap(i -> fits.get(i).lines().stream()
                        .filter(line -> cube.velocities
                                .map(range -> line.velocity() < range.low() || line.velocity() > range.high())
                                .orElseGet(() -> lines.get(i)
                                        .or(() -> Optional.of(typical))
                                        .filter(own -> Math.abs(own.velocity() - line.velocity())
                                                > own.dispersion() + line.dispersion() / 2)
                                        .isPresent())))
                .filter(line -> line.integral() > 2 * SpectrumFitter.DETECTED * line.error(Quantity.INTEGRAL))
                .max(Comparator.comparingDouble(FittedLine::integral));
    }

    /** Around the cloud, a pixel gives the line that is nearest to the cloud's. One with no line above the noise gives zero. */
    @Override
    public Map2D.PixelFunction sums(Grid around) {
        PixelBox box = around.box();
        boolean[] every = new boolean[(int) box.pixels()];
        Arrays.fill(every, true);
        List<PixelFit> wide = source.fitsOf(box.x(), box.y(), box.width(), every);
        double centre = found().findAny().isPresent() ? typical().velocity() : 0;
        List<Optional<FittedLine>> outside = cube.velocities
                .map(range -> CloudComponents.within(wide, range.low(), range.high()).own)
                .orElseGet(() -> wide.stream()
                        .map(fit -> fit.lines().stream()
                                .min(Comparator.comparingDouble(line -> Math.abs(line.velocity() - centre))))
                        .toList());
        return (x, y) -> {
            PixelFit.Outcome outcome = wide.get(box.index(x, y)).outcome();
            return (boundary.contains(x, y) ? lines.get(boundary.box().index(x, y)) : outside.get(box.index(x, y)))
                    .map(line -> line.integral() / band().width())
                    .orElse(
                            outcome == PixelFit.Outcome.FITTED || outcome == PixelFit.Outcome.NOT_DETECTED
                                    ? 0
                                    : Double.NaN);
        };
    }

    @Override
    public CloudSpectrum spectrum() {
        double[] mean = new double[cube.band.count()];
        cube.inside(boundary).forEach((pixel, spectrum) -> {
            double[] model = fits.get(pixel).modelOf(0, spectrum);
            Arrays.setAll(
                    mean,
                    channel -> mean[channel] + (Double.isNaN(model[channel]) ? 0 : model[channel] / boundary.pixels()));
        });
        return CloudSpectrum.fitted(cube.spectra, boundary, channels(), mean);
    }

    @Override
    public int[] badChannels() {
        return source.badChannels();
    }

    /** The three sums are the line's integral over its channels, its velocity and its dispersion. */
    @Override
    public double[] covariance(int pixel, IntToDoubleFunction gain) {
        double noise = fits.get(pixel).noise();
        double perSum = 1 / band().width();
        return lines.get(pixel)
                .map(line -> DoubleStream.of(
                                perSum * perSum * line.covariance(Quantity.INTEGRAL, Quantity.INTEGRAL),
                                perSum * line.covariance(Quantity.INTEGRAL, Quantity.VELOCITY),
                                perSum * line.covariance(Quantity.INTEGRAL, Quantity.DISPERSION),
                                line.covariance(Quantity.VELOCITY, Quantity.VELOCITY),
                                line.covariance(Quantity.VELOCITY, Quantity.DISPERSION),
                                line.covariance(Quantity.DISPERSION, Quantity.DISPERSION))
                        .map(value -> value / (noise * noise))
                        .toArray())
                .orElseGet(() -> new double[6]);
    }

    @Override
    public CubeMoments plus(double[][] changes, Supplier<double[]> deviates) {
        double[] ofRatio = cube.givesTemperature() ? deviates.get() : new double[lines.size()];
        List<Optional<FittedLine>> changed = IntStream.range(0, lines.size())
                .mapToObj(i -> lines.get(i)
                        .map(line -> line.plus(
                                band().width() * changes[0][i],
                                changes[1][i],
                                changes[2][i],
                                ofRatio[i] * line.error(Quantity.RATIO))))
                .toList();
        return new FittedMoments(cube, source, boundary, fits, changed, List.of(), ratio);
    }
}
