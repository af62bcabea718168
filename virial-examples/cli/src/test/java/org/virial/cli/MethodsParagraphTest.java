package org.virial.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The page's paragraph for a paper says what each route did, and nothing else. */
class MethodsParagraphTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void writeTheSky() throws IOException {
        ModelSky sky = new ModelSky(0);
        sky.change("dispersion", (x, y, value) -> x == 30 && y == 30 ? 40 * value : value);
        sky.write(folder);
    }

    private static String paragraph() throws IOException {
        return Files.readString(folder.resolve("out/report.html"))
                .replaceFirst("(?s).* id=\"methods\"[^>]*>([^<]*)<.*", "$1")
                .replace("&#39;", "'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        --column @column.fits --velocity @velocity.fits --dispersion @dispersion.fits | outlying pixels of the maps | channel
        --column @column.fits --velocity @velocity.fits --dispersion @dispersion.fits --no-repairs | We assumed a distance of 300 pc. | outlying
        --column @column.fits --cube @cube.fits --line fit | fit of a Gaussian | hyperfine
        --column @column.fits --cube @cube.fits | after the removal of a baseline | least-squares
        --column @column.fits --cube @cube.fits --threshold 0.5 | above a threshold | baseline
        --cube @cube.fits --x-co 8e20 | integrated intensity, with X_CO 8e20 | optical depth
        --cube @cube.fits --abundance 2e-6 --excitation-temperature 20K --rest-frequency 110.201GHz | width and its column were corrected | dust
        --cube @cube.fits --abundance 2e-6 --excitation-temperature 20K --rest-frequency 110.201GHz | in LTE (Mangum &amp; Shirley 2015), with an abundance of 2e-6. | 12CO
        --column @column.fits --cube @cube.fits --method clip | ratio alone, the envelope was removed | Errors
        --column @dust.fits --wavelength 500um --dust-opacity 0.04cm2/g --dust-temperature 15K --cube @cube.fits | dust's emission | integrated
        --column @column.fits --velocity @velocity.fits --dispersion @dispersion.fits --region @far.reg | No cloud could be measured | We measured
        """)
    void itStatesWhatWasDone(String route, String said, String unsaid) throws IOException {
        Files.writeString(folder.resolve("far.reg"), "image\ncircle(900,900,3)\n");
        Run.of(
                folder,
                "analyze " + route + (route.contains("--region") ? "" : " --mask @mask.fits")
                        + " --tracer 13CO --temperature 10K --distance 300pc --figures none --overwrite --out @out");
        assertThat(paragraph()).contains(said).doesNotContain(unsaid);
    }

    @Test
    void itNamesNoSingleDistanceForCloudsThatHaveTheirOwn() throws IOException {
        Files.writeString(folder.resolve("two.csv"), "x_cen,y_cen,radius_pix,distance_pc\n36,36,6,200\n36,36,9,500\n");
        Run.of(
                        folder,
                        "analyze --column @column.fits --cube @cube.fits --clouds @two.csv --tracer 13CO --temperature 10K --figures none --overwrite --out @out")
                .succeeded();
        assertThat(paragraph()).contains("its own distance").doesNotContain("a distance of");
    }

    @Test
    void itNamesTheTemperatureOfAmmoniaAndItsCommandRunsAgain(@TempDir Path own) throws IOException {
        Run.of(
                        Run.data("lines"),
                        "analyze --cube @ammonia_11_cutout.fits --cube-22 @ammonia_22_cutout.fits --tracer NH3 --distance 4.4kpc --x-co 3e21 --contour 15K.km/s --method clip --figures none --out "
                                + own)
                .succeeded();
        assertThat(own.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains(
                        "with its hyperfine structure",
                        "which gave the kinetic temperature",
                        "virial analyze --overwrite --cube");
    }
}
