package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.cli.ModelSky.CENTRE;
import static org.virial.cli.ModelSky.LINE;
import static org.virial.cli.ModelSky.NOISE;
import static org.virial.cli.ModelSky.PEAK;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * One model cloud, measured by every route and with every defect. In each cell of that table, α stays within 5% of the route's clean value and the virial balance within 10%, or, only if the defect cannot be corrected, the result names it. A new route or a new defect is one more entry in its list.
 */
class ConformanceTest {
    private static final String COMMON = " --temperature 10K --distance 300pc --format json";
    private static final String LINE_MAPS =
            " --velocity @velocity.fits --dispersion @dispersion.fits --mask @mask.fits";
    private static final String DATA = "cube column intensity dust";
    private static final String CUT = "TOUCHES_MAP_EDGE|is blank in";

    private record Route(String name, String arguments) {
        boolean isOfAmmonia() {
            return arguments.contains("NH3");
        }
    }

    /**
     * @param files the inputs that it touches, of which a route must read one
     * @param names what a caveat or a refusal must hold, if α moves; empty if α must not move
     * @param ratio the column that must not move
     */
    private record Defect(String name, String files, String names, String ratio, Function<Boolean, ModelSky> sky) {
        boolean appliesTo(Route route) {
            return Stream.of(files.split(" ", -1))
                    .anyMatch(file -> route.arguments().contains("@" + file + ".fits"));
        }
    }

    private static final List<Route> ROUTES = List.of(
            new Route("line maps", "analyze --column @column.fits" + LINE_MAPS),
            new Route("a cube with a 2-D boundary", "analyze --cube @cube.fits --x-co 8e20 --mask @mask.fits"),
            new Route("a cube with a contour", "analyze --cube @cube.fits --x-co 8e20 --contour 0.5K.km/s"),
            new Route("a cube of labels", "analyze --cube @cube.fits --x-co 8e20 --mask @labels.fits"),
            new Route(
                    "a cube's survey",
                    "survey --cube @cube.fits --x-co 8e20 --min-value 0.5K --min-delta 1K --min-pixels 20"),
            new Route(
                    "a cube's survey beside a column",
                    "survey --column @column.fits --cube @cube.fits --min-value 0.5K --min-delta 1K --min-pixels 20"),
            new Route(
                    "--find-on",
                    "survey --column @column.fits --cube @cube.fits --find-on @intensity.fits --min-value 0.5 --min-delta 1 --min-pixels 20"),
            new Route(
                    "a stated pressure and field",
                    "analyze --column @column.fits --pressure 2e5 --magnetic-field 30uG" + LINE_MAPS),
            new Route(
                    "the nonlocal method with a cube",
                    "analyze --column @column.fits --cube @cube.fits --mask @mask.fits --method nonlocal"),
            new Route(
                    "the fit of a Gaussian",
                    "analyze --column @column.fits --cube @cube.fits --mask @mask.fits --line fit"),
            new Route(
                    "the fit of ammonia",
                    "analyze --column @column.fits --cube @cube.fits --mask @mask.fits --tracer NH3"),
            new Route(
                    "the fit of ammonia, for its mass too",
                    "analyze --cube @cube.fits --x-co 8e20 --mask @mask.fits --tracer NH3"),
            new Route(
                    "a survey of fitted lines",
                    "survey --column @column.fits --cube @cube.fits --min-value 0.5K --min-delta 1K --min-pixels 20 --tracer NH3"),
            new Route(
                    "dust",
                    "analyze --column @dust.fits --wavelength 850um --dust-opacity 0.012cm2/g --dust-temperature 15K"
                            + LINE_MAPS));

