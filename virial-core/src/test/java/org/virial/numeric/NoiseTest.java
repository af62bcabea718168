package org.virial.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
    @Test
    void correlatedNoiseHasUnitVarianceAndTheBeamsCorrelation() {
        double[] noise = CorrelatedNoise.map(300, 300, 2, 0, new SplittableRandom(1));
        IntToDoubleFunction covariance = lag -> IntStream.range(0, noise.length - lag)
                .mapToDouble(i -> noise[i] * noise[i + lag])
                .average()
                .orElseThrow();
        assertThat(covariance.applyAsDouble(0)).isCloseTo(1, within(0.04));
        assertThat(covariance.applyAsDouble(4)).isCloseTo(Math.exp(-1), within(0.04));
        assertThat(covariance.applyAsDouble(300)).isCloseTo(0, within(0.04));
    }

    /** The shares below some levels are a Gaussian's, within four times their sampling error. */
    @ParameterizedTest
    @CsvSource({"-3, 0.0013499", "-2, 0.0227501", "-1, 0.1586553", "0, 0.5", "2.5, 0.9937903"})
    void whiteNoiseIsGaussian(double level, double share) {
        double[] noise = CorrelatedNoise.map(997, 1000, 0, 0, new SplittableRandom(1));
        assertThat((double) Arrays.stream(noise).filter(value -> value < level).count() / noise.length)
                .isCloseTo(share, within(4 * Math.sqrt(share * (1 - share) / noise.length)));
        for (int lag = 1; lag <= 5; lag++) {
            assertThat(Sums.dot(noise, 0, noise, lag, noise.length - lag) / noise.length)
                    .isCloseTo(0, within(0.004));
        }
    }

    /** Each first column and row is another place between the nodes. The limits are four sampling errors of a variance. */
    @ParameterizedTest
    @CsvSource({"0.4, 1.2", "1.27, 1.27", "2.5, 1", "1.5, 4"})
    void pixelsAndTheirSumsHaveTheVarianceOfTheSmoothedNoise(double sigmaX, double sigmaY) {
        int maps = 20_000;
        int side = 5;
        SplittableRandom random = new SplittableRandom(1);
        double[] squares = new double[side * side];
        double squaredSums = 0;
        for (int i = 0; i < maps; i++) {
            double[] noise = CorrelatedNoise.map(side, side, sigmaX, sigmaY, random);
            Arrays.setAll(squares, pixel -> squares[pixel] + noise[pixel] * noise[pixel] / maps);
            squaredSums += Math.pow(Arrays.stream(noise).sum(), 2) / maps;
        }
        double limit = 4 * Math.sqrt(2.0 / maps);
        assertThat(Arrays.stream(squares).boxed())
                .allSatisfy(variance -> assertThat(variance).isCloseTo(1, within(limit)));
        assertThat(squaredSums / (varianceOfASum(side, sigmaX) * varianceOfASum(side, sigmaY)))
                .isCloseTo(1, within(limit));
    }

    /** The gradient across a thin filament rests on this. Nodes in fixed places would put it 20% off. */
    @ParameterizedTest
    @ValueSource(doubles = {1.25, 1.6, 2.5})
    void neighboursDifferAsUnderAGaussianBeam(double sigma) {
        int maps = 20_000;
        SplittableRandom random = new SplittableRandom(1);
        double[] alongX = new double[3];
        double[] alongY = new double[3];
        for (int i = 0; i < maps; i++) {
            double[] noise = CorrelatedNoise.map(4, 4, sigma, sigma, random);
            for (int at = 0; at < 3; at++) {
                alongX[at] += Math.pow(noise[at + 1] - noise[at], 2) / maps;
                alongY[at] += Math.pow(noise[4 * at + 4] - noise[4 * at], 2) / maps;
            }
        }
        double expected = 2 * (1 - Math.exp(-0.25 / (sigma * sigma)));
        double[] all = {expected, expected, expected};
        assertThat(alongX).containsExactly(all, within(4 * Math.sqrt(2.0 / maps) * expected));
        assertThat(alongY).containsExactly(all, within(4 * Math.sqrt(2.0 / maps) * expected));
    }

    /** By the direct sum over white noise at every pixel. */
    private static double varianceOfASum(int pixels, double sigma) {
        IntToDoubleFunction weight = offset -> Math.exp(-0.5 * offset * offset / (sigma * sigma));
        return IntStream.range(-40, 40)
                        .mapToDouble(node -> Math.pow(
                                IntStream.range(-node, pixels - node)
                                        .mapToDouble(weight)
                                        .sum(),
                                2))
                        .sum()
                / IntStream.range(-40, 40).mapToDouble(weight).map(w -> w * w).sum();
    }
}
