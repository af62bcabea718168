package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public files as their owners hold them. */
class ObserversDataTest {
    private static final String L1688 = "--column @L1688_NH2_regrid.fits --velocity @L1688_Vlsr_DR1_rebase3_flag.fits"
            + " --dispersion @L1688_Sigma_DR1_rebase3_flag.fits --temperature 12K --tracer NH3 --format json";

    @TempDir
    Path folder;

    @Test
    void theDropletsHaveTheirPublishedMasses() throws IOException {
        List<String[]> published = Files.readAllLines(Run.data("expected/droplets.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
        JsonNode rows = Run.of(
                        Run.data("L1688"),
                        "analyze " + L1688 + " --distance 137.3pc --method minimum --mass-per-h2 2.37 --mask "
                                + published.stream()
                                        .map(row -> "@droplets/" + row[0] + ".fits")
                                        .collect(Collectors.joining(" ")))
                .json();
        assertThat(rows).hasSize(12);
        for (int i = 0; i < 12; i++) {
            assertThat(rows.get(i).get("name").asText()).isEqualTo(published.get(i)[0]);
            assertThat(rows.get(i).get("mass_msun").asDouble())
                    .isCloseTo(Double.parseDouble(published.get(i)[1]), withinPercentage(3));
        }
    }

    @Test
    void theLeavesOfL1551HaveTheMassesOfTheirFluxes() throws IOException {
        JsonNode rows = Run.of(
                        Run.data("L1551"),
                        "survey --column @L1551_scuba_850mu.fits --column-unit Jy/beam --beam 22.9arcsec --wavelength 850um"
                                + " --dust-opacity 0.012cm2/g --dust-temperature 15K --velocity 6.5km/s --dispersion 0.3km/s --temperature 15K --tracer H13CO+"
                                + " --distance 140pc --min-value 0.1 --min-delta 20mJy/beam --min-pixels 0 --method clip --format json")
                .json();
        Map<Integer, Double> masses = new HashMap<>();
        rows.forEach(row ->
                masses.put(row.get("pixels").asInt(), row.get("mass_msun").asDouble()));
        assertThat(masses.get(257)).isCloseTo(0.25278 * 2.06218, withinPercentage(0.1));
        // The dust of this leaf has a mean optical depth of 0.00155, and hides half that share of its own light.
        assertThat(masses.get(47)).isCloseTo(0.25278 * 1.90767 * (1 + 0.00155 / 2), withinPercentage(0.1));
    }

    @Test
    void b5RunsFromItsParameterCubeAsFromItsPlanesSavedAsMaps() throws IOException, InterruptedException {
        String python = Run.python(folder, "import astropy");
        Path cube = Run.data("B5/B5_NH3_thick_fittedParameters_snr8.fits");
        Run.process(folder, """
                import sys
                from astropy.io import fits
                from astropy.wcs import WCS
                data, header = fits.getdata(sys.argv[1], header=True)
                for i, plane in enumerate(data):
                    flat = WCS(header).celestial.to_header()
                    flat.update({key: header[key] for key in ('BMAJ', 'BMIN', 'BUNIT')})
                    fits.writeto(header['PLANE%d' % (i + 1)] + '.fits', plane, flat)
                """, python, "-", cube.toString()).succeeded();
        String line =
                "analyze --column @image_PerB5.fits --column-unit cm-2 --region @Barnard5_whole.reg --tracer NH3 --distance 300pc --method clip"
                        + " --velocity <VELOCITY> --dispersion <SIGMA> --temperature <TKIN> --velocity-unit km/s --dispersion-unit km/s --min-coverage 20%"
                        + " --velocity-error <eVELOCITY> --dispersion-error <eSIGMA> --temperature-error <eTKIN> --draws 40 --format json";
        JsonNode planes = Run.of(Run.data("B5"), line.replaceAll("<(\\w+)>", cube + "[plane=$1]"))
                .json()
                .get(0);
        JsonNode maps = Run.of(Run.data("B5"), line.replaceAll("<(\\w+)>", folder + "/$1.fits"))
                .json()
                .get(0);
        assertThat(planes.get("alpha_2d_low").asDouble())
                .isLessThan(planes.get("alpha_2d").asDouble());
        for (String name : List.of("alpha_2d", "alpha_2d_low", "alpha_2d_high")) {
            assertThat(planes.get(name).asDouble()).isCloseTo(maps.get(name).asDouble(), withinPercentage(1e-4));
        }
    }

    @Test
    void aTableNeedsNoOtherDistanceAndASkyPositionIsItsPixel() throws IOException {
        Path table = Files.writeString(
                folder.resolve("cores.csv"),
                "name,ra,dec,radius_arcsec,distance_pc\nA,16:26:27.5,-24:23:57,50,137.3\nfar,10,10,50,400");
        JsonNode rows = Run.of(Run.data("L1688"), "analyze " + L1688 + " --clouds " + table)
                .json();
        assertThat(rows.get(0).get("distance_pc").asDouble()).isEqualTo(137.3);
        assertThat(rows.get(1).get("reason").asText()).contains("off the map");
        Run.of(Run.data("L1688"), "analyze " + L1688 + " --clouds " + table + " --distance-error 5pc")
                .refused("--distance-error");
        Run.of(Run.data("L1688"), "analyze " + L1688 + " --distance 1pc --region " + table)
                .refused("--clouds");
        Run.of(Run.data("L1688"), "analyze " + L1688 + " --distance 1pc --mask " + table)
                .refused("--clouds", "(--region)");
        String contour = "analyze " + L1688 + " --distance 137.3pc --contour 2e22 --at ";
        JsonNode byPixel = Run.of(Run.data("L1688"), contour + "144,133").json().get(0);
        assertThat(Run.of(Run.data("L1688"), contour + byPixel.get("ra_deg") + "," + byPixel.get("dec_deg"))
                        .json()
                        .get(0))
                .isEqualTo(byPixel);
    }

    @Test
    void aSurveysOwnChoiceOfLevelsCanBeRepeated() throws IOException {
        String survey = "survey " + L1688 + " --distance 137.3pc";
        Run chosen = Run.of(Run.data("L1688"), survey);
        String levels = chosen.err()
                .replaceAll(
                        "(?s).*min value (\\S+), min delta (\\S+) .*min pixels (\\d+) \\(chosen.*",
                        " --min-value $1 --min-delta $2 --min-pixels $3");
        assertThat(Run.of(Run.data("L1688"), survey + levels).json()).isEqualTo(chosen.json());
    }
}
