package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virial.cli.model.DemoCloud;
import org.virial.fits.FitsWriter;
import org.virial.fits.OutputFolder;
import org.virial.map.Grid;
import org.virial.map.Map2D;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class CommandTest {
    private static final String ANALYZE = "analyze " + Run.MAPS;
    private static final String MASKED = ANALYZE + " --mask @mask.fits";

    @TempDir
    static Path folder;

    private static Run demo;

    @BeforeAll
    static void writeInputs() throws IOException {
        demo = run("demo --out @").succeeded();
        Files.writeString(
                folder.resolve("three.reg"),
                "image\ncircle(110,100,20) # text={=ρ, \"Oph\"}\ncircle(900,1,3) # text={../far}\npoint(1,1)\ncircle(110,100,9)\n");
        byte[] column = Files.readAllBytes(folder.resolve("column.fits"));
        String header = new String(column, 0, 2880, StandardCharsets.US_ASCII);
        Files.writeString(folder.resolve("empty.fits"), "");
        Files.writeString(folder.resolve("page.fits"), "<!DOCTYPE html><html>404</html>");
        Files.write(folder.resolve("cut.fits"), Arrays.copyOf(column, 50_000));
        Files.writeString(
                folder.resolve("huge.fits"),
                header.replace("    220", "1000000").replace("    200", "1000000"));
        Grid grid = DemoCloud.GRID;
        OutputFolder output = OutputFolder.of(folder);
        output.write(
                "elsewhere.fits",
                FitsWriter.of(grid, Length.parsecs(140), 200, -40).map(Map2D.constant(grid, Unit.KM_PER_S, 5)));
        FitsWriter writer = FitsWriter.of(grid, Length.parsecs(140), 68.9, 24.15);
        output.write("zeros.fits", writer.map(Map2D.constant(grid, Unit.KM_PER_S, 0)));
        output.write("half.fits", writer.map(Map2D.generate(grid, Unit.KM_PER_S, (x, y) -> x < 110 ? 5 : Double.NaN)));
        output.write("flat.fits", writer.map(Map2D.constant(grid, Unit.MSUN_PER_PC2, 100)));
    }

    private static Run run(String line) {
        return Run.of(folder, line);
    }

    @Test
    void theDemoSetsEachMethodBesideTheTruth() throws IOException {
        assertThat(demo.out()).contains("truth", "clip", "edge", "abel", "nonlocal");
        assertThat(ImageIO.read(folder.resolve("figure.png").toFile()).getWidth())
                .isEqualTo(3360);
        JsonNode cloud = run(MASKED + " --format json").json().get(0);
        assertThat(cloud.get("mass_msun").asDouble()).isCloseTo(6, withinPercentage(3));
        assertThat(cloud.get("gravitational_msun_km2s2").asDouble())
                .isCloseTo(DemoCloud.MODEL.sheetEnergy(), withinPercentage(5));
        assertThat(cloud.fieldNames())
                .toIterable()
                .startsWith(
                        "name",
                        "method",
                        "pixels",
                        "mass_msun",
                        "radius_pc",
                        "v_cm_kms",
                        "sigma_kms",
                        "kinetic_msun_km2s2",
                        "gravitational_msun_km2s2",
                        "alpha_2d",
                        "alpha_bm92",
                        "a",
                        "line_coverage");
        assertThat(cloud.get("caveats").isArray()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --distance 0.28kpc | mass_msun | 4
            --column-unit H/cm2 | mass_msun | 0.5
            --mass-per-h2 1.4 | mass_msun | 0.5
            --temperature 10 | alpha_2d | 1
            --velocity-unit 2km/s | bulk_msun_km2s2 | 4
            --mass-per-particle 1.185 | thermal_msun_km2s2 | 2
            --dispersion-kind nonthermal | nonthermal_msun_km2s2 | 1.1390577
            --dispersion-kind FWHM | nonthermal_msun_km2s2 | 0.0663555
            --channel-width 120m/s | nonthermal_msun_km2s2 | 0.9658283
            """)
    void optionsActAsThePhysicsSays(String option, String column, double factor) throws IOException {
        double plain = run(MASKED + " --format json").json().get(0).get(column).asDouble();
        assertThat(run(MASKED + " --format json " + option)
                                .json()
                                .get(0)
                                .get(column)
                                .asDouble()
                        / plain)
                .isCloseTo(factor, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --mask @zeros.fits | zeros.fits
            --column @flat.fits | mask.fits
            --dispersion @zeros.fits | mask.fits
            --velocity @none.fits | none.fits
            --column-unit Jy | --column-unit Jy
            --distance 140 | --distance 140
            --distance -3pc | --distance -3
            --tracer water | water
            --method best | best
            --contour 2e22 | --contour --mask
            --beam 36 | --beam
            --distance-error 5 | --distance-error
            --column-error -1 | --column-error -1
            --threshold 1 | --threshold --cube
            --pressure -1 | --pressure -1
            --min-coverage 100% --velocity @half.fits | --min-coverage
            --format xml | --format xml
            --out @ | mask.fits
            """)
    void badInputIsRefusedByName(String option, String named) {
        run(MASKED + " " + option).refused(named.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({"column, empty", "column, cut", "column, page", "velocity, temperature", "velocity, elsewhere"})
    void badFilesAreRefusedByName(String role, String file) {
        run(MASKED + " --temperature 10K --" + role + " @" + file + ".fits").refused(file + ".fits");
    }

    /** Only a header that claims a huge map could make the command ask for much memory. */
    @Test
    void aHugeMapIsRefusedInASmallHeap() throws IOException, InterruptedException {
        String line = "-Xmx256m org.virial.cli.Main " + MASKED + " --column @huge.fits";
        Run.java(folder, "", Run.words(folder, line)).refused("huge.fits", "1000000");
    }

    @Test
    void oneBadCloudKeepsItsRowAndNamesStayText() throws IOException {
        String line = ANALYZE + " --region @three.reg";
        JsonNode rows = run(line + " --format json").json();
        assertThat(rows.findValuesAsText("name")).containsExactly("=ρ, \"Oph\"", "../far", "circle 3");
        assertThat(rows.get(1).get("reason").asText()).contains("off the map");
        assertThat(rows.get(1).get("alpha_2d").isNull()).isTrue();
        assertThat(run(line + " --format csv").succeeded().out().lines().skip(1).findFirst())
                .get()
                .asString()
                .startsWith("\"'=ρ, \"\"Oph\"\"\",abel,1257,");
        Run table = run(line + " --distance-error 7pc --pressure 1e5 --details").succeeded();
        assertThat(table.out()).contains("Ensemble of 1 cloud:", "One structure is left out", "T_0", "distance 5%");
        assertThat(table.err()).contains("Skipped the point");
    }

    @Test
    void anErrorMayBeAPercentage() throws IOException {
        String line =
                "analyze --column @column.fits --velocity 4km/s --dispersion 0.2km/s --temperature 10K --tracer NH3 --distance 140pc --contour 2e22 --method clip --format json --draws 20 ";

        assertThat(run(line + "--dispersion-error 30%")
                        .json()
                        .get(0)
                        .get("alpha_2d_high")
                        .asDouble())
                .isCloseTo(
                        run(line + "--dispersion-error 0.06km/s")
                                .json()
                                .get(0)
                                .get("alpha_2d_high")
                                .asDouble(),
                        withinPercentage(1e-6));
        assertThat(run(line + "--velocity-error 30%").err()).contains("percentage");
    }

    @Test
    void errorsAndABeamAddTheirColumns() throws IOException {
        JsonNode cloud = run(MASKED
                        + " --format json --beam 20arcsec --column-error 2e20 --velocity-error 10m/s --temperature-error @temperature.fits --draws 20")
                .json()
                .get(0);
        assertThat(cloud.get("alpha_2d").asDouble())
                .isStrictlyBetween(
                        cloud.get("alpha_2d_low").asDouble(),
                        cloud.get("alpha_2d_high").asDouble());
        assertThat(cloud.get("alpha_2d_beam_corrected").asDouble())
                .isBetween(
                        0.9 * cloud.get("alpha_2d").asDouble(),
                        cloud.get("alpha_2d").asDouble());
    }

    @Test
    void outputsAreReadBackAndNotReplacedUnasked() throws IOException {
        String line = ANALYZE + " --contour 1.2e22 --at 110,100 --method edge --format json --figures none";
        JsonNode first = run(line + " --out @one").json().get(0);
        run(line + " --out @one").refused("--overwrite");
        run(line + " --out @one --overwrite").succeeded();
        JsonNode again = run(ANALYZE + " --column @one/cloud.fits --mask @one/mask.fits --method clip --format json")
                .json()
                .get(0);
        assertThat(again.get("pixels")).isEqualTo(first.get("pixels"));
        assertThat(again.get("alpha_2d").asDouble())
                .isCloseTo(first.get("alpha_2d").asDouble(), withinPercentage(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"circle(150,100,9)", "circle(150,100,9);circle(900,900,9)", "circle(900,900,9)"})
    void aReportShowsWhereTheRegionsFellIfNoneWasMeasured(String shapes) throws IOException {
        Files.writeString(folder.resolve("fallen.reg"), "image;" + shapes);

        Run run = run(ANALYZE + " --region @fallen.reg --velocity @half.fits --out @fallen --overwrite");

        assertThat(run.status()).isEqualTo(2);
        assertThat(folder.resolve("fallen").toFile().list()).contains("report.html", "overview.png", "catalogue.csv");
    }

    @Test
    void overwritingRemovesWhatTheEarlierRunWroteAndNothingElse() throws IOException {
        run(ANALYZE + " --region @three.reg --method clip --out @reused").succeeded();
        Files.writeString(folder.resolve("reused/002-mine.cloud.fits"), "mine");
        Files.writeString(folder.resolve("reused/003-circle_3.cloud.fits"), "mine too");
        run("profile " + Run.MAPS + " --method clip --levels 2e22 --out @reused --overwrite")
                .succeeded();
        assertThat(folder.resolve("reused")
                        .toFile()
                        .list((parent, name) -> !name.matches("catalogue.*|report.html|.virial-files")))
                .containsExactlyInAnyOrder("profile.png", "002-mine.cloud.fits", "003-circle_3.cloud.fits");
    }

    @Test
    void fitsverifyAndAstropyAcceptEveryOutput() throws IOException, InterruptedException {
        String interpreter = Run.python(folder, "import astropy, shutil; assert shutil.which('fitsverify')");
        double alpha = run(ANALYZE
                        + " --region @three.reg --beam 20arcsec --distance-error 5% --format json --figures none --out @many")
                .json()
                .get(0)
                .get("alpha_2d")
                .asDouble();
        Run python = Run.process(folder.resolve("many"), """
                import glob, subprocess
                from astropy import units, wcs
                from astropy.io import fits
                from astropy.table import Table
                subprocess.run(["fitsverify", "-q", *glob.glob("*.fits")], check=True)
                for kind in "csv", "ecsv", "fits":
                    table = Table.read("catalogue." + kind)
                    print(kind, len(table), float(table["alpha_2d"][0]), table["alpha_2d"].mask[1], table["mass_msun"].unit == units.Msun)
                assert sum(table["name"] == "circle 3") == 1
                from astropy.io import votable
                vot = votable.parse_single_table("catalogue.vot", verify="exception")
                ecsv = Table.read("catalogue.ecsv")
                assert vot.to_table()["name"][0] == ecsv["name"][0] and ord(ecsv["name"][0][1]) == 0x3c1
                assert vot.to_table()["kinetic_msun_km2s2"].quantity[0] == ecsv["kinetic_msun_km2s2"].quantity[0]
                assert vot.get_field_by_id_or_name("alpha_tot_low").value == ecsv.meta["alpha_tot_low"] < ecsv.meta["alpha_tot"]
                assert abs(table.meta["ALPHATOT"] / ecsv.meta["alpha_tot"] - 1) < 1e-14
                header = fits.getheader(glob.glob("001*.cloud.fits")[0])
                print(units.Unit(header["BUNIT"], format="fits") == units.Msun / units.pc**2, wcs.WCS(header).has_celestial)
                """, interpreter, "-").succeeded();
        assertThat(python.out())
                .contains(
                        "verification OK",
                        "csv 3 " + alpha + " True False",
                        "ecsv 3 " + alpha + " True True",
                        "fits 3 " + alpha + " True True",
                        "\nTrue True");
    }

    @Test
    void withoutFontsTheNumbersStillCome() throws IOException, InterruptedException {
        Files.writeString(folder.resolve("no-fonts.properties"), "");
        String line =
                "-Dsun.awt.fontconfig=no-fonts.properties org.virial.cli.Main " + MASKED + " --format json --out @bare";
        Run bare = Run.java(folder, "", Run.words(folder, line));
        assertThat(bare.json()).hasSize(1);
        assertThat(folder.resolve("bare/catalogue.csv")).exists();
        assertThat(folder.resolve("bare/report.html"))
                .content(StandardCharsets.UTF_8)
                .contains(bare.json().get(0).get("alpha_2d").asText(), "data:image/png", "virial analyze");
        assertThat(Files.exists(folder.resolve("bare/figure.png")))
                .isNotEqualTo(bare.err().contains("was not drawn"));
    }

    @Test
    void aSurveysLabelMapGivesItsRowsAgain() throws IOException {
        String line = "survey " + Run.MAPS + " --min-value 1e22 --min-delta 1e21 --format json";
        JsonNode leaf = run(line + " --min-pixels 18 --out @survey").json().get(0);
        assertThat(leaf.get("kind").asText()).isEqualTo("leaf");
        assertThat(run(ANALYZE + " --mask @survey/mask.fits --format json")
                        .json()
                        .get(0)
                        .get("alpha_2d"))
                .isEqualTo(leaf.get("alpha_2d"));
        assertThat(folder.resolve("survey").toFile().list())
                .contains("overview.png", "alpha-mass.png", "catalogue.ecsv");
        run(line + " --min-pixels 9 --min-beams 2").refused("--min-pixels", "--min-beams");
        run(line + " --min-beams 2").refused("--min-pixels");
        run(line + " --min-pixels 18 --min-value 1e24").refused("--min-value");
    }

    @Test
    void aProfilesRowsAreThoseOfItsContours() throws IOException {
        JsonNode rows = run("profile " + Run.MAPS + " --levels 2e22,1e22 --format json --out @profile")
                .json();
        assertThat(rows.get(1).get("level").asDouble()).isEqualTo(1e22);
        assertThat(rows.get(1).get("alpha_2d"))
                .isEqualTo(run(ANALYZE + " --contour 1e22 --format json")
                        .json()
                        .get(0)
                        .get("alpha_2d"));
        assertThat(folder.resolve("profile/profile.png")).exists();
        assertThat(run("profile --details " + Run.MAPS).succeeded().out())
                .contains("alpha_BM92")
                .doesNotContain("Ensemble");
    }

    @Test
    void aSmallCalibrationRanksTheMethodsAsThePaperDoes() throws IOException {
        run("calibrate --cells 32 --out @calibration").succeeded();
        List<String> table = Files.readAllLines(folder.resolve("calibration/table1.csv"));
        assertThat(table)
                .extracting(row -> row.split(",", -1)[0])
                .containsExactly("quantity", "kinetic", "gravitational", "alpha");
        assertThat(table.get(0)).isEqualTo("quantity,clip,edge,abel,true");
        double[] energy = Arrays.stream(table.get(2).split(",", -1))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(energy[0] / energy[3]).isGreaterThan(1.2);
        assertThat(energy[1] / energy[3]).isLessThan(0.9);
        assertThat(energy[2] / energy[3]).isCloseTo(1, within(0.2));
        assertThat(folder.resolve("calibration").toFile().list())
                .contains("figure2.png", "figure3.png", "figure4.png", "figure5.png", "figure6.png");
    }

    @Test
    void theLongCalibrationWritesItsTables() throws IOException {
        run("calibrate --long --cells 16 --seeds 1 --out @long").succeeded();
        assertThat(Files.readString(folder.resolve("long/bias.csv"))).contains("gravitational,log-normal,nonlocal");
        assertThat(Files.readAllLines(folder.resolve("long/projection.csv"))).hasSize(6);
    }

    @Test
    void aFileOfOptionsStandsForThemAndGivesWayToTheLine() throws IOException {
        Path file = Files.writeString(
                folder.resolve("maps.txt"),
                "# The maps\r\n"
                        + Run.MAPS
                                .replaceAll("@(\\S+)", "'" + folder + "/$1' \\\\\r\n")
                                .replace("--tracer NH3", "—tracer ‘NH3’")
                        + "# far",
                StandardCharsets.UTF_16);
        assertThat(run("analyze --options " + file + " --mask @mask.fits --distance 280pc --format json")
                        .json())
                .isEqualTo(run(MASKED + " --distance 280pc --format json").json());
        run("analyze --options @none.txt").refused("none.txt");
        run("analyze --options " + Files.writeString(file, "analyze --tracer NH3"))
                .refused("maps.txt", "analyze");
    }

    @Test
    void theHelpOpensWithAnExampleAndGroupsItsOptions() {
        assertThat(run("survey --help").succeeded().out())
                .containsSubsequence(
                        "virial survey --cube",
                        "Usage",
                        "The field:",
                        "--column=",
                        "The clouds:",
                        "--find-on",
                        "Errors:",
                        "--draws",
                        "--figures");
    }

    @Test
    void theTerminalLeadsWithTheAnswerAndTellsEachCaveatOnce() throws IOException {
        Files.writeString(
                folder.resolve("small.reg"), "image\ncircle(111,101,2)\ncircle(111,101,2.1)\ncircle(111,101,2.2)\n");
        String line = ANALYZE + " --region @small.reg";
        String brief = run(line).succeeded().out();
        assertThat(brief.lines().findFirst().orElseThrow())
                .matches("name +M +R +sigma +alpha_2D +true ratio +verdict +held by +caveats");
        assertThat(brief)
                .containsOnlyOnce("\nUNRESOLVED in 3 clouds: circle 1, circle 2, circle 3")
                .doesNotContain("The boundary holds only", "alpha_BM92", "alpha_moment");
        assertThat(brief.substring(0, brief.indexOf("\ncolumn ")).lines()).allMatch(text -> text.length() <= 100);
        assertThat(run(line + " --details")
                        .succeeded()
                        .out()
                        .lines()
                        .filter(text -> text.contains("The boundary holds only")))
                .hasSize(3);
    }
}
