package org.virial.fits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.fits.Refusal.assertRefused;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.analysis.VirialResult;
import org.virial.diagnostic.Caveat;
import org.virial.diagnostic.Remedy;
import org.virial.line.FittedCube;
import org.virial.line.FittedSpectrum;
import org.virial.line.LineMaps;
import org.virial.line.LineMaps.Parameter;
import org.virial.line.Transition;
import org.virial.map.Map2D;
import org.virial.map.MapKind;
import org.virial.map.Pixel;
import org.virial.map.Tracer;
import org.virial.segment.Contour;
import org.virial.segment.Dendrogram;
import org.virial.unit.Unit;

/** Fits of FITS cubes, beside pyspeckit's and beside the maps that the cubes were made of. */
class CubeFitTest {
    private static final String AXIS = ";BUNIT='K';CTYPE3='VRAD';CUNIT3='km/s';CRPIX3=1;CDELT3=0.1;SPECSYS='LSRK'";
    private static final String FIRST = AXIS + ";CRVAL3=-7;RESTFRQ=23694495500";
    private static final String SECOND = AXIS + ";CRVAL3=0;RESTFRQ=23722633335";

    @TempDir
    Path folder;

    private static SpectralCube realAmmonia() {
        return SpectralCube.of(Samples.path("lines/ammonia_11_cutout.fits"))
                .withCube22(Samples.path("lines/ammonia_22_cutout.fits"));
    }

    private static Pixel pixelOf(Map<String, String> row) {
        return new Pixel((int) Samples.number(row, "x") - 1, (int) Samples.number(row, "y") - 1);
    }

    private static double shareWithinErrors(List<Map<String, String>> rows, Map2D ours, String column) {
        return (double) rows.stream()
                        .filter(row ->
                                Math.abs(ours.get(pixelOf(row).x(), pixelOf(row).y()) - Samples.number(row, column))
                                        <= Samples.number(row, "e_" + column))
                        .count()
                / rows.size();
    }

    private static double ratioAt(double kelvin) {
        return 2.225 * Math.exp(-41.19 * (1 + kelvin / 41.18 * Math.log(1 + 0.6 * Math.exp(-15.7 / kelvin))) / kelvin);
    }

    @Test
    void oneComponentAgreesWithPyspeckit() throws IOException {
        LineMaps ammonia =
                CubeFit.of(realAmmonia().withComponents(1), Tracer.NH3).maps();
        LineMaps diazenylium = CubeFit.of(
                        SpectralCube.of(Samples.path("lines/n2hp_cube.fits")).withComponents(1), Tracer.N2H_PLUS)
                .maps();
        List<Map<String, String>> rows = Samples.table("lines/pyspeckit-ammonia-1.csv");
        List<Map<String, String>> others = Samples.table("lines/pyspeckit-n2hp_cube-1.csv");
        // pyspeckit's σ includes the channels' width. It has also left the (2,2) spectra 0.137 of their noise too high,
        // which is the
        // median of their mean. By least squares, a level b raises a line m by the part b Σm / Σm².
        FittedCube cube =
                CubeFit.of(realAmmonia().withComponents(1), Tracer.NH3).cube();
        Map2D widths = ammonia.map(Parameter.DISPERSION);
        Map2D kelvin = ammonia.map(Parameter.TEMPERATURE);
        Map2D ratio = ammonia.map(Parameter.DEPTH_RATIO);
        double level = 0.137
                * rows.stream()
                        .mapToDouble(row -> Samples.number(row, "rms2"))
                        .average()
                        .orElseThrow();
        Map2D withOffset = Map2D.generate(widths.grid(), Unit.KELVIN, (x, y) -> {
            double[] model = cube.spectraAt(new Pixel(x, y)).get(1).model();
            double[] line = Arrays.stream(model)
                    .filter(Double::isFinite)
                    .map(value -> value - model[1])
                    .toArray();
            double raised = ratioAt(kelvin.get(x, y))
                    + ratio.get(x, y)
                            * level
                            * Arrays.stream(line).sum()
                            / Arrays.stream(line).map(value -> value * value).sum();
            return DoubleStream.iterate(3, tried -> tried < 60, tried -> tried + 0.01)
                    .filter(tried -> ratioAt(tried) >= raised)
                    .findFirst()
                    .orElse(Double.NaN);
        });
        double channel = cube.velocity(1) - cube.velocity(0);
        List<Double> shares = List.of(
                shareWithinErrors(rows, ammonia.map(Parameter.VELOCITY), "v"),
                shareWithinErrors(
                        rows,
                        Map2D.generate(
                                widths.grid(),
                                widths.unit(),
                                (x, y) -> Math.hypot(widths.get(x, y), channel / Math.sqrt(12))),
                        "sigma"),
                shareWithinErrors(rows, withOffset, "tkin"));
        System.out.println("measured: within pyspeckit's errors " + shares + ", and without the offset "
                + shareWithinErrors(rows, kelvin, "tkin") + "; " + ammonia.account());
        assertThat(shares).allMatch(share -> share >= 0.9);
        assertThat(ammonia.account()).contains("NH3 (2,2) share an offset");
        assertThat(Map.of(Parameter.VELOCITY, "v", Parameter.DISPERSION, "sigma", Parameter.OPTICAL_DEPTH, "tau"))
                .allSatisfy((which, column) -> assertThat(shareWithinErrors(others, diazenylium.map(which), column))
                        .isEqualTo(1));
    }

