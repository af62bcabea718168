package org.virial.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.Fits;
import nom.tam.util.FitsOutputStream;
import org.virial.line.Transition;

/** One model cloud in every form that an observer may have it, as arrays that a defect can change before they are written. */
final class ModelSky {
    static final int SIDE = 72;
    static final int CENTRE = 36;
    static final int CHANNELS = 64;
    /** The channel of the line's centre. */
    static final int LINE = 32;

    static final double PEAK = 10;
    static final double NOISE = 0.02;
    private static final double STEP = 0.08;
    private static final double WIDTH = 0.25;
    private static final double X_CO = 8e20;

    /** A new value from a pixel's place and its old value. */
    @FunctionalInterface
    interface Change {
        double at(int x, int y, double value);
    }

    /** By file name. Each has planes of rows, and a map has one plane. */
    final Map<String, double[][][]> data = new TreeMap<>();

    final Map<String, String> units = new HashMap<>(Map.of(
            "cube",
            "K",
            "column",
            "cm-2",
            "intensity",
            "K km/s",
            "dust",
            "MJy/sr",
            "velocity",
            "km/s",
            "dispersion",
            "km/s"));
    final SplittableRandom random = new SplittableRandom(1);
    final Map<String, Object> cards = new LinkedHashMap<>();
    final Map<String, Object> spectralCards = new LinkedHashMap<>();

    /** @param gradient of the line's velocity, in km/s for each pixel */
    ModelSky(double gradient) {
        this(gradient, false);
    }

    /** @param ammonia whether the cube holds the main hyperfine group of NH₃ (1,1), in place of a Gaussian */
    ModelSky(double gradient, boolean ammonia) {
        double integral = PEAK * WIDTH * Math.sqrt(2 * Math.PI);
        put("column", (x, y, none) -> X_CO * integral * shape(x, y));
        put("intensity", (x, y, none) -> integral * shape(x, y));
        put("dust", (x, y, none) -> 30 * shape(x, y));
        put("velocity", (x, y, none) -> 5 + gradient * (x - CENTRE));
        put("dispersion", (x, y, none) -> WIDTH);
        put("mask", (x, y, none) -> shape(x, y) > 0.08 ? 1 : 0);
        data.put("cube", new double[CHANNELS][SIDE][SIDE]);
        data.put("labels", new double[CHANNELS][SIDE][SIDE]);
        for (int channel = 0; channel < CHANNELS; channel++) {
            double offset = STEP * (channel - LINE);
            double[] profile = IntStream.range(0, SIDE)
                    .mapToDouble(x -> offset - gradient * (x - CENTRE))
                    .map(at -> ammonia
                            ? Transition.NH3_1_1.profile(new double[] {at}, 0, WIDTH, 2)[0]
                            : Math.exp(-0.5 * Math.pow(at / WIDTH, 2)))
                    .toArray();
            Change line = (x, y, none) -> PEAK * shape(x, y) * profile[x];
            change(data.get("labels")[channel], (x, y, none) -> line.at(x, y, 0) > 0.5 ? 1 : 0);
            change(data.get("cube")[channel], (x, y, none) -> line.at(x, y, 0) + NOISE * random.nextGaussian());
        }
        cards.putAll(Map.of(
                "CTYPE1",
                "RA---TAN",
                "CTYPE2",
                "DEC--TAN",
                "CRVAL1",
                70.0,
                "CRVAL2",
                25.0,
                "CRPIX1",
                CENTRE + 1.0,
                "CRPIX2",
                CENTRE + 1.0,
                "CDELT1",
                -10 / 3600.0,
                "CDELT2",
                10 / 3600.0));
        spectralCards.putAll(
                Map.of("CTYPE3", "VRAD", "CUNIT3", "km/s", "CRVAL3", 5.0, "CRPIX3", LINE + 1.0, "CDELT3", STEP));
        if (ammonia) {
            spectralCards.put("RESTFRQ", Transition.NH3_1_1.hertz());
        }
    }

    private static double shape(int x, int y) {
        return Math.exp(-0.5 * (Math.pow((x - CENTRE) / 5.5, 2) + Math.pow((y - CENTRE) / 4.5, 2)));
    }

    private void put(String name, Change values) {
        data.put(name, new double[1][SIDE][SIDE]);
        change(name, values);
    }

    static void change(double[][] plane, Change change) {
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE; x++) {
                plane[y][x] = change.at(x, y, plane[y][x]);
            }
        }
    }

    /** Changes every plane of the files of some names, which spaces separate. */
    void change(String names, Change change) {
        for (String name : names.split(" ", -1)) {
            Arrays.stream(data.get(name)).forEach(plane -> change(plane, change));
        }
    }

    void changeChannel(int channel, Change change) {
        change(data.get("cube")[channel], change);
    }

    /** Keeps only the first channels of the cube and of its labels. */
    void cutBand(int channels) {
        Stream.of("cube", "labels").forEach(name -> data.put(name, Arrays.copyOf(data.get(name), channels)));
    }

    /** Stores the same sky with x and the channels in reverse. */
    void flip() {
        data.values().forEach(planes -> {
            Collections.reverse(Arrays.asList(planes));
            Arrays.stream(planes).flatMap(Arrays::stream).forEach(row -> {
                double[] old = row.clone();
                Arrays.setAll(row, x -> old[SIDE - 1 - x]);
            });
        });
        cards.putAll(Map.of("CRPIX1", (double) SIDE - CENTRE, "CDELT1", 10 / 3600.0));
        spectralCards.putAll(Map.of("CRPIX3", (double) CHANNELS - LINE, "CDELT3", -STEP));
    }

    void convert(String name, String unit, double factor) {
        change(name, (x, y, value) -> factor * value);
        units.put(name, unit);
    }

    void write(Path folder) throws IOException {
        for (Map.Entry<String, double[][][]> file : data.entrySet()) {
            double[][][] planes = file.getValue();
            BasicHDU<?> image = Fits.makeHDU(planes.length == 1 ? planes[0] : planes);
            Map<String, Object> all = new LinkedHashMap<>(cards);
            all.putAll(planes.length == 1 ? Map.of() : spectralCards);
            Optional.ofNullable(units.get(file.getKey())).ifPresent(unit -> all.put("BUNIT", unit));
            all.forEach((key, value) -> {
                if (value instanceof Number number) {
                    image.addValue(key, number.doubleValue(), null);
                } else {
                    image.addValue(key, value.toString(), null);
                }
            });
            try (FitsOutputStream out =
                    new FitsOutputStream(Files.newOutputStream(folder.resolve(file.getKey() + ".fits")))) {
                image.write(out);
            }
        }
    }
}