    private static final List<Defect> DEFECTS = List.of(
            defect(
                    "a blank edge",
                    DATA,
                    CUT,
                    sky -> sky.change(DATA, (x, y, value) -> x > CENTRE + 2 ? Double.NaN : value)),
            defect("a zero edge", DATA, CUT, sky -> sky.change(DATA, (x, y, value) -> x > CENTRE + 2 ? 0 : value)),
            defect(
                    "a resampled zero edge",
                    DATA,
                    CUT,
                    sky -> sky.change(
                            DATA, (x, y, value) -> x > CENTRE + 3 ? 0 : x == CENTRE + 3 ? 0.25 * value : value)),
            defect(
                    "a blank edge of the cube alone",
                    "cube",
                    CUT + "|LOW_LINE_COVERAGE",
                    sky -> sky.change("cube", (x, y, value) -> x > CENTRE + 2 ? Double.NaN : value)),
            defect(
                    "a blank edge of the map to find clouds on",
                    "intensity",
                    CUT,
                    sky -> sky.change("intensity", (x, y, value) -> x > CENTRE + 2 ? Double.NaN : value)),
            defect(
                    "a hole",
                    DATA,
                    "",
                    sky -> sky.change(
                            DATA,
                            (x, y, value) ->
                                    Math.max(Math.abs(x - CENTRE), Math.abs(y - CENTRE)) <= 1 ? Double.NaN : value)),
            defect(
                    "a spike in a map that has no beam",
                    "column dust",
                    "OUTLYING_PIXELS",
                    sky -> sky.change(
                            "column dust", (x, y, value) -> x == CENTRE + 2 && y == CENTRE ? 60 * value : value)),
            defect(
                    "a spike in the cube",
                    "cube",
                    "",
                    sky -> sky.changeChannel(
                            LINE + 2, (x, y, value) -> x == CENTRE + 2 && y == CENTRE ? 100 * PEAK : value)),
            defect(
                    "a small spike in the cube",
                    "cube",
                    "",
                    sky -> sky.changeChannel(
                            LINE + 2, (x, y, value) -> x == CENTRE + 7 && y == CENTRE ? 12 * PEAK : value)),
            defect(
                    "failed fits",
                    "velocity dispersion",
                    "",
                    sky -> sky.change(
                            "velocity dispersion",
                            (x, y, value) -> x == CENTRE + 2 && (y == CENTRE || y == CENTRE - 3) ? 30 * value : value)),
            defect("a blank channel", "cube", "", sky -> sky.changeChannel(LINE, (x, y, value) -> Double.NaN)),
            defect("a channel of zeros", "cube", "", sky -> sky.changeChannel(LINE, (x, y, value) -> 0)),
            defect(
                    "a diverged channel",
                    "cube",
                    "",
                    sky -> sky.changeChannel(
                            LINE + 4, (x, y, value) -> value + 30 * PEAK * Math.sin(0.7 * x + 0.3 * y))),
            defect("a cut band", "cube", "TRUNCATED_LINE", sky -> sky.cutBand(LINE + 2)),
            defect(
                    "a blank end of the band",
                    "cube",
                    "TRUNCATED_LINE",
                    sky -> IntStream.range(LINE + 2, ModelSky.CHANNELS)
                            .forEach(channel -> sky.changeChannel(channel, (x, y, value) -> Double.NaN))),
            defect(
                    "an offset channel",
                    "cube",
                    "",
                    sky -> sky.changeChannel(LINE + 4, (x, y, value) -> value + 0.5 * PEAK)),
            defect("smoothed channels", "cube", "", ConformanceTest::smoothChannels),
            defect(
                    "uneven noise",
                    "cube",
                    "",
                    sky -> sky.change("cube", (x, y, value) -> value + NOISE * 0.1 * x * sky.random.nextGaussian())),
            defect(
                    "clipped noise",
                    "cube",
                    "TRUNCATED_LINE",
                    sky -> sky.change("cube", (x, y, value) -> value < 3 * NOISE ? Double.NaN : value)),
            defect(
                    "noise clipped to zero",
                    "cube",
                    "TRUNCATED_LINE",
                    sky -> sky.change("cube", (x, y, value) -> value < 3 * NOISE ? 0 : value)),
            defect("a flat background", "column dust", "", sky -> {
                sky.change("column", (x, y, value) -> value + 5e21);
                sky.change("dust", (x, y, value) -> value + 30);
            }),
            defect("a flat baseline", "cube", "", sky -> sky.change("cube", (x, y, value) -> value + 0.02 * PEAK)),
            // A gradient is motion, and rightly raises α_2D. The ratio from the local widths must not move.
            new Defect(
                    "a velocity gradient", "cube velocity", "", "alpha_bm92", ammonia -> new ModelSky(0.04, ammonia)),
            defect("flipped axes", DATA, "", ModelSky::flip),
            defect("other units", DATA, "", sky -> {
                sky.convert("column", "1e20 cm-2", 1e-20);
                sky.convert("dust", "Jy/sr", 1e6);
                sky.convert("velocity", "m/s", 1e3);
                sky.convert("dispersion", "m/s", 1e3);
                sky.convert("cube", "mK", 1e3);
            }));