    /** χ² is summed anew with pyspeckit's noise. It has fitted two components everywhere, and we only where the information criterion takes them. */
    @Test
    void twoComponentsFitNoWorseThanPyspeckits() throws IOException {
        FittedCube cube = CubeFit.of(realAmmonia(), Tracer.NH3).cube();
        List<Map<String, String>> all = Samples.table("lines/pyspeckit-ammonia-2.csv");
        List<Map<String, String>> rows = all.stream()
                .filter(row -> cube.at(pixelOf(row)).components().size() == 2)
                .toList();
        long good = rows.stream()
                .filter(row -> {
                    List<FittedSpectrum> spectra = cube.spectraAt(pixelOf(row));
                    return IntStream.range(0, 2)
                                    .mapToDouble(line -> {
                                        double[] observed = spectra.get(line).observed();
                                        double[] model = spectra.get(line).model();
                                        return IntStream.range(0, model.length)
                                                .mapToDouble(i -> Math.pow(
                                                        (observed[i] - model[i])
                                                                / Samples.number(row, "rms" + (line + 1)),
                                                        2))
                                                .filter(Double::isFinite)
                                                .sum();
                                    })
                                    .sum()
                            < Samples.number(row, "chi2") + 10;
                })
                .count();
        System.out.println("measured: no worse than pyspeckit in " + good + " of " + rows.size());
        assertThat((double) good / rows.size()).isGreaterThanOrEqualTo(0.95);
        assertThat((double) rows.size() / all.size()).isGreaterThan(0.85);
    }

    /** The hill of {@link RawFits} at 4 km/s and 0.2 km/s wide. At 12 K, the optical depth of (2,2) is 0.0618 times that of (1,1). */
    private Path cube(String name, Transition line, String cards, double first, int channels, int binning) {
        double depth = line.equals(Transition.NH3_2_2) ? 2 * 0.0618 : 2;
        double[] profile = line.profile(
                IntStream.range(0, channels).mapToDouble(i -> first + 0.1 * i).toArray(), 4, 0.2, depth);
        SplittableRandom random = new SplittableRandom(channels);
        int width = (RawFits.WIDTH - 1) / binning + 1;
        int height = (RawFits.HEIGHT - 1) / binning + 1;
        double[] values = Arrays.stream(profile)
                .flatMap(level -> Arrays.stream(RawFits.values(
                        width,
                        height,
                        (x, y) -> -Math.expm1(-0.3 * depth) * level * 2e-22 * RawFits.hill(binning * x, binning * y)
                                + 0.02 * random.nextGaussian())))
                .toArray();
        return RawFits.image(
                folder.resolve(name),
                RawFits.SKY
                        + String.format(
                                Locale.ROOT,
                                ";CRPIX1=%f;CRPIX2=%f;CDELT1=%.12f;CDELT2=%.12f",
                                20.0 / binning + 1,
                                15.0 / binning + 1,
                                -binning / 360.0,
                                binning / 360.0)
                        + cards,
                values,
                width,
                height,
                channels);
    }

