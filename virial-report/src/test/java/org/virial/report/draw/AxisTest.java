package org.virial.report.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.HeaderCard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virial.fits.FitsField;
import org.virial.fits.SkyView;
import org.virial.map.Boundary;
import org.virial.map.Grid;
import org.virial.map.Observation;
import org.virial.map.Tracer;
import org.virial.unit.Length;
import org.virial.unit.Unit;

class AxisTest {

    /** For each tick, how many pixels it lies from where wcslib has its value. */
    private static final String MISS = """
            import sys
            from astropy.io import fits
            from astropy.wcs import WCS
            wcs = WCS(fits.getheader(sys.argv[1]))
            for tick in sys.argv[2:]:
                bottom, axis, fraction, value = map(float, tick.split(','))
                at = lambda shift: wcs.wcs_pix2world([[120 * fraction - .5 + shift, -.5] if bottom else [-.5, 90 * fraction - .5 + shift]], 0)[0][int(axis)]
                turn = lambda degrees: (degrees + 180) % 360 - 180
                print(abs(turn(at(0) - value) / turn(at(.5) - at(-.5))))
            """;

    @TempDir
    Path folder;

    private static String python(String script, Stream<String> arguments) throws IOException, InterruptedException {
        String python = System.getProperty("virial.python", "");
        assumeTrue(!python.isEmpty(), "Skipped: set -Dvirial.python to a Python that has astropy.");
        Process process = new ProcessBuilder(Stream.concat(Stream.of(python, "-c", script), arguments)
                        .toList())
                .redirectErrorStream(true)
                .start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(process.waitFor()).as(out).isZero();
        return out;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "CTYPE1='RA---TAN',CTYPE2='DEC--TAN',CRVAL1=246.6,CRVAL2=-24.4,CDELT1=-0.002,CDELT2=0.002,CROTA2=30. | RA (ICRS) | 16ʰ26ᵐ40ˢ | −24°20′",
                "CTYPE1='RA---SIN',CTYPE2='DEC--SIN',CRVAL1=0.,CRVAL2=0.,CDELT1=-1E-4,CDELT2=1E-4,CROTA2=80.,EQUINOX=2000. | Dec (J2000) | +0°00′00″ | 23ʰ59ᵐ59.5ˢ",
                "CTYPE1='GLON-CAR',CTYPE2='GLAT-CAR',CRVAL1=0.,CRVAL2=0.,CDELT1=-0.01,CDELT2=0.01 | Galactic longitude | 359.8° | −0.2°"
            })
    void ticksAreWhereWcslibHasThem(String cards, String title, String below, String beside)
            throws IOException, InterruptedException {
        Path file = folder.resolve("n.fits");
        float[][] rows = new float[90][120];
        Stream.of(rows).forEach(row -> Arrays.fill(row, 1e22f));
        try (Fits fits = new Fits()) {
            BasicHDU<?> image = Fits.makeHDU(rows);
            for (String card : ("CRPIX1=70,CRPIX2=40,BUNIT='cm-2'," + cards).split(",", -1)) {
                image.getHeader().addLine(HeaderCard.create(String.format("%-8s= %s", (Object[]) card.split("=", 2))));
            }
            fits.addHDU(image);
            fits.write(file.toFile());
        }
        Observation field = FitsField.builder()
                .columnDensity(file)
                .velocity(0, Unit.KM_PER_S)
                .dispersion(0.2, Unit.KM_PER_S, Tracer.NH3)
                .temperature(10, Unit.KELVIN)
                .distance(Length.parsecs(100))
                .read()
                .observation();
        List<String> ticks = new ArrayList<>();
        for (boolean bottom : List.of(true, false)) {
            Axis axis = Axis.of(SkyView.of(field), field.grid().box(), bottom, 7);
            assertThat(axis.ticks())
                    .hasSizeBetween(2, 8)
                    .extracting(Axis.Tick::label)
                    .contains(bottom ? below : beside);
            assertThat(axis.title().equals(title)).isEqualTo(bottom);
            axis.ticks()
                    .forEach(tick ->
                            ticks.add((bottom ? "1," : "0,") + (axis.title().matches("RA.*|.*longitude") ? "0," : "1,")
                                    + tick.fraction() + "," + tick.value()));
        }
        assertThat(python(MISS, Stream.concat(Stream.of(file.toString()), ticks.stream()))
                        .lines()
                        .map(Double::valueOf))
                .hasSameSizeAs(ticks)
                .allMatch(miss -> miss < 0.01);
    }

    @Test
    void aRimEnclosesItsPixels() {
        Grid grid = Grid.of(20, 15, Length.parsecs(1));
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 30; trial++) {
            Boundary boundary = Boundary.where(grid, (x, y) -> random.nextInt(3) > 0);
            int twice = Rim.of(boundary, grid.box()).stream()
                    .mapToInt(curve -> IntStream.range(0, curve.size())
                            .map(i -> curve.get((i + 1) % curve.size()).x()
                                            * curve.get(i).y()
                                    - curve.get(i).x()
                                            * curve.get((i + 1) % curve.size()).y())
                            .sum())
                    .sum();
            assertThat(twice).isEqualTo(2 * boundary.pixels());
        }
    }
}