    @TempDir
    static Path folder;

    private static Defect defect(String name, String files, String names, Consumer<ModelSky> change) {
        return new Defect(name, files, names, "alpha_2d", ammonia -> {
            ModelSky sky = new ModelSky(0, ammonia);
            change.accept(sky);
            return sky;
        });
    }

    /** Each channel becomes the mean of three. */
    private static void smoothChannels(ModelSky sky) {
        double[][][] cube = sky.data.get("cube");
        double[][][] before = Arrays.stream(cube)
                .map(plane -> Arrays.stream(plane).map(double[]::clone).toArray(double[][]::new))
                .toArray(double[][][]::new);
        for (int channel = 1; channel + 1 < cube.length; channel++) {
            int own = channel;
            sky.changeChannel(channel, (x, y, value) -> (before[own - 1][y][x] + value + before[own + 1][y][x]) / 3);
        }
    }

    /** A folder with the model sky, and in it one with that of ammonia. */
    private static Path written(String name, Function<Boolean, ModelSky> sky) {
        try {
            Path own = Files.createDirectory(folder.resolve(name.replace(' ', '-')));
            sky.apply(false).write(own);
            sky.apply(true).write(Files.createDirectory(own.resolve("ammonia")));
            return own;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Run run(Route route, Path files) {
        return route.isOfAmmonia()
                ? Run.of(files.resolve("ammonia"), route.arguments() + COMMON)
                : Run.of(files, route.arguments() + " --tracer 13CO" + COMMON);
    }

    @TestFactory
    Stream<DynamicTest> eachRouteMeetsEachDefect() {
        Path clean = written("clean", ammonia -> new ModelSky(0, ammonia));
        Map<Route, Run> references =
                ROUTES.stream().collect(Collectors.toMap(route -> route, route -> run(route, clean)));
        Stream<DynamicTest> withNoDefect = ROUTES.stream()
                .map(route -> DynamicTest.dynamicTest(route.name() + ", clean", () -> {
                    JsonNode rows = references.get(route).json();
                    assertThat(rows).hasSize(1);
                    assertThat(rows.get(0).get("caveats")).as(route.name()).isEmpty();
                }));
        return Stream.concat(withNoDefect, DEFECTS.stream().flatMap(defect -> {
            Path files = written(defect.name(), defect.sky());
            return ROUTES.stream()
                    .filter(defect::appliesTo)
                    .map(route -> DynamicTest.dynamicTest(
                            route.name() + ", with " + defect.name(),
                            () -> check(
                                    route,
                                    defect,
                                    run(route, files),
                                    references.get(route).json().get(0))));
        }));
    }

    private static void check(Route route, Defect defect, Run run, JsonNode clean) throws IOException {
        String cell = route.name() + ", with " + defect.name();
        Predicate<String> namesIt = text -> !defect.names().isEmpty()
                && Pattern.compile(defect.names()).matcher(text).find();
        if (run.status() != 0) {
            assertThat(run.err()).as(cell).matches(namesIt);
            return;
        }
        JsonNode rows = run.json();
        assertThat(rows.size()).as(cell + ": the number of clouds").isEqualTo(1);
        if (!namesIt.test(rows.get(0).get("caveats").toString())) {
            assertThat(rows.get(0).get(defect.ratio()).asDouble())
                    .as("%s: %s", cell, rows.get(0).get("caveats"))
                    .isCloseTo(clean.get(defect.ratio()).asDouble(), withinPercentage(5));
            // A term of the theorem that is lost says why. Another outline has another surface.
            if (defect.ratio().equals("alpha_2d")
                    && Math.abs(rows.get(0).get("pixels").asDouble()
                                            / clean.get("pixels").asDouble()
                                    - 1)
                            < 0.1
                    && clean.get("virial_balance").isNumber()
                    && rows.get(0).get("terms_note").isNull()) {
                assertThat(rows.get(0).get("virial_balance").asDouble())
                        .as("%s: the balance", cell)
                        .isCloseTo(clean.get("virial_balance").asDouble(), withinPercentage(10));
            }
        }
    }
}
