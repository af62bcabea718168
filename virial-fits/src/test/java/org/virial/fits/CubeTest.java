package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.virial.fits.Refusal.assertRefused;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.analysis.VirialAnalysis;
import org.virial.decompose.Decomposer;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.map.Boundary;
import org.virial.map.MapKind;
import org.virial.map.Observation;
import org.virial.map.ObservedMaps;
import org.virial.map.Shape;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

class CubeTest {
    private static final int CHANNELS = 60;
    private static final String RISING = "CTYPE3='VRAD';CRVAL3=2000;CRPIX3=1;CDELT3=100";

    @TempDir
    Path folder;

    /** A Gaussian line at 4.4 km/s, 0.3 km/s wide, for an axis from 2 km/s in steps of 0.1. */
    private SpectralCube cube(String cards, double noise, int... furtherAxes) {
        SplittableRandom random = new SplittableRandom(1);
        int plane = RawFits.WIDTH * RawFits.HEIGHT;
        int stride = furtherAxes[0] == CHANNELS ? plane : plane * furtherAxes[0];
        double[] values = new double[plane * Arrays.stream(furtherAxes).reduce(1, (a, b) -> a * b)];
        for (int i = 0; i < values.length; i++) {
            int channel = i / stride;
            values[i] = Math.exp(-Math.pow(channel - 24, 2) / 18) + noise * random.nextGaussian();
        }
        int[] axes = IntStream.concat(IntStream.of(RawFits.WIDTH, RawFits.HEIGHT), Arrays.stream(furtherAxes))
                .toArray();
        return SpectralCube.of(RawFits.image(folder.resolve("cube.fits"), RawFits.SKY + ";" + cards, values, axes));
    }

    private FitsField.Builder field(SpectralCube cube) {
        return RawFits.columnOnly(folder).cube(cube, Tracer.CO_13);
    }

