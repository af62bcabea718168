package org.virial.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virial.report.Refusal.assertRefused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virial.diagnostic.Remedy;
import org.virial.fits.CubeFit;
import org.virial.fits.FitsSource;
import org.virial.fits.OutputFolder;
import org.virial.fits.SpectralCube;
import org.virial.line.Transition;
import org.virial.map.Tracer;
import org.virial.unit.Unit;

/** What is written for the fit of a whole cube, and for a cloud in one. */
class FitReportTest {
    @TempDir
    Path folder;

    /** A core of 16 by 16 pixels with no coordinates, whose line lies at 4 km/s. */
    private static SpectralCube cube(Transition line, double depth, String unit) throws IOException {
        double[] profile = line.profile(
                IntStream.range(0, 200).mapToDouble(i -> 0.1 * i - 6).toArray(), 4, 0.2, depth);
        SplittableRandom random = new SplittableRandom(line.components().size());
        double[][][] planes = new double[200][16][16];
        for (int channel = 0; channel < 200; channel++) {
            for (int pixel = 0; pixel < 256; pixel++) {
                planes[channel][pixel / 16][pixel % 16] = -Math.expm1(-0.3 * depth)
                                * profile[channel]
                                * 40
                                / (8 + Math.pow(pixel % 16 - 8, 2) + Math.pow(Math.floorDiv(pixel, 16) - 8, 2))
                        + 0.02 * random.nextGaussian();
            }
        }
        nom.tam.fits.BasicHDU<?> image = nom.tam.fits.Fits.makeHDU(planes);
        Map.of("CTYPE3", "VRAD", "CUNIT3", "km/s", "BUNIT", unit)
                .forEach((key, text) -> image.addValue(key, text, null));
        Map.of("CRVAL3", -6.0, "CRPIX3", 1.0, "CDELT3", 0.1, "RESTFRQ", line.hertz())
                .forEach((key, number) -> image.addValue(key, number, null));
        return SpectralCube.of(FitsSource.of(image, line.name()));
    }

    private static List<String> names(Report.Written written) {
        return written.files().stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }

    @Test
    void eachKindOfLineHasItsOwnMaps() throws IOException {
        OutputFolder output = OutputFolder.of(folder).withOverwrite(true);
        FitReport hyperfine = FitReport.of(CubeFit.of(cube(Transition.N2H_PLUS_1_0, 3, "K"), Tracer.N2H_PLUS));
        FitReport plain = FitReport.of(CubeFit.of(
                        cube(Transition.gaussian(110.2, Unit.parse("GHz")), 0.01, "Jy/beam")
                                .withComponents(1),
                        Tracer.CO_13))
                .withFigures(Figure.Format.PDF);
        assertThat(names(hyperfine.write(output)))
                .hasSize(25)
                .contains(
                        "velocity.fits",
                        "dispersion_error.fits",
                        "excitation_temperature.fits",
                        "second_velocity.fits",
                        "chi2.fits",
                        "components.fits",
                        "fit.png");
        assertThat(hyperfine.text()).contains("N2H+ 1-0", "256 pixels");
        assertRefused(() -> plain.write(OutputFolder.of(folder))).offers(Remedy.OVERWRITE);
        Report.Written again = plain.write(output);
        assertThat(names(again)).hasSize(11).contains("fit.pdf");
        assertThat(again.notes()).singleElement().asString().contains("Removed 15 files");
        assertThat(folder.resolve("second_velocity.fits")).doesNotExist();
        assertThat(folder.resolve("intensity.fits"))
                .content(StandardCharsets.ISO_8859_1)
                .contains("Jy/beam km/s")
                .doesNotContain("DISTANCE", "CDELT");
    }
}
