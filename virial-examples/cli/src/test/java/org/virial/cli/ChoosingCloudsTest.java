package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.virial.cli.ModelSky.CENTRE;
import static org.virial.cli.ModelSky.LINE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways to say which gas is a cloud: pieces of a mask, velocity ranges, sizes, and the reading of a projection. */
class ChoosingCloudsTest {
    private static final String COMMON = " --temperature 10K --tracer 13CO --distance 300pc --format json";
    private static final String CUBE = "analyze --cube @cube.fits --x-co 8e20 --method clip" + COMMON;
    private static final String MAPS =
            "analyze --column @column.fits --velocity @velocity.fits --dispersion @dispersion.fits" + COMMON;

    @TempDir
    Path folder;

    /** The model's line at 5 km/s, and a copy of half its height 24 channels lower, at 3.08 km/s. */
    private void writeTwoLines() throws IOException {
        ModelSky sky = new ModelSky(0);
        double[][][] cube = sky.data.get("cube");
        for (int channel = 0; channel < 19; channel++) {
            double[][] source = cube[channel + 24];
            sky.changeChannel(channel, (x, y, value) -> value + 0.5 * source[y][x]);
        }
        sky.spectralCards.putAll(Map.of("RESTFRQ", 110e9, "SPECSYS", "LSRK"));
        sky.write(folder);
    }

