package org.virial.line.moments;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.virial.diagnostic.Caveat;
import org.virial.numeric.Channels;
import java.util.stream.DoubleStream;
import org.virial.numeric.Order;
import java.util.Map;
import org.virial.numeric.LinearFit;
import java.util.function.Function;
import java.util.List;
import java.util.Arrays;
import org.virial.support.Text;
import java.util.Optional;

/** A sinusoid under a cloud's stacked spectrum, as reflections within a telescope make it. */
final class StandingWave implements PreparedCube.Correction {
/** By how much the wave must lower χ². */
private static final double WORTH_A_WAVE = 40;

/** A longer wave is a curved baseline. */
private static final double FEWEST_CYCLES = 1.25;

private static final double MOST_CYCLES = 60;

/** In the line's FWHM. */
private static final double SHORTEST_PERIOD = 2.5;

private static final int MOST_CHANNELS_SCANNED = 400;

private final double[] values;
private final double share;

private StandingWave(double[] values, double peak) {
this.values = values;
share = Arrays.stream(values).max().orElseThrow() / peak;
}

@Override
public double of(int x, int y, int channel, double value) {
return value - values[channel];
}

@Override
public Optional<Caveat> account() {
return Optional.of(new Caveat(Caveat.Kind.UNCERTAIN_BASELINE, "A standing wave of " + Text.percent(share) + " of the line's peak was removed.").orAlphaTimes(1));
}

/** The wave, if it and a straight line leave nothing but noise beside the lines. */
static Optional<PreparedCube.Correction> in(Emission emission) {
double[] spectrum = emission.spectrum;
Channels band = new Channels(0, spectrum.length - 1);
double[] straight = RoughBaseline.lessLowerEnvelope(spectrum, emission.noise);
int peak = band.peak(straight);
int width = band.above(straight, peak, (straight[peak] + Order.medianOfFinite(straight)) / 2).count();
Channels line = new Channels(peak, peak).grow(2 * width);
int[] free = band.stream().filter(channel -> !line.contains(channel) && Double.isFinite(spectrum[channel])).toArray();
double noise = Math.max(emission.noise, 1e-4 * straight[peak]);
double worth = WORTH_A_WAVE * emission.correlation * noise * noise;
// A broad wing looks like one crest of a wave.
Function<int[], Double> withoutWave = channels -> DoubleStream.of(1, 2, 3, 5).map(reach -> new LinearFit(spectrum, channels, List.of(channel -> 1, channel -> channel, channel -> LostWings.bell(channel - peak, reach * width))).squares).min().orElseThrow();
if (2 * free.length < band.count() || withoutWave.apply(free) < worth + free.length * noise * noise) {
return Optional.empty();
}
double cycle = 2 * Math.PI / band.count();
int stride = 1 + free.length / MOST_CHANNELS_SCANNED;
int[] some = IntStream.range(0, free.length / stride).map(i -> free[i * stride]).toArray();
double most = Math.min(MOST_CYCLES, band.count() / (SHORTEST_PERIOD * Math.max(2, width)));
double[] rate = {cycle * DoubleStream.iterate(FEWEST_CYCLES, cycles -> cycles <= most, cycles -> cycles + 0.25).mapToObj(cycles -> Map.entry(cycles, new LinearFit(spectrum, some, termsOf(cycle * cycles)).squares)).min(Map.Entry.comparingByValue()).map(Map.Entry::getKey).orElse(0.0)};
int[] quiet = free;
LinearFit fit = new LinearFit(spectrum, quiet, termsOf(rate[0]));
// Each round leaves out more of any other line.
for (int round = 0; round < 3 && rate[0] > 0; round++) {
LinearFit last = fit;
double limit = Math.max(3 * noise, 2 * Math.sqrt(fit.squares / quiet.length));
int[] kept = Arrays.stream(free).filter(channel -> Math.abs(spectrum[channel] - last.at(channel, 0)) < limit).toArray();
rate = LinearFit.closest(rate, new double[] {cycle / 8}, tried -> new LinearFit(spectrum, kept, termsOf(tried[0])));
fit = new LinearFit(spectrum, kept, termsOf(rate[0]));
quiet = kept;
}
LinearFit best = fit;
double left = Math.max(1.5 * noise, 0.1 * Math.hypot(fit.coefficient(2), fit.coefficient(3)));
return rate[0] > cycle && 2 * quiet.length > band.count() && fit.squares < quiet.length * left * left && withoutWave.apply(quiet) > Math.max(fit.squares + worth, 1.5 * fit.squares) ? Optional.of(new StandingWave(band.stream().mapToDouble(channel -> best.at(channel, 2)).toArray(), spectrum[peak] - best.at(peak, 0))) : Optional.empty();
}

/** @param rate in radians for each channel */
private static List<IntToDoubleFunction> termsOf(double rate) {
return List.of(channel -> 1, channel -> channel, channel -> Math.cos(rate * channel), channel -> Math.sin(rate * channel));
}
}