    private static void assertLine(ObservedMaps maps, double velocity) {
        assertThat(maps.map(MapKind.VELOCITY).get(20, 15)).isCloseTo(velocity, within(1e-6));
        assertThat(maps.map(MapKind.DISPERSION).get(20, 15)).isCloseTo(0.3, within(1e-6));
        assertThat(maps.channelWidth()).isCloseTo(0.1, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CTYPE3='VRAD';CRVAL3=2000;CRPIX3=1;CDELT3=100 | 4.4
            CTYPE3='VELO-LSR';CRVAL3=2;CRPIX3=11;CD3_3=-0.1;CUNIT3='KM/S' | 0.6
            CTYPE3='VOPT';CRVAL3=2000;CRPIX3=1;CDELT3=1;PC3_3=100;CUNIT3='m s-1' | 4.4
            CTYPE3='FREQ';RESTFREQ=2.99792458e10;CRVAL3=29979.2458;CRPIX3=1;CDELT3=0.01;CUNIT3='MHz' | -2.4
            """)
    void everyAxisGivesTheLine(String cards, double velocity) {
        ObservedMaps maps = RawFits.centre(field(cube(cards, 0, CHANNELS, 1)));
        assertLine(maps, velocity);
        assertThat(maps.caveats()).isEmpty();
    }

    @Test
    void theSpectralAxisMayFollowStokes() {
        assertLine(
                RawFits.centre(
                        field(cube(RISING.replace("3=", "4=") + ";CTYPE3='STOKES';CRVAL3=1;CRPIX3=1", 0, 2, CHANNELS))),
                4.4);
        assertRefused(() -> field(cube(RISING, 0, CHANNELS, 2)).read()).names("cube.fits");
        assertRefused(() -> field(cube(RISING, 0, 1)).read()).offers(Remedy.VELOCITY, Remedy.DISPERSION);
    }

    @Test
    void whatTheHeaderLacksCanBeStated() {
        SpectralCube frequency = cube("CTYPE3='FREQ';CRVAL3=2.99792458e10;CRPIX3=1;CDELT3=-1e4", 0, CHANNELS);
        assertRefused(() -> field(frequency).read()).offers(Remedy.CUBE_REST_FREQUENCY);
        assertRefused(() -> field(frequency.withRestFrequency(110, Unit.parse("GHz")))
                        .read())
                .offers(Remedy.SPECTRAL_UNIT, Remedy.CUBE_REST_FREQUENCY);
        assertLine(RawFits.centre(field(frequency.withRestFrequency(29.9792458, Unit.parse("GHz")))), 2.4);
        SpectralCube unlabelled = cube(RISING + ";CRVAL3=2;CDELT3=0.1", 0, CHANNELS);
        assertRefused(() -> field(unlabelled).read()).offers(Remedy.SPECTRAL_UNIT);
        assertLine(RawFits.centre(field(unlabelled.withSpectralUnit(Unit.KM_PER_S))), 4.4);
        assertRefused(() -> field(cube(RISING + ";CTYPE3='WAVE'", 0, CHANNELS)).read())
                .names("WAVE");
        assertRefused(() -> field(cube(RISING + ";CDELT3=", 0, CHANNELS)).read())
                .names("CDELT3");
    }

    @Test
    void onlyAStatedThresholdCutsTheLine() {
        SpectralCube noisy = cube(RISING, 0.05, CHANNELS);
        assertThat(field(noisy).read().settings().get("cube")).contains("each cloud's line", "60 channels of 0.1 km/s");
        assertThat(RawFits.centre(field(noisy)).caveats()).isEmpty();
        assertThat(RawFits.centre(field(noisy.withThreshold(0.2))).caveats())
                .extracting(Caveat::kind)
                .containsExactly(Caveat.Kind.TRUNCATED_LINE);
    }

    @Test
    void theRangeAndTheThresholdChooseTheChannels() {
        SpectralCube cube = cube(RISING, 0, CHANNELS);
        ObservedMaps two = RawFits.centre(
                field(cube.withVelocityRange(4.55, 4.35, Unit.KM_PER_S)).channelWidth(0, Unit.KM_PER_S));
        double share = 1 / (1 + Math.exp(1 / 18.0));
        assertThat(two.map(MapKind.VELOCITY).get(20, 15)).isCloseTo(4.4 + 0.1 * share, within(1e-12));
        assertThat(two.map(MapKind.DISPERSION).get(20, 15))
                .isCloseTo(0.1 * Math.sqrt(share * (1 - share)), within(1e-12));
        assertThat(two.channelWidth()).isZero();
        assertRefused(() -> field(cube.withThreshold(0.99)).read())
                .offers(Remedy.THRESHOLD)
                .names("0.99");
        assertRefused(() -> field(cube.withVelocityRange(30, 40, Unit.KM_PER_S)).read())
                .names("30 to 40");
        assertRefused(() -> RawFits.field(folder).cube(cube, Tracer.CO).read());
    }

    @Test
    void doubtfulTracersGetACaveat() {
        SpectralCube cube = cube(RISING, 0, CHANNELS);
        Map.of(Tracer.N2H_PLUS, Caveat.Kind.HYPERFINE_TRACER, Tracer.CO, Caveat.Kind.OPTICALLY_THICK)
                .forEach((tracer, kind) -> {
                    Observation observation =
                            field(cube).cube(cube, tracer).read().observation();
                    assertThat(VirialAnalysis.builder()
                                    .decomposer(Decomposer.clip())
                                    .build()
                                    .analyze(observation, Boundary.of(observation.grid(), Shape.circle(20, 15, 4)))
                                    .caveats())
                            .extracting(Caveat::kind)
                            .filteredOn(List.of(Caveat.Kind.HYPERFINE_TRACER, Caveat.Kind.OPTICALLY_THICK)::contains)
                            .containsExactly(kind);
                });
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 3", "2, 3, 1", "1, 3, 2", "3, 2, 1"})
    void theAxesMayStandInAnyOrder(int lon, int lat, int spectral) {
        int[] axes = new int[3];
        axes[lon - 1] = RawFits.WIDTH;
        axes[lat - 1] = RawFits.HEIGHT;
        axes[spectral - 1] = CHANNELS;
        double[] values = new double[axes[0] * axes[1] * axes[2]];
        Arrays.setAll(values, i -> {
            int[] at = {i % axes[0], i / axes[0] % axes[1], i / axes[0] / axes[1]};
            return Math.exp(-Math.pow(at[spectral - 1] - 24 - 0.1 * (at[lon - 1] - 20) + 0.2 * (at[lat - 1] - 15), 2)
                    / 18);
        });
        int[] renumbered = {lon, lat, spectral};
        String cards = Pattern.compile("(\\d)=")
                .matcher(RawFits.SKY + ";" + RISING)
                .replaceAll(digit -> renumbered[Integer.parseInt(digit.group(1)) - 1] + "=");
        SpectralCube cube = SpectralCube.of(RawFits.image(folder.resolve("cube.fits"), cards, values, axes));
        for (SpectralCube request : List.of(cube, cube.withThreshold(0))) {
            ObservedMaps maps = RawFits.centre(field(request));
            assertLine(maps, 4.4);
            assertThat(maps.map(MapKind.VELOCITY).get(22, 14)).isCloseTo(4.44, within(1e-6));
        }
    }

    @Test
    void aVelocityAxisFollowsItsHeaderAndTheStatedRestFrequency() {
        String rest = RISING + ";RESTFRQ=2.99792458e10";
        // One MHz is 10 km/s here.
        assertThat(RawFits.centre(field(cube(rest, 0, CHANNELS).withRestFrequency(29980.2458, Unit.parse("MHz"))))
                        .map(MapKind.VELOCITY)
                        .get(20, 15))
                .isCloseTo(14.4, within(1e-3));
        assertThat(field(cube(RISING, 0, CHANNELS).withRestFrequency(30, Unit.parse("GHz")))
                        .read()
                        .settings()
                        .get("cube"))
                .contains("shifts nothing");
        assertThat(RawFits.centre(field(cube(RISING + ";CTYPE3='FELO-HEL';CRVAL3=0;CRPIX3=-9975", 0, CHANNELS)))
                        .map(MapKind.VELOCITY)
                        .get(20, 15))
                .isCloseTo(1000 / (1 - 1000 / 299_792.458), within(1e-4));
        ObservedMaps leftOver = RawFits.centre(field(cube(RISING + ";CD3_3=50;PC1_1=1", 0, CHANNELS)));
        assertLine(leftOver, 4.4);
        assertThat(leftOver.caveats()).singleElement().asString().contains("CD3_3", "CDELT3");
        SpectralCube mislabelled = cube(RISING + ";CUNIT3='km/s';CDELT3=66;CRVAL3=0", 0, CHANNELS);
        assertRefused(() -> RawFits.centre(field(mislabelled))).offers(Remedy.SPECTRAL_UNIT);
        assertRefused(() -> field(mislabelled.withThreshold(0)).read()).offers(Remedy.SPECTRAL_UNIT);
    }
}