    private static void areTheTwoLines(JsonNode rows) {
        assertThat(rows.get(0).get("v_cm_kms").asDouble()).isCloseTo(5, within(0.02));
        assertThat(rows.get(1).get("v_cm_kms").asDouble()).isCloseTo(3.08, within(0.02));
        assertThat(rows.get(1).get("mass_msun").asDouble()
                        / rows.get(0).get("mass_msun").asDouble())
                .isCloseTo(0.5, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v_min_kms,v_max_kms~a,70,25,90,4,6.5~b,70,25,90,4,2",
                "Vmin (m/s),Vmax (m/s)~a,70,25,90,4000,6500~b,70,25,90,2000,4000",
                "velocity range~a,70,25,90,4 to 6.5~b,70,25,90,\"2,4 km/s\""
            })
    void eachRowOfATableMayHaveItsOwnVelocityRange(String text) throws IOException {
        writeTwoLines();
        Files.writeString(folder.resolve("t.csv"), "name,ra,dec,radius_arcsec," + text.replace('~', '\n'));

        areTheTwoLines(Run.of(folder, CUBE + " --clouds @t.csv").json());
        assertThat(Run.of(folder, CUBE + " --clouds @t.csv --format table").out())
                .contains("Ensemble of 2")
                .doesNotContain("OVERLAPPING");
        assertThat(Run.of(folder, MAPS + " --clouds @t.csv").succeeded().err())
                .contains("velocity ranges have no effect");
        assertThat(Run.of(folder, CUBE + " --clouds @t.csv --threshold 1").err())
                .contains("--threshold");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[4km/s, 6.5km/s] | [4000m/s, 2000m/s], veltype=RADIO, frame=LSRK",
                "[20chan, 50chan] | [0chan, 19chan]",
                "[109.998532GHz, 109.997615GHz] | [109999.266MHz, 109998.532MHz]"
            })
    void soMayEachShapeOfCasa(String first, String second) throws IOException {
        writeTwoLines();
        String circle = "circle[[70deg, 25deg], 90arcsec], range=";
        Files.writeString(
                folder.resolve("r.crtf"),
                String.join(
                        "\n",
                        "#CRTFv0",
                        circle + first,
                        circle + second,
                        circle + "[4km/s, 6km/s], frame=BARY",
                        circle + "[4km/s]"));

        JsonNode rows = Run.of(folder, CUBE + " --region @r.crtf").json();

        areTheTwoLines(rows);
        assertThat(rows.get(2).toString()).contains("BARYCENT", "LSRK");
        assertThat(rows.get(3).toString()).contains("not understood");
    }

    /** At 300 pc, 95 arcsec are 0.138172 pc. The circle of 9.5 pixels holds 293 centres. */
    @ParameterizedTest
    @CsvSource({"radius_pc,0.138172", "R_eff (au),28500", "fwhm_arcsec,190", "Diameter (pc),0.276344"})
    void aSizeMayBeALengthOrAFullWidth(String heading, String size) throws IOException {
        new ModelSky(0).write(folder);
        Files.writeString(folder.resolve("t.csv"), "ra,dec,FWHM (km/s)," + heading + "\n70,25,0.6," + size);

        assertThat(Run.of(folder, MAPS + " --clouds @t.csv")
                        .json()
                        .get(0)
                        .get("pixels")
                        .asInt())
                .isEqualTo(293);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mask", "labels"})
    void thePiecesOfOneLabelAreNamedAndCanBeMeasuredApart(String file) throws IOException {
        ModelSky sky = new ModelSky(0);
        sky.change(file, (x, y, value) -> x == CENTRE ? 0 : value);
        sky.write(folder);
        String command = CUBE + " --mask @" + file + ".fits";

        Run together = Run.of(folder, command);
        Run apart = Run.of(folder, command + " --separate-pieces");

        assertThat(together.err()).contains("2 separate pieces", "separate-pieces");
        assertThat(apart.err()).doesNotContain("separate pieces");
        assertThat(apart.json().findValuesAsText("name")).containsExactly("1 piece 1", "1 piece 2");
        assertThat(apart.json().findValues("pixels"))
                .allMatch(pixels -> 2 * pixels.asInt()
                        == together.out()
                                .lines()
                                .filter(line -> line.contains("\"pixels\""))
                                .mapToInt(line -> Integer.parseInt(line.replaceAll("\\D", "")))
                                .sum());
        Run.of(folder, CUBE + " --contour 1 --separate-pieces").refused("--mask");
    }

    /** In the old reading, the cloud lies 3600 pixels of 10 arcsec east of the reference point, on its row of latitude. */
    @Test
    void theOldReadingOfCarCanBeChosen() throws IOException {
        ModelSky sky = new ModelSky(0);
        sky.cards.putAll(Map.of("CTYPE1", "RA---CAR", "CTYPE2", "DEC--CAR", "CRPIX1", CENTRE + 3601.0));
        sky.write(folder);
        String command = "analyze --velocity 5 --dispersion 0.25 --contour 1e21" + COMMON + " --column @column.fits";

        JsonNode old = Run.of(folder, command + "[car=old]").json().get(0);
        JsonNode standard = Run.of(folder, command + "[car=standard]").json().get(0);

        assertThat(old.get("ra_deg").asDouble()).isCloseTo(80, within(1e-4));
        assertThat(old.get("dec_deg").asDouble()).isCloseTo(25, within(1e-4));
        assertThat(standard.get("dec_deg").asDouble())
                .isCloseTo(
                        Math.toDegrees(Math.asin(Math.sin(Math.toRadians(25)) * Math.cos(Math.toRadians(10)))),
                        within(1e-4));
        assertThat(old + "" + standard).doesNotContain("AMBIGUOUS_HEADER");
        assertThat(Run.of(folder, command).out()).contains("AMBIGUOUS_HEADER", "[car=old]");
        Run.of(folder, command + "[car=new]").refused("[car=standard]");
    }

    /** The same line at z = 0.5: every frequency is 1.5 times lower. */
    @Test
    void aRedshiftMustFitTheDistanceOnEveryRoute() throws IOException {
        ModelSky sky = new ModelSky(0);
        sky.spectralCards.putAll(Map.of(
                "CTYPE3",
                "FREQ",
                "CUNIT3",
                "Hz",
                "RESTFRQ",
                110e9,
                "CRVAL3",
                110e9 / 1.5,
                "CRPIX3",
                LINE + 1.0,
                "CDELT3",
                110e9 / 1.5 * 0.08 / 299792.458));
        sky.write(folder);

        assertThat(Run.of(folder, CUBE + " --mask @mask.fits --distance 1260Mpc")
                        .json()
                        .get(0)
                        .get("sigma_line_kms")
                        .asDouble())
                .isCloseTo(0.25, withinPercentage(2));
        Run.of(folder, CUBE + " --mask @mask.fits").refused("--distance");
        Run.of(folder, "survey --cube @cube.fits --x-co 8e20" + COMMON).refused("--distance");
    }
}
