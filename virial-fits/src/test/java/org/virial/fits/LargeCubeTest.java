package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.analysis.VirialResult;
import org.virial.fits.cube.CubeFile;
import org.virial.fits.cube.StoredVoxels;
import org.virial.fits.image.FitsImage;
import org.virial.map.Boundary;
import org.virial.map.Observation;
import org.virial.map.OwnSpectrum;
import org.virial.map.PixelBox;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

/** A cube too large to be held, whose spectra are read in bands and measured in parts. */
class LargeCubeTest {
    private static final int WIDTH = 203;
    private static final int HEIGHT = 170;
    private static final int CHANNELS = 127;

    @TempDir
    Path folder;

    private static double hill(int x, int y) {
        return 1 / (1 + Math.pow(Math.hypot(x - 100, y - 85) / 20, 2));
    }

    /** In steps of 0.1 mK. The line is 0.3 km/s wide, at 7 km/s. There is a blank corner, a spike, and a channel of fill values. */
    private static double voxel(int x, int y, int channel, SplittableRandom random) {
        return x + y < 15 || channel == 9
                ? -32768
                : x == 110 && y == 105 && channel == 100
                        ? 32000
                        : Math.rint(1e4 * hill(x, y) * Math.exp(-Math.pow(channel - 50, 2) / 18)
                                + 3 * random.nextGaussian());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLineIsTheTrueOneOnAnyThreads(boolean spectralAxisFirst) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = new double[WIDTH * HEIGHT * CHANNELS];
        for (int channel = 0; channel < CHANNELS; channel++) {
            for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
                values[spectralAxisFirst ? pixel * CHANNELS + channel : channel * WIDTH * HEIGHT + pixel] =
                        voxel(pixel % WIDTH, pixel / WIDTH, channel, random);
            }
        }
        String cards = RawFits.SKY + ";CTYPE3='VRAD';CRVAL3=2000;CRPIX3=1;CDELT3=100";
        byte[] cube = RawFits.unit(
                "SIMPLE=T",
                16,
                spectralAxisFirst ? new int[] {CHANNELS, WIDTH, HEIGHT} : new int[] {WIDTH, HEIGHT, CHANNELS},
                (spectralAxisFirst
                                ? cards.replace("3=", "0=")
                                        .replace("2=", "3=")
                                        .replace("1=", "2=")
                                        .replace("0=", "1=")
                                : cards)
                        + ";BUNIT='K';BSCALE=1e-4;BLANK=-32768",
                values);
        Observation observation = FitsField.builder()
                .columnDensity(RawFits.image(
                        folder.resolve("n.fits"),
                        RawFits.SKY + ";BUNIT='cm-2'",
                        RawFits.values(WIDTH, HEIGHT, (x, y) -> 3e22 * hill(x, y)),
                        WIDTH,
                        HEIGHT))
                .cube(SpectralCube.of(RawFits.write(folder.resolve("cube.fits"), cube)), Tracer.CO_13)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(100))
                .read()
                .observation();
        Boundary cloud = Boundary.of(observation.grid(), Shape.circle(100, 85, 30));
        VirialResult result = VirialAnalysis.builder().threads(3).build().analyze(observation, cloud);

        double thermal = result.kinetic().thermal() / (1.5 * result.mass());
        double truth = Math.sqrt(0.09 - 0.01 / 12 - Tracer.CO_13.thermalVariance(10) + thermal);
        assertThat(result.kinetic().velocity()).isCloseTo(7, withinPercentage(0.01));
        assertThat(result.kinetic().dispersion()).isCloseTo(truth, withinPercentage(0.2));
        // The own line is taken over a window of 3.5σ, which lowers its variance by 0.6%.
        OwnSpectrum own = result.ownMotion().orElseThrow().spectrum();
        double[] sums = new double[2];
        IntStream.range(0, own.used().length)
                .filter(i -> !Double.isNaN(own.used()[i]))
                .forEach(i -> {
                    double squared = Math.pow(own.velocity()[i] - 7, 2);
                    sums[0] += Math.exp(-squared / 0.18);
                    sums[1] += squared * Math.exp(-squared / 0.18);
                });
        assertThat(sums[1] / sums[0]).isBetween(0.99 * 0.09, 0.09);
        assertThat(own.variance()).isCloseTo(sums[1] / sums[0], withinPercentage(0.1));

        VirialResult alone = VirialAnalysis.builder().threads(1).build().analyze(observation, cloud);
        assertThat(alone.kinetic()).isEqualTo(result.kinetic());
        assertThat(alone.ownMotion()).isEqualTo(result.ownMotion());
    }

    /** A plain cube of this size stays on disk, and a packed one is held in memory. */
    @Test
    void fillValuesAreJudgedFromAllChannelsWhereverTheCubeIsHeld() throws IOException {
        int plane = WIDTH * HEIGHT;
        double[] values = new double[plane * CHANNELS];
        Arrays.setAll(values, i -> i / plane == CHANNELS / 2 || i == 5 ? -999 : 1);
        byte[] bytes = RawFits.unit(
                "SIMPLE=T", 16, new int[] {WIDTH, HEIGHT, CHANNELS}, RawFits.SKY + ";CTYPE3='VRAD';CDELT3=100", values);
        List<CubeFile> cubes = Stream.of(bytes, RawFits.gzip(bytes))
                .map(stored -> FitsSource.of(stored, "cube"))
                .map(source -> new CubeFile(FitsImage.open("cube", source), SpectralCube.of(source)))
                .toList();
        assertThat(cubes).allSatisfy(cube -> {
            double[] spectrum = new StoredVoxels(cube, Unit.KELVIN).read(new PixelBox(5, 0, 1, 1));
            assertThat(new double[] {spectrum[0], spectrum[1], spectrum[CHANNELS / 2]})
                    .isEqualTo(new double[] {Double.NaN, 1, Double.NaN});
        });
        assertThat(cubes.get(0).describeFill())
                .contains("-999")
                .isEqualTo(cubes.get(1).describeFill());
    }
}