    private Path first(String cards) {
        return cube("11.fits", Transition.NH3_1_1, FIRST + cards, -7, 220, 1);
    }

    private Path second(String cards) {
        return cube("22.fits", Transition.NH3_2_2, SECOND + cards, 0, 80, 1);
    }

    private Study measure(SpectralCube cube, Tracer tracer) {
        return Study.builder(RawFits.columnOnly(folder).cube(cube, tracer).read())
                .contour(Contour.at(1.5e22, Unit.H2_PER_CM2))
                .run();
    }

    private static VirialResult only(Study study) {
        return study.catalogue().results().get(0);
    }

    @Test
    void theMapsOfAFitGiveWhatItsCubesGive() {
        SpectralCube cubes = SpectralCube.of(first("")).withCube22(second(""));
        OutputFolder maps = OutputFolder.of(folder.resolve("maps"));
        CubeFit.of(cubes, Tracer.NH3).withThreads(1).images().forEach(maps::write);
        Study direct = measure(cubes, Tracer.NH3);
        Study again = Study.builder(RawFits.columnOnly(folder)
                        .velocity(maps.path().resolve("velocity.fits"))
                        .dispersion(maps.path().resolve("dispersion.fits"), Tracer.NH3)
                        .temperature(maps.path().resolve("temperature.fits"))
                        .error(MapKind.DISPERSION, maps.path().resolve("dispersion_error.fits"))
                        .read())
                .contour(Contour.at(1.5e22, Unit.H2_PER_CM2))
                .run();
        assertThat(only(direct).properties().temperature()).isCloseTo(12, within(0.1));
        assertThat(only(direct).caveats()).isEmpty();
        assertThat(direct.settings().get("temperature")).contains("from the fit", "10 K");
        assertThat(direct.settings().get("fits in the clouds"))
                .startsWith(only(direct).boundary().pixels() + " pixels");
        assertThat(only(again).alpha2D()).isCloseTo(only(direct).alpha2D(), withinPercentage(0.1));
        assertThat(only(again).caveats()).isEmpty();
    }

    /** The frequency of the outer satellite at +19.3159 km/s is lower by 1.5267 MHz, and an axis labelled for it reads 19.3159 km/s less. */
    @Test
    void theAxisAndTheGridsMayBeOfAnyKind() {
        VirialResult plain = only(measure(SpectralCube.of(first("")).withCube22(second("")), Tracer.NH3));
        SpectralCube other = SpectralCube.of(
                        cube("a.fits", Transition.NH3_1_1, FIRST + ";RESTFRQ=23692968843;CRVAL3=-26.3176", -7, 220, 1))
                .withBaselines()
                .withCube22(cube(
                        "b.fits",
                        Transition.NH3_2_2,
                        SECOND + ";CTYPE3='FREQ';CUNIT3='Hz';CRVAL3=23722633335;CDELT3=-7913.019",
                        0,
                        80,
                        2));
        VirialResult result = only(measure(other, Tracer.NH3));
        assertThat(result.kinetic().velocity()).isCloseTo(4, within(0.005));
        assertThat(result.alpha2D()).isCloseTo(plain.alpha2D(), withinPercentage(2));
    }

