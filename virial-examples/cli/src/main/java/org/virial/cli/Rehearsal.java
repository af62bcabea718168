package org.virial.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the usual surveys on small files in the working folder, so that the launcher can compare what two jars print, and record the classes that they load. */
public final class Rehearsal {
    /** Wide enough to be read on several threads. */
    private static final int MAP_SIDE = 450;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        writeClumps("cube.fits", "K", 48, 15, 200);
        writeClumps("wide.fits", "mag", MAP_SIDE, 1, 5000);
        String common = " --distance 140pc --format json";
        String maps =
                " --column column.fits --velocity velocity.fits --dispersion dispersion.fits --tracer NH3 --beam 12arcsec";
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        for (String line : List.of(
                "survey" + maps + " --temperature 10K --min-value 6e21 --min-delta 1e21 --min-pixels 18",
                "analyze" + maps
                        + " --temperature temperature.fits --contour 6e21 --column-error 1e20 --velocity-error 0.01km/s --dispersion-error dispersion.fits --temperature-error 1K --draws 20",
                "survey --column wide.fits --velocity 1km/s --dispersion 0.2km/s --tracer 13CO --temperature 10K --min-value 0.5 --min-delta 0.5 --min-pixels 18",
                "survey --cube cube.fits --x-co 2e20 --tracer 13CO --temperature 10K --min-value 0.5 --min-delta 0.5 --min-pixels 18")) {
            if (Main.run(out, new PrintWriter(System.err, true, StandardCharsets.UTF_8), (line + common).split(" "))
                    != 0) {
                System.exit(1);
            }
        }
    }

    /** Rows of clumps of several sizes. The first has about the given area. */
    private static void writeClumps(String name, String unit, int side, int channels, double area) throws IOException {
        String header = Stream.of(
                        "SIMPLE T",
                        "BITPIX -32",
                        "NAXIS 3",
                        "NAXIS1 " + side,
                        "NAXIS2 " + side,
                        "NAXIS3 " + channels,
                        "CTYPE1 'RA---TAN'",
                        "CTYPE2 'DEC--TAN'",
                        "CTYPE3 'VRAD'",
                        "CRVAL1 70",
                        "CRVAL2 25",
                        "CRVAL3 0",
                        "CRPIX1 1",
                        "CRPIX2 1",
                        "CRPIX3 1",
                        "CDELT1 -0.001",
                        "CDELT2 0.001",
                        "CDELT3 100",
                        "CUNIT3 'm/s'",
                        "BUNIT '" + unit + "'")
                .map(card -> String.format(Locale.ROOT, "%-8s= %-70s", (Object[]) card.split(" ")))
                .collect(Collectors.joining("", "", "END"));
        ByteBuffer file = ByteBuffer.allocate(2880 + Float.BYTES * side * side * channels)
                .put(String.format(Locale.ROOT, "%-2880s", header).getBytes(StandardCharsets.US_ASCII));
        for (int channel = 0; channel < channels; channel++) {
            for (int y = 0; y < side; y++) {
                for (int x = 0; x < side; x++) {
                    file.putFloat((float) (3
                            * Math.sin(x * x / area)
                            * Math.sin(y * y / area)
                            * Math.exp(-Math.pow(channel - (channels - 1) / 2.0, 2) / 20)));
                }
            }
        }
        Files.write(Path.of(name), file.array());
    }
}
