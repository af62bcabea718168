package org.virial.fits;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import nom.tam.fits.BasicHDU;
import org.virial.diagnostic.Remedy;
import org.virial.diagnostic.VirialException;
import org.virial.fits.field.LoneCube;
import org.virial.fits.write.Headers;
import org.virial.line.FittedCube;
import org.virial.line.LineFit;
import org.virial.line.LineMaps;
import org.virial.line.LineMaps.Parameter;
import org.virial.map.Map2D;
import org.virial.map.Tracer;
import org.virial.numeric.Channels;
import org.virial.numeric.VelocityAxis;
import org.virial.support.Lazy;
import org.virial.support.Parallel;
import org.virial.support.Require;
import org.virial.unit.Unit;

/**
 * The fit of a whole FITS cube, which needs no column and no distance. It is immutable. {@code FitReport} writes its maps and their figure.
 *
 * <pre>{@code
 * CubeFit fit = CubeFit.of(SpectralCube.of(Path.of("11.fits")).withCube22(Path.of("22.fits")), Tracer.NH3);
 * Map2D kelvin = fit.maps().map(LineMaps.Parameter.TEMPERATURE);
 * }</pre>
 */
public final class CubeFit {
    private final LoneCube opened;
    private final String name;
    private final int threads;
    private final Study.Progress progress;
    private final Lazy<LineMaps> maps = new Lazy<>(this::run);

    private CubeFit(LoneCube opened, String name, int threads, Study.Progress progress) {
        this.opened = opened;
        this.name = name;
        this.threads = threads;
        this.progress = progress;
    }

    /**
     * Opens and checks the cube. Nothing is fitted before the maps are asked for.
     *
     * @throws VirialException if it cannot be read, or is not the line that it is given as
     */
    public static CubeFit of(SpectralCube cube, Tracer tracer) {
        if (cube.velocityRange().isPresent()) {
            throw new VirialException(
                    "A velocity range was given, and the fit of a whole cube maps every velocity component. Leave the range out.");
        }
        return new CubeFit(
                LoneCube.open(cube, tracer),
                cube.file().toString(),
                Parallel.availableThreads(),
                (stage, done, total) -> {});
    }

    /** Sets the most threads to use; all processors unless set. */
    public CubeFit withThreads(int count) {
        return new CubeFit(opened, name, Require.threads(count), progress);
    }

    /** Sets what is told of the progress, in the stage "Spectra". */
    public CubeFit withProgress(Study.Progress listener) {
        return new CubeFit(opened, name, threads, listener);
    }

    /** The cube, whose pixels can be fitted singly. The sizes of its pixels in parsecs mean nothing. */
    public FittedCube cube() {
        return opened.fit().own();
    }

    /**
     * The maps, on the cube's grid. The first call fits every spectrum.
     *
     * @throws VirialException if no spectrum could be fitted, or the band misses the line
     */
    public LineMaps maps() {
        return maps.get();
    }

    private LineMaps run() {
        int total = (int) opened.box().pixels();
        LineMaps all = Parallel.limitedTo(threads, () -> cube().maps(done -> progress.update("Spectra", done, total)));
        if (all.pixels(LineFit.Outcome.FITTED) <= all.pixels(LineFit.Outcome.BAND_MISSES_THE_LINE)) {
            VelocityAxis axis = cube()::velocity;
            throw VirialException.of(
                    "The cube " + name + " shows no line of "
                            + opened.fit().transition().name() + " in its band from "
                            + axis.span(new Channels(0, cube().channels() - 1)) + ". It has " + all.account()
                            + ". Check that the band holds the main line, and the rest frequency",
                    Remedy.CUBE_REST_FREQUENCY,
                    ".");
        }
        return all;
    }

    /** How the cubes were understood, by name. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(opened.inputs().settings);
    }

    /** The files that were read. */
    public List<Path> files() {
        return List.copyOf(opened.inputs().files);
    }

    /** The coordinates of the maps' pixels, if the cube has a place on the sky. */
    public Optional<SkyView> sky() {
        return opened.sky().map(SkyView::of);
    }

    /** The unit of the cube's values, as far as it is known. */
    public Optional<String> unit() {
        return opened.unit();
    }

    /**
     * The maps as FITS images by their file names, for an {@link OutputFolder} to write: {@code velocity.fits}, {@code velocity_error.fits} and so on for each parameter, the same with
     * {@code second_} before them, {@code chi2.fits}, {@code reduced_chi2.fits}, {@code components.fits} and {@code noise.fits}. The names are known before anything is fitted.
     */
    public Map<String, OutputFolder.Content> images() {
        Map<String, OutputFolder.Content> images = new LinkedHashMap<>();
        boolean inKelvin = cube().unit().kind() == Unit.Kind.TEMPERATURE;
        Optional<String> brightness = inKelvin ? Optional.of("K") : unit();
        for (int component :
                IntStream.rangeClosed(1, cube().lineFitter().components()).toArray()) {
            for (Parameter which :
                    Parameter.of(opened.fit().transition(), opened.fit().with22(), inKelvin)) {
                String stem = (component == 1 ? "" : "second_") + which.name().toLowerCase(Locale.ROOT);
                Optional<String> stated =
                        brightness.filter(any -> which == Parameter.INTENSITY).map(own -> own + " km/s");
                images.put(stem + ".fits", image(all -> all.map(which, component), stated));
                images.put(stem + "_error.fits", image(all -> all.error(which, component), stated));
            }
        }
        images.put("chi2.fits", image(LineMaps::chiSquared, Optional.empty()));
        images.put("reduced_chi2.fits", image(LineMaps::reducedChiSquared, Optional.empty()));
        images.put("components.fits", image(LineMaps::count, Optional.empty()));
        images.put("noise.fits", image(LineMaps::noise, brightness));
        return Collections.unmodifiableMap(images);
    }

    private OutputFolder.Content image(Function<LineMaps, Map2D> which, Optional<String> unit) {
        return out -> Headers.write(
                () -> {
                    Map2D map = which.apply(maps());
                    float[][] rows = new float[map.grid().height()][map.grid().width()];
                    for (int y = 0; y < rows.length; y++) {
                        for (int x = 0; x < rows[y].length; x++) {
                            rows[y][x] = (float) map.get(x, y);
                        }
                    }
                    BasicHDU<?> image = FitsWriter.placed(rows, opened.cards(), opened.beam());
                    unit.or(() -> Optional.of(map.unit())
                                    .filter(own -> !own.equals(Unit.OF_THE_MAP))
                                    .map(Unit::toString))
                            .ifPresent(text -> Headers.addText(image.getHeader(), "BUNIT", text));
                    Headers.addSettings(image.getHeader(), settings());
                    return image;
                },
                out);
    }

    @Override
    public String toString() {
        return "CubeFit of " + name + ", " + opened.fit().description();
    }
}