    /** A rest frequency of 23.7 GHz is higher by 5.5045 MHz, so on its axis the line's 0 km/s reads 69.629 km/s. */
    @Test
    void theBandTellsTheLineWhateverTheRestFrequency() {
        VirialResult plain = only(measure(SpectralCube.of(first("")).withCube22(second("")), Tracer.NH3));
        String inHertz = ";CTYPE3='FREQ';CUNIT3='Hz'";
        String first = inHertz + ";CRVAL3=23695048754;CDELT3=-7903.633";
        String second = inHertz + ";CRVAL3=23722633335;CDELT3=-7913.019";
        Map.of(
                        first + ";RESTFRQ=",
                        second + ";RESTFRQ=",
                        first + ";RESTFRQ=23722633335",
                        second + ";RESTFRQ=23694495500",
                        ";RESTFRQ=23.7E9;CRVAL3=62.6307",
                        second + ";RESTFRQ=1420405752")
                .forEach((one, two) -> {
                    VirialResult result =
                            only(measure(SpectralCube.of(first(one)).withCube22(second(two)), Tracer.NH3));
                    assertThat(result.kinetic().velocity()).isCloseTo(4, within(0.005));
                    assertThat(result.properties().temperature()).isCloseTo(12, within(0.1));
                    assertThat(result.alpha2D()).isCloseTo(plain.alpha2D(), withinPercentage(0.5));
                });
    }

    @Test
    void aMassGetsItsMoleculesFitAndAnotherMoleculeIsRefused() {
        SpectralCube cube = SpectralCube.of(first(""));
        assertThat(only(measure(cube, Tracer.ofMass(17))).alpha2D())
                .isCloseTo(only(measure(cube, Tracer.NH3)).alpha2D(), withinPercentage(0.1));
        for (Tracer other : List.of(Tracer.ofMass(29), Tracer.C18O)) {
            assertRefused(() -> measure(cube, other)).names("NH3 (1,1)");
        }
    }

    @Test
    void aStatedUnitLeavesAValidOneOfTheSecondCube() {
        SpectralCube first = SpectralCube.of(first(";BUNIT='counts'")).withUnit(Unit.KELVIN);
        assertThat(measure(first.withCube22(second(";BUNIT='counts'")), Tracer.NH3)
                        .settings()
                        .get("cube of (2,2)"))
                .contains("in K (stated)");

        assertThat(only(measure(first.withCube22(second(";BUNIT='mK';BSCALE=1000")), Tracer.NH3))
                        .properties()
                        .temperature())
                .isCloseTo(12, within(0.1));
    }

    @Test
    void anAntennaTemperatureIsNotComparedWithAnotherScale() {
        SpectralCube cubes =
                SpectralCube.of(first(";BUNIT='K (Ta*)';BSCALE=0.5")).withCube22(second(";BUNIT='K (Tmb)'"));
        assertRefused(() -> measure(cubes, Tracer.NH3)).offers(Remedy.CUBE_UNIT).names("antenna");
        assertThat(only(measure(cubes.withUnit(Unit.parse("2 K")), Tracer.NH3))
                        .properties()
                        .temperature())
                .isCloseTo(12, within(0.1));
    }

    @Test
    void aLoneCubeMayHaveTheRestFrequencyOfTheOtherLine() {
        assertThat(only(measure(
                                SpectralCube.of(
                                        first(
                                                ";CTYPE3='FREQ';CUNIT3='Hz';CRVAL3=23695048754;CDELT3=-7903.633;RESTFRQ=23722633335")),
                                Tracer.NH3))
                        .kinetic()
                        .velocity())
                .isCloseTo(4, within(0.005));
    }

    @Test
    void aSurveyFindsEachCloudOnce() {
        SpectralCube cube = SpectralCube.of(first(""));
        Function<SpectralCube, Study.Builder> survey = line -> Study.builder(
                        RawFits.columnOnly(folder).cube(line, Tracer.NH3).read())
                .leaves(Dendrogram.above(0.5, Unit.KELVIN).withMinDelta(0.3));
        assertThat(survey.apply(cube.withMoments()).run().catalogue().results())
                .hasSize(3)
                .allMatch(result -> result.has(Caveat.Kind.HYPERFINE_TRACER));
        assertThat(List.of(
                        survey.apply(cube),
                        survey.apply(cube).findOn(folder.resolve("11.fits")),
                        survey.apply(SpectralCube.of(cube("coarse.fits", Transition.NH3_1_1, FIRST, -7, 220, 2)))))
                .allSatisfy(study -> assertThat(study.run().catalogue().results())
                        .singleElement()
                        .satisfies(result -> {
                            assertThat(result.kinetic().dispersion())
                                    .isCloseTo(
                                            Math.sqrt(0.04
                                                    - 0.01 / 12
                                                    - Tracer.NH3.thermalVariance(10)
                                                    + 0.186574 * 0.186574),
                                            withinPercentage(1));
                            assertThat(result.has(Caveat.Kind.HYPERFINE_TRACER)).isFalse();
                        }));
    }

    @Test
    void aCubeThatIsNotWhatItIsGivenAsIsRefusedByName() {
        SpectralCube cube = SpectralCube.of(first(""));
        Map.of(
                        "NH3 (2,2)",
                        SpectralCube.of(second("")).withCube22(folder.resolve("11.fits")),
                        "11.fits",
                        cube.withCube22(folder.resolve("11.fits")),
                        "N2H+ 1-0",
                        cube.withTransition(Transition.N2H_PLUS_1_0),
                        "(2,2)",
                        cube.withCube22(folder.resolve("22.fits")).withMoments(),
                        "threshold",
                        cube.withFit().withThreshold(1),
                        "BARYCENT",
                        cube.withCube22(
                                cube("frame.fits", Transition.NH3_2_2, SECOND + ";SPECSYS='BARYCENT'", 0, 80, 1)),
                        "unit.fits",
                        cube.withCube22(cube("unit.fits", Transition.NH3_2_2, SECOND + ";BUNIT=", 0, 80, 1)),
                        "wide.fits",
                        SpectralCube.of(cube("beam.fits", Transition.NH3_1_1, FIRST + ";BMAJ=0.005", -7, 220, 1))
                                .withCube22(cube("wide.fits", Transition.NH3_2_2, SECOND + ";BMAJ=0.008", 0, 80, 1)),
                        "bare.fits",
                        SpectralCube.of(cube("bare.fits", Transition.NH3_1_1, FIRST + ";RESTFRQ=", -7, 220, 1))
                                .withFit())
                .forEach((named, wrong) ->
                        assertRefused(() -> measure(wrong, Tracer.NH3)).names(named));
        assertRefused(() -> measure(cube, Tracer.N2H_PLUS))
                .offers(Remedy.CUBE_REST_FREQUENCY)
                .names("NH3 (1,1)");
        assertRefused(() -> measure(cube.withCube22(folder.resolve("22.fits")), Tracer.CO_13))
                .offers(Remedy.CUBE_22);
        assertRefused(() -> CubeFit.of(
                                SpectralCube.of(
                                        cube("missed.fits", Transition.NH3_1_1, FIRST + ";CRVAL3=7", 7, 220, 2)),
                                Tracer.NH3)
                        .maps())
                .offers(Remedy.CUBE_REST_FREQUENCY)
                .names("missed.fits");
        assertRefused(() -> CubeFit.of(cube.withMoments(), Tracer.NH3));
        assertRefused(() -> CubeFit.of(cube.withVelocityRange(1, 5, Unit.KM_PER_S), Tracer.NH3));
        assertThat(measure(SpectralCube.of(folder.resolve("bare.fits")).withComponents(1), Tracer.NH3)
                        .settings()
                        .get("fit"))
                .contains("no effect", "no rest frequency");
    }
}
